// Any bytes, as any text format. The last two choose the options.

#include <cstdlib>

#include "io/read/formats/formats.h"
#include "io/read/open_text.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using weft::Workspace;
  static const auto workspace =
      *Workspace::Create({.memory = weft::kGiB, .threads = 1});
  if (size < 2) return 0;
  const uint8_t switches = data[size - 1];
  const std::vector<std::string> formats = weft::FormatNames();
  weft::ReadOptions options = {
      .format = switches < 0x80 ? "" : formats[data[size - 2] % formats.size()],
      .unweighted = (switches & 0x10) != 0,
      .skip_bad_lines = (switches & 0x20) != 0,
      .purpose =
          static_cast<weft::Purpose>((switches & 0x40) != 0 ? switches & 3 : 0),
      .chunk_bytes = size_t{1} + data[size - 2]};
  const weft::OpenedReader reader = OpenText(
      *workspace,
      weft::InputStream::FromString("input", std::string(data, data + size)),
      options);
  if (!reader.ok()) return 0;
  if ((*reader)->Describe().empty()) std::abort();
  (*reader)->Flags();
  (*reader)->Doubt();
  for (weft::Chunk chunk;
       (*reader)->Next(chunk).value_or(false) && (*reader)->Parse(chunk).ok();
       chunk.edges.Clear()) {
    for (const float weight : chunk.edges.weights()) {
      if (!(weight > 0 && weight < 2 * weft::kMaxWeight)) std::abort();
    }
    for (const weft::Side side : weft::kSides) {
      if (std::ranges::count(chunk.edges.ids(side).keys(), 0) > 0) std::abort();
    }
  }
  return 0;
}
