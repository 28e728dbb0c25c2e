#include "algorithms/abc/subgraph.h"

#include <numeric>

namespace weft {
namespace {

// The vertices of each group, and each vertex's place in its group.
struct Membership {
  Membership(const Groups& groups, size_t count)
      : starts(count + 1), places(groups.size()) {
    for (size_t vertex = 0; vertex < groups.size(); ++vertex) {
      if (groups[vertex] != kNoCluster)
        places[vertex] = starts[groups[vertex]]++;
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    members.resize(starts.back());
    for (uint32_t vertex = 0; vertex < groups.size(); ++vertex) {
      if (groups[vertex] != kNoCluster)
        members[starts[groups[vertex]] + places[vertex]] = vertex;
    }
  }

  std::span<const uint32_t> Of(size_t group) const {
    return std::span(members).subspan(starts[group],
                                      starts[group + 1] - starts[group]);
  }

  std::vector<uint32_t> starts;
  std::vector<uint32_t> places;
  std::vector<uint32_t> members;
};

LinkStream StreamOf(std::vector<Link> links) {
  return {links.size(), [held = std::make_shared<std::vector<Link>>(
                             std::move(links))](LinkVisit visit) {
            visit(*held);
            return absl::OkStatus();
          }};
}

}  // namespace

std::vector<Subgraph> Subgraph::Split(const Groups& groups,
                                      size_t count) const {
  const Membership membership(groups, count);
  std::vector<Subgraph> pieces(count);
  for (const uint32_t vertex : membership.members)
    pieces[groups[vertex]].vertices.push_back(vertices[vertex]);
  for (const auto [a, b] : links) {
    if (groups[a] == groups[b] && groups[a] != kNoCluster)
      pieces[groups[a]].links.push_back(
          {membership.places[a], membership.places[b]});
  }
  return pieces;
}

AttributedGraph Subgraph::AsGraph(const AttributedGraph& whole) const {
  const size_t left = std::ranges::lower_bound(vertices, whole.sides.left.end) -
                      vertices.begin();
  AttributedGraph graph = {{{0, left}, {left, size()}}};
  for (const uint32_t vertex : vertices)
    graph.degrees.push_back(whole.degrees[vertex]);
  std::vector<Link> edges;
  PerSide<std::vector<Link>> similar;
  for (const Link link : links)
    (link.b < left    ? similar.left
     : link.a >= left ? similar.right
                      : edges)
        .push_back(link);
  graph.edges = StreamOf(std::move(edges));
  for (const Side side : kSides) {
    if (whole.links[side])
      graph.links[side] = StreamOf(std::move(similar[side]));
  }
  return graph;
}

absl::Status ForEachSubgraph(
    const AbcSettings& settings, const LinkStream& links, Range vertices,
    const Groups& groups, uint64_t bytes_each,
    absl::FunctionRef<absl::Status(const Subgraph&)> visit) {
  const size_t count = groups.empty() ? 0 : std::ranges::max(groups) + 1;
  const Membership membership(groups, count);
  const auto for_each_inside = [&](Range wanted, auto take) {
    return links.for_each([&](std::span<const Link> batch) {
      for (const Link link : batch) {
        const size_t a = std::min(link.a, link.b) - vertices.begin;
        const size_t b = std::max(link.a, link.b) - vertices.begin;
        if (wanted.contains(groups[a]) && groups[a] == groups[b])
          take(groups[a], a, b);
      }
    });
  };

  std::vector<uint64_t> starts(count + 1);
  WEFT_RETURN_IF_ERROR(for_each_inside(
      {0, count}, [&](size_t group, size_t, size_t) { ++starts[group]; }));
  uint64_t largest = 0;
  for (size_t group = 0; group < count; ++group)
    largest = std::max(largest, starts[group] + membership.Of(group).size());
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(),
                      uint64_t{0});

  constexpr const char* kPurpose = "the largest part of the graph";
  MemoryLedger& ledger = settings.ledger();
  WEFT_RETURN_IF_ERROR(
      ledger.Require(largest * (bytes_each + 2 * sizeof(Link)), kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      ledger.Reserve(largest * (bytes_each + sizeof(Link)), kPurpose));
  const uint64_t room = std::min(
      starts.back(), std::max(largest, ledger.available() / 4 / sizeof(Link)));
  WEFT_ASSIGN_OR_RETURN(const auto held,
                        Buffer<Link>::Allocate(ledger, room, kPurpose));

  for (Range batch; batch.end < count;) {
    batch.begin = batch.end;
    const uint64_t first = starts[batch.begin];
    while (batch.end < count && starts[batch.end + 1] - first <= room)
      ++batch.end;
    // Each start runs on to the end of its group.
    WEFT_RETURN_IF_ERROR(
        for_each_inside(batch, [&](size_t group, size_t a, size_t b) {
          held[starts[group]++ - first] = {membership.places[a],
                                           membership.places[b]};
        }));
    for (size_t group = batch.begin; group < batch.end; ++group) {
      WEFT_RETURN_IF_ERROR(settings.workspace.CheckCancelled());
      Subgraph subgraph = {
          .links = {held.data() +
                        (group == batch.begin ? 0 : starts[group - 1] - first),
                    held.data() + (starts[group] - first)}};
      for (const uint32_t member : membership.Of(group))
        subgraph.vertices.push_back(vertices.begin + member);
      if (!std::ranges::is_sorted(subgraph.links))
        std::ranges::sort(subgraph.links);
      subgraph.links.erase(
          std::unique(subgraph.links.begin(), subgraph.links.end()),
          subgraph.links.end());
      WEFT_RETURN_IF_ERROR(visit(subgraph));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Groups> TakeLarge(const LinkStream& links, Range vertices,
                                 uint64_t most_links, Groups& groups) {
  Groups large(groups.size(), kNoCluster);
  if (links.size <= most_links) return large;
  std::vector<uint64_t> counts(std::ranges::max(groups) + 1);
  WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
    for (const auto [a, b] : batch) {
      const int32_t group = groups[a - vertices.begin];
      if (group != kNoCluster && group == groups[b - vertices.begin])
        ++counts[group];
    }
  }));
  Groups numbers(counts.size(), kNoCluster);
  for (int32_t group = 0, next = 0; group < std::ssize(counts); ++group) {
    if (counts[group] > most_links) numbers[group] = next++;
  }
  for (size_t vertex = 0; vertex < groups.size(); ++vertex) {
    if (groups[vertex] != kNoCluster && numbers[groups[vertex]] != kNoCluster)
      large[vertex] = numbers[std::exchange(groups[vertex], kNoCluster)];
  }
  return large;
}

Adjacency::Adjacency(size_t vertices, std::span<const Link> links)
    : starts_(vertices + 1), neighbours_(2 * links.size()) {
  for (const auto [a, b] : links) {
    ++starts_[a];
    ++starts_[b];
  }
  std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
  for (auto link = links.rbegin(); link != links.rend(); ++link) {
    neighbours_[--starts_[link->a]] = link->b;
    neighbours_[--starts_[link->b]] = link->a;
  }
}

}  // namespace weft
