#include "algorithms/brim/k_search.h"

#include <algorithm>
#include <cmath>

namespace weft {

std::vector<size_t> SpacedKs(size_t least, size_t most, double ratio) {
  std::vector<size_t> ks = {least};
  while (ks.back() < most) {
    const size_t next = std::lround(ratio * static_cast<double>(ks.back()));
    ks.push_back(std::clamp(next, ks.back() + 1, most));
  }
  return ks;
}

std::optional<size_t> NextK(std::span<const size_t> coarse,
                            std::span<const TriedK> tried, size_t least,
                            size_t most) {
  const auto is_new = [&](size_t k) {
    return least <= k && k <= most &&
           std::ranges::count(tried, k, &TriedK::k) == 0;
  };
  if (const auto next = std::ranges::find_if(coarse, is_new);
      next != coarse.end())
    return *next;
  // A later k must be clearly better, or the search would walk along a plateau.
  constexpr double kLeastLead = 1e-3;
  TriedK best = tried.front();
  for (const TriedK& trial : tried) {
    if (trial.modularity - best.modularity >
        kLeastLead * std::abs(best.modularity))
      best = trial;
  }
  for (const size_t k : {best.k + 1, best.k - 1}) {
    if (is_new(k)) return k;
  }
  return std::nullopt;
}

}  // namespace weft
