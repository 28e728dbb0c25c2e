#include "engine/checkpoints/state_walker.h"

#include "engine/tall/chunks.h"

namespace weft {

void StateWalker::Take(Matrix& matrix) {
  const size_t rows = TakeSize(matrix.rows());
  matrix.resize(Eigen::Index(rows), Eigen::Index(TakeSize(matrix.cols())));
  TakeBytes(matrix.data(), matrix.size() * sizeof(double));
}

void StateWalker::Take(Vector& vector) {
  vector.resize(Eigen::Index(TakeSize(vector.size())));
  TakeBytes(vector.data(), vector.size() * sizeof(double));
}

void StateWalker::TakeTall(TallBytes& tall) {
  const size_t rows = TakeSize(tall.rows());
  const size_t row_bytes = TakeSize(tall.row_bytes());
  if (purpose_ == Purpose::kMeasure) bytes_ += rows * row_bytes;
  if (purpose_ == Purpose::kMeasure || !status_.ok()) return;
  if (purpose_ == Purpose::kLoad) {
    tall = {};
    if (rows == 0) return;
    absl::StatusOr<TallBytes> fresh =
        TallBytes::Create(engine_, rows, row_bytes);
    if (status_ = fresh.status(); !status_.ok()) return;
    tall = *std::move(fresh);
  }
  status_ = ForEachChunk(
      engine_, {0, rows}, kChunkRows * row_bytes, nullptr,
      [&](Range chunk, char* room) {
        WEFT_ASSIGN_OR_RETURN(void* const data, tall.Borrow(chunk, room));
        WEFT_RETURN_IF_ERROR(transfer_(data, chunk.size() * row_bytes));
        return purpose_ == Purpose::kLoad ? tall.Return(chunk, data)
                                          : absl::OkStatus();
      });
}

void StateWalker::TakeBytes(void* data, size_t size) {
  bytes_ += size;
  if (purpose_ != Purpose::kMeasure && size > 0 && status_.ok())
    status_ = transfer_(data, size);
}

}  // namespace weft
