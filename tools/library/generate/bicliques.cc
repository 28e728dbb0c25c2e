#include "tools/library/generate/bicliques.h"

namespace weft {
namespace {

constexpr uint64_t kRingEdgesPerPart = 32768;

class Ring final : public SyntheticGraph {
 public:
  Ring(uint64_t count, PerSide<uint64_t> size) : count_(count), size_(size) {}

  uint64_t vertices(Side side) const override { return count_ * size_[side]; }
  uint64_t parts() const override {
    return CeilDiv(inner_edges(), kRingEdgesPerPart);
  }

  void MakePart(uint64_t part, std::vector<Edge>& edges) const override {
    const Range range =
        Slice(part * kRingEdgesPerPart, kRingEdgesPerPart, inner_edges());
    for (uint64_t i = range.begin; i < range.end;) {
      const uint32_t left = i / size_.right;
      const uint64_t biclique = left / size_.left;
      for (uint64_t place = i % size_.right;
           place < size_.right && i < range.end; ++place, ++i) {
        edges.push_back(
            {left, static_cast<uint32_t>(biclique * size_.right + place), 1});
      }
      if (count_ > 1 && i % (size_.left * size_.right) == 0) {
        edges.push_back(
            {left, static_cast<uint32_t>((biclique + 1) % count_ * size_.right),
             1});
      }
    }
  }

  std::vector<std::string> Classes(Side side, uint32_t vertex) const override {
    return {std::to_string(vertex / size_[side])};
  }

  // The next few of its biclique.
  std::vector<uint32_t> Links(Side side, uint32_t vertex,
                              size_t count) const override {
    std::vector<uint32_t> links;
    for (uint32_t other = vertex + 1;
         other % size_[side] > 0 && links.size() < count; ++other)
      links.push_back(other);
    return links;
  }

 private:
  uint64_t inner_edges() const { return vertices(Side::kLeft) * size_.right; }

  uint64_t count_;
  PerSide<uint64_t> size_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeRingOfBicliques(
    uint64_t count, PerSide<uint64_t> size) {
  if (count == 0 || std::min(size.left, size.right) == 0 ||
      std::max(size.left, size.right) > kMaxVertices / count) {
    return UsageError("a ring needs -k, and from 1 to %d vertices on each side",
                      kMaxVertices);
  }
  return std::make_unique<Ring>(count, size);
}

}  // namespace weft
