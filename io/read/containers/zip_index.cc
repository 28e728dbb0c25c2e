#include "io/read/containers/zip_index.h"

#include <algorithm>
#include <filesystem>

namespace weft {

namespace {

template <typename T>
uint64_t ZipField(std::string_view record, size_t offset) {
  T value = 0;
  record.copy(reinterpret_cast<char*>(&value), sizeof value, offset);
  return value;
}

// An archive's offsets count from its own start, so they miss if another is in
// front.
bool EndsTheOnlyArchive(std::string_view tail, uint64_t tail_offset) {
  constexpr size_t kEndBytes = 22;
  constexpr size_t kLocatorBytes = 20;
  constexpr size_t kZip64EndBytes = 56;
  const size_t at = tail.rfind("PK\5\6");
  if (at == std::string_view::npos || tail.size() - at < kEndBytes)
    return false;
  const std::string_view end = tail.substr(at);
  if (kEndBytes + ZipField<uint16_t>(end, 20) != end.size()) return false;
  if (at >= kLocatorBytes &&
      tail.substr(at - kLocatorBytes).starts_with("PK\6\7"))
    return ZipField<uint64_t>(tail, at - kLocatorBytes + 8) + kZip64EndBytes +
               kLocatorBytes ==
           tail_offset + at;
  return ZipField<uint32_t>(end, 12) + ZipField<uint32_t>(end, 16) ==
         tail_offset + at;
}

}  // namespace

File OpenIfIndexedZip(const std::string& path) {
  constexpr uint64_t kTailBytes = 4096;
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    return {};
  const absl::StatusOr<File> file = File::Open(path);
  const uint64_t size = file.ok() ? file->Size().value_or(0) : 0;
  std::string tail(std::min(size, kTailBytes), '\0');
  const uint64_t offset = size - tail.size();
  return size > 0 && file->ReadAt(offset, tail.data(), tail.size()).ok() &&
                 EndsTheOnlyArchive(tail, offset)
             ? *file
             : File();
}

}  // namespace weft
