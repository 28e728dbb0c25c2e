// Dense algebra on tall matrices whose rows fall into parts, where each part
// has small matrices of its own.

#ifndef WEFT_ENGINE_TALL_ROW_PARTS_H_
#define WEFT_ENGINE_TALL_ROW_PARTS_H_

#include <cstddef>
#include <span>
#include <vector>

#include "engine/tall/rows.h"
#include "engine/tall/small_matrix.h"

namespace weft {

class RowParts {
 public:
  // All rows are one part.
  explicit RowParts(Engine& engine) : engine_(engine) {}
  // Labels are under `count`. Rows labelled kNoCluster are zero, and stay so.
  RowParts(Engine& engine, const Labels& labels, size_t count)
      : engine_(engine), labels_(&labels), count_(count) {}

  Engine& engine() const { return engine_; }
  size_t count() const { return count_; }

  // With z = y - shift x for each part's own shift: each part's transpose(x) x,
  // transpose(x) z and transpose(z) z.
  absl::StatusOr<std::vector<std::vector<Matrix>>> Grams(
      const TallMatrix& x, const TallMatrix& y,
      std::span<const double> shifts) const;
  // y = z factor. Parts with narrower factors are padded with zeros.
  absl::Status Times(const TallMatrix& x, TallMatrix& y,
                     std::span<const double> shifts,
                     const std::vector<Matrix>& factors) const;
  // a = a factor.
  absl::Status Times(TallMatrix& a, const std::vector<Matrix>& factors) const {
    return Times(a, a, std::vector<double>(count_), factors);
  }
  absl::Status Orthonormalise(TallMatrix& a) const;

  // As MapRows(), but `visit` gets a row's part in place of its number.
  template <typename Visit, typename... Tall>
  absl::Status Map(Visit visit, Tall&... tall) const {
    if (labels_ == nullptr)
      return MapRows(
          engine_, [&](size_t, auto&&... rows) { visit(0, rows...); }, tall...);
    return MapRows(
        engine_,
        [&](size_t, int32_t part, auto&&... rows) {
          if (part != kNoCluster) visit(part, rows...);
        },
        *labels_, tall...);
  }

 private:
  Engine& engine_;
  const Labels* labels_ = nullptr;
  size_t count_ = 1;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_ROW_PARTS_H_
