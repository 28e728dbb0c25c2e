// The one parallel reduction over rows. Each run of rows gets a part of its
// own, and the parts are merged in order. Runs depend on the graph alone, and
// so does every sum.

#ifndef WEFT_ENGINE_TALL_REDUCE_H_
#define WEFT_ENGINE_TALL_REDUCE_H_

#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"

#include "engine/tall/rows.h"

namespace weft {

// `runs` are RowRuns or VertexRuns. Calls `add(part, rows, what the run holds)`
// with a copy of `zero`, and then `merge(part)`.
template <typename Runs, typename Part, typename Add, typename Merge>
absl::Status ReduceRuns(Runs&& runs, const Part& zero, Add add, Merge merge) {
  std::vector<Part> parts(runs.slots());
  return runs.ForEach(
      [&](size_t slot, Range rows, auto contents) {
        Part part = zero;  // Away from those of other threads.
        WEFT_RETURN_IF_ERROR(add(part, rows, contents));
        parts[slot] = std::move(part);
        return absl::OkStatus();
      },
      [&](size_t slot, Range, auto) {
        merge(parts[slot]);
        parts[slot] = {};
        return absl::OkStatus();
      });
}

// Calls `add(part, row of each tall...)` for each row.
template <typename Part, typename Add, typename Merge, typename... Tall>
absl::Status ReduceRows(Engine& engine, const Part& zero, Add add, Merge merge,
                        Tall&... tall) {
  return ReduceRuns(
      RunsOf(engine, tall...), zero,
      [&](Part& part, Range rows, char* room) {
        return VisitRun(
            rows, room, [&](size_t, auto&&... values) { add(part, values...); },
            tall...);
      },
      merge);
}

// The sum of `term(row of each tall...)`.
template <typename T, typename Term, typename... Tall>
absl::StatusOr<T> SumRows(Engine& engine, Term term, Tall&... tall) {
  T total{};
  WEFT_RETURN_IF_ERROR(ReduceRows(
      engine, T{}, [&](T& sum, auto&&... values) { sum += term(values...); },
      [&](const T& sum) { total += sum; }, tall...));
  return total;
}

// A part that has a sum for each label, in little memory however many labels
// there are.
template <typename T>
class LabelSums {
 public:
  // What it takes at most for so many `terms`.
  static uint64_t BytesFor(size_t labels, size_t terms) {
    return (std::min(labels, kFirstLabels) +
            (labels > kFirstLabels ? 2 * terms : 0)) *
           (sizeof(T) + sizeof(int64_t));
  }

  LabelSums() = default;
  explicit LabelSums(size_t labels) : first_(std::min(labels, kFirstLabels)) {}

  T& operator[](int32_t label) {
    return static_cast<size_t>(label) < first_.size() ? first_[label]
                                                      : later_[label];
  }

  // Adds each sum to `totals[label]`, and starts again.
  template <typename Totals>
  void MoveTo(Totals& totals) {
    for (int32_t label = 0; label < std::ssize(first_); ++label)
      totals[label] += std::exchange(first_[label], T{});
    for (const auto& [label, sum] : later_) totals[label] += sum;
    later_.clear();
  }

 private:
  static constexpr size_t kFirstLabels = 512;

  std::vector<T> first_;
  absl::flat_hash_map<int32_t, T> later_;
};

// Adds `term(row of each tall...)` to the entry of `totals` that the row's
// label names, if there is one.
template <typename T, typename Term, typename... Tall>
absl::Status SumByLabel(Engine& engine, const Labels& labels,
                        std::span<T> totals, Term term, const Tall&... tall) {
  return ReduceRows(
      engine, LabelSums<T>(totals.size()),
      [&](LabelSums<T>& sums, int32_t label, const auto&... values) {
        if (static_cast<size_t>(label) < totals.size())
          sums[label] += term(values...);
      },
      [&](LabelSums<T>& sums) { sums.MoveTo(totals); }, labels, tall...);
}

// The same for `term(VertexRecord)`.
template <typename T, typename Term>
absl::Status SumVerticesByLabel(Engine& engine, Side side, const Labels& labels,
                                std::span<T> totals, Term term) {
  return ReduceRuns(
      VertexRuns(engine.workspace(), engine.store().Records(VerticesFile(side)),
                 labels.rows(),
                 LabelSums<T>::BytesFor(totals.size(), kFrameVertices)),
      LabelSums<T>(totals.size()),
      [&](LabelSums<T>& sums, Range run, std::span<VertexRecord> records) {
        return VisitRange(
            run,
            [&](size_t vertex, int32_t label) {
              if (static_cast<size_t>(label) < totals.size())
                sums[label] += term(records[vertex - run.begin]);
            },
            labels);
      },
      [&](LabelSums<T>& sums) { sums.MoveTo(totals); });
}

// Adds each vertex's degree to the entry of `volumes` that its label names, if
// there is one.
absl::Status AddDegreesByLabel(Engine& engine, Side side, const Labels& labels,
                               std::span<double> volumes);

// If each row has some items, and all lie end to end: where those of each chunk
// of rows begin.
class ChunkStarts {
 public:
  // A row has `size(row of each tall...)` items.
  template <typename Size, typename... Tall>
  static absl::StatusOr<ChunkStarts> Of(Engine& engine, Size size,
                                        const Tall&... tall) {
    const size_t rows = std::min({tall.rows()...});
    ChunkStarts starts;
    starts.starts_.resize(CeilDiv(rows, kChunkRows) + 1);
    WEFT_RETURN_IF_ERROR(
        ForEachChunk(engine, {0, rows}, 0, [&](Range chunk, char* /*room*/) {
          uint64_t sum = 0;
          WEFT_RETURN_IF_ERROR(VisitRange(
              chunk,
              [&](size_t, const auto&... values) { sum += size(values...); },
              tall...));
          starts.starts_[chunk.begin / kChunkRows + 1] = sum;
          return absl::OkStatus();
        }));
    std::partial_sum(starts.starts_.begin(), starts.starts_.end(),
                     starts.starts_.begin());
    return starts;
  }

  uint64_t total() const { return starts_.back(); }

  // The items of the chunk that has `row`.
  Range ItemsAround(size_t row) const {
    return {starts_[row / kChunkRows], starts_[row / kChunkRows + 1]};
  }

  // Where the items of any `row` begin. The other arguments are those of Of().
  template <typename Size, typename... Tall>
  absl::StatusOr<uint64_t> StartOf(size_t row, Size size,
                                   const Tall&... tall) const {
    uint64_t start = starts_[row / kChunkRows];
    WEFT_RETURN_IF_ERROR(VisitRange(
        {row - row % kChunkRows, row},
        [&](size_t, const auto&... values) { start += size(values...); },
        tall...));
    return start;
  }

 private:
  std::vector<uint64_t> starts_ = {0};
};

// Gives the entries of `labels` that are `from` the numbers from `first` on, in
// order. Returns how many.
absl::StatusOr<uint64_t> NumberInOrder(Engine& engine, int32_t from,
                                       int32_t first, Labels& labels);

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_REDUCE_H_
