// Multilevel maximisation of Barber's modularity, with the refinement of Traag,
// Waltman and van Eck (2019).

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

// A graph of up to this size is cheap enough to try both starts on.
bool IsSmall(const Store& store) {
  return store.manifest().edges <= uint64_t{1} << 22;
}

// With so many edges for each vertex, moves from singletons may stall.
bool IsDense(const Store& store) {
  return store.manifest().edges >= (IsSmall(store) ? 4 : 8) * store.vertices();
}

// Whether the spectral start may turn out to be the whole answer.
absl::StatusOr<bool> MaySkipCycles(Engine& engine,
                                   const ClusterOptions& options) {
  if (!IsDense(engine.store()) || IsSmall(engine.store()) ||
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
  engine.ReleaseHeldMemory();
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
  // For a dense graph, the plan may not have counted the levels. Its edges
  // outweigh its nodes.
  if (IsDense(engine.store()))
    WEFT_RETURN_IF_ERROR(engine.RequireTallSpace(
        Multilevel::TallBytesFor(engine.store(), /*nodes=*/0)));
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
  if (may_skip_cycles || (IsDense(store) && warm.k == 0)) {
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
  WEFT_ASSIGN_OR_RETURN(const uint64_t left, CountNodes(store, Side::kLeft));
  WEFT_ASSIGN_OR_RETURN(const uint64_t right, CountNodes(store, Side::kRight));
  const uint64_t nodes = left + right;
  Demand demand = {
      .passes = 2,
      .held_bytes = std::max(
          Multilevel::LeastBytes(nodes),
          IsDense(store) ? store.vertices() * kConnectBytesPerVertex : 0)};
  // A large, dense graph may skip the cycles, so its scratch space for them is
  // checked only when they begin.
  if (!IsDense(store) || IsSmall(store) || options[kThorough])
    demand.tall_bytes = Multilevel::TallBytesFor(store, nodes);
  return IsDense(store) ? Then(SpectralStartDemand(store, options), demand)
                        : demand;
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
                               .portrait = Portrait::kByMembers,
                               .confidence = &kShareConfidence,
                               .continuation = &kLeidenContinuation,
                               .table = "levels"};

}  // namespace weft
