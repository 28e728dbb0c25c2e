// Multilevel maximisation of Barber's modularity, with the refinement of Traag,
// Waltman and van Eck (2019).
//
// This file chooses the starts. The algorithm itself is Multilevel::Cycle(), in
// algorithms/multilevel/.

#include "algorithms/leiden/levels.h"
#include "algorithms/leiden/spectral_start.h"
#include "algorithms/multilevel/search.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/method.h"
#include "engine/pass/connect.h"

namespace weft {
namespace {

constexpr Option<double> kResolution(
    {.name = "resolution",
     .help = "Higher gives more, smaller communities",
     .fallback = "1",
     .range = {.above = 0, .at_most = 1e9}});
constexpr Option<bool> kLevels(
    {.name = "levels",
     .help =
         "Also write the finer levels, to left-levels.tsv and right-levels.tsv",
     .fallback = "false",
     .is_one_way = true,
     .only_adds_output = true});

constexpr Option<bool> kThorough(
    {.name = "thorough",
     .help = "Run the multilevel cycles even on a large, dense and noisy graph",
     .fallback = "false",
     .is_one_way = true});

OptionList LeidenOptions() { return {&kResolution, &kLevels, &kThorough}; }

// Whether to start from the singular vectors too, because moves from singletons
// may stall.
bool TriesSpectrum(const Regime& regime) {
  return regime.is_small ? regime.is_dense : regime.is_very_dense;
}

// Whether the spectral start may turn out to be the whole answer.
absl::StatusOr<bool> MaySkipCycles(Engine& engine,
                                   const ClusterOptions& options) {
  if (engine.regime().is_small || !engine.regime().is_very_dense ||
      options[kResolution] > 1 || options[kThorough])
    return false;
  WEFT_ASSIGN_OR_RETURN(const bool has_fringe, HasSparseFringe(engine));
  return !has_fringe;
}

// For a large, dense graph with a few noisy communities. Coarsening would keep
// nearly all its edges at every level, and gain almost nothing.
absl::StatusOr<Clustering> FromSpectrumAlone(Engine& engine,
                                             const ClusterOptions& options,
                                             PerSide<Labels> labels) {
  engine.Notice(
      "this graph is dense and noisy, so its communities come from its "
      "singular vectors, at one level; --thorough also runs the multilevel "
      "cycles");
  engine.BeginPhase("connect", 1);
  Clustering result = {
      .labels = std::move(labels),
      .findings = {{{"start", "spectrum"}}, "a dense graph skips the cycles"}};
  WEFT_ASSIGN_OR_RETURN(result.k, SplitIntoConnected(engine, result.labels));
  WEFT_RETURN_IF_ERROR(AddOnlyLevel(engine, options[kLevels], result));
  return result;
}

// No move gains more than twice a node's weight, so an inertia of 2 freezes
// every node.
double InertiaAfter(Drift drift) {
  return drift == Drift::kNone ? 2 : drift == Drift::kSmall ? 0.05 : 0.002;
}

// `spectral` has no communities unless the graph is dense.
absl::StatusOr<Clustering> ByCycles(Engine& engine,
                                    const ClusterOptions& options,
                                    const Start& warm,
                                    const Communities& spectral) {
  // Check the levels' scratch space now, because the plan may have left it out.
  // Beside the edges, the nodes are negligible.
  if (TriesSpectrum(engine.regime()))
    WEFT_RETURN_IF_ERROR(engine.RequireTallSpace(
        Multilevel::DemandFor(engine.store(), /*nodes=*/0).tall_bytes));
  engine.BeginPhase("fold", 2);
  WEFT_ASSIGN_OR_RETURN(Multilevel multilevel,
                        Multilevel::Create(engine, options[kResolution]));
  engine.BeginPhase("leiden");
  LeidenSearch search(engine, multilevel, options.seed);
  WEFT_RETURN_IF_ERROR(warm.k > 0
                           ? search.Adjust(warm.Sides(options.side), warm.k,
                                           InertiaAfter(warm.drift))
                           : search.TrySingletons());
  if (warm.k == 0 && spectral.count() > 0)
    WEFT_RETURN_IF_ERROR(search.TryLabels(
        "spectrum", {&spectral.labels.left, &spectral.labels.right},
        spectral.count()));

  const Hierarchy& best = search.best();
  Clustering result = {.k = best.levels.back().nodes + multilevel.pairs(),
                       .findings = {{{"start", search.best_start()}}}};
  WEFT_ASSIGN_OR_RETURN(result.labels,
                        multilevel.Unfold(best, best.parents.size()));
  WEFT_RETURN_IF_ERROR(
      AddLevels(engine, multilevel, best, options[kLevels], result.findings));
  return result;
}

absl::StatusOr<Clustering> Leiden(Engine& engine, const ClusterOptions& options,
                                  const PerSide<Labels>& /*members*/,
                                  const Start& warm) {
  const Store& store = engine.store();
  if (store.vertices() > INT32_MAX)
    return UsageError("leiden takes up to %d vertices in all", INT32_MAX);
  WEFT_ASSIGN_OR_RETURN(const bool may_skip_cycles,
                        MaySkipCycles(engine, options));
  Communities spectral;
  if (may_skip_cycles || (TriesSpectrum(engine.regime()) && warm.k == 0)) {
    WEFT_ASSIGN_OR_RETURN(
        spectral, StartFromSpectrum(engine, options, options[kResolution]));
  }
  WEFT_ASSIGN_OR_RETURN(
      Clustering result,
      may_skip_cycles && ShowsFewNoisyCommunities(spectral)
          ? FromSpectrumAlone(engine, options, std::move(spectral.labels))
          : ByCycles(engine, options, warm, spectral));
  if (!options.profile) return result;
  const Side other = Other(options.side);
  WEFT_ASSIGN_OR_RETURN(result.model,
                        ModelOfCommunities(engine, other, result.labels[other],
                                           result.k, options[kResolution]));
  return result;
}

absl::StatusOr<Demand> LeidenDemand(const Store& store,
                                    const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t nodes, CountNodes(store));
  Demand cycles = Multilevel::DemandFor(store, nodes);
  const Regime regime = Regime::Of(store);
  if (!TriesSpectrum(regime)) return cycles;
  // A large, dense graph may skip the cycles, so its scratch space for them is
  // checked only when they begin.
  if (!regime.is_small && !options[kThorough]) cycles.tall_bytes = 0;
  return Then(SpectralStartDemand(store, options),
              Then(cycles, {.reserved_bytes = ConnectBytes(store)}));
}

absl::Status CheckLeidenOptions(const ClusterOptions& options) {
  return options[kLevels] && !options.profile
             ? UsageError("--levels writes files, so it needs -o")
             : absl::OkStatus();
}

constexpr Continuation kLeidenContinuation = {
    .both_sides = true,
    .fit =
        [](Engine& engine, const ClusterOptions& options,
           const Clustering& found) {
          return ModularityFit(engine, found, options[kResolution]);
        },
    .lead_after_small_drift = 0.03,
    .lead_after_large_drift = 0.002,
    .lead_after_turnover = 0.002};

}  // namespace

extern const Method kLeiden = {.name = "leiden",
                               .options = LeidenOptions,
                               .check = CheckLeidenOptions,
                               .demand = LeidenDemand,
                               .run = Leiden,
                               .use_of_k = UseOfK::kRefused,
                               .sets_small_components_aside = false,
                               .typical_vertices = TypicalVertices::kOfMembers,
                               .confidence = &kShareConfidence,
                               .continuation = &kLeidenContinuation,
                               .table = "levels"};

}  // namespace weft
