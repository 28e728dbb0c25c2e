#include "tools/library/result/series.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "io/file/refill.h"
#include "io/read/table/cell_type.h"
#include "io/read/text.h"
#include "tools/library/result/result_directory.h"

namespace weft {

namespace {

bool IsSeriesFolder(std::string_view name) {
  constexpr std::string_view kResolution = "resolution";
  return name.starts_with(kResolution)
             ? IsNumeric(name.substr(kResolution.size()))
             : name.starts_with('k') && ParseCount(name.substr(1));
}

}  // namespace

void ResultSeries::Add(const Store& store, Side side, const std::string& value,
                       const ClusterRun& run) {
  const Description& description = run.description.value();
  std::vector<uint64_t> sizes = description.sizes[side];
  if (sizes.empty()) sizes = {0};
  std::ranges::sort(sizes);
  const std::string cells = absl::StrFormat(
      "%d\t%s\t%d\t%d\t%d\t%d", run.numbering.clusters(),
      description.modularity ? absl::StrFormat("%.6f", *description.modularity)
                             : "",
      sizes.front(), sizes[(sizes.size() - 1) / 2], sizes.back(),
      store.vertices(side) - std::reduce(sizes.begin(), sizes.end()));
  rows_.push_back(
      {value, cells, run.check ? run.check->held_out : HeldOutScore()});
  is_checked_ |= run.check.has_value();
}

std::string ResultSeries::Table() const {
  std::string table =
      option_ +
      "\tclusters\tmodularity\tsmallest\tmedian\tlargest\tunlabelled" +
      (is_checked_ ? "\theld_out\n" : "\n");
  for (const auto& [value, cells, held_out] : rows_) {
    absl::StrAppendFormat(&table, "%s\t%s%s%s\n", value, cells,
                          is_checked_ ? "\t" : "",
                          held_out.verdict == Verdict::kTooSmall
                              ? ""
                              : absl::StrFormat("%.6f", held_out.score));
  }
  return table;
}

std::optional<std::string> ResultSeries::Favourite() const {
  const Row& best = *std::ranges::max_element(rows_, {}, [](const Row& row) {
    return std::pair(row.held_out.verdict, row.held_out.score);
  });
  return best.held_out.verdict == Verdict::kStructure
             ? std::optional(best.value)
             : std::nullopt;
}

absl::StatusOr<bool> IsSeriesDirectory(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const Words names, OutputEntries(path));
  std::error_code error;
  for (const std::string& name : names) {
    const std::string entry = path + "/" + name;
    if (name == kScoresFile && std::filesystem::is_regular_file(entry, error))
      continue;
    if (!IsSeriesFolder(name) ||
        !std::filesystem::is_directory(
            std::filesystem::symlink_status(entry, error)))
      return false;
    WEFT_ASSIGN_OR_RETURN(const bool is_result, IsResultDirectory(entry));
    if (!is_result) return false;
  }
  return names.size() > 1 && std::ranges::count(names, kScoresFile) > 0;
}

}  // namespace weft
