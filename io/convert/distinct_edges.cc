#include "io/convert/distinct_edges.h"

#include <algorithm>

#include "io/status.h"

namespace weft {
namespace {

bool HaveSameEnds(const Edge& a, const Edge& b) {
  return a.column == b.column && a.row == b.row;
}

absl::Status TooHeavy(double weight) {
  return InputError(
      "repeats of one edge add up to %.9g, above the largest weight of %g "
      "(--duplicates max keeps one of them)",
      weight, kMaxWeight);
}

}  // namespace

absl::Status DistinctEdges::Join(SortedPiece& piece) {
  std::span<Edge>& edges = piece.edges;
  if (open_) {
    Absorb(edges, *open_);
    if (edges.empty() && piece.goes_on) return absl::OkStatus();
    if (open_->weight > kMaxStoredWeight) return TooHeavy(open_->weight);
    edges = {edges.data() - 1, edges.size() + 1};
    edges.front() = {open_->edge.row, open_->edge.column,
                     static_cast<float>(open_->weight)};
    open_.reset();
  }
  if (!piece.goes_on) return absl::OkStatus();
  size_t last = edges.size() - 1;
  while (last > 0 && HaveSameEnds(edges[last - 1], edges[last])) --last;
  std::span repeats = edges.subspan(last + 1);
  Absorb(repeats, open_.emplace(Group{edges[last]}));
  edges = edges.first(last);
  return absl::OkStatus();
}

absl::Status DistinctEdges::Merge(SortedPiece& piece) const {
  std::span<Edge> edges = piece.edges;
  Edge* out = edges.data();
  while (true) {
    // Edges without a repeat go by runs, and the first run need not move.
    const size_t run =
        std::ranges::adjacent_find(edges, HaveSameEnds) - edges.begin();
    if (out != edges.data()) std::copy_n(edges.data(), run, out);
    out += run;
    if (run == edges.size()) break;
    Group group = {edges[run]};
    edges = edges.subspan(run + 1);
    Absorb(edges, group);
    if (group.weight > kMaxStoredWeight) return TooHeavy(group.weight);
    *out++ = {group.edge.row, group.edge.column,
              static_cast<float>(group.weight)};
  }
  piece.edges = {piece.edges.data(), out};
  if (duplicates_ == Duplicates::kOnce) {
    for (Edge& edge : piece.edges) edge.weight = 1;
  }
  return absl::OkStatus();
}

void DistinctEdges::Absorb(std::span<Edge>& edges, Group& group) const {
  for (; !edges.empty() && HaveSameEnds(edges.front(), group.edge);
       edges = edges.subspan(1)) {
    const float weight = edges.front().weight;
    group.weight =
        duplicates_ == Duplicates::kSum ? group.weight + weight : weight;
  }
}

}  // namespace weft
