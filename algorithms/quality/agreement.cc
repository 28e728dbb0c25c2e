#include "algorithms/quality/agreement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/quality/matching.h"

namespace weft {
namespace {

double Pairs(double count) { return count * (count - 1) / 2; }

template <typename Term>
double Sum(const std::vector<uint64_t>& sizes, Term term) {
  double sum = 0;
  for (const uint64_t size : sizes)
    sum += size > 0 ? term(static_cast<double>(size)) : 0;
  return sum;
}

double F1(const Contingency& table, const Contingency::Cell& cell) {
  return 2 * static_cast<double>(cell.count) /
         static_cast<double>(table.cluster_sizes[cell.cluster] +
                             table.class_sizes[cell.label]);
}

double ClassCount(const Contingency& table) {
  return Sum(table.class_sizes, [](double) { return 1; });
}

}  // namespace

Agreement MeasureAgreement(const Contingency& table) {
  const auto n = static_cast<double>(table.vertices);
  std::vector<uint64_t> joint;
  std::vector<Contingency::Cell> cells;
  std::vector<WeightedPair> pairs;
  for (const Contingency::Cell& cell : table.cells) {
    joint.push_back(cell.count);
    if (cell.cluster == table.no_cluster) continue;
    cells.push_back(cell);
    pairs.push_back(
        {cell.cluster, cell.label, static_cast<int64_t>(cell.count)});
  }

  Agreement agreement{};
  uint64_t right = 0;
  for (const size_t i : HeaviestMatching(pairs)) {
    right += cells[i].count;
    agreement.f1 += F1(table, cells[i]);
  }
  agreement.accuracy = static_cast<double>(right) / n;
  agreement.f1 /= ClassCount(table);

  const auto entropy = [n](double size) {
    return size / n * std::log(n / size);
  };
  const double entropies =
      Sum(table.cluster_sizes, entropy) + Sum(table.class_sizes, entropy);
  agreement.nmi =
      entropies > 0
          ? std::clamp(2 - 2 * Sum(joint, entropy) / entropies, 0.0, 1.0)
          : 1;

  const double in_both = Sum(joint, Pairs);
  const double in_cluster = Sum(table.cluster_sizes, Pairs);
  const double in_class = Sum(table.class_sizes, Pairs);
  const double disagreeing = in_cluster + in_class - 2 * in_both;
  agreement.rand = disagreeing > 0 ? 1 - disagreeing / Pairs(n) : 1;
  agreement.ari = disagreeing > 0
                      ? 1 - disagreeing / (in_cluster + in_class -
                                           2 * in_cluster * in_class / Pairs(n))
                      : 1;
  return agreement;
}

double JaccardQuality(const Contingency& table) {
  std::vector<double> best(table.class_sizes.size());
  for (const Contingency::Cell& cell : table.cells) {
    if (cell.cluster == table.no_cluster || cell.label == table.no_cluster)
      continue;
    const double f1 = F1(table, cell);
    best[cell.label] = std::max(best[cell.label], f1 / (2 - f1));
  }
  const bool has_unclassed =
      table.no_cluster && table.class_sizes[*table.no_cluster] > 0;
  return std::accumulate(best.begin(), best.end(), 0.0) /
         std::max(1.0, ClassCount(table) - (has_unclassed ? 1 : 0));
}

}  // namespace weft
