// Any bytes, as a tile. Whatever decodes must lie inside the block and the
// stripe. Half of the inputs are edges instead, which are encoded and then
// damaged.

#include <algorithm>
#include <cstdlib>
#include <vector>

#include "io/store/tile_codec.h"

namespace weft {
namespace {

constexpr size_t kMaxEdges = 4096;
constexpr size_t kRows = 300;
constexpr size_t kColumns = 1000;

bool Decode(std::string_view bytes, size_t segments, size_t edges) {
  static MemoryLedger ledger(kGiB);
  static TileDecoder decoder = *TileDecoder::Create(ledger, kMaxEdges);
  // Exact sizes, so that ASan sees any step outside.
  const std::vector<char> input(bytes.begin(), bytes.end());
  std::vector<uint16_t> rows(segments);
  std::vector<uint16_t> lengths(segments);
  std::vector<uint16_t> columns(edges);
  std::vector<float> weights(edges);
  Tile tile = {0,
               0,
               segments,
               edges,
               rows.data(),
               lengths.data(),
               columns.data(),
               weights.data()};
  if (!decoder.Decode({input.data(), input.size()}, kRows, kColumns, tile))
    return false;
  tile.ForEachEdge([](size_t row, size_t column, float /*weight*/) {
    if (row >= kRows || column >= kColumns) std::abort();
  });
  return true;
}

void EncodeAndDamage(std::span<const uint8_t> data) {
  static MemoryLedger ledger(kGiB);
  static TileEncoder encoder = *TileEncoder::Create(ledger, kMaxEdges);
  std::vector<uint64_t> edges;
  for (size_t i = 4; i + 3 <= data.size() && edges.size() < kMaxEdges; i += 3) {
    edges.push_back(PackTileEdge(data[i], 3 * data[i + 1],
                                 1 + static_cast<float>(data[i + 2]) / 2));
  }
  std::ranges::sort(edges);
  std::vector<char> bytes(edges.size() * kMaxTileBytesPerEdge +
                          kMaxTileOverhead);
  const auto [size, segments] = encoder.Encode(edges, bytes.data());
  if (!Decode({bytes.data(), size}, segments, edges.size())) std::abort();
  bytes[(data[1] * 256 + data[2]) % size] = static_cast<char>(data[3]);
  Decode({bytes.data(), size}, segments, edges.size());
}

}  // namespace
}  // namespace weft

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size < 7) return 0;
  if (data[0] % 2 == 0) {
    weft::EncodeAndDamage({data, size});
  } else {
    weft::Decode({reinterpret_cast<const char*>(data) + 4, size - 4}, data[1],
                 data[2] * 32 + data[3]);
  }
  return 0;
}
