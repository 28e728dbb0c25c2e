#include "tools/library/nightly/shelf.h"

#include <algorithm>
#include <filesystem>

#include "io/file/tree.h"
#include "io/read/text.h"

namespace weft {
namespace {

std::string NextResult(const NightlyFolders& folders) {
  return folders.results() + "/.next";
}

// Rising.
absl::StatusOr<std::vector<uint64_t>> NumbersIn(const std::string& folder) {
  std::vector<uint64_t> numbers;
  if (!Exists(folder)) return numbers;
  WEFT_ASSIGN_OR_RETURN(const std::vector<std::string> names,
                        ListDirectory(folder));
  for (const std::string& name : names) {
    if (const auto number = ParseCount(name);
        number && NumberedName(*number) == name)
      numbers.push_back(*number);
  }
  std::ranges::sort(numbers);
  return numbers;
}

absl::Status RenameOrFail(const std::string& from, const std::string& to) {
  WEFT_ASSIGN_OR_RETURN(const bool renamed, RenameOrExchange(from, to));
  if (!renamed) return absl::UnknownError(to + ": cannot rename");
  return SyncDirectory(std::filesystem::path(to).parent_path());
}

}  // namespace

absl::StatusOr<std::string> PublishedResult(const NightlyFolders& folders) {
  const std::string link = folders.current();
  if (!Exists(link)) return "";
  std::error_code error;
  if (!std::filesystem::is_symlink(link, error))
    return UsageError(
        "%s is not a link, so weft nightly did not make it; to go on from an "
        "existing store, put that in the inbox of a new directory",
        link);
  const std::filesystem::path target = std::filesystem::canonical(link, error);
  if (error)
    return InputError(
        "%s leads nowhere; point it at a result, or remove it to start with "
        "new cluster numbers",
        link);
  return target;
}

absl::StatusOr<std::string> BeginNextResult(const NightlyFolders& folders) {
  WEFT_RETURN_IF_ERROR(MakeDirectory(folders.results()));
  RemoveTree(NextResult(folders));
  WEFT_RETURN_IF_ERROR(MakeDirectory(NextResult(folders),
                                     /*is_private=*/Exists(folders.current())));
  return NextResult(folders);
}

absl::StatusOr<std::string> PublishNextResult(const NightlyFolders& folders) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> numbers,
                        NumbersIn(folders.results()));
  const std::string name =
      NumberedName(numbers.empty() ? 1 : numbers.back() + 1);
  std::string folder = folders.results() + "/" + name;
  WEFT_RETURN_IF_ERROR(CopyTreeAccess(folders.current(), NextResult(folders)));
  WEFT_RETURN_IF_ERROR(MoveTree(NextResult(folders), folder));
  WEFT_RETURN_IF_ERROR(SyncDirectory(folders.results()));

  const std::string link = folders.root + "/.current.weft-partial";
  RemoveTree(link);
  WEFT_RETURN_IF_ERROR(MakeLink("results/" + name, link));
  WEFT_RETURN_IF_ERROR(RenameOrFail(link, folders.current()));
  return folder;
}

absl::Status KeepLatest(const std::string& folder, uint64_t keep) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> numbers, NumbersIn(folder));
  // A numbered folder is always whole, so it loses its name before its files.
  const std::string bin = folder + "/.pruned";
  RemoveTree(bin);
  for (size_t i = 0; i + keep < numbers.size(); ++i) {
    WEFT_RETURN_IF_ERROR(
        MoveTree(folder + "/" + NumberedName(numbers[i]), bin));
    RemoveTree(bin);
  }
  return absl::OkStatus();
}

}  // namespace weft
