// The route of `auto` for dense graphs: a consensus of labellings of the HOP
// vectors, refined on the edges.

#include "algorithms/auto/agree.h"
#include "algorithms/auto/refine.h"
#include "algorithms/auto/route.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels.h"
#include "algorithms/points/sample.h"
#include "engine/checkpoints.h"

namespace weft {
namespace {

absl::StatusOr<std::vector<Labels>> FromEmbedding(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members) {
  const Labels& clustered = members[options.side];
  std::vector<Labels> labels(ks.size());
  const auto agree = [&](size_t i, const TallMatrix& x,
                         const TallMatrix& /*basis*/) {
    engine.BeginPhase("consensus");
    WEFT_ASSIGN_OR_RETURN(const TallMatrix sample,
                          SampleRows(engine, x, clustered, SampleSize(ks[i]),
                                     Random(options.seed)));
    WEFT_ASSIGN_OR_RETURN(labels[i], CopyLabels(engine, clustered));
    return Agree(engine, x, sample, ks[i], options.seed, labels[i]);
  };
  WEFT_RETURN_IF_ERROR(ForEachHopEmbedding(engine, options, ks, members,
                                           /*with_basis=*/false, agree));
  return labels;
}

absl::StatusOr<std::vector<Clustering>> RunSpectral(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  const bool is_warm = start.k > 0;
  const Side side = options.side;
  std::vector<Labels> labels;
  if (is_warm) {
    WEFT_ASSIGN_OR_RETURN(labels.emplace_back(),
                          CopyLabels(engine, start.labels));
  } else {
    WEFT_ASSIGN_OR_RETURN(labels, Remembered(engine, [&] {
                            return FromEmbedding(engine, options, ks, members);
                          }));
  }
  engine.BeginPhase("refine", 2 * kMostRefinements * ks.size());
  std::vector<Clustering> results(ks.size());
  for (size_t i = 0; i < ks.size(); ++i) {
    results[i] = {.k = ks[i]};
    WEFT_ASSIGN_OR_RETURN(
        results[i].model,
        start.is_final()
            ? ModelOfLikelihood(engine, side, ks[i], labels[i])
            : Refine(engine, side, ks[i], members[side],
                     is_warm ? RefinementAfter(start.drift, /*inertia=*/0.1)
                             : Refinement(),
                     labels[i]));
    results[i].labels[side] = std::move(labels[i]);
  }
  return results;
}

absl::StatusOr<Demand> SpectralDemand(const Store& store,
                                      const ClusterOptions& options) {
  const size_t k = options.k;
  const size_t dimensions = HopDimensions(store, options);
  const uint64_t points = store.vertices(options.side);
  Demand consensus =
      AgreeDemand(std::min(points, SampleSize(k)), dimensions, k);
  consensus.tall_bytes += points * dimensions * sizeof(float);
  const Demand refinement = RefinementDemand(store, k, kMostRefinements);
  return Then(HopEmbeddingDemand(store, options), Then(consensus, refinement));
}

}  // namespace

const Route kSpectralRoute = {"spectral", SpectralDemand, RunSpectral};

}  // namespace weft
