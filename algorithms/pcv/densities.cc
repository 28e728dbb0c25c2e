#include "algorithms/pcv/densities.h"

#include <algorithm>
#include <cmath>

#include "absl/container/btree_map.h"

#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kRounds = 100;

// For each size of cluster and count of neighbours, how often it occurs.
using Histogram = absl::btree_map<std::pair<double, double>, double>;

struct Totals {
  // The added half of an edge keeps the density off 0 and 1, where theta is
  // undefined.
  double Density() const { return (edges + 0.5) / (pairs + 1); }

  double cells = 0;
  double edges = 0;
  double pairs = 0;
};

}  // namespace

double Densities::Theta() const {
  return std::log((1 - q) / (1 - p)) / std::log(p * (1 - q) / (q * (1 - p)));
}

absl::StatusOr<Densities> EstimateDensities(
    Engine& engine, const TallMatrix& counts,
    const std::vector<uint64_t>& sizes) {
  Histogram histogram;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> row) {
        for (size_t c = 0; c < row.size(); ++c) {
          if (sizes[c] > 0) ++histogram[{sizes[c], row[c]}];
        }
      },
      counts));

  // EM starts with a high p and a tiny prior for it. Otherwise both binomials
  // may fit the background edges.
  Densities fit = {0.9, 0.1};
  double log_odds = -10;
  for (size_t round = 0; round < kRounds && !histogram.empty(); ++round) {
    Totals inside;
    Totals outside;
    double densest = 0;
    for (const auto& [cell, times] : histogram) {
      const auto [size, count] = cell;
      const double evidence =
          count * std::log(fit.p / fit.q) +
          (size - count) * std::log((1 - fit.p) / (1 - fit.q));
      const double chance =
          round == 0 ? 0 : 1 / (1 + std::exp(-log_odds - evidence));
      for (const auto& [totals, weight] : {std::pair(&inside, times * chance),
                                           {&outside, times * (1 - chance)}}) {
        *totals = {totals->cells + weight, totals->edges + weight * count,
                   totals->pairs + weight * size};
      }
      densest = std::max(densest, count / size);
    }
    fit.q = std::min(outside.Density(), 0.98);
    fit.p = std::clamp(round == 0 ? densest : inside.Density(), fit.q * 1.001,
                       0.99);
    log_odds = std::log((inside.cells + 1) / (outside.cells + 1));
  }
  return fit;
}

}  // namespace weft
