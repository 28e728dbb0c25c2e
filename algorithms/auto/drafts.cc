#include "algorithms/auto/drafts.h"

#include <algorithm>

#include "algorithms/auto/agree.h"
#include "algorithms/auto/points_to_labels.h"
#include "algorithms/auto/refine.h"
#include "algorithms/auto/reseed.h"
#include "algorithms/auto/scores.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels/labels.h"
#include "algorithms/quality/fit.h"
#include "algorithms/spectral/components.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/levels/fold.h"
#include "engine/pass/subgraph.h"

namespace weft {
namespace {

// The spectral start takes time as the cube of k, and space as vertices x k.
constexpr size_t kMostSpectralClusters = 256;
// When both starts run, the multilevel one is limited to so many nodes, which
// take a few MiB.
constexpr uint64_t kMostCheapNodes = uint64_t{1} << 18;

constexpr size_t kMostReseeds = 4;
constexpr Refinement kTrial = {.rounds = 4};

// Refines each of the drafts, and returns the one that then fits best.
absl::StatusOr<Draft> BestRefined(Engine& engine, const ClusterOptions& options,
                                  const Labels& members,
                                  std::vector<Draft> drafts) {
  engine.BeginPhase("try");
  std::vector<double> fits(drafts.size());
  for (size_t i = 0; i < drafts.size(); ++i) {
    Labels& labels = drafts[i].labels;
    WEFT_RETURN_IF_ERROR(
        Refine(engine, options.side, options.k, members, kTrial, labels)
            .status());
    if (drafts.size() == 1) break;
    WEFT_ASSIGN_OR_RETURN(
        fits[i], LikelihoodOf(engine, options.side, labels, options.k));
  }
  return std::move(drafts[std::ranges::max_element(fits) - fits.begin()]);
}

// Keeps each Reseed() that raises the likelihood, until one does not.
absl::Status ReseedWhileBetter(Engine& engine, const ClusterOptions& options,
                               const Labels& members, Draft& draft) {
  Labels& labels = draft.labels;
  const Side side = options.side;
  std::optional<double> fit;
  for (size_t attempt = 0; attempt < kMostReseeds; ++attempt) {
    WEFT_ASSIGN_OR_RETURN(std::optional<Labels> other,
                          Reseed(engine, side, options.k, draft));
    if (!other) break;
    WEFT_RETURN_IF_ERROR(
        Refine(engine, side, options.k, members, kTrial, *other).status());
    if (!fit) {
      WEFT_ASSIGN_OR_RETURN(fit, LikelihoodOf(engine, side, labels, options.k));
    }
    WEFT_ASSIGN_OR_RETURN(const double after,
                          LikelihoodOf(engine, side, *other, options.k));
    WEFT_ASSIGN_OR_RETURN(const auto sizes,
                          ClusterSizes(engine, *other, options.k));
    if (after <= *fit || std::ranges::min(sizes) == 0) break;
    labels = *std::move(other);
    fit = after;
  }
  return absl::OkStatus();
}

// Runs the starts on the engine's graph, which may be a sample, and keeps one
// draft for each k.
absl::StatusOr<std::vector<Draft>> BestDraftForEachK(
    Engine& engine, const ClusterOptions& options, const Approach& approach,
    std::span<const size_t> ks, const PerSide<Labels>& members) {
  std::vector<std::vector<Draft>> starts;
  if (approach.tries_multilevel) {
    WEFT_ASSIGN_OR_RETURN(starts.emplace_back(),
                          MultilevelDrafts(engine, options, ks, members,
                                           approach.tries_spectral));
  }
  if (approach.tries_spectral) {
    // On a sparse graph, the mean degree would drown the structure.
    const double regularize = approach.is_sparse ? 0 : 1;
    WEFT_ASSIGN_OR_RETURN(
        starts.emplace_back(),
        SpectralDrafts(engine, options, ks, members, regularize));
  }
  std::vector<Draft> best(ks.size());
  for (size_t i = 0; i < ks.size(); ++i) {
    const ClusterOptions own = options.WithK(ks[i]);
    std::vector<Draft> rivals;
    rivals.reserve(starts.size());
    for (std::vector<Draft>& start : starts)
      rivals.push_back(std::move(start[i]));
    WEFT_RETURN_IF_ERROR(PointsToLabels(engine, own, members[own.side],
                                        !approach.sampling.is_whole(), rivals));
    // A lone start on the whole graph is about to be refined anyway.
    if (starts.size() == 1 && approach.sampling.is_whole()) {
      best[i] = std::move(rivals.front());
      continue;
    }
    WEFT_ASSIGN_OR_RETURN(best[i], BestRefined(engine, own, members[own.side],
                                               std::move(rivals)));
    if (best[i].community_of.rows() > 0)
      WEFT_RETURN_IF_ERROR(
          ReseedWhileBetter(engine, own, members[own.side], best[i]));
  }
  return best;
}

// The demand of BestDraftForEachK(), on a graph with at most so many `nodes`.
Demand StartsDemand(const Store& store, const ClusterOptions& options,
                    const Approach& approach, uint64_t nodes) {
  Demand demand =
      ClusterScorer::DemandFor(store, options.side, options.k, kTrial.rounds);
  if (approach.tries_multilevel)
    demand = Then(demand, MultilevelDraftsDemand(store, nodes, options.k,
                                                 approach.tries_spectral));
  if (!approach.tries_spectral) return demand;
  demand = Then(demand, SpectralDraftsDemand(store, options));
  if (options.k > kMostAgreedClusters) return demand;
  return Then(demand, AgreeDemand(approach.tries_multilevel ? 2 : 1,
                                  std::max(3 * options.k,
                                           SpectralDimensions(store, options)),
                                  options.k));
}

absl::StatusOr<Demand> WholeDemand(const Store& store,
                                   const ClusterOptions& options,
                                   const Approach& approach) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t nodes, CountNodes(store));
  return StartsDemand(store, options, approach, nodes);
}

// Runs BestDraftForEachK() on the sample, with a plan and an engine of its own.
absl::StatusOr<std::vector<Draft>> StartsOnSample(Engine& outer,
                                                  const Store& sample,
                                                  const ClusterOptions& options,
                                                  const Approach& approach,
                                                  std::span<const size_t> ks) {
  WEFT_ASSIGN_OR_RETURN(const Demand demand,
                        WholeDemand(sample, options, approach));
  WEFT_ASSIGN_OR_RETURN(Engine engine, EngineOfSample(outer, sample, demand));
  WEFT_ASSIGN_OR_RETURN(
      const Components components,
      FindComponents(engine, options.side, options.k, /*k_is_given=*/false));
  WEFT_ASSIGN_OR_RETURN(
      std::vector<Draft> drafts,
      BestDraftForEachK(engine, options, approach, ks, components.labels));
  if (engine.effort().svds > 0) outer.RecordSvd(engine.effort().worst_svd);
  return drafts;
}

}  // namespace

absl::StatusOr<Approach> Approach::Choose(const Store& store,
                                          const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const LargeComponents graph,
                        FindLargeComponents(store, options.side, options.k));
  const Regime regime = graph.RegimeIn(store);
  const bool is_sparse = !regime.is_tiny && !regime.is_dense;
  Approach approach = {.is_sparse = is_sparse};
  if (!is_sparse) {
    WEFT_ASSIGN_OR_RETURN(approach.sampling,
                          SizeSample(store, graph, options.side, {options.k}));
  }
  if (options[kRoute] == kSpectralRoute || SetsEmbedding(options)) {
    approach.tries_spectral = true;
  } else if (options[kRoute] == kMultilevelRoute || is_sparse ||
             options.k > kMostSpectralClusters) {
    approach.tries_multilevel = true;
  } else {
    approach.tries_spectral = true;
    approach.tries_multilevel =
        !regime.is_tiny && approach.sampling.edges <= Regime::kSmallEdges &&
        approach.sampling.nodes <= kMostCheapNodes;
  }
  return approach;
}

absl::StatusOr<std::vector<Draft>> FindDrafts(Engine& engine,
                                              const ClusterOptions& options,
                                              const Approach& approach,
                                              std::span<const size_t> ks,
                                              const PerSide<Labels>& members) {
  if (approach.sampling.is_whole())
    return BestDraftForEachK(engine, options, approach, ks, members);
  const Side side = options.side;
  return Remembered(engine, [&]() -> absl::StatusOr<std::vector<Draft>> {
    WEFT_ASSIGN_OR_RETURN(const Store sample,
                          DrawSample(engine, side, members[side],
                                     approach.sampling.share, options.seed));
    WEFT_ASSIGN_OR_RETURN(
        std::vector<Draft> drafts,
        StartsOnSample(engine, sample, options, approach, ks));
    for (Draft& draft : drafts) {
      WEFT_ASSIGN_OR_RETURN(draft.labels,
                            FromSubgraph(engine, sample, side, draft.labels));
    }
    return drafts;
  });
}

absl::StatusOr<Demand> DraftsDemand(const Store& store,
                                    const ClusterOptions& options,
                                    const Approach& approach) {
  if (approach.sampling.is_whole())
    return WholeDemand(store, options, approach);
  return SampleDemand(approach.sampling, StartsDemand(store, options, approach,
                                                      approach.sampling.nodes));
}

}  // namespace weft
