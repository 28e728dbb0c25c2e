// Parallel work on items that need no order.

#ifndef WEFT_IO_PARALLEL_SHARE_OUT_H_
#define WEFT_IO_PARALLEL_SHARE_OUT_H_

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Calls `work(worker, item)` for each item under `items`. `worker` is under
// `workers`, and no two calls with the same one overlap. Returns the error of
// the lowest item that failed.
//
// While the caller waits, its thread may run other tasks of the job. So it must
// hold no lock that they take.
absl::Status ShareOut(
    Workspace& workspace, size_t workers, size_t items,
    absl::FunctionRef<absl::Status(size_t worker, size_t item)> work);

// The same for light work on each index under `size`, which goes by runs of so
// many.
inline constexpr size_t kRunIndices = 16384;
void ForEachRun(Workspace& workspace, size_t size,
                absl::FunctionRef<void(Range run)> work,
                size_t length = kRunIndices);

// Calls `work(index)`, which is light, for each index under `size`.
template <typename Work>
void ForEachIndex(Workspace& workspace, size_t size, Work work) {
  ForEachRun(workspace, size, [&](Range run) {
    for (size_t index = run.begin; index < run.end; ++index) work(index);
  });
}

// A quicksort whose two parts are sorted side by side. No two of the `values`
// are equal.
template <typename T, typename Less>
void SortInParallel(Workspace& workspace, std::span<T> values,
                    const Less& less) {
  constexpr size_t kSample = 63;
  if (workspace.threads() == 1 || values.size() < kRunIndices / 4)
    return std::sort(values.begin(), values.end(), less);
  for (size_t i = 1; i < kSample; ++i)
    std::swap(values[i], values[i * (values.size() / kSample)]);
  std::sort(values.begin(), values.begin() + kSample, less);
  const size_t lower =
      std::partition(values.begin(), values.end(),
                     [&, pivot = values[kSample / 2]](const T& value) {
                       return less(value, pivot);
                     }) -
      values.begin();
  ForEachRun(
      workspace, 2,
      [&](Range part) {
        SortInParallel(
            workspace,
            part.begin == 0 ? values.first(lower) : values.subspan(lower),
            less);
      },
      1);
}

// Empties `items` side by side. It is for those that own scratch files, whose
// pages the system frees as they close.
template <typename T>
void DestroyInParallel(Workspace& workspace, std::vector<T>& items) {
  ForEachRun(
      workspace, items.size(),
      [&](Range one) { const T dying = std::move(items[one.begin]); }, 1);
  items.clear();
}

// Sets `bytes` to zero. The caller may hold any lock.
void ClearInParallel(Workspace& workspace, std::span<char> bytes);

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_SHARE_OUT_H_
