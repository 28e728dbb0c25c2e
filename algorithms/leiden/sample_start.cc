#include "algorithms/leiden/sample_start.h"

#include <algorithm>
#include <bit>

#include "algorithms/labels/labels.h"
#include "algorithms/leiden/spectral_start.h"
#include "algorithms/multilevel/search.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/levels/fold_groups.h"
#include "engine/pass/reweigh.h"
#include "engine/pass/subgraph.h"

namespace weft {
namespace {

// At a resolution of 1, large real graphs have about so many communities that
// matter.
constexpr double kCommunitiesPerResolution = 32;
// Communities that a start has joined can no longer be parted, so the one from
// singletons runs at so many times the resolution.
constexpr double kFinerOnSample = 2;
// A sample has at least so many edges, once their count is divided by
// WeightSkew().
constexpr double kLeastEffectiveEdges = 1 << 17;
// A start labels the columns, then all the rows, and then the columns again.
constexpr size_t kStartMoves = 3;

struct Starts {
  void Keep(StateWalker& walker) { walker(singletons, spectrum); }

  VertexPartition singletons;
  VertexPartition spectrum;  // It has no communities unless TriesSpectrum().
};

// Only the rows that were drawn get labels.
absl::StatusOr<Starts> StartOnSample(Engine& outer,
                                     const ClusterOptions& options,
                                     const Sampling& sampling,
                                     double resolution) {
  const Side rows = outer.store().row_side();
  WEFT_ASSIGN_OR_RETURN(const Labels all,
                        Labels::Create(outer, outer.vertices(rows)));
  WEFT_ASSIGN_OR_RETURN(
      const Store sample,
      DrawSample(outer, rows, all, sampling.share, options.seed));
  Starts starts;
  {
    WEFT_ASSIGN_OR_RETURN(const uint64_t nodes, CountNodes(sample));
    WEFT_ASSIGN_OR_RETURN(
        Engine engine,
        EngineOfSample(outer, sample,
                       CyclesDemand(sample, options, nodes,
                                    TriesSpectrum(outer.regime()))));
    if (TriesSpectrum(outer.regime())) {
      WEFT_ASSIGN_OR_RETURN(Communities spectral,
                            StartFromSpectrum(engine, options, resolution));
      starts.spectrum = {std::move(spectral.labels), spectral.count()};
    }
    engine.BeginPhase("fold", 2);
    WEFT_ASSIGN_OR_RETURN(
        Multilevel multilevel,
        Multilevel::Create(engine, kFinerOnSample * resolution));
    engine.BeginPhase("leiden");
    LeidenSearch search(engine, multilevel, options.seed);
    WEFT_RETURN_IF_ERROR(search.TryOneCycle());
    WEFT_ASSIGN_OR_RETURN(starts.singletons,
                          multilevel.CommunitiesOfVertices(search.best()));
  }
  for (VertexPartition* start : {&starts.singletons, &starts.spectrum}) {
    WEFT_ASSIGN_OR_RETURN(
        start->labels[rows],
        start->k == 0 ? Unlabelled(outer, rows)
                      : FromSubgraph(outer, sample, rows, start->labels[rows]));
    WEFT_ASSIGN_OR_RETURN(start->labels[Other(rows)],
                          Unlabelled(outer, Other(rows)));
  }
  return starts;
}

// A group for each pair of communities that share a vertex. Group 0 has the
// vertices that have no community from singletons.
absl::StatusOr<VertexPartition> CoreGroups(Engine& engine,
                                           const Starts& starts) {
  static_assert(kSpectralStartClusters < 64);
  // For each community from singletons: a bit for each spectral label that it
  // meets, and the first of its groups.
  WEFT_ASSIGN_OR_RETURN(const auto met,
                        NewNodeArray<uint64_t>(engine, starts.singletons.k));
  WEFT_ASSIGN_OR_RETURN(const auto first,
                        NewNodeArray<int32_t>(engine, met.size()));
  const auto bit_of = [](int32_t label) { return uint64_t{1} << (label + 1); };
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t one, int32_t other) {
          if (one != kNoCluster) met[one] |= bit_of(other);
        },
        starts.singletons.labels[side], starts.spectrum.labels[side]));
  }
  VertexPartition groups = {.k = 1};
  for (size_t c = 0; c < met.size(); ++c)
    first[c] = static_cast<int32_t>(
        std::exchange(groups.k, groups.k + std::popcount(met[c])));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        groups.labels[side],
        MapToVector(
            engine,
            [&](int32_t one, int32_t other) {
              return one == kNoCluster
                         ? 0
                         : first[one] +
                               std::popcount(met[one] & (bit_of(other) - 1));
            },
            starts.singletons.labels[side], starts.spectrum.labels[side]));
  }
  return groups;
}

absl::StatusOr<VertexPartition> Combine(Engine& engine, const Starts& starts,
                                        double resolution, uint64_t seed) {
  WEFT_ASSIGN_OR_RETURN(VertexPartition groups, CoreGroups(engine, starts));
  WEFT_ASSIGN_OR_RETURN(FoldedGraph level,
                        FoldGroups(engine, std::move(groups.labels), groups.k));
  WEFT_ASSIGN_OR_RETURN(
      Multilevel multilevel,
      Multilevel::FromLevel(engine, std::move(level), resolution));
  LeidenSearch search(engine, multilevel, seed);
  WEFT_RETURN_IF_ERROR(search.TrySingletons());
  for (const VertexPartition* start : {&starts.singletons, &starts.spectrum}) {
    if (start->k > 0)
      WEFT_RETURN_IF_ERROR(
          search.TryLabels("sample", start->sides(), start->k));
  }
  WEFT_ASSIGN_OR_RETURN(VertexPartition best,
                        multilevel.CommunitiesOfVertices(search.best()));
  // The vertices of group 0 have nothing in common.
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [](size_t, int32_t& label, int32_t group) {
          if (group == 0) label = kNoCluster;
        },
        best.labels[side], multilevel.folded().owners[side]));
  }
  return best;
}

}  // namespace

absl::StatusOr<Sampling> SizeCommunitySample(const Store& store,
                                             double resolution) {
  if (!Regime::Of(store).is_dense) return Sampling{};
  // No component has to be in the sample: the last cycles see what it missed.
  const Manifest& graph = store.manifest();
  WEFT_ASSIGN_OR_RETURN(const double skew, WeightSkew(store));
  return SizeSample(
      store,
      {.edges = graph.edges,
       .vertices = graph.vertices,
       .fewest_vertices = graph.vertices},
      store.row_side(),
      {.k = static_cast<size_t>(kCommunitiesPerResolution * resolution),
       .least_share =
           skew * kLeastEffectiveEdges / static_cast<double>(graph.edges),
       .surplus = 1.5});
}

absl::StatusOr<VertexPartition> StartFromSample(Engine& engine,
                                                const ClusterOptions& options,
                                                const Sampling& sampling,
                                                const SideMover& mover) {
  return Remembered(engine, [&]() -> absl::StatusOr<VertexPartition> {
    WEFT_ASSIGN_OR_RETURN(Starts starts, Remembered(engine, [&] {
                            return StartOnSample(engine, options, sampling,
                                                 mover.resolution());
                          }));
    engine.BeginPhase("extend", 2 * kStartMoves + 1);
    for (VertexPartition* start : {&starts.singletons, &starts.spectrum}) {
      if (start->k > 0)
        WEFT_RETURN_IF_ERROR(mover.Climb(engine.store().column_side(),
                                         kStartMoves, /*inertia=*/0, *start));
    }
    return Combine(engine, starts, mover.resolution(), options.seed);
  });
}

Demand SampleStartDemand(const Store& store, const ClusterOptions& options,
                         const Sampling& sampling) {
  // Two starts, their groups and the result.
  return Then(
      SampleDemand(sampling, CyclesDemand(store, options, sampling.nodes,
                                          TriesSpectrum(Regime::Of(store)))),
      {.tall_bytes = VertexVectorBytes(store, 4),
       .passes = 2 * kStartMoves + 1});
}

}  // namespace weft
