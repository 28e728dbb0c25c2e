#include "tools/library/generate/heavy_tail.h"

#include <algorithm>
#include <cmath>

#include "engine/random.h"
#include "tools/library/generate/shuffle.h"

namespace weft {
namespace {

// Left vertices 3 r, 3 r + 1 and 3 r + 2 are at home with right vertex r.
constexpr uint32_t kLeftPerRight = 3;
// The right vertices of a community.
constexpr double kSmallestCommunity = 5;
constexpr double kLargestCommunity = 1250;
// A small component lies among so many right vertices.
constexpr uint32_t kIslandWidth = 4;
// A left vertex has at least d edges with the chance (kDegreeScale / d) to the
// power of kDegreeExponent, up to half of its community's right vertices.
constexpr double kDegreeScale = 0.66;
constexpr double kDegreeExponent = 1.1;
// In a community, the chance of the right vertex of rank r goes as r to the
// power of -1 - kPopularityExponent.
constexpr double kPopularityExponent = 0.4;
constexpr uint64_t kVerticesPerPart = 8192;

class HeavyTail final : public SyntheticGraph {
 public:
  HeavyTail(uint64_t right, uint64_t classes, uint64_t seed)
      : right_(right),
        seed_(seed),
        order_(kLeftPerRight * right, Random(seed, 0)),
        names_{{kLeftPerRight * right, Random(seed, 1)},
               {right, Random(seed, 2)}} {
    // Class c has a share that goes as 1 / (c + 3).
    double all = 0;
    for (uint64_t c = 0; c < classes; ++c)
      all += 1 / static_cast<double>(c + 3);
    Random random(seed, 3);
    double class_end = 0;
    for (uint64_t c = 0; c < classes; ++c) {
      class_end +=
          0.9 * static_cast<double>(right) / static_cast<double>(c + 3) / all;
      do {
        AddCommunity(random, class_end);
      } while (starts_.back() + kSmallestCommunity <= class_end);
      class_starts_.push_back(starts_.back());
    }
  }

  uint64_t vertices(Side side) const override {
    return side == Side::kLeft ? kLeftPerRight * right_ : right_;
  }
  uint64_t parts() const override {
    return CeilDiv(vertices(Side::kLeft), kVerticesPerPart);
  }

  void MakePart(uint64_t part, std::vector<Edge>& edges) const override {
    const Range places =
        Slice(part * kVerticesPerPart, kVerticesPerPart, vertices(Side::kLeft));
    std::vector<uint32_t> neighbours;
    for (uint64_t place = places.begin; place < places.end; ++place) {
      const uint32_t vertex = order_(place);
      neighbours.clear();
      Draw(vertex, neighbours);
      for (const uint32_t neighbour : neighbours)
        edges.push_back({vertex, neighbour, 1});
    }
    ShuffleAll(std::span(edges), Random(seed_ + 1, part));
  }

  std::vector<std::string> Classes(Side side, uint32_t vertex) const override {
    const uint32_t home = Home(side, vertex);
    if (home >= starts_.back()) return {};
    return {absl::StrFormat("%d\t%d", IndexIn(class_starts_, home),
                            IndexIn(starts_, home))};
  }
  const char* TruthColumns() const override { return "class\tcommunity"; }

  char* WriteName(Side side, uint32_t vertex, char* out) const override {
    return SyntheticGraph::WriteName(side, names_[side](vertex), out);
  }

 private:
  static uint32_t Home(Side side, uint32_t vertex) {
    return side == Side::kLeft ? vertex / kLeftPerRight : vertex;
  }
  static size_t IndexIn(const std::vector<uint32_t>& starts, uint32_t right) {
    return std::ranges::upper_bound(starts, right) - starts.begin() - 1;
  }
  static Range Around(const std::vector<uint32_t>& starts, uint32_t right) {
    const size_t index = IndexIn(starts, right);
    return {starts[index], starts[index + 1]};
  }

  // Sizes are even on a logarithmic scale.
  void AddCommunity(Random& random, double class_end) {
    const double size =
        kSmallestCommunity *
        std::pow(kLargestCommunity / kSmallestCommunity, random.Uniform());
    starts_.push_back(
        starts_.back() +
        static_cast<uint32_t>(std::max(
            kSmallestCommunity, std::min(size, class_end - starts_.back()))));
  }

  static uint32_t Popular(Range community, Random& random) {
    const double least = std::pow(static_cast<double>(community.size() + 1),
                                  -kPopularityExponent);
    const auto rank = static_cast<size_t>(
        std::pow(1 - random.Uniform() * (1 - least), -1 / kPopularityExponent));
    return community.begin + std::min(rank, community.size()) - 1;
  }

  void Draw(uint32_t vertex, std::vector<uint32_t>& neighbours) const {
    Random random(seed_ + 2, vertex);
    const uint32_t home = Home(Side::kLeft, vertex);
    // The first of each three makes sure that its right vertex has an edge.
    const bool is_first = vertex % kLeftPerRight == 0;
    if (is_first) neighbours.push_back(home);
    const auto add = [&](uint32_t neighbour) {
      const bool is_new = std::ranges::count(neighbours, neighbour) == 0;
      if (is_new) neighbours.push_back(neighbour);
      return is_new;
    };
    if (home >= starts_.back()) {
      const Range island = Slice(home - (home - starts_.back()) % kIslandWidth,
                                 kIslandWidth, right_);
      while (neighbours.empty() || random.Below(8) == 0)
        add(Popular(island, random));
      return;
    }

    const Range community = Around(starts_, home);
    const Range own_class = Around(class_starts_, home);
    const double drawn =
        kDegreeScale * std::pow(1 - random.Uniform(), -1 / kDegreeExponent);
    const auto degree = static_cast<size_t>(std::clamp<double>(
        drawn, is_first ? 2 : 1, static_cast<double>(community.size()) / 2));
    while (neighbours.size() < degree) {
      const double reach = random.Uniform();
      const Range among = reach < 0.775   ? community
                          : reach < 0.937 ? own_class
                                          : Range{0, starts_.back()};
      while (!add(Popular(
          Around(starts_, among.begin + random.Below(among.size())), random))) {
      }
    }
  }

  uint64_t right_;
  uint64_t seed_;
  Shuffle order_;
  PerSide<Shuffle> names_;
  // The first right vertex of each community and of each class, and the end.
  std::vector<uint32_t> starts_ = {0};
  std::vector<uint32_t> class_starts_ = {0};
};

}  // namespace

absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeHeavyTail(uint64_t right,
                                                              uint64_t classes,
                                                              uint64_t seed) {
  constexpr uint64_t kLeastPerClass = 50;
  if (classes > right / kLeastPerClass || right > kMaxVertices / kLeftPerRight)
    return UsageError("--right must be at least %d times -k, and at most %d",
                      kLeastPerClass, kMaxVertices / kLeftPerRight);
  return std::make_unique<HeavyTail>(right, classes, seed);
}

}  // namespace weft
