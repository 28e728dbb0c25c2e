// The error for a text that can be read in several ways, and the glimpse of
// edges that it shares with a preview.

#ifndef WEFT_IO_READ_RIVAL_READINGS_H_
#define WEFT_IO_READ_RIVAL_READINGS_H_

#include <span>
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

// Tries readings on the top of a text, so that each one that is offered works.
class SampleTrials {
 public:
  using Open = absl::FunctionRef<OpenedReader(LineStream, const ReadOptions&)>;

  // All three must outlive it.
  SampleTrials(const std::string& name, const TextSample& sample, Open open)
      : name_(name), sample_(sample), open_(open) {}

  // Shows the `rivals`, each with the flags that set it apart and its first
  // edges. It passes a text that has no edge in any of them.
  absl::Status RefuseRivals(std::span<const Reading> rivals) const;
  // If the first reading has many bad lines, shows in that way the others that
  // have none.
  std::string OthersIfFirstFails(std::span<const Reading> readings) const;

 private:
  struct Trial;

  Trial Try(ReadOptions options) const;

  const std::string& name_;
  const TextSample& sample_;
  Open open_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_RIVAL_READINGS_H_
