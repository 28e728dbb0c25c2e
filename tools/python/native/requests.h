// Turns the package's arguments into the library's requests, and its answers
// into Python's objects. All of these need the GIL.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_REQUESTS_H_
#define WEFT_TOOLS_PYTHON_NATIVE_REQUESTS_H_

#include "weft/weft.h"

#include "tools/python/native/binding.h"

namespace weft {

// `options` is a dict of texts.
NamedOptions ToOptions(nb::handle options);

GraphSide ToGraphSide(nb::handle name);

// `graph` is a weft._inputs.Graph, and must outlive the result.
GraphInput ToGraphInput(nb::handle graph);

// `request` is a dict with the names of the struct's members.
ClusterRequest ToClusterRequest(const nb::dict& request);

// The ids, their type, the clusters and the confidence. Ids that came in as
// numbers are an array of int64 if they all fit, and otherwise a list of str.
nb::tuple FromLabels(LabelArrays labels);

// Has only the scores that apply.
nb::dict FromEvaluation(const Evaluation& scores);

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_REQUESTS_H_
