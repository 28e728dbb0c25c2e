#include "tools/library/generate/lfr.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/random.h"
#include "tools/library/generate/shuffle.h"

namespace weft {
namespace {

// The chance of a size goes as its inverse, and of a degree as its inverse
// square.
constexpr double kLeastLfrSize = 20;
constexpr double kMostLfrSize = 200;
constexpr double kLeastLfrDegree = 10;
constexpr double kMostLfrDegree = 100;
constexpr double kMixing = 0.1;

class Lfr final : public SyntheticGraph {
 public:
  Lfr(uint64_t k, uint64_t seed)
      : seed_(seed),
        starts_(DrawStarts(k, seed)),
        names_(starts_.back(), Random(seed, 1)) {}

  uint64_t vertices(Side /*side*/) const override { return starts_.back(); }
  uint64_t parts() const override { return starts_.size() - 1; }

  void MakePart(uint64_t part, std::vector<Edge>& edges) const override {
    for (uint32_t vertex = starts_[part]; vertex < starts_[part + 1];
         ++vertex) {
      edges.push_back({vertex, vertex, 1});
      for (const uint32_t other : Links(Side::kLeft, vertex, 0))
        edges.insert(edges.end(), {{vertex, other, 1}, {other, vertex, 1}});
    }
    ShuffleAll(std::span(edges), Random(seed_ + 1, part));
  }

  std::vector<std::string> Classes(Side /*side*/,
                                   uint32_t vertex) const override {
    return {std::to_string(CommunityOf(vertex))};
  }

  // Each link is drawn by one of its ends.
  std::vector<uint32_t> Links(Side /*side*/, uint32_t vertex,
                              size_t /*count*/) const override {
    const size_t community = CommunityOf(vertex);
    const Range members = {starts_[community], starts_[community + 1]};
    std::vector<double> degrees;
    for (size_t member = members.begin; member < members.end; ++member)
      degrees.push_back(Degree(member, members.size()));
    const double volume = std::reduce(degrees.begin(), degrees.end());
    const double own = degrees[vertex - members.begin];

    Random random(seed_ + 2, vertex);
    std::vector<uint32_t> links;
    // As Chung and Lu (2002) draw them.
    for (uint32_t other = vertex + 1; other < members.end; ++other) {
      if (random.Uniform() * volume <
          (1 - kMixing) * own * degrees[other - members.begin])
        links.push_back(other);
    }
    // A link out of the community is kept by only one of its ends, so that it
    // cannot be drawn twice.
    const size_t outside = starts_.back() - members.size();
    for (auto count = static_cast<size_t>(kMixing * own + random.Uniform());
         count > 0 && outside > 0; --count) {
      const auto other = static_cast<uint32_t>(
          (members.end + random.Below(outside)) % starts_.back());
      if (((vertex + other) % 2 == 0) == (vertex < other) &&
          std::ranges::count(links, other) == 0)
        links.push_back(other);
    }
    return links;
  }

  char* WriteName(Side side, uint32_t vertex, char* out) const override {
    return SyntheticGraph::WriteName(side, names_(vertex), out);
  }

 private:
  static std::vector<uint32_t> DrawStarts(uint64_t k, uint64_t seed) {
    Random random(seed, 0);
    std::vector<uint32_t> starts = {0};
    while (starts.size() <= k)
      starts.push_back(
          starts.back() +
          std::lround(kLeastLfrSize * std::pow(kMostLfrSize / kLeastLfrSize,
                                               random.Uniform())));
    return starts;
  }

  size_t CommunityOf(uint32_t vertex) const {
    return std::ranges::upper_bound(starts_, vertex) - starts_.begin() - 1;
  }

  double Degree(size_t vertex, size_t community_size) const {
    const double most =
        std::min(kMostLfrDegree, static_cast<double>(community_size));
    return kLeastLfrDegree / (1 - Random(seed_ + 3, vertex).Uniform() *
                                      (1 - kLeastLfrDegree / most));
  }

  uint64_t seed_;
  std::vector<uint32_t>
      starts_;  // The first vertex of each community, and the end.
  Shuffle names_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeLfr(uint64_t k,
                                                        uint64_t seed) {
  constexpr uint64_t kMostCommunities = 1'000'000;
  if (k > kMostCommunities)
    return UsageError("lfr takes a -k of at most %d", kMostCommunities);
  return std::make_unique<Lfr>(k, seed);
}

}  // namespace weft
