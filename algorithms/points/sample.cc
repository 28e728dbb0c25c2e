#include "algorithms/points/sample.h"

#include <algorithm>

#include "engine/tall/rows.h"

namespace weft {

size_t SampleSize(size_t k) { return std::max<size_t>(32768, 128 * k); }

// Knuth's Algorithm S.
absl::StatusOr<TallMatrix> SampleRows(Engine& engine, const TallMatrix& points,
                                      const Labels& members, size_t size,
                                      Random random) {
  uint64_t unseen = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t label) { unseen += label != kNoCluster ? 1 : 0; },
      members));
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix sample,
      TallMatrix::Create(engine, std::min<uint64_t>(size, unseen),
                         points.columns()));
  size_t taken = 0;
  absl::Status written;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> x, int32_t label) {
        if (label == kNoCluster ||
            random.Below(unseen--) >= sample.rows() - taken)
          return;
        written.Update(sample.Write({taken, taken + 1}, {0, x.size_bytes()},
                                    x.data(), x.size_bytes()));
        ++taken;
      },
      points, members));
  WEFT_RETURN_IF_ERROR(written);
  return sample;
}

absl::StatusOr<TallMatrix> SampleRowsByWeight(Engine& engine,
                                              const TallMatrix& points,
                                              const TallVector<double>& weights,
                                              size_t size) {
  double total = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t, double weight) { total += weight; }, weights));
  WEFT_ASSIGN_OR_RETURN(TallMatrix sample,
                        TallMatrix::Create(engine, size, points.columns()));
  const double step = total / static_cast<double>(size);
  double passed = 0;
  size_t taken = 0;
  absl::Status written;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> x, double weight) {
        for (passed += weight;
             (static_cast<double>(taken) + 0.5) * step < passed; ++taken)
          written.Update(sample.Write({taken, taken + 1}, {0, x.size_bytes()},
                                      x.data(), x.size_bytes()));
      },
      points, weights));
  WEFT_RETURN_IF_ERROR(written);
  return sample;
}

}  // namespace weft
