#include "tools/nightly/delivery.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "absl/strings/match.h"

#include "io/read/containers/decompress.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/store/checksum.h"
#include "io/store/store.h"
#include "io/system/tree.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

// What copying tools, browsers and Hadoop call a file until it is whole.
bool HasUnfinishedName(const std::string& path) {
  const std::array endings = {".part",       ".partial",   ".filepart",  ".tmp",
                              ".crdownload", "._COPYING_", "/_temporary"};
  return std::ranges::any_of(endings, [&](const char* ending) {
    return absl::EndsWithIgnoreCase(path, ending);
  });
}

// `path` and all that is in it, but for hidden files.
std::map<std::string, FileStamp> StampsUnder(const std::string& path) {
  std::map<std::string, FileStamp> stamps = {
      {path, StampOf(path).value_or(FileStamp())}};
  std::error_code error;
  for (fs::recursive_directory_iterator entry(path, error);
       !error && entry != end(entry); entry.increment(error)) {
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else {
      stamps[entry->path()] = StampOf(entry->path()).value_or(FileStamp());
    }
  }
  return stamps;
}

absl::Status AddToHash(Workspace& workspace, const std::string& path,
                       uint64_t& hash) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored))
    return InputError("%s is not a file or a folder", path);
  WEFT_ASSIGN_OR_RETURN(InputStream packed,
                        InputStream::Open(path, workspace.progress()));
  WEFT_ASSIGN_OR_RETURN(InputStream input,
                        Decompress(std::move(packed), workspace.ledger()));
  while (true) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    // Ledgers hold hashes that were made in pieces of this size.
    WEFT_ASSIGN_OR_RETURN(const std::string_view piece, input.Peek(256 * kKiB));
    if (piece.empty()) return absl::OkStatus();
    hash = Checksum(piece, hash);
    input.Skip(piece.size());
  }
}

}  // namespace

Delivery::Delivery(const std::string& folder, std::string name)
    : name_(std::move(name)),
      path_(folder + "/" + name_),
      files_(StampsUnder(path_)) {}

absl::StatusOr<std::vector<Delivery>> Delivery::ListReady(
    Workspace& workspace, const std::string& folder) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<std::string> names,
                        ListDirectory(folder));
  std::vector<Delivery> ready;
  for (const std::string& name : names) {
    if (name.starts_with('.') || name == "lost+found") continue;
    Delivery delivery(folder, name);
    if (std::ranges::any_of(delivery.files_, [](const auto& file) {
          return HasUnfinishedName(file.first);
        })) {
      workspace.progress().Notice(
          delivery.path_ +
          " is still being written, by its name, and is left for a later run");
    } else {
      ready.push_back(std::move(delivery));
    }
  }
  return ready;
}

absl::StatusOr<std::string> Delivery::Hash(Workspace& workspace) const {
  if (Store::IsAt(path_)) {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(path_, workspace.ledger()));
    return FingerprintText(store.fingerprint());
  }
  workspace.progress().Begin("hash", InputBytes(path_));
  uint64_t hash = 0;
  for (const auto& [path, stamp] : files_) {
    if (std::error_code ignored; !fs::is_directory(path, ignored))
      WEFT_RETURN_IF_ERROR(AddToHash(workspace, path, hash));
  }
  return FingerprintText(hash);
}

bool Delivery::HasChanged() const { return StampsUnder(path_) != files_; }

absl::Status Delivery::MoveTo(const std::string& folder,
                              const std::string& reason) const {
  WEFT_RETURN_IF_ERROR(MakeDirectory(fs::path(folder).parent_path()));
  WEFT_RETURN_IF_ERROR(MakeDirectory(folder));
  std::string target = folder + "/" + name_;
  for (int copy = 2; Exists(target); ++copy)
    target = absl::StrFormat("%s/%s.%d", folder, name_, copy);
  // The reason comes first, so that a kill leaves no file without one. A name
  // may be too long to have one.
  if (const auto note = reason.empty()
                            ? absl::StatusOr<File>()
                            : File::OpenForWriting(target + ".reason");
      note.ok())
    WEFT_RETURN_IF_ERROR(note->Append(reason + "\n"));
  return MoveTree(path_, target);
}

}  // namespace weft
