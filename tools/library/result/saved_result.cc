#include "tools/library/result/saved_result.h"

#include <filesystem>

#include "io/file/refill.h"
#include "io/format_version.h"
#include "tools/library/result/series.h"

namespace weft {

std::string LabelsFile(Side side) {
  return absl::StrFormat("%s.tsv", SideName(side));
}

std::string TableFile(Side side, const char* table) {
  return absl::StrFormat("%s-%s.tsv", SideName(side), table);
}

absl::StatusOr<SavedResult> SavedResult::Open(const std::string& path,
                                              MemoryLedger& ledger,
                                              Lists lists) {
  if (path.empty()) return UsageError("name the directory of a result");
  if (std::error_code error;
      std::filesystem::exists(path + "/" + kScoresFile, error) &&
      !std::filesystem::exists(path + "/" + kSummaryFile, error))
    return UsageError(
        "%s holds a result for each of several k or resolutions; name one of "
        "its folders",
        path);
  SavedResult result;
  WEFT_ASSIGN_OR_RETURN(result.directory_, File::Open(path));
  WEFT_ASSIGN_OR_RETURN(const File file, result.OpenFile(kSummaryFile));
  PerSide<size_t> numbers = {};
  const auto screen = [&](const std::string& list, const Summary&) {
    numbers.left += list == "/cluster_sizes/left" ? 1 : 0;
    numbers.right += list == "/cluster_sizes/right" ? 1 : 0;
    return lists == Lists::kKept || list == "/background";
  };
  WEFT_ASSIGN_OR_RETURN(result.summary_, ReadJson(file, ledger, screen));
  WEFT_RETURN_IF_ERROR(result.Interpret(
      kSummaryFile, [&] { return result.ReadSummary(numbers); }));
  return result;
}

absl::Status SavedResult::ReadSummary(PerSide<size_t> numbers) {
  const Summary& json = summary();
  if (json.value("format", "") != kResultFormatName)
    return InputError("%s is not a result of weft cluster", directory_.name());
  WEFT_RETURN_IF_ERROR(WithContext(
      PathOf(kSummaryFile),
      CheckFormatVersion(json.at("format_version"), kResultFormatVersion)));
  method_ = json.at("method");
  side_ = SideNamed(json.at("side").get<std::string>());
  numbers_ = json.at("cluster_sizes").at(SideName(side_)).is_array()
                 ? numbers[side_]
                 : 0;
  for (const Side side : kSides)
    vertices_[side] = json.at("graph").at(SideName(side));
  return absl::OkStatus();
}

absl::StatusOr<bool> HoldsOnly(const std::string& path, const char* format,
                               const std::vector<std::string>& others) {
  std::error_code error;
  WEFT_ASSIGN_OR_RETURN(const Words names, OutputEntries(path));
  for (const std::string& name : names) {
    if (!std::filesystem::is_regular_file(path + "/" + name, error) ||
        (name != kSummaryFile && std::ranges::count(others, name) == 0))
      return false;
  }
  if (std::ranges::count(names, kSummaryFile) == 0) return false;
  WEFT_ASSIGN_OR_RETURN(const File summary,
                        File::Open(path + "/" + kSummaryFile));
  std::string head(64, '\0');
  WEFT_RETURN_IF_ERROR(summary.Read(head.data(), head.size()).status());
  return head.find(format) != std::string::npos;
}

}  // namespace weft
