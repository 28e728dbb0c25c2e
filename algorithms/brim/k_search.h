// Which numbers of communities to try: a few far apart, then those beside the
// best.

#ifndef WEFT_ALGORITHMS_BRIM_K_SEARCH_H_
#define WEFT_ALGORITHMS_BRIM_K_SEARCH_H_

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace weft {

struct TriedK {
  size_t k;
  double modularity;
};

// From `least` to `most`, each `ratio` times the last, and at least one more.
std::vector<size_t> SpacedKs(size_t least, size_t most, double ratio);

// The first of `coarse` that has not been tried. After those, an untried k that
// is next to the best one and between `least` and `most`. Nothing if there is
// none.
std::optional<size_t> NextK(std::span<const size_t> coarse,
                            std::span<const TriedK> tried, size_t least,
                            size_t most);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_BRIM_K_SEARCH_H_
