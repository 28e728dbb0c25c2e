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

namespace weft {
namespace internal {

template <typename Visit, typename... Tall, size_t... kIndex>
absl::Status VisitRows(Engine& engine, bool in_order, Visit& visit,
                       std::index_sequence<kIndex...> /*indices*/,
                       Tall&... tall) {
  RoomLayout layout;
  const std::array offsets = {layout.Add(kChunkRows * tall.row_bytes())...};
  const ChunkStep step = [&](Range rows, char* room) {
    const std::array borrowed = {tall.Borrow(rows, room + offsets[kIndex])...};
    for (const auto& loan : borrowed) WEFT_RETURN_IF_ERROR(loan.status());
    const std::array data = {*borrowed[kIndex]...};
    for (size_t i = 0; i < rows.size(); ++i)
      visit(rows.begin + i, tall.At(data[kIndex], i)...);
    absl::Status status;
    const auto give_back = [&]<typename Array>(Array& array, const void* loan) {
      if constexpr (!std::is_const_v<Array>)
        status.Update(array.Return(rows, loan));
    };
    (give_back(tall, data[kIndex]), ...);
    return status;
  };
  const Range all = {0, std::min({tall.rows()...})};
  return in_order ? ForEachChunk(engine, all, layout.bytes(), nullptr, step)
                  : ForEachChunk(engine, all, layout.bytes(), step);
}

}  // namespace internal

// Visits many rows at a time.
template <typename Visit, typename... Tall>
absl::Status MapRows(Engine& engine, Visit visit, Tall&... tall) {
  return internal::VisitRows(engine, false, visit,
                             std::index_sequence_for<Tall...>(), tall...);
}

// Visits one row at a time, in order, so `visit` may keep totals.
template <typename Visit, typename... Tall>
absl::Status ScanRows(Engine& engine, Visit visit, Tall&... tall) {
  return internal::VisitRows(engine, true, visit,
                             std::index_sequence_for<Tall...>(), tall...);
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

// The vector of `value(entry)` for the entries of a paged array, taken in
// order.
template <typename Entry, typename Value = std::identity>
auto FromPaged(Engine& engine, PagedArray<Entry>& array, Value value = {})
    -> absl::StatusOr<TallVector<std::decay_t<decltype(value(Entry{}))>>> {
  using T = std::decay_t<decltype(value(Entry{}))>;
  WEFT_ASSIGN_OR_RETURN(auto result,
                        TallVector<T>::Create(engine, array.size()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t row, T& out) { out = value(array.Get(row)); },
      result));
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
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t row, T value) { array.Mutable(row) = value; },
      values));
  return array;
}

// As ScanRows(), but `visit` gets each vertex's record after its number.
template <typename Visit, typename... Tall>
absl::Status ScanVertices(Engine& engine, Side side, Visit visit,
                          Tall&... tall) {
  RecordReader records = engine.store().Records(VerticesFile(side));
  absl::Status read;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, auto&&... rows) {
        VertexRecord record{};
        if (read.ok()) read = records.Read(record);
        if (read.ok()) visit(vertex, record, rows...);
      },
      tall...));
  return read;
}

// The vector of `value(VertexRecord)` for the vertices of a side, taken in
// order.
template <typename Value>
auto MapVertices(Engine& engine, Side side, Value value) -> absl::StatusOr<
    TallVector<std::decay_t<decltype(value(VertexRecord{}))>>> {
  using T = std::decay_t<decltype(value(VertexRecord{}))>;
  WEFT_ASSIGN_OR_RETURN(auto result,
                        TallVector<T>::Create(engine, engine.vertices(side)));
  RecordReader records = engine.store().Records(VerticesFile(side));
  std::vector<VertexRecord> chunk(kChunkRows);
  std::vector<T> values(kChunkRows);
  for (size_t first = 0; first < result.rows(); first += kChunkRows) {
    const size_t count = Slice(first, kChunkRows, result.rows()).size();
    WEFT_RETURN_IF_ERROR(
        records.Read(chunk.data(), count * sizeof(VertexRecord)));
    for (size_t i = 0; i < count; ++i) values[i] = value(chunk[i]);
    WEFT_RETURN_IF_ERROR(result.Set(first, {values.data(), count}));
  }
  return result;
}

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_ROWS_H_
