#include "engine/tall/assign.h"

#include <algorithm>
#include <limits>

#include "engine/kernels/dense.h"
#include "engine/kernels/sparse.h"
#include "engine/tall/chunks.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// What one chunk found.
struct ChunkResult {
  int32_t best[kChunkRows];
  float value[kChunkRows];
  uint64_t moved;
  double score;
};

}  // namespace

absl::StatusOr<Assignment> AssignPoints(Engine& engine,
                                        const TallMatrix& points,
                                        const Matrix& directions,
                                        const Vector& bias, Labels& labels) {
  const size_t k = directions.cols();
  const size_t dimensions = points.columns();
  const size_t sums_stride = RoundUp(dimensions, kLanes);
  const PackedMatrix packed(directions);
  std::vector<float> padded_bias(packed.stride(),
                                 -std::numeric_limits<float>::infinity());
  std::ranges::transform(bias, padded_bias.begin(), [](double value) {
    return static_cast<float>(value);
  });

  RoomLayout layout;
  const size_t point_room = layout.Add(kChunkRows * points.row_bytes());
  const size_t label_room = layout.Add(kChunkRows * sizeof(int32_t));
  const size_t score_room =
      layout.Add(kChunkRows * packed.stride() * sizeof(float));
  const size_t sum_room = layout.Add(k * sums_stride * sizeof(float));
  const size_t size_room = layout.Add(k * sizeof(uint16_t));
  const size_t result_room = layout.Add(sizeof(ChunkResult));

  const auto work = [&](Range rows, char* room) {
    WEFT_ASSIGN_OR_RETURN(const void* point_rows,
                          points.Borrow(rows, room + point_room));
    WEFT_ASSIGN_OR_RETURN(void* label_rows,
                          labels.Borrow(rows, room + label_room));
    const auto* const x = static_cast<const float*>(point_rows);
    auto* const scores = reinterpret_cast<float*>(room + score_room);
    auto* const sums = reinterpret_cast<float*>(room + sum_room);
    auto& result = *reinterpret_cast<ChunkResult*>(room + result_room);

    packed.LeftMultiply(x, rows.size(), dimensions, scores);
    ArgMaxRows(scores, rows.size(), packed.stride(), padded_bias.data(),
               result.best, result.value);
    const std::span sizes(reinterpret_cast<uint16_t*>(room + size_room), k);
    std::ranges::fill(sizes, 0);
    uint64_t moved = 0;
    double score = 0;
    for (size_t i = 0; i < rows.size(); ++i) {
      int32_t& label = labels.At(label_rows, i);
      if (label == kNoCluster) {
        result.best[i] = kNoCluster;
        continue;
      }
      moved += std::exchange(label, result.best[i]) != result.best[i] ? 1 : 0;
      score += result.value[i];
      ++sizes[label];
    }
    result.moved = moved;
    result.score = score;
    std::fill_n(sums, k * sums_stride, 0.0F);
    AddRowsByLabel(x, rows.size(), dimensions, result.best, sums, sums_stride);
    return labels.Return(rows, label_rows);
  };

  Assignment total = {Matrix::Zero(Eigen::Index(dimensions), directions.cols()),
                      std::vector<uint64_t>(k)};
  const auto finish = [&](Range /*rows*/, const char* room) {
    const auto& result =
        *reinterpret_cast<const ChunkResult*>(room + result_room);
    const Eigen::Map<const Eigen::MatrixXf> sums(
        reinterpret_cast<const float*>(room + sum_room),
        Eigen::Index(sums_stride), directions.cols());
    total.sums += sums.topRows(total.sums.rows()).cast<double>();
    for (size_t c = 0; c < k; ++c)
      total.sizes[c] += reinterpret_cast<const uint16_t*>(room + size_room)[c];
    total.moved += result.moved;
    total.score += result.score;
    return absl::OkStatus();
  };
  WEFT_RETURN_IF_ERROR(
      ForEachChunk(engine, {0, points.rows()}, layout.bytes(), work, finish));
  for (const uint64_t size : total.sizes) total.points += size;
  return total;
}

}  // namespace weft
