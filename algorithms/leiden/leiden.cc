// Multilevel maximisation of Barber's modularity, with the refinement of Traag,
// Waltman and van Eck (2019).
//
// This file chooses the starts. The algorithm itself is Multilevel::Cycle(), in
// algorithms/multilevel/.

#include "algorithms/labels/labels.h"
#include "algorithms/leiden/bounded.h"
#include "algorithms/leiden/levels.h"
#include "algorithms/leiden/sample_start.h"
#include "algorithms/leiden/spectral_start.h"
#include "algorithms/multilevel/search.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/method.h"
#include "engine/levels/fold_groups.h"
#include "engine/levels/node_arrays.h"
#include "engine/pass/connect.h"

namespace weft {
namespace {

constexpr Option<double> kResolution(
    {.name = "resolution",
     .help = "Higher gives more, smaller communities; in weft cluster, several "
             "such as 0.5,1,2 give a result each",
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
     .help = "Run the multilevel cycles on all the edges, even of a large, "
             "dense graph",
     .fallback = "false",
     .is_one_way = true});

OptionList LeidenOptions() {
  return {&kResolution, &kLevels, &kThorough, &kLeastSize, &kMostSize};
}

// The most moves of a whole side that follow a start on a dense graph.
constexpr size_t kMostSideMoves = 10;

// No move gains more than twice a node's weight, so this inertia freezes every
// node.
constexpr double kFrozen = 2;

double InertiaAfter(Drift drift) {
  return drift == Drift::kNone    ? kFrozen
         : drift == Drift::kSmall ? 0.05
                                  : 0.002;
}

absl::StatusOr<Sampling> ChooseSample(const Store& store,
                                      const ClusterOptions& options) {
  if (options[kThorough]) return Sampling{};
  return SizeCommunitySample(store, options[kResolution]);
}

absl::StatusOr<Clustering> BestOf(Engine& engine, Multilevel& multilevel,
                                  const LeidenSearch& search,
                                  bool with_levels) {
  WEFT_ASSIGN_OR_RETURN(VertexPartition best,
                        multilevel.CommunitiesOfVertices(search.best()));
  Clustering result = {.k = best.k,
                       .labels = std::move(best.labels),
                       .findings = {{{"start", search.best_start()}}}};
  WEFT_RETURN_IF_ERROR(
      AddLevels(engine, multilevel, search.best(), with_levels, result));
  return result;
}

// The first level is the folded graph.
absl::StatusOr<Clustering> ByCycles(Engine& engine,
                                    const ClusterOptions& options,
                                    const Start& warm) {
  Communities spectral;
  if (TriesSpectrum(engine.regime()) && warm.k == 0) {
    WEFT_ASSIGN_OR_RETURN(
        spectral, StartFromSpectrum(engine, options, options[kResolution]));
  }
  engine.BeginPhase("fold", 2);
  WEFT_ASSIGN_OR_RETURN(Multilevel multilevel,
                        Multilevel::Create(engine, options[kResolution]));
  engine.BeginPhase("leiden");
  LeidenSearch search(engine, multilevel, options.seed);
  WEFT_RETURN_IF_ERROR(warm.k > 0
                           ? search.Adjust(warm.Sides(options.side), warm.k,
                                           InertiaAfter(warm.drift))
                           : search.TrySingletons());
  if (spectral.count() > 0)
    WEFT_RETURN_IF_ERROR(search.TryLabels(
        "spectrum", {&spectral.labels.left, &spectral.labels.right},
        spectral.count()));
  return BestOf(engine, multilevel, search, options[kLevels]);
}

absl::StatusOr<VertexPartition> EarlierPartition(Engine& engine,
                                                 const Start& warm, Side side) {
  VertexPartition earlier = {.k = warm.k};
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(earlier.labels[each],
                          CopyLabels(engine, *warm.Sides(side)[each]));
  }
  return earlier;
}

absl::StatusOr<VertexPartition> MoveOnStore(Engine& engine,
                                            const ClusterOptions& options,
                                            const Sampling& sampling,
                                            const Start& warm) {
  WEFT_ASSIGN_OR_RETURN(const SideMover mover,
                        SideMover::Create(engine, options[kResolution]));
  WEFT_ASSIGN_OR_RETURN(
      VertexPartition communities,
      warm.k > 0 ? EarlierPartition(engine, warm, options.side)
                 : StartFromSample(engine, options, sampling, mover));
  engine.BeginPhase("move");
  WEFT_RETURN_IF_ERROR(mover.Climb(engine.store().row_side(), kMostSideMoves,
                                   warm.k > 0 ? InertiaAfter(warm.drift) : 0,
                                   communities));
  return communities;
}

// The first level is the store. The next has a node for each connected part of
// a community, and for each vertex that is in none.
absl::StatusOr<Clustering> BySideMoves(Engine& engine,
                                       const ClusterOptions& options,
                                       const Sampling& sampling,
                                       const Start& warm) {
  WEFT_ASSIGN_OR_RETURN(const VertexPartition communities,
                        MoveOnStore(engine, options, sampling, warm));
  engine.BeginPhase("connect", 2);
  PerSide<Labels> parts;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(parts[side],
                          CopyLabels(engine, communities.labels[side]));
  }
  WEFT_ASSIGN_OR_RETURN(const size_t count, SplitIntoConnected(engine, parts));
  WEFT_ASSIGN_OR_RETURN(FoldedGraph level,
                        FoldGroups(engine, std::move(parts), count));
  WEFT_ASSIGN_OR_RETURN(
      Multilevel multilevel,
      Multilevel::FromLevel(engine, std::move(level), options[kResolution]));
  engine.BeginPhase("leiden");
  LeidenSearch search(engine, multilevel, options.seed);
  WEFT_RETURN_IF_ERROR(
      warm.k > 0
          ? search.Adjust(communities.sides(), communities.k,
                          InertiaAfter(warm.drift))
          : search.TryLabels("sample", communities.sides(), communities.k));
  return BestOf(engine, multilevel, search, /*with_levels=*/false);
}

// Finds the levels inside the communities, by a cycle in which no node moves.
absl::Status AddFinerLevels(Engine& engine, const ClusterOptions& options,
                            Clustering& result) {
  engine.BeginPhase("fold", 2);
  WEFT_ASSIGN_OR_RETURN(Multilevel multilevel,
                        Multilevel::Create(engine, options[kResolution]));
  engine.BeginPhase("levels");
  WEFT_ASSIGN_OR_RETURN(
      const Hierarchy hierarchy,
      multilevel.From({&result.labels.left, &result.labels.right}, result.k,
                      Random(options.seed), kFrozen));
  return AddLevels(engine, multilevel, hierarchy, /*with_table=*/true, result);
}

absl::StatusOr<Clustering> Unbounded(Engine& engine,
                                     const ClusterOptions& options,
                                     const Start& warm) {
  WEFT_ASSIGN_OR_RETURN(const Sampling sampling,
                        ChooseSample(engine.store(), options));
  WEFT_ASSIGN_OR_RETURN(Clustering result,
                        sampling.is_whole()
                            ? ByCycles(engine, options, warm)
                            : BySideMoves(engine, options, sampling, warm));
  if (!sampling.is_whole() && options[kLevels])
    WEFT_RETURN_IF_ERROR(AddFinerLevels(engine, options, result));
  return result;
}

absl::StatusOr<Demand> UnboundedDemand(const Store& store,
                                       const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const uint64_t nodes, CountNodes(store));
  WEFT_ASSIGN_OR_RETURN(const Sampling sampling, ChooseSample(store, options));
  if (sampling.is_whole())
    return CyclesDemand(store, options, nodes,
                        TriesSpectrum(Regime::Of(store)));
  // At worst, each node and each isolated edge is a part of its own.
  const Demand last_cycles = {
      .tall_bytes = VertexVectorBytes(store, 4),
      .passes = 2,
      .reserved_bytes = std::max(
          ConnectBytes(store),
          LevelWorkers::LeastBytes(nodes + store.manifest().components))};
  const Demand demand =
      Then(Beside(SideMover::DemandFor(store, kMostSideMoves),
                  SampleStartDemand(store, options, sampling)),
           last_cycles);
  return options[kLevels] ? Then(demand, Multilevel::DemandFor(store, nodes))
                          : demand;
}

absl::StatusOr<VertexPartition> CommunitiesOfView(Workspace& workspace,
                                                  const Store& view,
                                                  ClusterOptions options,
                                                  double resolution) {
  options.settings.Set(kResolution, resolution);
  WEFT_ASSIGN_OR_RETURN(const Demand demand, UnboundedDemand(view, options));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, view, demand));
  engine.set_silent(true);
  WEFT_ASSIGN_OR_RETURN(Clustering found, Unbounded(engine, options, {}));
  return VertexPartition{std::move(found.labels), found.k};
}

absl::StatusOr<Clustering> Bounded(Engine& engine,
                                   const ClusterOptions& options,
                                   const Start& warm) {
  VertexPartition communities;
  if (warm.is_unchanged()) {
    WEFT_ASSIGN_OR_RETURN(communities,
                          EarlierPartition(engine, warm, options.side));
    return Clustering{communities.k, std::move(communities.labels)};
  }
  WEFT_ASSIGN_OR_RETURN(Clustering result, Unbounded(engine, options, warm));
  communities = {std::move(result.labels), result.k};
  const auto find = [&](const Store& view, double resolution) {
    return CommunitiesOfView(engine.workspace(), view, options, resolution);
  };
  WEFT_RETURN_IF_ERROR(
      BoundCommunities(engine, options.side, SizeBounds::Of(options),
                       options[kResolution], find, communities));
  return Clustering{.k = communities.k,
                    .labels = std::move(communities.labels),
                    .findings = {std::move(result.findings.parameters)}};
}

absl::StatusOr<Clustering> Leiden(Engine& engine, const ClusterOptions& options,
                                  const PerSide<Labels>& /*members*/,
                                  const Start& warm) {
  if (engine.store().vertices() > INT32_MAX)
    return UsageError("leiden takes up to %d vertices in all", INT32_MAX);
  WEFT_ASSIGN_OR_RETURN(Clustering result,
                        SizeBounds::Of(options).is_set()
                            ? Bounded(engine, options, warm)
                            : Unbounded(engine, options, warm));
  if (!options.profile) return result;
  const Side other = Other(options.side);
  WEFT_ASSIGN_OR_RETURN(result.model,
                        ModelOfCommunities(engine, other, result.labels[other],
                                           result.k, options[kResolution]));
  return result;
}

absl::StatusOr<Demand> LeidenDemand(const Store& store,
                                    const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(Demand demand, UnboundedDemand(store, options));
  if (!SizeBounds::Of(options).is_set()) return demand;
  // A view holds each vertex's community beside a run of its own, in which each
  // vertex may be a node.
  demand.reserved_bytes += VertexVectorBytes(store, 1);
  demand.possible_bytes =
      NodeArrayBytes(store.vertices()) + ConnectBytes(store);
  return demand;
}

absl::Status CheckLeidenOptions(const ClusterOptions& options) {
  const SizeBounds bounds = SizeBounds::Of(options);
  if (options[kLevels] && bounds.is_set())
    return UsageError("--levels takes no --min-size or --max-size");
  if (options[kLevels] && !options.profile)
    return UsageError("--levels writes files, so it needs -o");
  return bounds.Check();
}

// Up to a resolution of 1, a vertex alone gains by joining some neighbour.
bool LeavesSingletons(const ClusterOptions& options) {
  return options[kResolution] > 1 || options[kMostSize].has_value();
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
                               .leaves_singletons = LeavesSingletons,
                               .sets_small_components_aside = false,
                               .finds_many_clusters = true,
                               .confidence = &kNeighbourConfidence,
                               .continuation = &kLeidenContinuation,
                               .table = "levels"};

}  // namespace weft
