#include "io/convert/distinct_edges.h"

#include <algorithm>

namespace weft {
namespace {

bool HaveSameEnds(const Edge& a, const Edge& b) {
  return a.column == b.column && a.row == b.row;
}

}  // namespace

absl::Status DistinctEdges::Add(std::span<Edge> edges) {
  if (open_) Absorb(edges, *open_);
  if (edges.empty()) return absl::OkStatus();
  WEFT_RETURN_IF_ERROR(VisitOpenEdge());

  Edge* const begin = edges.data();
  Edge* out = begin;
  while (true) {
    // Edges without a repeat go by runs, and the first run need not move.
    const size_t run = std::min<size_t>(
        std::ranges::adjacent_find(edges, HaveSameEnds) - edges.begin(),
        edges.size() - 1);
    if (out != edges.data()) std::copy_n(edges.data(), run, out);
    out += run;
    Group group = {edges[run]};
    edges = edges.subspan(run + 1);
    Absorb(edges, group);
    if (edges.empty()) {
      open_ = group;
      return Visit({begin, out});
    }
    *out++ = Close(group);
  }
}

absl::Status DistinctEdges::VisitOpenEdge() {
  if (!open_) return absl::OkStatus();
  Edge edge = Close(*open_);
  open_.reset();
  return Visit({&edge, 1});
}

void DistinctEdges::Absorb(std::span<Edge>& edges, Group& group) const {
  for (; !edges.empty() && HaveSameEnds(edges.front(), group.edge);
       edges = edges.subspan(1)) {
    const float weight = edges.front().weight;
    group.weight =
        duplicates_ == Duplicates::kSum ? group.weight + weight : weight;
  }
}

Edge DistinctEdges::Close(const Group& group) {
  heaviest_ = std::max(heaviest_, group.weight);
  return {group.edge.row, group.edge.column, static_cast<float>(group.weight)};
}

absl::Status DistinctEdges::Visit(std::span<Edge> edges) const {
  if (heaviest_ > kMaxStoredWeight) {
    return InputError(
        "repeats of one edge add up to %.9g, above the largest weight of %g "
        "(--duplicates max keeps one of them)",
        heaviest_, kMaxWeight);
  }
  if (duplicates_ == Duplicates::kOnce) {
    for (Edge& edge : edges) edge.weight = 1;
  }
  return visit_(edges);
}

}  // namespace weft
