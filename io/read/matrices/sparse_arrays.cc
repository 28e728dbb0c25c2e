#include "io/read/matrices/sparse_arrays.h"

#include <algorithm>

#include "io/read/text.h"

namespace weft {
namespace {

constexpr size_t kEntriesPerChunk = 32768;

class SparseArraysReader final : public EdgeReader {
 public:
  SparseArraysReader(NumberMatrix matrix, SparseArrays arrays)
      : matrix_(std::move(matrix)),
        arrays_(std::move(arrays)),
        is_coo_(arrays_.layout == "coo") {}

  std::string Describe() const override { return matrix_.Describe(); }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    if (arrays_.data->unread() == 0) {
      WEFT_RETURN_IF_ERROR(CheckEnd());
      return false;
    }
    const bool by_columns = arrays_.layout == "csc";
    for (size_t i = 0; i < kEntriesPerChunk && arrays_.data->unread() > 0 &&
                       chunk.edges.bytes() < kMiB / 2;
         ++i, ++entry_) {
      PerSide<double> at;
      WEFT_ASSIGN_OR_RETURN(at.left, NextMajor());
      WEFT_ASSIGN_OR_RETURN(at.right, arrays_.minor->NextNumber());
      WEFT_ASSIGN_OR_RETURN(const double value, arrays_.data->NextNumber());
      if (by_columns) std::swap(at.left, at.right);
      WEFT_RETURN_IF_ERROR(matrix_.AddEntry(at, value, chunk.edges));
    }
    return true;
  }

 private:
  absl::StatusOr<double> NextMajor() {
    if (is_coo_) return arrays_.major->NextNumber();
    for (; line_end_ <= entry_; ++pointers_read_) {
      WEFT_ASSIGN_OR_RETURN(line_end_, arrays_.major->NextNumber());
    }
    return pointers_read_ - 2;
  }

  absl::Status CheckEnd() {
    while (!is_coo_ && arrays_.major->unread() > 0) {
      WEFT_ASSIGN_OR_RETURN(line_end_, arrays_.major->NextNumber());
    }
    if (arrays_.minor->unread() == 0 && arrays_.major->unread() == 0 &&
        line_end_ <= entry_)
      return absl::OkStatus();
    return InputError(
        "%s: the matrix has fewer values than its indices declare",
        matrix_.name);
  }

  const NumberMatrix matrix_;
  const SparseArrays arrays_;
  const bool is_coo_;
  double entry_ = 0;
  double line_end_ = 0;
  double pointers_read_ = 0;
};

}  // namespace

std::string NumberMatrix::Describe() const {
  return absl::StrFormat("%s, %.0f rows (left) by %.0f columns (right)",
                         description, shape.left, shape.right);
}

absl::Status NumberMatrix::AddEntry(PerSide<double> at, double value,
                                    EdgeBatch& edges) const {
  const auto located = [&](const absl::Status& status) {
    return status.ok()
               ? status
               : WithContext(absl::StrFormat("%s: row %.0f, column %.0f", name,
                                             at.left, at.right),
                             status);
  };
  for (const Side side : kSides) {
    if (!(at[side] >= 0 && at[side] < std::min(shape[side], 0x1p53)))
      return located(InputError("the entry lies outside the matrix"));
  }
  const absl::StatusOr<float> weight = weights.Check(value);
  if (!weight.ok()) return located(WithAdvice(weight.status(), advice));
  Digits left;
  Digits right;
  return located(edges.Add(
      names.left.Of(static_cast<uint64_t>(at.left), 0, left),
      names.right.Of(static_cast<uint64_t>(at.right), 0, right), *weight));
}

std::unique_ptr<EdgeReader> ReadSparseArrays(NumberMatrix matrix,
                                             SparseArrays arrays) {
  return std::make_unique<SparseArraysReader>(std::move(matrix),
                                              std::move(arrays));
}

}  // namespace weft
