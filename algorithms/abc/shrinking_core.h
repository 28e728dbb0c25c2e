// The mu-core of a similarity graph, as co-clusters take vertices out of it.

#ifndef WEFT_ALGORITHMS_ABC_SHRINKING_CORE_H_
#define WEFT_ALGORITHMS_ABC_SHRINKING_CORE_H_

#include "algorithms/abc/subgraph.h"

namespace weft {

class ShrinkingCore {
 public:
  // Vertices outside the `constrained` ranges need no links to stay.
  ShrinkingCore(const Adjacency& similar, size_t mu,
                PerSide<Range> constrained);

  bool contains(uint32_t vertex) const { return is_in_[vertex]; }

  // A connected mu-core around a constrained vertex of this one. It starts from
  // the vertex's ego network, and adds the neighbours of whatever falls out,
  // until the vertex stays in.
  std::vector<uint32_t> Around(uint32_t seed);

  // Takes these out, and whatever is then left with too few links.
  void Remove(std::vector<uint32_t> vertices);

 private:
  enum class Trial : uint8_t { kOutside, kStays, kFell, kReached };

  // Marks each of `tried` as staying or fallen, and returns the fallen.
  std::vector<uint32_t> PeelAmong(const std::vector<uint32_t>& tried);

  const Adjacency& similar_;
  const size_t mu_;
  std::vector<bool> is_in_;
  std::vector<uint32_t> degrees_;
  std::vector<Trial> trials_;
  std::vector<uint32_t> trial_degrees_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_SHRINKING_CORE_H_
