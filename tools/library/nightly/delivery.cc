#include "tools/library/nightly/delivery.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <map>

#include "absl/strings/match.h"

#include "io/file/tree.h"
#include "io/read/containers/commit_logs.h"
#include "io/read/containers/decompress.h"
#include "io/read/containers/parts.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/read/text.h"
#include "io/store/checksum.h"
#include "io/store/store.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

// Dask calls the parts of a table "0.part", "1.part" and so on.
bool IsDaskPart(const fs::path& path) {
  return path.extension() == ".part" && ParseCount(path.stem().native()) &&
         Exists(path.parent_path() / "0.part");
}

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

uint64_t HashOfStamps(const std::map<std::string, FileStamp>& stamps) {
  uint64_t hash = 0;
  for (const auto& [path, stamp] : stamps)
    hash = Checksum(ObjectBytes(stamp), Checksum(path, hash));
  return hash;
}

bool HasLainForADay(const std::map<std::string, FileStamp>& stamps) {
  const auto yesterday =
      std::chrono::system_clock::now() - std::chrono::hours(24);
  return std::ranges::all_of(stamps, [&](const auto& file) {
    return std::chrono::nanoseconds(file.second.modified) <
           yesterday.time_since_epoch();
  });
}

// For a part of the delivery at `path`.
uint64_t PartitionHash(const std::string& path, const std::string& part) {
  uint64_t hash = 0;
  for (const fs::path& folder :
       fs::path(part.substr(path.rfind('/') + 1)).parent_path()) {
    if (folder.native().find('=') != std::string::npos)
      hash = Checksum(folder.native(), hash);
  }
  return hash;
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

absl::Status RefuseLoggedTable(const std::string& folder, const Words& names) {
  for (const std::string& name : names) {
    if (IsCommitMark(name))
      return InputError(
          "%s holds %s, which decides what parts count; write each table to a "
          "folder of its own in there",
          folder, Quoted(name));
    WEFT_RETURN_IF_ERROR(RefuseCommitLog(folder, name + "/"));
  }
  return RefuseCommitLogAbove(folder + "/data");
}

std::optional<Delivery> Delivery::IfReady(Workspace& workspace,
                                          const std::string& folder,
                                          const std::string& name) {
  const std::string path = folder + "/" + name;
  const bool is_hidden = name.starts_with('.');
  if (std::error_code ignored;
      name == "lost+found" || IsLastingHiddenFile(name) ||
      (is_hidden &&
       (fs::is_directory(path, ignored) || fs::is_empty(path, ignored))))
    return std::nullopt;
  if (!is_hidden && IsClutter(name)) {
    workspace.progress().Notice("passed over " + path);
    return std::nullopt;
  }
  const std::map<std::string, FileStamp> stamps = StampsUnder(path);
  const bool is_old = HasLainForADay(stamps);
  // A transaction that is still open after a day has failed.
  const auto unfinished = std::ranges::find_if(stamps, [&](const auto& file) {
    return (HasUnfinishedName(file.first) &&
            (file.first == path || !IsDaskPart(file.first))) ||
           (!is_old && IsOpenTransaction(file.first));
  });
  if (unfinished == stamps.end()) return Delivery(path, HashOfStamps(stamps));
  if (is_old) {
    workspace.progress().Warn(absl::StrFormat(
        "%s has waited for over a day, because the name %s says that it is "
        "still being written; rename that if it is whole, or remove it",
        path, Quoted(fs::path(unfinished->first).filename().native())));
  } else if (!is_hidden) {
    workspace.progress().Notice(
        path +
        " is still being written, by its name, and is left for a later run");
  }
  return std::nullopt;
}

absl::StatusOr<std::vector<HashedPart>> Delivery::HashParts(
    Workspace& workspace) const {
  std::vector<std::string> files;
  for (const auto& [path, stamp] : StampsUnder(path_)) {
    std::error_code ignored;
    if (fs::is_regular_file(path, ignored)) {
      files.push_back(path);
    } else if (!fs::is_directory(path, ignored)) {
      return InputError("%s is not a file or a folder", path);
    }
  }
  std::vector<HashedPart> parts;
  if (Store::IsAt(path_)) {
    WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path_, workspace));
    parts.push_back({path_, {store.fingerprint()}});
    return parts;
  }
  workspace.progress().Begin("hash", InputBytes(path_));
  ReadOptions options = {.screen =
                             [&](InputStream& text) -> absl::StatusOr<bool> {
    uint64_t hash = 0;
    WEFT_RETURN_IF_ERROR(AddToHash(workspace, text, hash));
    parts.push_back({text.name(), {hash, PartitionHash(path_, text.name())}});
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
                          InputStream::Open(file, workspace));
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          Decompress(std::move(packed), workspace.ledger()));
    WEFT_RETURN_IF_ERROR(AddToHash(workspace, input, hash));
  }
  parts = {{path_, {hash}}};
  return parts;
}

bool Delivery::HasChanged() const {
  return HashOfStamps(StampsUnder(path_)) != stamp_;
}

absl::Status Delivery::MoveTo(const std::string& folder,
                              const std::string& reason) const {
  std::error_code ignored;
  fs::create_directories(fs::path(folder).parent_path(), ignored);
  WEFT_RETURN_IF_ERROR(MakeDirectory(folder));
  std::string target = folder + "/" + name();
  for (int copy = 2; Exists(target); ++copy)
    target = absl::StrFormat("%s/%s.%d", folder, name(), copy);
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
