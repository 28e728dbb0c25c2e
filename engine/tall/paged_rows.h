// The rows of a tall array, a few at a time in the order of the store's ids.

#ifndef WEFT_ENGINE_TALL_PAGED_ROWS_H_
#define WEFT_ENGINE_TALL_PAGED_ROWS_H_

#include <cstdint>

#include "engine/tall/tall.h"
#include "io/memory/paged_array.h"

namespace weft {

// An array that is in memory is used in place. One in scratch space is copied
// to a PagedArray, or each row would be a small read or write. Rows are whole
// 32-bit words. The array must outlive this.
class PagedRows {
 public:
  static absl::StatusOr<PagedRows> ForReading(Engine& engine,
                                              const TallBytes& array);
  // The array must be all zeros. Finish() must come last.
  static absl::StatusOr<PagedRows> ForWriting(Engine& engine, TallBytes& array);

  // Unless it is paged, calls of Read() may overlap.
  bool is_paged() const { return words_.is_paged(); }

  absl::Status Read(Range rows, void* out);
  absl::Status Write(Range rows, const void* in);
  absl::Status Finish(Engine& engine);

 private:
  explicit PagedRows(const TallBytes& array) : array_(&array) {}

  absl::Status Allocate(Engine& engine);
  Range WordsOf(Range rows) const;

  const TallBytes* array_;
  TallBytes* target_ = nullptr;
  PagedArray<uint32_t> words_;  // Empty if the array is used in place.
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_PAGED_ROWS_H_
