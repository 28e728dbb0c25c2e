// What a vertex keeps of its scores, which it is offered one cluster at a time,
// in any order. A score of 0 may be left out.

#ifndef WEFT_ENGINE_LISTS_TAKERS_H_
#define WEFT_ENGINE_LISTS_TAKERS_H_

#include <algorithm>
#include <array>
#include <cstdint>

#include "engine/lists/arc_lists.h"

namespace weft {

// The best cluster among those that a vertex has seen so far. Its own wins a
// tie, and otherwise the first.
struct Favourite {
  void Offer(int32_t candidate, float merit, int32_t own) {
    if (merit > score || (merit == score && cluster != own &&
                          (candidate == own || candidate < cluster)))
      *this = {candidate, merit};
  }

  int32_t cluster = kNoCluster;
  float score = 0;
};

// The same among a run of clusters.
struct FavouriteAmong {
  void Offer(int32_t candidate, float merit, int32_t own) {
    if (candidate >= begin && candidate < end)
      best.Offer(candidate, merit, own);
  }

  int32_t begin;
  int32_t end;
  Favourite best;
};

// A vertex's score for its own cluster, and its best for any other. Scores are
// not negative.
struct Margin {
  void Offer(int32_t candidate, float merit, int32_t own_cluster) {
    float& best = candidate == own_cluster ? own : rival;
    best = std::max(best, merit);
  }

  float own = 0;
  float rival = 0;
};

// A vertex's score for its own cluster, and its best few others, the best
// first. Spare entries have a weight of 0.
struct Shortlist {
  void Offer(int32_t candidate, float merit, int32_t own_cluster) {
    if (candidate == own_cluster) return void(own = merit);
    if (merit == 0 || merit < others.back().weight) return;
    for (Arc offer = {candidate, merit}; Arc & other : others) {
      if (std::pair(offer.weight, other.head) >
          std::pair(other.weight, offer.head))
        std::swap(offer, other);
    }
  }

  float own = 0;
  std::array<Arc, 7> others = {};
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_TAKERS_H_
