#include "tools/library/generate/block_model.h"

#include <algorithm>
#include <cmath>

#include "tools/library/generate/shuffle.h"

namespace weft {
namespace {

constexpr double kEdgesPerPart = 16384;

class BlockModelGraph final : public SyntheticGraph {
 public:
  BlockModelGraph(const BlockModel& model, uint64_t seed)
      : model_(model), seed_(seed), right_clusters_(model.k) {
    for (uint64_t c = 0; c < model.k; ++c) {
      const Shuffle order(model.vertices.right, Random(Mix(seed), c));
      for (uint64_t i = 0; i < model.right_cluster_size; ++i)
        right_clusters_[c].push_back(order(i));
      std::ranges::sort(right_clusters_[c]);
    }
    const double degree =
        model.q * static_cast<double>(model.vertices.right) +
        model.p * static_cast<double>(model.right_cluster_size);
    rows_per_part_ = static_cast<uint64_t>(1 + kEdgesPerPart / (1 + degree));
  }

  uint64_t vertices(Side side) const override { return model_.vertices[side]; }
  uint64_t parts() const override {
    return CeilDiv(model_.vertices.left, rows_per_part_);
  }

  void MakePart(uint64_t part, std::vector<Edge>& edges) const override {
    const Range rows =
        Slice(part * rows_per_part_, rows_per_part_, model_.vertices.left);
    for (uint32_t row = rows.begin; row < rows.end; ++row) {
      Random random(seed_, row);
      const std::vector<uint32_t>& own = right_clusters_[row % model_.k];
      for (const uint32_t column : own) {
        if (random.Uniform() < model_.p) edges.push_back({row, column, 1});
      }
      // The gaps between the other edges are geometric.
      for (double place = -1; model_.q > 0;) {
        place += 1 + std::floor(std::log1p(-random.Uniform()) /
                                std::log1p(-model_.q));
        if (place >= static_cast<double>(model_.vertices.right)) break;
        if (const auto column = static_cast<uint32_t>(place);
            !std::ranges::binary_search(own, column))
          edges.push_back({row, column, 1});
      }
    }
  }

  std::vector<std::string> Classes(Side side, uint32_t vertex) const override {
    if (side == Side::kLeft) return {std::to_string(vertex % model_.k)};
    std::vector<std::string> classes;
    for (uint64_t c = 0; c < model_.k; ++c) {
      if (std::ranges::binary_search(right_clusters_[c], vertex))
        classes.push_back(std::to_string(c));
    }
    if (classes.empty()) classes.emplace_back("-1");
    return classes;
  }

 private:
  BlockModel model_;
  uint64_t seed_;
  uint64_t rows_per_part_ = 1;
  std::vector<std::vector<uint32_t>> right_clusters_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeBlockModel(
    const BlockModel& model, uint64_t seed) {
  if (!(model.p >= 0 && model.p <= 1 && model.q >= 0 && model.q < 1))
    return UsageError(
        "--p must be from 0 to 1, and --q at least 0 and under 1");
  if (model.k > model.vertices.left ||
      model.right_cluster_size > model.vertices.right ||
      std::max(model.vertices.left, model.vertices.right) > kMaxVertices) {
    return UsageError(
        "the left side needs at least k vertices, the right at least "
        "--cluster-size, and each at most %d",
        kMaxVertices);
  }
  return std::make_unique<BlockModelGraph>(model, seed);
}

}  // namespace weft
