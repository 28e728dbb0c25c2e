#include "algorithms/abc/partition.h"

#include <metis.h>

#include <mutex>
#include <numeric>

#include "algorithms/abc/network.h"
#include "engine/random.h"
#include "io/process/signal_guard.h"

namespace weft {
namespace {

constexpr size_t kCoarseVertices = 4096;

// A link that is listed twice weighs twice. `slack` is how much larger than the
// mean a part may be, in thousandths.
absl::StatusOr<Groups> RunMetis(const AbcSettings& settings,
                                std::span<const Link> sorted_links,
                                std::vector<idx_t> vertex_weights, idx_t parts,
                                idx_t slack) {
  const size_t size = vertex_weights.size();
  WEFT_ASSIGN_OR_RETURN(const Reservation memory,
                        settings.ledger().Reserve(
                            MetisBytes(sorted_links.size(), size), "METIS"));
  if (sorted_links.size() > INT32_MAX / 2)
    return UsageError("a part has too many links for METIS; raise --parts");
  std::vector<idx_t> starts = {0};
  std::vector<idx_t> neighbours;
  std::vector<idx_t> weights;
  const Adjacency adjacency(size, sorted_links);
  for (size_t vertex = 0; vertex < size; ++vertex) {
    for (const uint32_t other : adjacency[vertex]) {
      if (std::ssize(neighbours) == starts.back() ||
          neighbours.back() != static_cast<idx_t>(other)) {
        neighbours.push_back(static_cast<idx_t>(other));
        weights.push_back(0);
      }
      ++weights.back();
    }
    starts.push_back(static_cast<idx_t>(neighbours.size()));
  }

  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_SEED] = static_cast<idx_t>(Mix(settings.seed) >> 34);
  options[METIS_OPTION_UFACTOR] = slack;
  auto count = static_cast<idx_t>(size);
  idx_t constraints = 1;
  idx_t cut = 0;
  Groups groups(size);
  // METIS keeps its random numbers in a global, so one call runs at a time.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  // It takes over two signals, and puts their handlers back without their
  // flags.
  const SignalGuard guard({SIGTERM, SIGABRT});
  const int outcome =
      (parts == 2 ? METIS_PartGraphRecursive : METIS_PartGraphKway)(
          &count, &constraints, starts.data(), neighbours.data(),
          vertex_weights.data(), nullptr, weights.data(), &parts, nullptr,
          nullptr, options, &cut, groups.data());
  if (outcome == METIS_OK) return groups;
  return outcome == METIS_ERROR_MEMORY ? SpaceError("METIS ran out of memory")
                                       : absl::InternalError("METIS failed");
}

// A coarse vertex for each vertex: its community among about `target`. If there
// are far more, or a vertex has no links, they are dealt out in turn.
absl::StatusOr<Groups> Coarsen(const AbcSettings& settings,
                               const LinkStream& links, size_t size,
                               size_t target) {
  WEFT_ASSIGN_OR_RETURN(Network network,
                        Network::Create(settings.engine, links, {0, size}));
  WEFT_ASSIGN_OR_RETURN(
      Network::Communities found,
      network.CommunitiesAt(static_cast<double>(target), settings.seed));
  Groups coarse = std::move(found.parts);
  for (size_t vertex = 0; vertex < size; ++vertex)
    coarse[vertex] = static_cast<int32_t>(
        (coarse[vertex] == kNoCluster ? vertex : coarse[vertex]) %
        (8 * target));
  return coarse;
}

// The links between coarse vertices, or an even sample if there are too many.
absl::StatusOr<std::vector<Link>> CoarseLinks(const LinkStream& links,
                                              const Groups& coarse) {
  const double share = static_cast<double>(kMostHeldLinks) /
                       static_cast<double>(std::max<uint64_t>(links.size, 1));
  std::vector<Link> sample;
  Random random(0);
  WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
    for (const Link link : batch) {
      if (random.Uniform() >= share) continue;
      const auto [a, b] = std::minmax({static_cast<uint32_t>(coarse[link.a]),
                                       static_cast<uint32_t>(coarse[link.b])});
      if (a != b) sample.push_back({a, b});
    }
  }));
  std::ranges::sort(sample);
  return sample;
}

}  // namespace

absl::StatusOr<Groups> Partition(const AbcSettings& settings,
                                 const LinkStream& links, Range vertices,
                                 size_t parts) {
  const size_t size = vertices.size();
  parts = std::min(parts, size / 2 / (settings.mu + 1));
  if (parts <= 1) return Groups(size);
  const LinkStream from_zero = Transformed(
      links, [first = static_cast<uint32_t>(vertices.begin)](Link& link) {
        link = {link.a - first, link.b - first};
        return true;
      });
  Groups coarse(size);
  std::iota(coarse.begin(), coarse.end(), 0);
  if (std::max<uint64_t>(links.size, size) > kMostHeldLinks) {
    WEFT_ASSIGN_OR_RETURN(coarse,
                          Coarsen(settings, from_zero, size,
                                  std::max(kCoarseVertices, 32 * parts)));
  }
  std::vector<idx_t> weights(std::ranges::max(coarse) + 1);
  for (const int32_t vertex : coarse) ++weights[vertex];
  parts = std::min(parts, weights.size());
  if (parts == 1) return Groups(size);
  WEFT_ASSIGN_OR_RETURN(const std::vector<Link> coarse_links,
                        CoarseLinks(from_zero, coarse));
  WEFT_ASSIGN_OR_RETURN(const Groups coarse_groups,
                        RunMetis(settings, coarse_links, std::move(weights),
                                 static_cast<idx_t>(parts), /*slack=*/200));
  for (int32_t& entry : coarse) entry = coarse_groups[entry];
  return coarse;
}

absl::StatusOr<Groups> Bisect(const AbcSettings& settings,
                              const Subgraph& graph) {
  return RunMetis(settings, graph.links, std::vector<idx_t>(graph.size(), 1), 2,
                  /*slack=*/400);
}

}  // namespace weft
