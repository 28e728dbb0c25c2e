// The default method with -k: find a start, on a sample if the graph allows,
// and refine it on all the edges. See docs/auto.md.

#include <algorithm>
#include <numeric>

#include "algorithms/auto/drafts.h"
#include "algorithms/auto/follow.h"
#include "algorithms/auto/refine.h"
#include "algorithms/auto/scores.h"
#include "algorithms/auto/top_up.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels.h"
#include "algorithms/quality/fit.h"
#include "engine/svd.h"

namespace weft {
namespace {

OptionList AutoOptions() { return {&kRoute, &kAlpha, &kBeta}; }

// The first round labels the vertices outside the sample. Late ones gain
// little.
constexpr Refinement kAfterSample = {.rounds = 5, .tolerance = 0.1};

// Some vertices lie between clusters, and would otherwise move in every round
// of every night. On the multilevel route a score may rest on two or three
// edges, so it must triple to move a vertex.
Refinement RefinementAfter(Drift drift, const Approach& approach) {
  if (drift == Drift::kNone) return {.rounds = 0};
  const bool is_small = drift == Drift::kSmall;
  if (approach.tries_spectral)
    return {.tolerance = 0.02, .inertia = is_small ? 0.1F : 0};
  return {.tolerance = 0.02,
          .inertia = is_small ? 2.0F : 0,
          .least_size = is_small ? 0.99 : 0.9};
}

// Gives a notice if the median cluster has under a tenth of the mean size.
absl::Status WarnOfCrumbs(Engine& engine, const Labels& labels, size_t k) {
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  std::ranges::sort(sizes);
  const uint64_t median = sizes[k / 2];
  if (10 * median * k < std::reduce(sizes.begin(), sizes.end())) {
    engine.Notice(absl::StrFormat(
        "half of the %d clusters have at most %s, while the largest has %d; "
        "try a smaller -k",
        k, Counted(median, "vertex", "vertices"), sizes.back()));
  }
  return absl::OkStatus();
}

// A summary has the same parameters on either route, and then the route's own.
Parameters ParametersOfDraft(const Store& store, const ClusterOptions& options,
                             const Draft& draft, bool is_warm) {
  const uint64_t dimensions = SpectralDimensions(store, options);
  Parameters parameters = {
      {kBeta.name, dimensions},
      {kPowerIterations.name,
       options[kPowerIterations].value_or(kDefaultPowerIterations)}};
  if (!is_warm) parameters.emplace_back(kDimensionsName, dimensions);
  if (!is_warm && draft.is_multilevel) {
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
                                : approach.sampling.is_whole() ? Refinement()
                                                               : kAfterSample;
  engine.BeginPhase("refine", 2 * refinement.rounds);
  Clustering result = {
      .k = options.k,
      .findings = {ParametersOfDraft(engine.store(), options, draft, is_warm)}};
  Labels& labels = result.labels[options.side] = std::move(draft.labels);
  WEFT_ASSIGN_OR_RETURN(result.model, Refine(engine, options.side, options.k,
                                             members, refinement, labels));
  WEFT_RETURN_IF_ERROR(TopUp(engine, options.k, labels));
  WEFT_RETURN_IF_ERROR(WarnOfCrumbs(engine, labels, options.k));
  if (options.profile && !approach.tries_spectral) {
    WEFT_ASSIGN_OR_RETURN(result.labels[Other(options.side)],
                          FollowClusters(engine, options, labels, start));
  }
  return result;
}

// Those at the start of `ks` that can share a sample and its starts. A larger k
// never goes back to the spectral start.
absl::StatusOr<std::span<const size_t>> SharingStarts(
    const Store& store, const ClusterOptions& options,
    std::span<const size_t> ks) {
  size_t spectral = 0;
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(const Approach approach,
                          Approach::Choose(store, options.WithK(k)));
    spectral += approach.tries_spectral ? 1 : 0;
  }
  return spectral > 0 ? ks.first(spectral) : ks;
}

absl::StatusOr<std::vector<Clustering>> AutoForEach(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  std::vector<Clustering> results;
  while (results.size() < ks.size()) {
    if (!results.empty()) WEFT_RETURN_IF_ERROR(engine.HoldMemory());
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
    engine.ReleaseHeldMemory();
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
  const Refinement refinement =
      approach.sampling.is_whole() ? Refinement() : kAfterSample;
  return Then(drafts, ClusterScorer::DemandFor(store, options.side, options.k,
                                               refinement.rounds));
}

absl::Status CheckAutoOptions(const ClusterOptions& options) {
  if (options[kRoute] == kMultilevelRoute && SetsEmbedding(options))
    return UsageError(
        "--alpha, --beta and --power-iterations are for --route spectral");
  return CheckHopOptions(options);
}

constexpr Continuation kAutoContinuation = [] {
  Continuation continuation = kByLikelihood;
  continuation.both_sides = true;  // For FollowClusters().
  return continuation;
}();

}  // namespace

extern const Method kAuto = {.name = "auto",
                             .options = AutoOptions,
                             .check = CheckAutoOptions,
                             .demand = AutoDemand,
                             .run_several = AutoForEach,
                             .continuation = &kAutoContinuation};

}  // namespace weft
