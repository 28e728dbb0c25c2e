#include "io/read/containers/archive_reader.h"

#include <archive.h>
#include <archive_entry.h>

#include <clocale>
#include <cstdio>
#include <filesystem>

#include "io/read/containers/zip_index.h"

namespace weft {
namespace {

constexpr size_t kBlockBytes = 65536;
constexpr std::string_view kZipMember = "PK\3\4";
constexpr std::string_view kZipEnd = "PK\5\6";

// Names are mostly UTF-8, which libarchive reads only in such a locale.
class Utf8Locale {
 public:
  Utf8Locale() : before_(uselocale(Utf8())) {}
  ~Utf8Locale() { uselocale(before_); }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  // If it is null, uselocale() changes nothing.
  static locale_t Utf8() {
    static const auto locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
    return locale;
  }

  locale_t before_;
};

std::string NormalPath(const std::filesystem::path& path) {
  return path.lexically_normal().relative_path();
}

}  // namespace

class ArchiveReader::MemberSource final : public ByteSource {
 public:
  explicit MemberSource(ArchiveReader& archive) : archive_(archive) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    const ssize_t count = archive_read_data(archive_.handle_, data, size);
    if (count < 0) return archive_.Failure();
    return count;
  }

 private:
  ArchiveReader& archive_;
};

bool ArchiveReader::Recognises(std::string_view head) {
  return head.starts_with(kZipMember) ||
         (head.size() == kHeadBytes && head.substr(257, 5) == "ustar" &&
          head.find('\0') != std::string_view::npos);
}

ArchiveReader::~ArchiveReader() { archive_read_free(handle_); }

absl::Status ArchiveReader::Begin() {
  WEFT_ASSIGN_OR_RETURN(const std::string_view head,
                        input_.Peek(kZipMember.size()));
  if (handle_ == nullptr && head == kZipMember) zip_ = OpenIfIndexedZip(name());
  archive_read_free(std::exchange(handle_, archive_read_new()));
  fed_ = 0;
  if (zip_.is_open()) {
    archive_read_support_format_zip_seekable(handle_);
    archive_read_set_seek_callback(handle_, SeekInZip);
    return archive_read_open(handle_, this, nullptr, FeedFromZip, nullptr) ==
                   ARCHIVE_OK
               ? absl::OkStatus()
               : Failure();
  }
  archive_read_support_format_zip_streamable(handle_);
  archive_read_support_format_tar(handle_);
  archive_read_set_options(handle_, "tar:read_concatenated_archives");
  return archive_read_open(handle_, this, nullptr, Feed, nullptr) == ARCHIVE_OK
             ? absl::OkStatus()
             : Failure();
}

absl::StatusOr<bool> ArchiveReader::NextMember() {
  const Utf8Locale locale;
  if (handle_ == nullptr) WEFT_RETURN_IF_ERROR(Begin());
  while (true) {
    archive_entry* entry = nullptr;
    const int result = archive_read_next_header(handle_, &entry);
    if (result == ARCHIVE_EOF) {
      if (zip_.is_open()) return false;
      WEFT_ASSIGN_OR_RETURN(const bool another, End());
      if (!another) return false;
      WEFT_RETURN_IF_ERROR(Begin());
      continue;
    }
    // A warning is about a name that the locale cannot show.
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return Failure();
    if (archive_entry_filetype(entry) == AE_IFDIR) continue;
    const char* const path = archive_entry_pathname(entry);
    member_ = path != nullptr
                  ? NormalPath(path)
                  : absl::StrFormat("member at byte %d",
                                    archive_read_header_position(handle_));
    const char* const hard = archive_entry_hardlink(entry);
    const char* const soft = archive_entry_symlink(entry);
    target_ =
        hard != nullptr ? NormalPath(hard)
        : soft != nullptr
            ? NormalPath(std::filesystem::path(member_).replace_filename(soft))
            : "";
    size_ = archive_entry_size(entry);
    return true;
  }
}

InputStream ArchiveReader::OpenMember() {
  return {name() + "/" + member_, std::make_unique<MemberSource>(*this)};
}

ssize_t ArchiveReader::Feed(archive* /*handle*/, void* self,
                            const void** bytes) {
  ArchiveReader& archive = *static_cast<ArchiveReader*>(self);
  const size_t kept = std::min(archive.held_, kBlockBytes);
  archive.input_.Skip(archive.held_ - kept);
  const absl::StatusOr<std::string_view> held =
      archive.input_.Peek(kept + kBlockBytes);
  archive.read_error_.Update(held.status());
  if (!held.ok()) return ARCHIVE_FATAL;
  const std::string_view block = held->substr(kept);
  archive.held_ = held->size();
  archive.fed_ += block.size();
  const size_t zeros = block.size() - (block.find_last_not_of('\0') + 1);
  archive.zeros_at_end_ =
      zeros + (zeros == block.size() ? archive.zeros_at_end_ : 0);
  *bytes = block.data();
  return static_cast<ssize_t>(block.size());
}

ssize_t ArchiveReader::FeedFromZip(archive* /*handle*/, void* self,
                                   const void** bytes) {
  ArchiveReader& archive = *static_cast<ArchiveReader*>(self);
  std::string& block = archive.block_;
  const absl::StatusOr<uint64_t> size = archive.zip_.Size();
  archive.read_error_.Update(size.status());
  if (!size.ok()) return ARCHIVE_FATAL;
  block.resize(
      std::min<uint64_t>(kBlockBytes, *size - std::min(*size, archive.fed_)));
  archive.read_error_.Update(
      archive.zip_.ReadAt(archive.fed_, block.data(), block.size()));
  archive.fed_ += block.size();
  *bytes = block.data();
  return archive.read_error_.ok() ? std::ssize(block) : ARCHIVE_FATAL;
}

int64_t ArchiveReader::SeekInZip(archive* /*handle*/, void* self,
                                 int64_t offset, int whence) {
  ArchiveReader& archive = *static_cast<ArchiveReader*>(self);
  const uint64_t from = whence == SEEK_SET   ? 0
                        : whence == SEEK_CUR ? archive.fed_
                                             : archive.zip_.Size().value_or(0);
  archive.fed_ = from + offset;
  return static_cast<int64_t>(archive.fed_);
}

absl::Status ArchiveReader::Failure() const {
  if (!read_error_.ok()) return read_error_;
  const char* const said = archive_error_string(handle_);
  const std::string reason = said != nullptr ? said : "no reason given";
  if (reason.starts_with("Unsupported ZIP"))
    return InputError(
        "%s: %s; pipe it in: unzip -p ARCHIVE | weft convert - -o STORE",
        name(), reason);
  return InputError("%s: the archive is damaged, truncated or encrypted (%s)",
                    name(), reason);
}

// To libarchive, an archive that was cut between two members looks whole.
absl::StatusOr<bool> ArchiveReader::End() {
  const absl::Status truncated =
      InputError("%s: the archive is truncated", name());
  if ((archive_format(handle_) & ARCHIVE_FORMAT_BASE_MASK) !=
      ARCHIVE_FORMAT_ZIP) {
    if (zeros_at_end_ < kHeadBytes) return truncated;
    return false;
  }
  const uint64_t unread = fed_ - archive_filter_bytes(handle_, 0);
  input_.Skip(held_ - std::min<uint64_t>(unread, held_));
  held_ = 0;
  WEFT_ASSIGN_OR_RETURN(const bool has_end, SkipTo(kZipEnd));
  return has_end ? SkipTo(kZipMember) : truncated;
}

absl::StatusOr<bool> ArchiveReader::SkipTo(std::string_view mark) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::string_view block,
                          input_.Peek(kBlockBytes));
    if (block.size() < mark.size()) return false;
    const size_t at = block.find(mark);
    input_.Skip(std::min(at, block.size() - mark.size() + 1));
    if (at != std::string_view::npos) return true;
  }
}

}  // namespace weft
