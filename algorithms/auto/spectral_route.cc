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

// With a rough embedding of under two dimensions for each cluster.
bool IsNarrow(size_t dimensions, size_t k) { return dimensions < 2 * k; }

// After a rough embedding that has `dimensions`, and could have had `most`.
Refinement RoughRefinement(size_t dimensions, size_t most, size_t k) {
  // It stopped at a gap. Each round then moves dozens of times fewer vertices
  // than the one before.
  if (dimensions == k && dimensions < most) return {.tolerance = 0.1};
  // With so many clusters a round takes many passes, and late ones gain little.
  return IsNarrow(dimensions, k) ? Refinement{.tolerance = 0.02} : Refinement();
}

// The labels that the refinement starts from.
struct Draft {
  void Keep(StateWalker& walker) { walker(labels, dimensions); }

  Labels labels;
  size_t dimensions = 0;  // Of the embedding, if there was one.
};

absl::StatusOr<std::vector<Draft>> FromEmbedding(Engine& engine,
                                                 const ClusterOptions& options,
                                                 std::span<const size_t> ks,
                                                 const PerSide<Labels>& members,
                                                 Precision precision) {
  const Labels& clustered = members[options.side];
  std::vector<Draft> drafts(ks.size());
  const auto agree = [&](size_t i, const TallMatrix& x,
                         const TallMatrix& /*basis*/) {
    engine.BeginPhase("consensus");
    WEFT_ASSIGN_OR_RETURN(const TallMatrix sample,
                          SampleRows(engine, x, clustered, SampleSize(ks[i]),
                                     Random(options.seed)));
    WEFT_ASSIGN_OR_RETURN(drafts[i].labels, CopyLabels(engine, clustered));
    drafts[i].dimensions = x.columns();
    const bool is_narrow =
        precision == Precision::kRough && IsNarrow(x.columns(), ks[i]);
    return Agree(engine, x, sample, ks[i],
                 is_narrow ? FewCandidates : Candidates, options.seed,
                 drafts[i].labels);
  };
  WEFT_RETURN_IF_ERROR(ForEachHopEmbedding(
      engine, options, ks, members, /*with_basis=*/false, precision, agree));
  return drafts;
}

absl::StatusOr<std::vector<Clustering>> RunSpectral(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  const bool is_warm = start.k > 0;
  const Side side = options.side;
  const Precision precision =
      PrecisionFor(engine.store(), options, Precision::kRough);
  std::vector<Draft> drafts;
  if (is_warm) {
    WEFT_ASSIGN_OR_RETURN(drafts.emplace_back().labels,
                          CopyLabels(engine, start.labels));
  } else {
    WEFT_ASSIGN_OR_RETURN(drafts, Remembered(engine, [&] {
                            return FromEmbedding(engine, options, ks, members,
                                                 precision);
                          }));
  }
  engine.BeginPhase("refine",
                    RefinementPasses(options.k) * kMostRefinements * ks.size());
  std::vector<Clustering> results(ks.size());
  for (size_t i = 0; i < ks.size(); ++i) {
    auto& [labels, dimensions] = drafts[i];
    const bool is_rough = !is_warm && precision == Precision::kRough;
    Refinement refinement;
    if (is_warm) {
      refinement = RefinementAfter(start.drift, /*inertia=*/0.1);
    } else if (is_rough) {
      refinement = RoughRefinement(
          dimensions, HopDimensions(engine.store(), options, precision), ks[i]);
    }
    results[i] = {.k = ks[i]};
    WEFT_ASSIGN_OR_RETURN(
        results[i].model,
        start.is_final()
            ? ModelOfLikelihood(engine, side, ks[i], labels)
            : Refine(engine, side, ks[i], members[side], refinement, labels));
    results[i].labels[side] = std::move(labels);
    if (is_rough)
      results[i].findings.parameters.emplace_back(kDimensionsName, dimensions);
  }
  return results;
}

absl::StatusOr<Demand> SpectralDemand(const Store& store,
                                      const ClusterOptions& options) {
  const size_t k = options.k;
  const Precision precision = PrecisionFor(store, options, Precision::kRough);
  const size_t dimensions = HopDimensions(store, options, precision);
  const uint64_t points = store.vertices(options.side);
  Demand consensus =
      AgreeDemand(std::min(points, SampleSize(k)), dimensions, k);
  consensus.tall_bytes += points * dimensions * sizeof(float);
  const Demand refinement = RefinementDemand(store, k, kMostRefinements);
  return Then(HopEmbeddingDemand(store, options, precision),
              Then(consensus, refinement));
}

}  // namespace

const Route kSpectralRoute = {"spectral", SpectralDemand, RunSpectral};

}  // namespace weft
