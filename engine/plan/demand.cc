#include "engine/plan/demand.h"

#include <algorithm>

namespace weft {

Demand Then(const Demand& first, const Demand& second) {
  return {
      .width = std::max(first.width, second.width),
      .order = std::max(first.order, second.order),
      .tall_bytes = std::max(first.tall_bytes, second.tall_bytes),
      .passes = first.passes + second.passes,
      .buffer_bytes = std::max(first.buffer_bytes, second.buffer_bytes),
      .reserved_bytes = std::max(first.reserved_bytes, second.reserved_bytes),
      .possible_bytes = std::max(first.possible_bytes, second.possible_bytes),
      .inner_bytes = std::max(first.inner_bytes, second.inner_bytes),
      .works_within_parts =
          first.works_within_parts || second.works_within_parts,
      .traffic = {
          std::max(first.traffic.working_bytes, second.traffic.working_bytes),
          first.traffic.moved_bytes + second.traffic.moved_bytes,
          first.traffic.spare_passes + second.traffic.spare_passes,
          first.traffic.fixed_bytes + second.traffic.fixed_bytes}};
}

Demand Beside(const Demand& first, const Demand& second) {
  Demand both = Then(first, second);
  both.tall_bytes = first.tall_bytes + second.tall_bytes;
  both.reserved_bytes = first.reserved_bytes + second.reserved_bytes;
  return both;
}

uint64_t SmallMatrixBytes(const Demand& demand) {
  // The most square matrices that exist at one time, counting the solvers'
  // copies.
  constexpr uint64_t kSmallMatrices = 8;
  return kSmallMatrices * demand.order * demand.order * sizeof(double);
}

uint64_t FixedBytes(const Demand& demand) {
  return SmallMatrixBytes(demand) + demand.reserved_bytes + demand.buffer_bytes;
}

}  // namespace weft
