#include "io/read/containers/listing.h"

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "io/memory/byte_size.h"
#include "io/read/containers/commit_logs.h"
#include "io/read/containers/parts.h"
#include "io/read/text.h"

namespace weft {

absl::StatusOr<Listing> Listing::OfFolder(Workspace& workspace,
                                          const std::string& path) {
  namespace fs = std::filesystem;
  // Deeper folders are not partitions, and links may form a loop.
  constexpr int kMostDepth = 8;
  constexpr size_t kMostFiles = 100'000;
  WEFT_RETURN_IF_ERROR(RefuseCommitLogAbove(path));
  Listing listing(workspace, path);
  listing.is_folder_ = true;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(
           path, fs::directory_options::follow_directory_symlink, error);
       !error && entry != end(entry); entry.increment(error)) {
    const std::string inside = entry->path().lexically_relative(path);
    std::error_code ignored;
    const bool is_folder = entry->is_directory(ignored);
    WEFT_RETURN_IF_ERROR(
        RefuseCommitLog(path, is_folder ? inside + "/" : inside));
    if (is_folder
            ? IsClutter(inside + "/") || IsHiddenName(entry->path().filename())
            : IsClutter(inside) && !IsCommitMark(inside)) {
      entry.disable_recursion_pending();
      listing.PassOver(inside);
    } else if (entry.depth() > kMostDepth ||
               listing.places_.size() == kMostFiles) {
      return InputError(
          "%s has over %d files, or folders over %d deep; give its folders as "
          "separate inputs",
          path, kMostFiles, kMostDepth);
    } else if (!is_folder) {
      listing.places_[inside] = {};
    }
  }
  if (error) return InputError("%s: cannot list: %s", path, error.message());
  std::ranges::sort(listing.passed_over_);
  return listing;
}

absl::Status Listing::Unpack(const ArchiveReader& archive, InputStream member) {
  // Text packs about five times smaller, and zeros a thousand times.
  constexpr uint64_t kMostRatio = 200;
  constexpr uint64_t kFreeBytes = 128 * kMiB;
  const std::string& path = archive.member();
  targets_.erase(path);
  if (!archive.target().empty()) {
    if (archive.target() != path) targets_[path] = archive.target();
    return absl::OkStatus();
  }
  if (!scratch_.is_open()) {
    WEFT_ASSIGN_OR_RETURN(scratch_, workspace_->NewScratchFile());
  }
  const uint64_t begin = unpacked_;
  while (true) {
    WEFT_RETURN_IF_ERROR(workspace_->CheckCancelled());
    WEFT_ASSIGN_OR_RETURN(const std::string_view bytes,
                          member.Peek(256 * kKiB));
    if (bytes.empty()) break;
    unpacked_ += bytes.size();
    if (unpacked_ > kFreeBytes + kMostRatio * (workspace_->meter().read_bytes -
                                               read_before_))
      return InputError(
          "%s unpacks to over %d times its size, which is the limit; unpack it "
          "yourself, and give the folder",
          name_, kMostRatio);
    WEFT_RETURN_IF_ERROR(scratch_.Append(bytes));
    member.Skip(bytes.size());
  }
  places_[path] = {begin, unpacked_};
  return absl::OkStatus();
}

absl::Status Listing::FollowLinks() {
  for (auto [path, target] : targets_) {
    for (size_t step = 0; step < targets_.size() && IsLink(target); ++step)
      target = targets_.at(target);
    if (!Has(target))
      return InputError("%s links to %s, which is not among the archive's data",
                        NameOf(path), Quoted(target));
    places_[path] = places_.at(target);
  }
  return absl::OkStatus();
}

std::vector<std::string> Listing::Paths() const {
  std::vector<std::string> paths;
  paths.reserve(places_.size());
  for (const auto& [path, place] : places_) paths.push_back(path);
  // "part-2" comes before "part-10".
  std::ranges::stable_sort(paths,
                           [](const std::string& a, const std::string& b) {
                             return strverscmp(a.c_str(), b.c_str()) < 0;
                           });
  return paths;
}

std::string Listing::NameOf(const std::string& path) const {
  return std::filesystem::path(name_) / path;
}

absl::StatusOr<InputStream> Listing::Open(const std::string& path) const {
  if (is_folder_) return InputStream::Open(NameOf(path), *workspace_);
  const Place place = PlaceOf(path);
  return InputStream::FromRange(NameOf(path), scratch_, place.begin, place.end);
}

absl::StatusOr<std::string> Listing::Head(const std::string& path) const {
  std::string head(8, '\0');
  if (!is_folder_) {
    const Place place = PlaceOf(path);
    head.resize(std::min<uint64_t>(head.size(), place.end - place.begin));
    WEFT_RETURN_IF_ERROR(
        scratch_.ReadAt(place.begin, head.data(), head.size()));
    return head;
  }
  if (std::error_code ignored;
      !std::filesystem::is_regular_file(NameOf(path), ignored))
    return "";
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(NameOf(path)));
  WEFT_ASSIGN_OR_RETURN(const size_t size, file.Read(head.data(), head.size()));
  return head.substr(0, size);
}

void Listing::PassOver(const std::string& path) {
  places_.erase(path);
  passed_over_.push_back(path);
}

}  // namespace weft
