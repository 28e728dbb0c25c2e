#include "io/file/tree.h"

#include <algorithm>
#include <filesystem>

#include "io/file/buffered_file.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

bool IsRealDirectory(const std::string& path) {
  std::error_code ignored;
  return fs::is_directory(fs::symlink_status(path, ignored));
}

absl::Status CopyTree(const std::string& from, const std::string& to) {
  if (std::error_code ignored; fs::is_symlink(from, ignored))
    return MakeLink(fs::read_symlink(from, ignored), to);
  if (!IsRealDirectory(from)) {
    WEFT_RETURN_IF_ERROR(CopyBytes(from, to));
    return CopyAccess(from, to);
  }
  WEFT_RETURN_IF_ERROR(MakeDirectory(to));
  WEFT_ASSIGN_OR_RETURN(const auto names, ListDirectory(from));
  for (const std::string& name : names)
    WEFT_RETURN_IF_ERROR(CopyTree(from + "/" + name, to + "/" + name));
  WEFT_RETURN_IF_ERROR(SyncDirectory(to));
  return CopyAccess(from, to);
}

}  // namespace

bool Exists(const std::string& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

absl::StatusOr<std::vector<std::string>> ListDirectory(
    const std::string& path) {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(path, error); !error && entry != end(entry);
       entry.increment(error))
    names.push_back(entry->path().filename());
  if (error) return InputError("%s: cannot list: %s", path, error.message());
  std::ranges::sort(names);
  return names;
}

absl::Status CopyBytes(const std::string& from, const std::string& to) {
  WEFT_ASSIGN_OR_RETURN(const File source, File::Open(from));
  WEFT_ASSIGN_OR_RETURN(const File copy, File::OpenForWriting(to));
  for (std::string piece(kFileBufferBytes, '\0');;) {
    WEFT_ASSIGN_OR_RETURN(const size_t size,
                          source.Read(piece.data(), piece.size()));
    if (size == 0) return copy.Sync();
    WEFT_RETURN_IF_ERROR(copy.Append({piece.data(), size}));
  }
}

absl::Status MoveTree(const std::string& from, const std::string& to) {
  WEFT_ASSIGN_OR_RETURN(const bool renamed, RenameOrExchange(from, to));
  if (renamed) return absl::OkStatus();
  // A copy gets its name only once it is whole, where the file system allows.
  const std::string copy = fs::path(to).replace_filename(".weft-copy");
  RemoveTree(copy);
  absl::Status status = CopyTree(from, copy);
  if (status.ok()) {
    const absl::StatusOr<bool> named = RenameOrExchange(copy, to);
    status = named.ok() && !*named ? CopyTree(copy, to) : named.status();
  }
  RemoveTree(copy);
  WEFT_RETURN_IF_ERROR(status);
  RemoveTree(from);
  return Exists(from) ? absl::UnknownError(from + ": cannot remove it")
                      : absl::OkStatus();
}

absl::Status CopyTreeAccess(const std::string& from, const std::string& to) {
  if (IsRealDirectory(to)) {
    WEFT_ASSIGN_OR_RETURN(const auto names, ListDirectory(to));
    for (const std::string& name : names)
      WEFT_RETURN_IF_ERROR(CopyTreeAccess(from + "/" + name, to + "/" + name));
  }
  return CopyAccess(from, to);
}

void RemoveTree(const std::string& path) {
  std::error_code ignored;
  if (IsRealDirectory(path)) {
    fs::permissions(path, fs::perms::owner_all, fs::perm_options::add, ignored);
    for (const std::string& name :
         ListDirectory(path).value_or(std::vector<std::string>()))
      RemoveTree(path + "/" + name);
  }
  fs::remove(path, ignored);
}

}  // namespace weft
