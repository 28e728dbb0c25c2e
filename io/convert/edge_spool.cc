#include "io/convert/edge_spool.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace weft {
namespace {

constexpr size_t kFrameEdges = 16384;
constexpr uint64_t kReleaseBytes = 32 * kMiB;

using Words = std::array<uint32_t, 3>;
using Packed = __uint128_t;

// A word is stored as its XOR with the frame's first, less the bits that are
// zero in all of those.
struct FrameHeader {
  size_t edge_bytes() const {
    return CeilDiv(position[2] + std::bit_width(mask[2]), 8);
  }

  uint32_t edges;
  Words first;
  Words dropped;  // Low bits left out.
  Words mask;
  Words position;
};

FrameHeader Describe(std::span<const Edge> edges) {
  FrameHeader header{.edges = static_cast<uint32_t>(edges.size()),
                     .first = std::bit_cast<Words>(edges.front())};
  Words varying{};
  for (const Edge& edge : edges) {
    for (int i = 0; i < 3; ++i)
      varying[i] |= std::bit_cast<Words>(edge)[i] ^ header.first[i];
  }
  for (uint32_t i = 0, position = 0; i < 3; ++i) {
    header.dropped[i] = std::countr_zero(varying[i]) % 32;
    const uint32_t bits = std::bit_width(varying[i] >> header.dropped[i]);
    header.mask[i] = (uint64_t{1} << bits) - 1;
    header.position[i] = position;
    position += bits;
  }
  return header;
}

}  // namespace

absl::Status EdgeSpool::Append(std::span<const Edge> edges) {
  for (size_t i = 0; i < edges.size(); i += kFrameEdges) {
    WEFT_RETURN_IF_ERROR(
        AppendFrame(edges.subspan(i, std::min(kFrameEdges, edges.size() - i))));
  }
  return absl::OkStatus();
}

absl::Status EdgeSpool::Read(std::span<Edge> edges) {
  while (!edges.empty()) {
    if (position_ == frame_.size()) WEFT_RETURN_IF_ERROR(ReadFrame());
    const size_t count = std::min(edges.size(), frame_.size() - position_);
    std::copy_n(&frame_[position_], count, edges.begin());
    position_ += count;
    edges = edges.subspan(count);
  }
  return absl::OkStatus();
}

absl::Status EdgeSpool::AppendFrame(std::span<const Edge> edges) {
  const FrameHeader header = Describe(edges);
  const size_t edge_bytes = header.edge_bytes();
  const size_t bytes = sizeof header + edges.size() * edge_bytes;
  packed_.resize(std::max(packed_.size(), bytes + sizeof(Packed)));
  std::memcpy(packed_.data(), &header, sizeof header);
  char* out = packed_.data() + sizeof header;
  for (const Edge& edge : edges) {
    const auto bits = [&](int i) -> uint64_t {
      return (std::bit_cast<Words>(edge)[i] ^ header.first[i]) >>
             header.dropped[i];
    };
    const Packed packed = bits(0) | bits(1) << header.position[1] |
                          Packed{bits(2)} << header.position[2];
    std::memcpy(out, &packed, sizeof packed);
    out += edge_bytes;
  }
  size_ += edges.size();
  written_ += bytes;
  return file_.WriteAt(written_ - bytes, {packed_.data(), bytes});
}

absl::Status EdgeSpool::ReadFrame() {
  FrameHeader stored{};
  WEFT_RETURN_IF_ERROR(file_.ReadAt(read_, &stored, sizeof stored));
  const FrameHeader header = stored;
  const size_t edge_bytes = header.edge_bytes();
  WEFT_RETURN_IF_ERROR(file_.ReadAt(read_ + sizeof header, packed_.data(),
                                    header.edges * edge_bytes));
  read_ += sizeof header + header.edges * edge_bytes;
  if (read_ >= released_ + kReleaseBytes) {
    file_.WillNeverRead(released_, kReleaseBytes);
    released_ += kReleaseBytes;
  }

  frame_.resize(header.edges);
  position_ = 0;
  const char* in = packed_.data();
  for (Edge& edge : frame_) {
    Packed packed = 0;
    std::memcpy(&packed, in, sizeof packed);
    in += edge_bytes;
    const auto word = [&](int i, uint32_t bits) {
      return (bits & header.mask[i]) << header.dropped[i] ^ header.first[i];
    };
    const auto low = static_cast<uint64_t>(packed);
    edge = {word(0, low), word(1, low >> header.position[1]),
            std::bit_cast<float>(word(2, packed >> header.position[2]))};
  }
  return absl::OkStatus();
}

}  // namespace weft
