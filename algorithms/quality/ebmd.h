// The two scores of a co-cluster in Kim et al. (2022). Both count edges, and
// ignore weights.

#ifndef WEFT_ALGORITHMS_QUALITY_EBMD_H_
#define WEFT_ALGORITHMS_QUALITY_EBMD_H_

#include <cstdint>

#include "io/graph.h"

namespace weft {

// A set of vertices of one side.
struct Extent {
  void operator+=(const Extent& other) {
    size += other.size;
    volume += other.volume;
  }

  uint64_t size = 0;
  uint64_t volume = 0;  // The sum of their neighbours in the whole graph.
};

class CoClusterScore {
 public:
  enum class Kind : uint8_t { kEbmd, kModularity };

  CoClusterScore(Kind kind, PerSide<uint64_t> vertices, uint64_t edges)
      : kind_(kind),
        edges_(static_cast<double>(edges)),
        density_(edges_ / static_cast<double>(vertices.left) /
                 static_cast<double>(vertices.right)) {}

  CoClusterScore As(Kind kind) const {
    CoClusterScore other = *this;
    other.kind_ = kind;
    return other;
  }

  // One term of equation 2 or of equation 1, for the sets `a` and `b` with
  // `inside` edges between them.
  double operator()(uint64_t inside, const Extent& a, const Extent& b) const {
    if (a.size == 0 || b.size == 0) return 0;
    const auto l = static_cast<double>(inside);
    const double excess =
        kind_ == Kind::kModularity
            ? 1
            : l / static_cast<double>(a.size * b.size) - density_;
    const double expected =
        static_cast<double>(a.volume) * static_cast<double>(b.volume) / edges_;
    return excess * (l - excess * expected) / edges_;
  }

 private:
  Kind kind_;
  double edges_;
  double density_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_QUALITY_EBMD_H_
