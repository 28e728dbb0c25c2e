#ifndef WEFT_TOOLS_LIBRARY_JOB_EARLIER_LABELS_H_
#define WEFT_TOOLS_LIBRARY_JOB_EARLIER_LABELS_H_

// The labels of an earlier result, matched by id to today's graph.

#include "algorithms/run/cluster_options.h"
#include "algorithms/run/previous.h"
#include "tools/library/result/saved_result.h"

namespace weft {

struct EarlierLabels {
  Previous previous;
  uint64_t fingerprint = 0;  // Of `previous`.
};

absl::StatusOr<EarlierLabels> ReadEarlierLabels(Engine& engine,
                                                const SavedResult& saved,
                                                const Method& method,
                                                const ClusterOptions& options);

// The result's labels of `side`, with kNoCluster for a vertex that it lacks.
absl::StatusOr<Labels> ReadKnownLabels(Engine& engine, const SavedResult& saved,
                                       Side side);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_EARLIER_LABELS_H_
