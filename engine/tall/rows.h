// Row-by-row work on tall matrices and vectors, wherever they live.
//
//   MapRows(engine, [](size_t row, std::span<const float> x, int32_t& label)
//   {...},
//           std::as_const(points), labels);
//
// Changes to the arrays that are not const are kept.

#ifndef WEFT_ENGINE_TALL_ROWS_H_
#define WEFT_ENGINE_TALL_ROWS_H_

#include <array>
#include <functional>
#include <type_traits>
#include <utility>
#include <vector>

#include "engine/tall/chunks.h"
#include "engine/tall/tall.h"
#include "io/memory/paged_array.h"
#include "io/store/vertex_runs.h"

namespace weft {
// How many rows of these arrays to take at a time. It depends on their widths
// alone.
template <typename... Tall>
size_t RunRows(const Tall&... tall) {
  constexpr size_t kRunBytes = 128 * kKiB;
  return kChunkRows *
         std::clamp<size_t>(
             kRunBytes / kChunkRows / (tall.row_bytes() + ... + 1), 1, 8);
}

namespace internal {

// Only an array in scratch space needs room to be read into.
inline size_t AddRoom(RoomLayout& layout, size_t rows, const TallBytes& tall) {
  return tall.spilled() ? layout.Add(rows * tall.row_bytes()) : 0;
}

template <typename Visit, typename... Tall, size_t... kIndex>
absl::Status VisitRun(Range rows, [[maybe_unused]] char* room, Visit& visit,
                      std::index_sequence<kIndex...> /*indices*/,
                      Tall&... tall) {
  [[maybe_unused]] RoomLayout layout;
  const std::array<absl::StatusOr<void*>, sizeof...(Tall)> borrowed = {
      tall.Borrow(rows, room + AddRoom(layout, rows.size(), tall))...};
  for (const auto& loan : borrowed) WEFT_RETURN_IF_ERROR(loan.status());

  [[maybe_unused]] const std::array<void*, sizeof...(Tall)> data = {
      *borrowed[kIndex]...};
  for (size_t i = 0; i < rows.size(); ++i)
    visit(rows.begin + i, tall.At(data[kIndex], i)...);

  absl::Status status;
  [[maybe_unused]] const auto give_back = [&]<typename Array>(
                                              Array& array, const void* loan) {
    if constexpr (!std::is_const_v<Array>)
      status.Update(array.Return(rows, loan));
  };
  (give_back(tall, data[kIndex]), ...);
  return status;
}

}  // namespace internal

// The room that VisitRun() needs for so many `rows`.
template <typename... Tall>
size_t RoomForRun([[maybe_unused]] size_t rows, const Tall&... tall) {
  RoomLayout layout;
  (internal::AddRoom(layout, rows, tall), ...);
  return layout.bytes();
}

// Visits some rows in order, on this thread. Calls for different rows may
// overlap.
template <typename Visit, typename... Tall>
absl::Status VisitRun(Range rows, char* room, Visit&& visit, Tall&... tall) {
  return internal::VisitRun(rows, room, visit,
                            std::index_sequence_for<Tall...>(), tall...);
}

// The same for any number of rows of a few vectors, which need little room.
template <typename Visit, typename... Tall>
absl::Status VisitRange(Range rows, Visit&& visit, Tall&... tall) {
  const size_t length = std::min(rows.size(), RunRows(tall...));
  std::vector<char> room(RoomForRun(length, tall...));
  for (size_t first = rows.begin; first < rows.end; first += length)
    WEFT_RETURN_IF_ERROR(
        VisitRun(Slice(first, length, rows.end), room.data(), visit, tall...));
  return absl::OkStatus();
}

template <typename... Tall>
RowRuns RunsOf(Engine& engine, const Tall&... tall) {
  const size_t length = RunRows(tall...);
  return {engine,
          {0, std::min({tall.rows()...})},
          length,
          RoomForRun(length, tall...)};
}

// ScanRows() if `in_order`, and else MapRows().
template <typename Visit, typename... Tall>
absl::Status VisitRows(Engine& engine, bool in_order, Visit visit,
                       Tall&... tall) {
  const RowRuns::Step step = [&](size_t /*slot*/, Range rows, char* room) {
    return VisitRun(rows, room, visit, tall...);
  };
  return RunsOf(engine, tall...).Visit(in_order, step);
}

// Visits many rows at a time.
template <typename Visit, typename... Tall>
absl::Status MapRows(Engine& engine, Visit visit, Tall&... tall) {
  return VisitRows(engine, /*in_order=*/false, visit, tall...);
}

// Visits one row at a time, in order. For totals, see reduce.h.
template <typename Visit, typename... Tall>
absl::Status ScanRows(Engine& engine, Visit visit, Tall&... tall) {
  return VisitRows(engine, /*in_order=*/true, visit, tall...);
}

// The vector of `value(row of each input)`.
template <typename Value, typename First, typename... Tall>
auto MapToVector(Engine& engine, Value value, const First& first,
                 const Tall&... tall)
    -> absl::StatusOr<TallVector<decltype(value(first.At(nullptr, 0),
                                                tall.At(nullptr, 0)...))>> {
  using T = decltype(value(first.At(nullptr, 0), tall.At(nullptr, 0)...));
  WEFT_ASSIGN_OR_RETURN(auto result,
                        TallVector<T>::Create(engine, first.rows()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine, [&](size_t, T& out, const auto&... in) { out = value(in...); },
      result, first, tall...));
  return result;
}

// The vector of `value(entry)` for the entries of a paged array.
template <typename Entry, typename Value = std::identity>
auto FromPaged(Engine& engine, PagedArray<Entry>& array, Value value = {})
    -> absl::StatusOr<TallVector<std::decay_t<decltype(value(Entry{}))>>> {
  using T = std::decay_t<decltype(value(Entry{}))>;
  WEFT_ASSIGN_OR_RETURN(auto result,
                        TallVector<T>::Create(engine, array.size()));
  WEFT_RETURN_IF_ERROR(VisitRows(
      engine, array.is_paged(),
      [&](size_t row, T& out) { out = value(array.Get(row)); }, result));
  WEFT_RETURN_IF_ERROR(array.status());
  return result;
}

// An array for random access, which takes at most a third of the free memory.
template <typename T>
absl::StatusOr<PagedArray<T>> NewPaged(Engine& engine, size_t size) {
  return PagedArray<T>::Create(engine.workspace(), size,
                               engine.workspace().ledger().available() / 3);
}

// A copy of a tall vector, for random access.
template <typename T>
absl::StatusOr<PagedArray<T>> ToPaged(Engine& engine,
                                      const TallVector<T>& values) {
  WEFT_ASSIGN_OR_RETURN(PagedArray<T> array,
                        NewPaged<T>(engine, values.rows()));
  WEFT_RETURN_IF_ERROR(VisitRows(
      engine, array.is_paged(),
      [&](size_t row, T value) { array.Mutable(row) = value; }, values));
  return array;
}

// As VisitRows(), but `visit` gets each vertex's record after its number.
template <typename Visit, typename... Tall>
absl::Status VisitVertices(Engine& engine, Side side, bool in_order,
                           Visit visit, Tall&... tall) {
  const VertexRuns::Step step = [&](size_t /*slot*/, Range run,
                                    std::span<VertexRecord> records) {
    return VisitRange(
        run,
        [&](size_t vertex, auto&&... rows) {
          visit(vertex, records[vertex - run.begin], rows...);
        },
        tall...);
  };
  return VertexRuns(engine.workspace(),
                    engine.store().Records(VerticesFile(side)),
                    engine.vertices(side))
      .Visit(in_order, step);
}

template <typename Visit, typename... Tall>
absl::Status ScanVertices(Engine& engine, Side side, Visit visit,
                          Tall&... tall) {
  return VisitVertices(engine, side, /*in_order=*/true, visit, tall...);
}

// The vector of `value(VertexRecord)` for the vertices of a side.
template <typename Value,
          typename T = std::invoke_result_t<Value, VertexRecord>>
absl::StatusOr<TallVector<T>> MapVertices(Engine& engine, Side side,
                                          Value value, bool in_order = false) {
  WEFT_ASSIGN_OR_RETURN(auto result,
                        TallVector<T>::Create(engine, engine.vertices(side)));
  const VertexRuns::Step step = [&](size_t /*slot*/, Range run,
                                    std::span<VertexRecord> records) {
    std::vector<T> values(records.size());
    std::ranges::transform(records, values.begin(), value);
    return result.Set(run.begin, values);
  };
  WEFT_RETURN_IF_ERROR(VertexRuns(engine.workspace(),
                                  engine.store().Records(VerticesFile(side)),
                                  result.rows())
                           .Visit(in_order, step));
  return result;
}

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_ROWS_H_
