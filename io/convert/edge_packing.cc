#include "io/convert/edge_packing.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace weft {
namespace {

using EdgeWords = std::array<uint32_t, 3>;

EdgeWords VaryingBits(std::span<const Edge> edges) {
  // Four edges fill three vectors.
  using Vector [[gnu::vector_size(16)]] = uint32_t;
  std::array<Edge, 4> firsts{};
  firsts.fill(edges.front());
  Vector first[3];
  Vector varying[3] = {};
  std::memcpy(first, firsts.data(), sizeof first);
  const auto add = [&](const Edge* four) {
    Vector words[3];
    std::memcpy(words, four, sizeof words);
    for (int i = 0; i < 3; ++i) varying[i] |= words[i] ^ first[i];
  };
  for (; edges.size() > 4; edges = edges.subspan(4)) add(edges.data());
  std::ranges::copy(edges, firsts.begin());
  add(firsts.data());

  EdgeWords result{};
  for (int i = 0; i < 12; ++i) result[i % 3] |= varying[i / 4][i % 4];
  return result;
}

// The header is taken by value, so that a store cannot change it.
template <typename Word>
void PackWords(const FrameHeader header, const Edge* edges, char* out) {
  const size_t step = header.edge_bytes();
  for (size_t i = 0; i < header.edges; ++i, out += step) {
    const auto word = header.packing.Pack<Word>(edges[i]);
    std::memcpy(out, &word, sizeof word);
  }
}

template <typename Word>
void UnpackWords(const FrameHeader header, const char* in, Edge* edges) {
  const size_t step = header.edge_bytes();
  for (size_t i = 0; i < header.edges; ++i, in += step) {
    Word word = 0;
    std::memcpy(&word, in, sizeof word);
    edges[i] = header.packing.Unpack(word);
  }
}

}  // namespace

EdgePacking::EdgePacking(std::span<const Edge> edges, uint32_t row_mask) {
  const auto first = std::bit_cast<EdgeWords>(edges.front());
  EdgeWords varying = VaryingBits(edges);
  varying[0] &= row_mask;
  const auto field = [&](int i, uint32_t position) {
    const uint32_t dropped = std::countr_zero(varying[i]) % 32;
    const auto mask = static_cast<uint32_t>(
        (uint64_t{1} << std::bit_width(varying[i])) - (1U << dropped));
    return Field{mask, first[i] & ~mask, dropped, position};
  };
  weight_ = field(2, 0);
  column_ = field(1, weight_.end());
  row_ = field(0, column_.end());
}

size_t PackFrame(std::span<const Edge> edges, char* out, uint32_t row_mask) {
  const FrameHeader header = {static_cast<uint32_t>(edges.size()),
                              EdgePacking(edges, row_mask)};
  std::memcpy(out, &header, sizeof header);
  PackBody(header, edges.data(), out + sizeof header);
  return sizeof header + header.body_bytes();
}

void PackBody(const FrameHeader& header, const Edge* edges, char* out) {
  (header.packing.is_narrow() ? PackWords<uint64_t>
                              : PackWords<__uint128_t>)(header, edges, out);
}

void UnpackFrame(const FrameHeader& header, const char* body, Edge* out) {
  (header.packing.is_narrow() ? UnpackWords<uint64_t>
                              : UnpackWords<__uint128_t>)(header, body, out);
}

}  // namespace weft
