#include "io/read/archive_reader.h"

#include <archive.h>
#include <archive_entry.h>

#include "io/read/text.h"

namespace weft {
namespace {

constexpr size_t kBlockBytes = 65536;
// A zip file ends with this record, and a comment of under 64 KiB.
constexpr std::string_view kZipEnd = "PK\5\6";
constexpr size_t kTailBytes = kBlockBytes + 22;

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
  return head.starts_with("PK\3\4") ||
         (head.size() == kHeadBytes && head.substr(257, 5) == "ustar" &&
          head[99] == '\0');
}

ArchiveReader::ArchiveReader(InputStream input)
    : input_(std::move(input)), handle_(archive_read_new()) {
  archive_read_support_format_zip_streamable(handle_);
  archive_read_support_format_tar(handle_);
  if (archive_read_open(handle_, this, nullptr, Feed, nullptr) != ARCHIVE_OK)
    read_error_ = Failure();
}

ArchiveReader::~ArchiveReader() { archive_read_free(handle_); }

absl::StatusOr<bool> ArchiveReader::NextMember() {
  WEFT_RETURN_IF_ERROR(read_error_);
  while (true) {
    archive_entry* entry = nullptr;
    const int result = archive_read_next_header(handle_, &entry);
    if (result == ARCHIVE_EOF) {
      WEFT_RETURN_IF_ERROR(CheckZipEnd());
      return false;
    }
    // A warning is about a name that the locale cannot show.
    if (result != ARCHIVE_OK && result != ARCHIVE_WARN) return Failure();
    if (archive_entry_filetype(entry) != AE_IFREG) continue;
    const char* const path = archive_entry_pathname(entry);
    member_ = path != nullptr ? path : "member";
    return true;
  }
}

InputStream ArchiveReader::OpenMember() {
  return {name() + "/" + member_, std::make_unique<MemberSource>(*this)};
}

ssize_t ArchiveReader::Feed(archive* /*handle*/, void* self,
                            const void** bytes) {
  ArchiveReader& archive = *static_cast<ArchiveReader*>(self);
  const absl::StatusOr<std::string_view> block =
      archive.input_.Peek(kBlockBytes);
  archive.read_error_.Update(block.status());
  if (!block.ok()) return ARCHIVE_FATAL;
  archive.input_.Skip(block->size());
  archive.tail_.append(*block).erase(
      0, archive.tail_.size() - std::min(archive.tail_.size(), kTailBytes));
  *bytes = block->data();
  return static_cast<ssize_t>(block->size());
}

absl::Status ArchiveReader::Failure() const {
  if (!read_error_.ok()) return read_error_;
  const char* const reason = archive_error_string(handle_);
  return InputError("%s: the archive is damaged, truncated or encrypted (%s)",
                    name(), reason != nullptr ? reason : "no reason given");
}

// Read as a stream, a zip file that was cut between two members looks whole.
absl::Status ArchiveReader::CheckZipEnd() {
  const void* ignored = nullptr;
  while (Feed(handle_, this, &ignored) > 0) {
  }
  WEFT_RETURN_IF_ERROR(read_error_);
  const bool is_zip = (archive_format(handle_) & ARCHIVE_FORMAT_BASE_MASK) ==
                      ARCHIVE_FORMAT_ZIP;
  return !is_zip || tail_.find(kZipEnd) != std::string::npos
             ? absl::OkStatus()
             : InputError("%s: the archive is truncated", name());
}

}  // namespace weft
