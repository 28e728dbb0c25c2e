#include "algorithms/sample/sampling.h"

#include <algorithm>

#include "engine/pass/subgraph.h"
#include "engine/random.h"
#include "engine/tall/id_hashes.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr double kSampleEdges = 1 << 20;
// A class with 1% of the vertices then has 80 in the sample.
constexpr double kSampleVertices = 8192;
constexpr double kSampleVerticesPerCluster = 256;
// Sample so many vertices of each component. One that was missed would get no
// label.
constexpr double kSampleVerticesPerComponent = 32;
// The least QuartileDegreeOfEdges() of the sample's other side. Under it,
// sampled vertices would hardly share a neighbour.
constexpr double kSampleDegree = 4;
// A larger sample would save too little.
constexpr double kLargestShare = 0.5;

// What it takes to convert a sample, or to make a pass over one.
constexpr uint64_t kSamplePassBytes = 14 * kMiB;

// What converting a sample reads and writes.
constexpr uint64_t kMovedBytesPerSampledEdge = 24;

// The lower quartile, over the edges, of the number of edges at their end on
// one side.
double QuartileDegreeOfEdges(const DegreeProfile& profile, uint64_t edges) {
  uint64_t passed = 0;
  for (const auto& [degree, vertices] : profile.vertices) {
    passed += degree * vertices;
    if (4 * passed >= edges) return degree;
  }
  return 1;
}

}  // namespace

absl::StatusOr<Sampling> SizeSample(const Store& store,
                                    const LargeComponents& graph, Side side,
                                    SampleNeeds needs) {
  WEFT_ASSIGN_OR_RETURN(const DegreeProfile* opposite,
                        store.Degrees(Other(side)));
  const auto edges = static_cast<double>(graph.edges);
  const auto vertices = static_cast<double>(graph.vertices[side]);
  double share = std::max(
      {needs.least_share, kSampleEdges / edges, kSampleVertices / vertices,
       kSampleVerticesPerCluster * static_cast<double>(needs.k) / vertices,
       kSampleVerticesPerComponent /
           static_cast<double>(graph.fewest_vertices[side]),
       kSampleDegree /
           QuartileDegreeOfEdges(*opposite, store.manifest().edges)});
  share = std::max(share, std::min(needs.surplus * share, kLargestShare / 2));
  if (share > kLargestShare) share = 1;
  double nodes = share * vertices;
  for (const auto& [degree, count] : opposite->vertices) {
    const double pairs_of_edges = share * share * degree * (degree - 1) / 2;
    nodes += static_cast<double>(count) * std::min(pairs_of_edges, 1.0);
  }
  return Sampling{share, static_cast<uint64_t>(share * edges),
                  static_cast<uint64_t>(nodes)};
}

absl::StatusOr<Store> DrawSample(Engine& engine, Side side,
                                 const Labels& members, double share,
                                 uint64_t seed) {
  engine.BeginPhase("sample", 1);
  WEFT_ASSIGN_OR_RETURN(const auto hashes, IdHashes(engine, side));
  WEFT_ASSIGN_OR_RETURN(
      const Labels kept,
      MapToVector(
          engine,
          [&](uint32_t hash, int32_t member) {
            return Random(seed, hash).Uniform() < share ? member : kNoCluster;
          },
          hashes, members));
  return StoreOfSubgraph(engine, side, kept);
}

absl::StatusOr<Engine> EngineOfSample(Engine& outer, const Store& sample,
                                      const Demand& demand) {
  WEFT_ASSIGN_OR_RETURN(Engine engine,
                        Engine::Create(outer.workspace(), sample, demand));
  engine.set_silent(outer.is_silent());
  return engine;
}

Demand SampleDemand(const Sampling& sampling, const Demand& inner) {
  return {
      .tall_bytes = SubgraphTallBytes(sampling.edges),
      .passes = 1,
      .inner_bytes = kSamplePassBytes + FixedBytes(inner),
      .traffic = {.fixed_bytes = kMovedBytesPerSampledEdge * sampling.edges}};
}

}  // namespace weft
