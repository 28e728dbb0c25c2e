#include "tools/library/nightly/delivery.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "absl/strings/match.h"

#include "io/file/tree.h"
#include "io/read/containers/decompress.h"
#include "io/read/containers/parts.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/store/checksum.h"
#include "io/store/store.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

// What copying tools, browsers and Hadoop call a file until it is whole.
bool HasUnfinishedName(const std::string& path) {
  const std::array endings = {".part",       ".partial",   ".filepart",  ".tmp",
                              ".crdownload", "._COPYING_", "/_temporary"};
  return fs::path(path).filename().string().starts_with('.') ||
         std::ranges::any_of(endings, [&](const char* ending) {
           return absl::EndsWithIgnoreCase(path, ending);
         });
}

// Hadoop and macOS leave hidden files for good. Any other is taken for one of
// rsync's.
bool IsLastingHiddenFile(const std::string& name) {
  return name.ends_with(".crc") || name.starts_with("._") ||
         name == ".DS_Store";
}

// `path` and all that is in it.
std::map<std::string, FileStamp> StampsUnder(const std::string& path) {
  std::map<std::string, FileStamp> stamps = {
      {path, StampOf(path).value_or(FileStamp())}};
  std::error_code error;
  for (fs::recursive_directory_iterator entry(path, error);
       !error && entry != end(entry); entry.increment(error)) {
    if (!IsLastingHiddenFile(entry->path().filename()))
      stamps[entry->path()] = StampOf(entry->path()).value_or(FileStamp());
  }
  return stamps;
}

absl::Status AddToHash(Workspace& workspace, InputStream& input,
                       uint64_t& hash) {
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
    if (IsClutter(name)) {
      workspace.progress().Notice("passed over " + folder + "/" + name);
      continue;
    }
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

absl::StatusOr<std::vector<HashedPart>> Delivery::HashParts(
    Workspace& workspace) const {
  std::vector<std::string> files;
  for (const auto& [path, stamp] : files_) {
    std::error_code ignored;
    if (fs::is_regular_file(path, ignored)) {
      files.push_back(path);
    } else if (!fs::is_directory(path, ignored)) {
      return InputError("%s is not a file or a folder", path);
    }
  }
  std::vector<HashedPart> parts;
  if (Store::IsAt(path_)) {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(path_, workspace.ledger()));
    parts.push_back({path_, FingerprintText(store.fingerprint())});
    return parts;
  }
  workspace.progress().Begin("hash", InputBytes(path_));
  ReadOptions options = {
      .screen = [&](InputStream& text) -> absl::StatusOr<bool> {
        uint64_t hash = 0;
        WEFT_RETURN_IF_ERROR(AddToHash(workspace, text, hash));
        parts.push_back({text.name(), FingerprintText(hash)});
        return false;
      }};
  bool is_binary = false;
  const absl::Status walked =
      ForEachReader(workspace, path_, options, [&](const OpenFile&) {
        is_binary = true;
        return false;
      }).status();
  if (walked.ok() && !is_binary) return parts;

  // A fault of the content shows again when it is read, with the user's flags.
  uint64_t hash = 0;
  for (const std::string& file : files) {
    WEFT_ASSIGN_OR_RETURN(InputStream packed,
                          InputStream::Open(file, workspace.progress()));
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          Decompress(std::move(packed), workspace.ledger()));
    WEFT_RETURN_IF_ERROR(AddToHash(workspace, input, hash));
  }
  parts = {{path_, FingerprintText(hash)}};
  return parts;
}

bool Delivery::HasChanged() const { return StampsUnder(path_) != files_; }

absl::Status Delivery::MoveTo(const std::string& folder,
                              const std::string& reason) const {
  std::error_code ignored;
  fs::create_directories(fs::path(folder).parent_path(), ignored);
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
