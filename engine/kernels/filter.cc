#include "engine/kernels/filter.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "engine/random.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/filter.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// For each mask of eight lanes, the lanes that it keeps.
alignas(32) constexpr auto kKeptLanes = [] {
  std::array<std::array<int32_t, 8>, 256> table = {};
  for (size_t mask = 0; mask < table.size(); ++mask) {
    for (int32_t lane = 0, kept = 0; lane < 8; ++lane) {
      if ((mask >> lane & 1) != 0) table[mask][kept++] = lane;
    }
  }
  return table;
}();

// As hn::Compress(), which on AVX2 builds its table anew in every call.
template <typename Tag>
HWY_INLINE hn::Vec<Tag> Kept(Tag tag, hn::Vec<Tag> values, hn::Mask<Tag> mask) {
  if constexpr (hn::MaxLanes(Tag()) == 8) {
    uint8_t bits[8];
    hn::StoreMaskBits(tag, mask, bits);
    return hn::TableLookupLanes(
        values, hn::SetTableIndices(tag, kKeptLanes[bits[0]].data()));
  } else {
    return hn::Compress(values, mask);
  }
}

constexpr hn::CappedTag<int32_t, 16> kInts;

// Keeps the edges that `test(key, columns)` marks, where `key_of(row)` gives
// the key. A row whose key is negative loses all.
template <typename Weight, typename KeyOf, typename Test>
HWY_INLINE void KeepEdges(Tile& tile, Weight* of_tile, KeyOf key_of,
                          Test test) {
  constexpr hn::Rebind<uint16_t, decltype(kInts)> kShorts;
  constexpr hn::Rebind<Weight, decltype(kInts)> kWeights;
  constexpr size_t kStep = hn::MaxLanes(kInts);
  // Whole vectors are stored, which in the tile would overwrite edges that are
  // still to be read.
  constexpr size_t kBatch = 512;
  uint16_t columns[kBatch + kStep];
  Weight weights[kBatch + kStep];
  size_t held = 0;
  size_t written = 0;
  const auto flush = [&] {
    std::copy_n(columns, held, tile.columns + written);
    std::copy_n(weights, held, of_tile + written);
    written += held;
    held = 0;
  };

  size_t segments = 0;
  for (size_t segment = 0, end = 0; segment < tile.segments; ++segment) {
    size_t edge = end;
    end += tile.lengths[segment];
    const int32_t key = key_of(tile.rows[segment]);
    if (key < 0) continue;
    const size_t before = written + held;
    for (; edge < end; edge += kStep) {
      const auto is_edge = hn::FirstN(kInts, std::min(end - edge, kStep));
      const auto ends = hn::IfThenElseZero(
          is_edge,
          hn::PromoteTo(kInts, hn::LoadU(kShorts, tile.columns + edge)));
      const auto stays = hn::And(is_edge, test(key, ends));
      hn::StoreU(hn::DemoteTo(kShorts, Kept(kInts, ends, stays)), kShorts,
                 columns + held);
      const auto loaded = hn::LoadU(kWeights, of_tile + edge);
      if constexpr (std::is_same_v<Weight, float>) {
        hn::StoreU(Kept(kWeights, loaded, hn::RebindMask(kWeights, stays)),
                   kWeights, weights + held);
      } else {
        hn::StoreU(
            hn::DemoteTo(kWeights,
                         Kept(kInts, hn::PromoteTo(kInts, loaded), stays)),
            kWeights, weights + held);
      }
      held += hn::CountTrue(kInts, stays);
      if (held >= kBatch) flush();
    }
    const size_t length = written + held - before;
    tile.rows[segments] = tile.rows[segment];
    tile.lengths[segments] = static_cast<uint16_t>(length);
    segments += length > 0 ? 1 : 0;
  }
  flush();
  tile.segments = segments;
  tile.edges = written;
}

template <typename KeyOf, typename Test>
HWY_INLINE void KeepEdges(Tile& tile, KeyOf key_of, Test test) {
  tile.counts != nullptr ? KeepEdges(tile, tile.counts, key_of, test)
                         : KeepEdges(tile, tile.weights, key_of, test);
}

// These are not lambdas, which would lose the SIMD target.
struct HasLabel {
  HWY_INLINE auto operator()(int32_t label,
                             hn::Vec<decltype(kInts)> columns) const {
    return hn::Eq(hn::GatherIndex(kInts, labels, columns),
                  hn::Set(kInts, label));
  }

  const int32_t* labels;
};

struct HashesInto {
  HWY_INLINE auto operator()(int32_t key,
                             hn::Vec<decltype(kInts)> columns) const {
    // The finaliser of MurmurHash3, whose last shift changes only low bits.
    constexpr hn::RebindToUnsigned<decltype(kInts)> kWords;
    auto hash = hn::Add(hn::BitCast(kWords, columns),
                        hn::Set(kWords, key + first_column));
    hash = hn::Mul(hn::Xor(hash, hn::ShiftRight<16>(hash)),
                   hn::Set(kWords, 0x85EBCA6B));
    hash = hn::Mul(hn::Xor(hash, hn::ShiftRight<13>(hash)),
                   hn::Set(kWords, 0xC2B2AE35));
    return hn::RebindMask(kInts,
                          hn::Lt(hn::Sub(hash, hn::Set(kWords, hashes.begin)),
                                 hn::Set(kWords, hashes.size())));
  }

  uint32_t first_column;
  Range hashes;
};

void KeepWithinParts(Tile& tile, const int32_t* row_labels,
                     const int32_t* column_labels) {
  KeepEdges(
      tile, [=](uint16_t row) { return row_labels[row]; },
      HasLabel{column_labels});
}

void KeepByHash(Tile& tile, uint64_t salt, Range hashes) {
  KeepEdges(
      tile,
      [=](uint16_t row) { return static_cast<int32_t>(Mix(salt + row) >> 33); },
      HashesInto{tile.first_column, hashes});
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(KeepWithinParts);
HWY_EXPORT(KeepByHash);

void KeepWithinParts(Tile& tile, const int32_t* row_labels,
                     const int32_t* column_labels) {
  HWY_DYNAMIC_DISPATCH(KeepWithinParts)(tile, row_labels, column_labels);
}

void KeepByHash(Tile& tile, uint64_t salt, Range hashes) {
  HWY_DYNAMIC_DISPATCH(KeepByHash)(tile, salt, hashes);
}

void KeepRows(Tile& tile, const RowSet& rows) {
  size_t segments = 0;
  size_t edges = 0;
  for (size_t i = 0, edge = 0; i < tile.segments; edge += tile.lengths[i++]) {
    if (!rows[tile.rows[i]]) continue;
    const uint16_t length = tile.lengths[i];
    std::memmove(tile.columns + edges, tile.columns + edge,
                 length * sizeof(uint16_t));
    std::memmove(tile.weights + edges, tile.weights + edge,
                 length * sizeof(float));
    tile.rows[segments] = tile.rows[i];
    tile.lengths[segments++] = length;
    edges += length;
  }
  tile.segments = segments;
  tile.edges = edges;
}

}  // namespace weft
#endif
