// A directory with a result for each of several k or resolutions, and a table
// of their scores.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_
#define WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_

#include <optional>
#include <string>
#include <vector>

#include "algorithms/run/cluster.h"

namespace weft {

inline constexpr const char* kScoresFile = "scores.tsv";

class ResultSeries {
 public:
  // `option` is "k" or "resolution".
  explicit ResultSeries(std::string option) : option_(std::move(option)) {}

  const std::string& option() const { return option_; }
  // The folder of the result for `value`.
  std::string Folder(const std::string& value) const { return option_ + value; }

  // `run` has a description.
  void Add(const Store& store, Side side, const std::string& value,
           const ClusterRun& run);
  std::string Table() const;
  // The value with the highest held-out score, if any found structure.
  std::optional<std::string> Favourite() const;

 private:
  struct Row {
    std::string value;
    std::string cells;
    HeldOutScore held_out;
  };

  std::string option_;
  std::vector<Row> rows_;
  bool is_checked_ = false;
};

// Whether `path` holds such a table and results, and nothing else.
absl::StatusOr<bool> IsSeriesDirectory(const std::string& path);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_SERIES_H_
