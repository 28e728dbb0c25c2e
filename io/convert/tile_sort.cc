#include "io/convert/tile_sort.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace weft {
namespace {

constexpr int kMostPlaceBits = 10;

uint16_t RowOfTileEdge(uint64_t edge) { return edge >> 48; }

// Sorts by insertion, and gives up unless that takes few moves. It serves an
// update, whose columns keep nearly their old order.
bool SortIfNearlySorted(std::span<uint64_t> edges) {
  constexpr size_t kSpareMoves = 256;
  for (size_t i = 1, moves = 0; i < edges.size(); ++i) {
    if (edges[i - 1] <= edges[i]) continue;
    for (size_t j = i; j > 0 && edges[j - 1] > edges[j]; --j, ++moves)
      std::swap(edges[j - 1], edges[j]);
    if (moves > kSpareMoves + i / 4) return false;
  }
  return true;
}

// The whole rows among the first `most` edges, or else the first row.
std::span<uint64_t> FirstRun(std::span<uint64_t> edges, size_t most) {
  if (edges.size() <= most) return edges;
  const uint16_t cut = RowOfTileEdge(edges[most]);
  if (cut == RowOfTileEdge(edges.front()))
    return {edges.begin(),
            std::ranges::upper_bound(edges, cut, {}, RowOfTileEdge)};
  return {edges.begin(),
          std::ranges::lower_bound(edges.first(most), cut, {}, RowOfTileEdge)};
}

// Keys of 32 bits sort several times faster than the edges. A key holds the
// rank of its edge's row in the run, the column, and the edge's place in the
// run.
void SortShortRun(std::span<uint64_t> run, int place_bits,
                  const hwy::Sorter& sort) {
  uint64_t unsorted[1 << kMostPlaceBits];
  uint32_t keys[1 << kMostPlaceBits];
  for (uint32_t i = 0, rank = 0, row = RowOfTileEdge(run.front());
       i < run.size(); ++i) {
    const uint64_t edge = unsorted[i] = run[i];
    const uint32_t column = static_cast<uint16_t>(edge >> 32);
    rank +=
        std::exchange(row, RowOfTileEdge(edge)) != RowOfTileEdge(edge) ? 1 : 0;
    keys[i] = rank << (32 - place_bits) | column << place_bits | i;
  }
  sort(keys, run.size(), hwy::SortAscending());
  const uint32_t places = (1U << place_bits) - 1;
  for (size_t i = 0; i < run.size(); ++i) run[i] = unsorted[keys[i] & places];
}

}  // namespace

void SortTile(std::span<uint64_t> edges, uint32_t columns,
              const hwy::Sorter& sort) {
  if (SortIfNearlySorted(edges)) return;
  const int place_bits = std::min(
      (32 - static_cast<int>(std::bit_width(columns - 1))) / 2, kMostPlaceBits);
  const size_t most = size_t{1} << place_bits;
  while (!edges.empty()) {
    const std::span run = FirstRun(edges, most);
    if (run.size() <= most) {
      SortShortRun(run, place_bits, sort);
    } else {
      sort(run.data(), run.size(), hwy::SortAscending());
    }
    edges = edges.subspan(run.size());
  }
}

}  // namespace weft
