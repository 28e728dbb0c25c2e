// The resident part of a tall matrix during a sweep.

#ifndef WEFT_ENGINE_PASS_PANEL_H_
#define WEFT_ENGINE_PASS_PANEL_H_

#include <cstddef>

#include "engine/tall/tall.h"
#include "io/store/tile.h"

namespace weft {

// A factor for each vertex of a side. Null stands for ones.
using Scale = const TallVector<float>*;

// Some of a matrix's columns, with rows `width` floats apart.
struct PanelShape {
  Range bytes() const {
    return {columns.begin * sizeof(float), columns.end * sizeof(float)};
  }

  Range columns;
  size_t width;
};

// Multiplies each of the rows at `values` by its factor.
absl::Status ScaleRows(Scale scale, Range rows, size_t width, float* values);

// A panel's rows for a group of stripes: what tiles gather from or scatter
// into.
class Panel {
 public:
  // Holds `scale` times the rows of `x`.
  static absl::StatusOr<Panel> Load(Engine& engine, Range stripes,
                                    PanelShape shape, const TallBytes& x,
                                    Scale scale);
  static absl::StatusOr<Panel> Zeros(Engine& engine, Range stripes,
                                     PanelShape shape);

  void Gather(const Tile& tile, float* block) const;
  // Calls for different stripes may run at the same time, and for a hot stripe
  // those for different slots.
  void Scatter(const Tile& tile, const float* block, size_t slot);
  // The same for a block whose row i is 1 in column `labels[i]`, and else 0.
  void ScatterByLabel(const Tile& tile, const int32_t* labels, size_t slot);
  // Adds in one of so many `parts` of what a block has scattered to the hot
  // stripes. Each part takes the blocks in order.
  void TakeHotSums(size_t slot, size_t part, size_t parts);

  // Writes `scale` times what was scattered into `y`.
  absl::Status Store(Engine& engine, Scale scale, TallMatrix& y);

 private:
  static absl::StatusOr<Panel> Allocate(Engine& engine, Range stripes,
                                        PanelShape shape);
  float* SumsFor(const Tile& tile, size_t slot) const;
  void MoveHeavySums(const Tile& tile);
  float* Row(size_t vertex) const {
    return &values_[(vertex - vertices_.begin) * shape_.width];
  }
  double* HeavyRow(size_t vertex) const {
    return &heavy_sums_[(vertex - vertices_.begin) * shape_.width];
  }

  std::span<const StripeRecord> stripes_;
  Range vertices_;
  PanelShape shape_{};
  Buffer<float> values_;
  // Vertices before this one move their sums to double after every tile.
  size_t heavy_end_ = 0;
  Buffer<double> heavy_sums_;
  // For each slot, a row for each vertex before this one. See
  // Plan::hot_stripes.
  size_t hot_end_ = 0;
  Buffer<float> hot_sums_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_PANEL_H_
