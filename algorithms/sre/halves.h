// The two halves of each of several parts, and the passes that improve and
// score them.

#ifndef WEFT_ALGORITHMS_SRE_HALVES_H_
#define WEFT_ALGORITHMS_SRE_HALVES_H_

#include <array>
#include <vector>

#include "engine/pass/pass.h"

namespace weft {

class Halves {
 public:
  // `graph.within` has the `count` parts. `labels` are 0 or 1, and `side` is
  // the clustered one.
  Halves(Engine& engine, const ScaledGraph& graph, size_t count, Side side,
         PerSide<Labels>& labels)
      : engine_(engine),
        graph_(graph),
        parts_(*graph.within),
        count_(count),
        side_(side),
        labels_(labels) {}

  // For each part, whether `labels` of the clustered side put a vertex in both
  // halves.
  absl::StatusOr<std::vector<bool>> AreDivided(const Labels& labels) const;

  // Weighs the edges of each vertex of the other side by half. One pass. The
  // calls below need it.
  absl::Status Tally();
  // Moves each vertex of the clustered side to the half whose neighbours it
  // shares most, by the score of algorithms/labels/likelihood.h, unless that
  // would empty a half. One pass.
  absl::Status Choose();
  // Moves each vertex of the other side to the half that it is most
  // over-represented in.
  absl::Status Follow();
  // Barber's modularity of each part's halves, on that part alone.
  absl::StatusOr<std::vector<double>> Modularities() const;

  // Sets the entry of each vertex of the other side to its weight inside its
  // half.
  absl::Status WriteInnerDegrees(TallVector<float>& degrees) const;

 private:
  using Pair = std::array<double, 2>;

  Engine& engine_;
  const ScaledGraph& graph_;
  const PerSide<Labels>& parts_;
  const size_t count_;
  const Side side_;
  PerSide<Labels>& labels_;
  TallMatrix weights_;
  std::vector<Pair> volumes_;  // Of the clustered side's halves.
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SRE_HALVES_H_
