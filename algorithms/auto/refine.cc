#include "algorithms/auto/refine.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/labels.h"
#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/reweigh.h"
#include "engine/rows.h"

namespace weft {
namespace {

constexpr double kClusterShare = 0.7;

absl::StatusOr<TallVector<uint32_t>> Neighbours(Engine& engine, Side side) {
  return MapVertices(engine, side, [](const VertexRecord& vertex) {
    return vertex.neighbours;
  });
}

// What an edge to each vertex of the other side adds to a score: k terms for a
// vertex outside the cluster, then k for one inside. The edge that is left out
// is taken to have the neighbour's mean weight, which makes scoring one product
// with the graph. log(0.3 background) is the same for every cluster, and is
// dropped.
absl::StatusOr<TallMatrix> EdgeTerms(Engine& engine, const ScaledGraph& graph,
                                     Side side, size_t k, const Labels& labels,
                                     const TallVector<uint32_t>& neighbours) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                        WeightsByCluster(engine, side, labels, k, graph));
  WEFT_ASSIGN_OR_RETURN(const Vector volumes, ColumnSums(engine, weights));
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  const double odds = kClusterShare / (1 - kClusterShare) * volumes.sum();
  std::vector<double> gains(2 * k);
  for (size_t c = 0; c < k; ++c) {
    const auto size = static_cast<double>(sizes[c]);
    gains[c] = size > 0 ? odds / volumes[Eigen::Index(c)] : 0;
    gains[k + c] = size > 1 ? gains[c] * size / (size - 1) : 0;
  }

  WEFT_ASSIGN_OR_RETURN(TallMatrix terms,
                        TallMatrix::Create(engine, weights.rows(), 2 * k));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<float> term, std::span<const float> weight,
          uint32_t count) {
        const double degree =
            std::accumulate(weight.begin(), weight.end(), 0.0);
        for (size_t c = 0; c < k; ++c) {
          if (weight[c] == 0) continue;
          const double share = weight[c] / degree;
          term[c] = std::log(static_cast<float>(1 + gains[c] * share));
          term[k + c] = std::log(static_cast<float>(
              1 + gains[k + c] * std::max(0.0, share - 1.0 / count)));
        }
      },
      terms, weights, neighbours));
  return terms;
}

// Scores vertices against a labelling, as often as asked.
class Scorer {
 public:
  static absl::StatusOr<Scorer> Create(Engine& engine, Side side, size_t k) {
    Scorer scorer(engine, side, k);
    WEFT_ASSIGN_OR_RETURN(scorer.weighting_, Damped(engine));
    scorer.graph_.reweigh = ReweighBy(scorer.weighting_);
    WEFT_ASSIGN_OR_RETURN(scorer.neighbours_, Neighbours(engine, Other(side)));
    return scorer;
  }

  Weighting weighting() const { return weighting_; }

  // Read its rows with Score(). If given, `outside` gets the terms for a vertex
  // in no cluster.
  absl::StatusOr<TallMatrix> Sums(const Labels& labels,
                                  TallMatrix* outside = nullptr) const {
    WEFT_ASSIGN_OR_RETURN(
        const TallMatrix terms,
        EdgeTerms(engine_, graph_, side_, k_, labels, neighbours_));
    if (outside != nullptr) {
      *outside = {};
      WEFT_ASSIGN_OR_RETURN(*outside, LeadingColumns(engine_, terms, k_));
    }
    return Multiply(engine_, graph_, side_, terms);
  }

  float Score(std::span<const float> sums, size_t own, size_t cluster) const {
    return sums[cluster == own ? k_ + cluster : cluster];
  }

 private:
  Scorer(Engine& engine, Side side, size_t k)
      : engine_(engine), side_(side), k_(k) {}

  Engine& engine_;
  Side side_;
  size_t k_;
  Weighting weighting_;
  ScaledGraph graph_;
  TallVector<uint32_t> neighbours_;
};

// A cluster that would be empty keeps its members. Returns how many vertices
// move.
absl::StatusOr<uint64_t> KeepEveryCluster(Engine& engine, size_t k,
                                          const Labels& before, Labels& after) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                          ClusterSizes(engine, after, k));
    uint64_t moved = 0;
    uint64_t kept = 0;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t from, int32_t& to) {
          if (from == to || from == kNoCluster) return;
          ++(sizes[from] == 0 ? kept : moved);
          if (sizes[from] == 0) to = from;
        },
        before, after));
    if (kept == 0) return moved;
  }
}

}  // namespace

absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, double tolerance,
                             Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Scorer scorer, Scorer::Create(engine, side, k));
  const auto best_cluster = [&](std::span<const float> sums, int32_t own,
                                int32_t member) {
    if (member == kNoCluster) return kNoCluster;
    int32_t best = std::max(own, 0);
    for (size_t c = 0; c < k; ++c) {
      if (scorer.Score(sums, own, c) > scorer.Score(sums, own, best))
        best = static_cast<int32_t>(c);
    }
    return best;
  };
  TallMatrix terms;
  const auto reassign = [&](size_t round) -> absl::StatusOr<bool> {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix sums, scorer.Sums(labels, &terms));
    WEFT_ASSIGN_OR_RETURN(
        Labels next, MapToVector(engine, best_cluster, sums, labels, members));
    WEFT_ASSIGN_OR_RETURN(const uint64_t moved,
                          KeepEveryCluster(engine, k, labels, next));
    labels = std::move(next);
    return static_cast<double>(moved) >
               tolerance * static_cast<double>(labels.rows()) &&
           round + 1 < kMostRefinements;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, reassign, labels, terms));
  return ModelOfScores(std::move(terms), scorer.weighting());
}

absl::StatusOr<TallVector<float>> Confidence(Engine& engine, Side side,
                                             size_t k, const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Scorer scorer, Scorer::Create(engine, side, k));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix sums, scorer.Sums(labels));
  WEFT_ASSIGN_OR_RETURN(const auto neighbours, Neighbours(engine, side));
  // A softmax. Real edges are far from independent, so scores are tempered by
  // the fourth root of their number; otherwise nearly every vertex would get 1.
  return MapToVector(
      engine,
      [&](std::span<const float> row, int32_t own, uint32_t count) {
        if (own == kNoCluster) return 0.0F;
        const double temperature = std::sqrt(std::sqrt(count));
        double odds = 0;
        for (size_t c = 0; c < k; ++c)
          odds += std::exp(
              (scorer.Score(row, own, c) - scorer.Score(row, own, own)) /
              temperature);
        return static_cast<float>(1 / odds);
      },
      sums, labels, neighbours);
}

}  // namespace weft
