// The default method with -k: find a start, on a sample if the graph allows,
// and refine it on all the edges. See docs/auto.md.
//
// A *draft* is what a start proposes. (The type Start is something else: the
// labels of an earlier result, which take the draft's place in a warm run.)
//
//   Approach::Choose()       which starts to run, and on what sample
//   FindDrafts()             drafts.cc
//     DrawSample()
//     MultilevelDrafts()     Leiden's communities, as labels or as points
//     SpectralDrafts()       singular vectors, as labels or as points
//     PointsToLabels()       Agree(): the Consensus() of many Candidates()
//     BestRefined()          the draft that fits the sample best
//     ReseedWhileBetter()
//   Refine()                 on the whole graph
//   FillClusters()

#include <algorithm>

#include "algorithms/auto/balance.h"
#include "algorithms/auto/drafts.h"
#include "algorithms/auto/fill.h"
#include "algorithms/auto/nest.h"
#include "algorithms/auto/other_side.h"
#include "algorithms/auto/refine.h"
#include "algorithms/auto/scores.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels/labels.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/size_bounds.h"
#include "engine/spectral/svd.h"

namespace weft {
namespace {

OptionList AutoOptions() {
  return {&kRoute, &kAlpha, &kBeta, &kLeastSize, &kMostSize, &kNested};
}

// After a sample, the first round labels the vertices outside it, and late
// rounds gain little.
Refinement FreshRefinement(const Approach& approach) {
  return approach.sampling.is_whole()
             ? Refinement{.rounds_without_leaves = approach.is_sparse ? 4U : 0U}
             : Refinement{.rounds = 5, .tolerance = 0.1};
}

// The refinement of a warm start. Inertia stops the vertices that lie between
// clusters from moving in every run. On the multilevel route a score may rest
// on two or three edges, so it must triple to move a vertex.
Refinement RefinementAfter(Drift drift, const Approach& approach) {
  if (drift == Drift::kNone) return {.rounds = 0};
  const bool is_small = drift == Drift::kSmall;
  if (approach.tries_spectral)
    return {.tolerance = 0.02, .inertia = is_small ? 0.1F : 0};
  return {.tolerance = 0.02,
          .inertia = is_small ? 2.0F : 0,
          .least_size = is_small ? 0.99 : 0.9};
}

// The summary's parameters. Those of the SVD are listed on either route,
// because scripts may read them.
Parameters ParametersOfDraft(const Store& store, const ClusterOptions& options,
                             const Approach& approach, const Draft& draft,
                             bool is_warm) {
  const uint64_t dimensions = SpectralDimensions(store, options);
  Parameters parameters = {
      {kBeta.name, dimensions},
      {kPowerIterations.name,
       options[kPowerIterations].value_or(kDefaultPowerIterations)}};
  if (!is_warm) {
    parameters.emplace_back(kDimensionsName, dimensions);
    parameters.emplace_back("sample", approach.sampling.share);
  }
  if (draft.communities > 0) {
    parameters.emplace_back("communities", draft.communities);
    parameters.emplace_back("resolution", draft.resolution);
  }
  parameters.emplace_back(
      kRoute.name,
      std::string(draft.is_multilevel ? kMultilevelRoute : kSpectralRoute));
  return parameters;
}

absl::StatusOr<Clustering> RefineDraft(Engine& engine,
                                       const ClusterOptions& options,
                                       const Approach& approach,
                                       const Labels& members,
                                       const Start& start, Draft draft) {
  const bool is_warm = start.k > 0;
  const Refinement refinement = is_warm ? RefinementAfter(start.drift, approach)
                                        : FreshRefinement(approach);
  engine.BeginPhase("refine", 2 * refinement.rounds);
  Clustering result = {.k = options.k,
                       .findings = {ParametersOfDraft(
                           engine.store(), options, approach, draft, is_warm)}};
  Labels& labels = result.labels[options.side] = std::move(draft.labels);
  WEFT_ASSIGN_OR_RETURN(result.model, Refine(engine, options.side, options.k,
                                             members, refinement, labels));
  WEFT_RETURN_IF_ERROR(FillClusters(engine, options.k, members, labels));
  if (options.profile && !approach.tries_spectral) {
    WEFT_ASSIGN_OR_RETURN(result.labels[Other(options.side)],
                          LabelOtherSide(engine, options, labels, start));
  }
  return result;
}

// The first values of `ks`, as many as take the same route. They share a sample
// and its starts.
absl::StatusOr<std::span<const size_t>> SharingStarts(
    const Store& store, const ClusterOptions& options,
    std::span<const size_t> ks) {
  if (ks.size() == 1) return ks;
  std::vector<bool> is_spectral;
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(const Approach approach,
                          Approach::Choose(store, options.WithK(k)));
    is_spectral.push_back(approach.tries_spectral);
  }
  const auto end = std::ranges::find(is_spectral, !is_spectral.front());
  return ks.first(end - is_spectral.begin());
}

absl::StatusOr<std::vector<Clustering>> AutoForEach(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  std::vector<Clustering> results;
  while (results.size() < ks.size()) {
    WEFT_ASSIGN_OR_RETURN(
        const std::span<const size_t> alike,
        SharingStarts(engine.store(), options, ks.subspan(results.size())));
    const ClusterOptions largest = options.WithK(alike.back());
    WEFT_ASSIGN_OR_RETURN(const Approach approach,
                          Approach::Choose(engine.store(), largest));
    std::vector<Draft> drafts(1);
    if (start.k > 0) {
      WEFT_ASSIGN_OR_RETURN(drafts[0].labels, CopyLabels(engine, start.labels));
      drafts[0].is_multilevel = !approach.tries_spectral;
    } else {
      WEFT_ASSIGN_OR_RETURN(
          drafts, FindDrafts(engine, largest, approach, alike, members));
    }
    for (size_t i = 0; i < alike.size(); ++i) {
      WEFT_ASSIGN_OR_RETURN(
          results.emplace_back(),
          RefineDraft(engine, options.WithK(alike[i]), approach,
                      members[options.side], start, std::move(drafts[i])));
    }
  }
  return results;
}

absl::StatusOr<Demand> AutoDemand(const Store& store,
                                  const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Approach approach,
                        Approach::Choose(store, options));
  WEFT_ASSIGN_OR_RETURN(const Demand drafts,
                        DraftsDemand(store, options, approach));

  return Then(drafts,
              ClusterScorer::DemandFor(store, options.side, options.k,
                                       FreshRefinement(approach).rounds));
}

absl::Status CheckAutoOptions(const ClusterOptions& options) {
  if (options[kRoute] == kMultilevelRoute && SetsEmbedding(options))
    return UsageError(
        "--alpha, --beta and --power-iterations are for --route spectral");
  const SizeBounds bounds = SizeBounds::Of(options);
  if (options[kNested] && bounds.is_set())
    return UsageError("--nested takes no --min-size or --max-size");
  WEFT_RETURN_IF_ERROR(bounds.Check());
  return CheckHopOptions(options);
}

constexpr Continuation kAutoContinuation = [] {
  Continuation continuation = kByLikelihood;
  continuation.both_sides = true;  // For LabelOtherSide().
  return continuation;
}();

}  // namespace

extern const Method kAuto = {.name = "auto",
                             .options = AutoOptions,
                             .check = CheckAutoOptions,
                             .demand = AutoDemand,
                             .run_several = AutoForEach,
                             .bound_sizes = Balance,
                             .split = SplitNested,
                             .use_of_weights = UseOfWeights::kDamped,
                             .continuation = &kAutoContinuation};

}  // namespace weft
