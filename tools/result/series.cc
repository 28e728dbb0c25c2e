#include "tools/result/series.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "io/read/text.h"
#include "tools/result/result_directory.h"

namespace weft {

std::string SeriesFolder(size_t k) { return absl::StrFormat("k%d", k); }

std::string ScoresLine(const Store& store, Side side, size_t k,
                       const ClusterRun& run) {
  const Description& description = run.description.value();
  std::vector<uint64_t> sizes = description.sizes[side];
  if (sizes.empty()) sizes = {0};
  std::ranges::sort(sizes);
  return absl::StrFormat(
      "%d\t%d\t%s\t%d\t%d\t%d\t%d\n", k, run.numbering.clusters(),
      description.modularity ? absl::StrFormat("%.6f", *description.modularity)
                             : "",
      sizes.front(), sizes[(sizes.size() - 1) / 2], sizes.back(),
      store.vertices(side) - std::reduce(sizes.begin(), sizes.end()));
}

absl::StatusOr<bool> IsSeriesDirectory(const std::string& path) {
  std::error_code error;
  size_t results = 0;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    const std::string name = entry.path().filename();
    if (name == kScoresFile && entry.is_regular_file(error)) continue;
    if (name != SeriesFolder(ParseCount(name.substr(1)).value_or(0)) ||
        entry.is_symlink(error))
      return false;
    WEFT_ASSIGN_OR_RETURN(const bool is_result,
                          IsResultDirectory(entry.path()));
    if (!is_result) return false;
    ++results;
  }
  return !error && results > 0 &&
         std::filesystem::exists(path + "/" + kScoresFile, error);
}

}  // namespace weft
