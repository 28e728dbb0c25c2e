// The structs of Apache Arrow's C data and C stream interfaces. Their layout is
// fixed by Arrow's specification, and every producer shares it.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_ARROW_ABI_H_
#define WEFT_TOOLS_PYTHON_NATIVE_ARROW_ABI_H_

#include <cstdint>
#include <utility>

namespace weft {

struct ArrowSchema {
  const char* format;
  const char* name;
  const char* metadata;
  int64_t flags;
  int64_t n_children;
  ArrowSchema** children;
  ArrowSchema* dictionary;
  void (*release)(ArrowSchema*);
  void* private_data;
};

struct ArrowArray {
  int64_t length;
  int64_t null_count;
  int64_t offset;
  int64_t n_buffers;
  int64_t n_children;
  const void** buffers;
  ArrowArray** children;
  ArrowArray* dictionary;
  void (*release)(ArrowArray*);
  void* private_data;
};

struct ArrowArrayStream {
  int (*get_schema)(ArrowArrayStream*, ArrowSchema*);
  int (*get_next)(ArrowArrayStream*, ArrowArray*);
  const char* (*get_last_error)(ArrowArrayStream*);
  void (*release)(ArrowArrayStream*);
  void* private_data;
};

// Releases one of those when it dies.
template <typename Struct>
class ArrowOwner {
 public:
  ArrowOwner() = default;
  ArrowOwner(const ArrowOwner&) = delete;
  ArrowOwner& operator=(const ArrowOwner&) = delete;
  ~ArrowOwner() {
    if (held_.release != nullptr) held_.release(&held_);
  }

  // Only while it holds nothing.
  void Adopt(Struct& given) { held_ = std::exchange(given, {}); }

  Struct* get() { return &held_; }
  Struct* operator->() { return &held_; }
  const Struct& operator*() const { return held_; }

 private:
  Struct held_ = {};
};

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_ARROW_ABI_H_
