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

  // As the functions of the same names in engine/tall/dense.h.
  absl::StatusOr<std::vector<Matrix>> Gram(const TallMatrix& a,
                                           const TallMatrix& b) const;
  // Parts with narrower factors are padded with zeros.
  absl::StatusOr<TallMatrix> Times(const TallMatrix& a,
                                   const std::vector<Matrix>& factors) const;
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
