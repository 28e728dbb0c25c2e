#include "algorithms/abc/centrality.h"

namespace weft {
namespace {

// A set that is refilled many times, and compared with lists.
class MarkedSet {
 public:
  explicit MarkedSet(size_t vertices) : marks_(vertices) {}

  void Clear() {
    ++mark_;
    size_ = 0;
  }
  void Insert(std::span<const uint32_t> vertices) {
    for (const uint32_t vertex : vertices)
      size_ += std::exchange(marks_[vertex], mark_) != mark_ ? 1 : 0;
  }
  double Jaccard(std::span<const uint32_t> other) const {
    const size_t common = std::ranges::count(
        other, mark_, [&](uint32_t vertex) { return marks_[vertex]; });
    return common == 0 ? 0
                       : static_cast<double>(common) /
                             static_cast<double>(size_ + other.size() - common);
  }

 private:
  std::vector<uint32_t> marks_;
  uint32_t mark_ = 0;
  size_t size_ = 0;
};

// 1 - (J(N(u), S(v)) + J(N(v), S(u))) / 2
std::vector<double> Attributed(std::span<const Link> edges,
                               const Adjacency& neighbours,
                               const Adjacency& similar) {
  std::vector<double> centralities(edges.size(), 1);
  MarkedSet set(neighbours.size());
  for (uint32_t u = 0; u < neighbours.size(); ++u) {
    set.Clear();
    set.Insert(neighbours[u]);
    for (const uint32_t v : neighbours[u])
      centralities[std::ranges::lower_bound(
                       edges, Link{std::min(u, v), std::max(u, v)}) -
                   edges.begin()] -= set.Jaccard(similar[v]) / 2;
  }
  return centralities;
}

// J(S(u), the vertices two edges from u)
std::vector<double> SecondOrderTerms(const Adjacency& neighbours,
                                     const Adjacency& similar) {
  std::vector<double> terms(neighbours.size());
  MarkedSet set(neighbours.size());
  for (size_t u = 0; u < terms.size(); ++u) {
    if (similar[u].empty()) continue;
    set.Clear();
    for (const uint32_t x : neighbours[u]) set.Insert(neighbours[x]);
    terms[u] = set.Jaccard(similar[u]);
  }
  return terms;
}

}  // namespace

std::vector<std::string> CentralityNames() {
  return {"attributed", "second-order", "degree-sum", "degree-product"};
}

std::vector<double> EdgeCentralities(const std::string& name,
                                     std::span<const Link> edges,
                                     const Adjacency& neighbours,
                                     const Adjacency& similar) {
  if (name == "attributed") return Attributed(edges, neighbours, similar);
  const auto of_each = [&](auto centrality) {
    std::vector<double> centralities;
    centralities.reserve(edges.size());
    for (const auto [u, v] : edges)
      centralities.push_back(static_cast<double>(centrality(u, v)));
    return centralities;
  };
  if (name == "degree-sum")
    return of_each([&](size_t u, size_t v) {
      return neighbours[u].size() + neighbours[v].size();
    });
  if (name == "degree-product")
    return of_each([&](size_t u, size_t v) {
      return neighbours[u].size() * neighbours[v].size();
    });
  const std::vector<double> terms = SecondOrderTerms(neighbours, similar);
  return of_each(
      [&](size_t u, size_t v) { return 1 - (terms[u] + terms[v]) / 2; });
}

}  // namespace weft
