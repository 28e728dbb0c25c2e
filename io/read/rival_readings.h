// The error for a text that can be read in several ways, and the glimpse of
// edges that it shares with a preview.

#ifndef WEFT_IO_READ_RIVAL_READINGS_H_
#define WEFT_IO_READ_RIVAL_READINGS_H_

#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/read/reading.h"
#include "io/read/text_reader.h"

namespace weft {

struct NamedEdge {
  std::string left;
  std::string right;
  float weight;
};

// Reads on until it has `count` edges, or there are no more.
absl::StatusOr<std::vector<NamedEdge>> FirstEdges(EdgeReader& reader,
                                                  size_t count);

// Shows each of the `rivals`, with the flags that set it apart and its first
// edges.
absl::Status RefuseRivals(
    const std::string& name, const TextSample& sample, const Readings& rivals,
    absl::FunctionRef<OpenedReader(LineStream, const ReadOptions&)> open);

}  // namespace weft

#endif  // WEFT_IO_READ_RIVAL_READINGS_H_
