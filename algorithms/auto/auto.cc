// The default method: a consensus of labellings of the HOP vectors, refined on
// the edges.

#include "algorithms/auto/consensus.h"
#include "algorithms/auto/refine.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels.h"
#include "algorithms/method.h"
#include "algorithms/points/alternate.h"
#include "algorithms/points/sample.h"
#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/rows.h"

namespace weft {
namespace {

// Refinement stops once at most this share of the vertices move. Some vertices
// lie between clusters and move in every round, so a warm run, which should
// change little, stops sooner.
constexpr double kTolerance = 0.005;
constexpr double kWarmTolerance = 0.05;

// Bytes for each sampled point: its label in each candidate, and at worst one
// group of its own in the consensus.
constexpr uint64_t kBytesPerSamplePoint =
    kCandidates * (sizeof(int32_t) + 2 * sizeof(Eigen::Index)) + 160;

// Finds the consensus on a sample, and gives every point the nearest of its
// means.
absl::StatusOr<Labels> Agree(Engine& engine, const TallMatrix& x,
                             const Labels& members,
                             const ClusterOptions& options) {
  const size_t k = options.k;
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix sample,
      SampleRows(engine, x, members, SampleSize(k), Random(options.seed)));
  WEFT_ASSIGN_OR_RETURN(const std::vector<Labelling> candidates,
                        Candidates(engine, sample, k, options.seed));
  WEFT_ASSIGN_OR_RETURN(Labels consensus,
                        Labels::Create(engine, sample.rows()));
  WEFT_RETURN_IF_ERROR(consensus.Set(0, Consensus(candidates, k)));
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, sample, consensus, k));
  WEFT_ASSIGN_OR_RETURN(Labels labels, CopyLabels(engine, members));
  WEFT_RETURN_IF_ERROR(Alternate(engine, x, NearestMean(clusters), NearestMean,
                                 /*iterations=*/1, labels)
                           .status());
  return labels;
}

absl::StatusOr<Clustering> Auto(Engine& engine, const ClusterOptions& options,
                                const PerSide<Labels>& members,
                                const Start& start) {
  const bool is_warm = start.k > 0;
  Clustering result = {
      .k = options.k,
      .findings = {HopParameters(engine.store(), options), is_warm}};
  const Side side = options.side;
  const auto from_scratch = [&]() -> absl::StatusOr<Labels> {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix x,
                          HopEmbedding(engine, options, members));
    engine.BeginPhase("consensus");
    return Agree(engine, x, members[side], options);
  };
  Labels& labels = result.labels[side];
  WEFT_ASSIGN_OR_RETURN(labels, is_warm ? CopyLabels(engine, start.labels)
                                        : Remembered(engine, from_scratch));
  engine.BeginPhase("refine", 2 * kMostRefinements);
  WEFT_ASSIGN_OR_RETURN(result.model,
                        Refine(engine, side, options.k, members[side],
                               is_warm ? kWarmTolerance : kTolerance, labels));
  return result;
}

Demand AutoDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = HopEmbeddingDemand(store, options);
  const size_t k = options.k;
  const uint64_t points = store.vertices(options.side);
  const uint64_t sample = std::min(points, SampleSize(k));
  const uint64_t vertices = points + store.vertices(Other(options.side));
  demand.width = std::max(demand.width, 2 * k);
  demand.tall_bytes = std::max(
      {demand.tall_bytes,
       (points + 5 * sample) * HopDimensions(store, options) * sizeof(float),
       vertices * 4 * k * sizeof(float)});
  demand.other_bytes =
      sample * kBytesPerSamplePoint + 3 * kCandidates * k * k * sizeof(double);
  demand.passes += 2 * kMostRefinements;
  return demand;
}

}  // namespace

extern const Method kAuto = {"auto", HopOptions, CheckHopOptions, AutoDemand,
                             Auto};

}  // namespace weft
