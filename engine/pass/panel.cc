#include "engine/pass/panel.h"

#include <algorithm>

#include "engine/kernels/sparse.h"
#include "engine/pass/sweep.h"
#include "engine/tall/chunks.h"

namespace weft {

absl::Status ScaleRows(Scale scale, Range rows, size_t width, float* values) {
  if (scale == nullptr) return absl::OkStatus();
  float room[kChunkRows];
  for (size_t first = rows.begin; first < rows.end; first += kChunkRows) {
    const std::span factors(room, Slice(first, kChunkRows, rows.end).size());
    WEFT_RETURN_IF_ERROR(scale->Get(first, factors));
    for (const float factor : factors) {
      for (const float* const end = values + width; values < end;
           values += kHalfLanes) {
        for (size_t i = 0; i < kHalfLanes; ++i) values[i] *= factor;
      }
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Panel> Panel::Allocate(Engine& engine, Range stripes,
                                      PanelShape shape) {
  Panel panel;
  panel.stripes_ = engine.store().stripes();
  panel.vertices_ = ColumnsOf(engine.store(), stripes);
  panel.shape_ = shape;
  WEFT_ASSIGN_OR_RETURN(
      panel.values_,
      Buffer<float>::Allocate(engine.workspace().ledger(),
                              panel.vertices_.size() * shape.width, "a panel"));
  return panel;
}

absl::StatusOr<Panel> Panel::Load(Engine& engine, Range stripes,
                                  PanelShape shape, const TallBytes& x,
                                  Scale scale) {
  WEFT_ASSIGN_OR_RETURN(Panel panel, Allocate(engine, stripes, shape));
  WEFT_RETURN_IF_ERROR(
      ForEachChunk(engine, panel.vertices_, 0, [&](Range rows, char* /*room*/) {
        WEFT_RETURN_IF_ERROR(x.Read(rows, shape.bytes(), panel.Row(rows.begin),
                                    shape.width * sizeof(float)));
        return ScaleRows(scale, rows, shape.width, panel.Row(rows.begin));
      }));
  return panel;
}

absl::StatusOr<Panel> Panel::Zeros(Engine& engine, Range stripes,
                                   PanelShape shape) {
  WEFT_ASSIGN_OR_RETURN(Panel panel, Allocate(engine, stripes, shape));
  panel.heavy_end_ = std::clamp(engine.plan().heavy_columns,
                                panel.vertices_.begin, panel.vertices_.end);
  WEFT_ASSIGN_OR_RETURN(
      panel.heavy_sums_,
      Buffer<double>::Allocate(
          engine.workspace().ledger(),
          (panel.heavy_end_ - panel.vertices_.begin) * shape.width, "a panel"));
  panel.hot_end_ =
      std::clamp(ColumnsOf(engine.store(), {0, engine.plan().hot_stripes}).end,
                 panel.vertices_.begin, panel.vertices_.end);
  WEFT_ASSIGN_OR_RETURN(
      panel.hot_sums_,
      Buffer<float>::Allocate(engine.workspace().ledger(),
                              MostSlots(engine) *
                                  (panel.hot_end_ - panel.vertices_.begin) *
                                  shape.width,
                              "a panel"));
  return panel;
}

void Panel::Gather(const Tile& tile, float* block) const {
  GatherTile(tile, shape_.width, Row(tile.first_column), block);
}

void Panel::Scatter(const Tile& tile, const float* block, size_t slot) {
  ScatterTile(tile, shape_.width, block, SumsFor(tile, slot));
  MoveHeavySums(tile);
}

void Panel::ScatterByLabel(const Tile& tile, const int32_t* labels,
                           size_t slot) {
  tile.WithWeights(
      [&, width = shape_.width, stripe = SumsFor(tile, slot)](auto weight_at) {
        for (size_t segment = 0, end = 0; segment < tile.segments; ++segment) {
          size_t edge = std::exchange(end, end + tile.lengths[segment]);
          const int32_t label = labels[tile.rows[segment]];
          if (!shape_.columns.contains(label)) continue;
          float* const sums = stripe + (label - shape_.columns.begin);
          for (; edge < end; ++edge)
            sums[tile.columns[edge] * width] += weight_at(edge);
        }
      });
  MoveHeavySums(tile);
}

void Panel::TakeHotSums(size_t slot, size_t part, size_t parts) {
  const size_t count = (hot_end_ - vertices_.begin) * shape_.width;
  const Range own = {count * part / parts, count * (part + 1) / parts};
  const size_t heavy = std::clamp(heavy_sums_.size(), own.begin, own.end);
  float* const hot = hot_sums_.data() + slot * count;
  double* const sums = heavy_sums_.data();
  float* const values = values_.data();
  for (size_t i = own.begin; i < heavy; ++i)
    sums[i] += std::exchange(hot[i], 0);
  for (size_t i = heavy; i < own.end; ++i)
    values[i] += std::exchange(hot[i], 0);
}

float* Panel::SumsFor(const Tile& tile, size_t slot) const {
  if (tile.first_column >= hot_end_) return Row(tile.first_column);
  return &hot_sums_[(slot * (hot_end_ - vertices_.begin) + tile.first_column -
                     vertices_.begin) *
                    shape_.width];
}

void Panel::MoveHeavySums(const Tile& tile) {
  if (!Range{hot_end_, heavy_end_}.contains(tile.first_column)) return;
  float* const values = Row(tile.first_column);
  double* const sums = HeavyRow(tile.first_column);
  const size_t count = std::min<size_t>(stripes_[tile.stripe].columns,
                                        heavy_end_ - tile.first_column) *
                       shape_.width;
  for (size_t i = 0; i < count; ++i) sums[i] += std::exchange(values[i], 0);
}

absl::Status Panel::Store(Engine& engine, Scale scale, TallMatrix& y) {
  std::ranges::transform(heavy_sums_, values_.begin(),
                         [](double sum) { return static_cast<float>(sum); });
  return ForEachChunk(engine, vertices_, 0, [&](Range rows, char* /*room*/) {
    WEFT_RETURN_IF_ERROR(ScaleRows(scale, rows, shape_.width, Row(rows.begin)));
    return y.Write(rows, shape_.bytes(), Row(rows.begin),
                   shape_.width * sizeof(float));
  });
}

}  // namespace weft
