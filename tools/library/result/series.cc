#include "tools/library/result/series.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "io/file/refill.h"
#include "io/read/text.h"
#include "tools/library/result/result_directory.h"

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
  WEFT_ASSIGN_OR_RETURN(const Words names, OutputEntries(path));
  std::error_code error;
  for (const std::string& name : names) {
    const std::string entry = path + "/" + name;
    if (name == kScoresFile && std::filesystem::is_regular_file(entry, error))
      continue;
    if (name != SeriesFolder(ParseCount(name.substr(1)).value_or(0)) ||
        !std::filesystem::is_directory(
            std::filesystem::symlink_status(entry, error)))
      return false;
    WEFT_ASSIGN_OR_RETURN(const bool is_result, IsResultDirectory(entry));
    if (!is_result) return false;
  }
  return names.size() > 1 && std::ranges::count(names, kScoresFile) > 0;
}

}  // namespace weft
