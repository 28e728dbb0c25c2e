#include "tools/library/report/density_image.h"

#include <algorithm>
#include <new>

#include "absl/strings/escaping.h"
#include "zlib.h"

namespace weft {
namespace {

const Bytef* ZlibBytes(const std::string& text) {
  return reinterpret_cast<const Bytef*>(text.data());
}

std::string BigEndian(uint32_t value) {
  return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
          static_cast<char>(value >> 8), static_cast<char>(value)};
}

std::string PngChunk(const char* type, const std::string& data) {
  const std::string body = type + data;
  return BigEndian(data.size()) + body +
         BigEndian(crc32_z(0, ZlibBytes(body), body.size()));
}

// From white to a dark blue.
std::string Palette() {
  std::string colours;
  for (int shade = 0; shade < 256; ++shade) {
    for (const int darkest : {8, 48, 107})
      colours += static_cast<char>(255 - (255 - darkest) * shade / 255);
  }
  return colours;
}

std::string Deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::string deflated(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(deflated.data()), &size,
               ZlibBytes(bytes), bytes.size()) != Z_OK)
    throw std::bad_alloc();
  deflated.resize(size);
  return deflated;
}

}  // namespace

uint64_t DarkestCount(std::vector<uint64_t> counts) {
  std::erase(counts, 0);
  if (counts.empty()) return 1;
  const auto high = counts.begin() + std::ssize(counts) * 95 / 100;
  std::ranges::nth_element(counts, high);
  return *high;
}

std::string DensityImage(const std::vector<uint64_t>& counts, size_t width,
                         uint64_t darkest) {
  std::string lines;
  for (size_t i = 0; i < counts.size(); ++i) {
    if (i % width == 0) lines += '\0';  // No filter.
    lines += static_cast<char>(std::min(counts[i], darkest) * 255 / darkest);
  }
  const std::string eight_bit_palette("\x08\x03\0\0\0", 5);
  return "data:image/png;base64," +
         absl::Base64Escape(
             "\x89PNG\r\n\x1a\n" +
             PngChunk("IHDR", BigEndian(width) +
                                  BigEndian(counts.size() / width) +
                                  eight_bit_palette) +
             PngChunk("PLTE", Palette()) + PngChunk("IDAT", Deflated(lines)) +
             PngChunk("IEND", ""));
}

}  // namespace weft
