// How many starts and cycles Leiden takes.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_SEARCH_H_
#define WEFT_ALGORITHMS_MULTILEVEL_SEARCH_H_

#include <cstdint>

#include "algorithms/multilevel/multilevel.h"

namespace weft {

// Keeps the best hierarchy of several starts. The effort depends on the size of
// the graph alone: a small one gets more, because it costs little.
class LeidenSearch {
 public:
  LeidenSearch(Engine& engine, Multilevel& multilevel, uint64_t seed);

  absl::Status TrySingletons();
  // From singletons too, with the least effort. Later cycles of the
  // `Multilevel` are as rough.
  absl::Status TryOneCycle();
  // See Multilevel::From(). `name` says where the labels came from.
  absl::Status TryLabels(const char* name, const PerSide<const Labels*>& labels,
                         size_t k);
  // One cycle from an earlier result, with inertia. See Multilevel::From().
  absl::Status Adjust(const PerSide<const Labels*>& labels, size_t k,
                      double inertia);

  const Hierarchy& best() const { return best_; }
  const char* best_start() const { return best_start_; }

 private:
  // Runs `first_cycle`, then more cycles from its result while they gain.
  absl::Status Climb(
      const char* name,
      absl::FunctionRef<absl::StatusOr<Hierarchy>(Random)> first_cycle);

  Engine& engine_;
  Multilevel& multilevel_;
  Random seeds_;
  Hierarchy best_;
  const char* best_start_ = "";
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_SEARCH_H_
