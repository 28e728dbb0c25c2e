// Bytes of unknown length, of which memory keeps what it has room for and
// scratch space the rest.

#ifndef WEFT_ENGINE_TALL_SPOOL_H_
#define WEFT_ENGINE_TALL_SPOOL_H_

#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "engine/engine.h"
#include "io/memory/buffer.h"

namespace weft {

// Append() all the bytes, and then read them, from any threads.
class Spool {
 public:
  // `expected_bytes` need only be of the right order.
  static std::shared_ptr<Spool> Create(Engine& engine, uint64_t expected_bytes);

  uint64_t size() const { return size_; }
  bool is_resident() const { return absent_ == 0; }

  // Returns where the bytes are.
  absl::StatusOr<Range> Append(std::string_view bytes);

  // The same in two steps. Calls of Write() may overlap.
  absl::StatusOr<Range> Extend(size_t bytes);
  absl::Status Write(uint64_t offset, std::string_view bytes) const;

  // Returns the bytes in place if it can, or else copies them to `room`. In
  // place, PackedWords::kSlack more are readable.
  absl::StatusOr<const char*> Borrow(Range bytes, char* room) const;
  // Asks the disk for the bytes that are not in memory.
  void WillRead(Range bytes) const;

  // These two move bytes into memory, as far as the engine has room, and out of
  // it, until it has room for `wanted` bytes. None may be borrowed.
  absl::Status Load();
  absl::Status SpillFor(uint64_t wanted);

 private:
  struct Segment {
    Buffer<char> memory;
    bool is_in_file = false;
  };

  Spool(Engine& engine, size_t segment_bytes)
      : engine_(engine), segment_bytes_(segment_bytes) {}

  Range BytesOf(size_t segment) const {
    return Slice(segment * segment_bytes_, segment_bytes_, size_);
  }
  // Gives a segment memory, if there is room.
  absl::StatusOr<bool> TryToHold(Segment& segment);
  absl::Status OpenFile();

  Engine& engine_;
  const size_t segment_bytes_;
  std::vector<Segment> segments_;
  size_t absent_ = 0;  // The segments that have no memory.
  uint64_t size_ = 0;
  File file_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_SPOOL_H_
