// Parallel work on the rows of tall matrices, a chunk at a time.

#ifndef WEFT_ENGINE_TALL_CHUNKS_H_
#define WEFT_ENGINE_TALL_CHUNKS_H_

#include <cstddef>
#include <functional>

#include "engine/engine.h"

namespace weft {

// `room` is the chunk's own scratch memory, aligned to 64 bytes.
using ChunkStep = std::function<absl::Status(Range rows, char* room)>;

// Runs `work` on many chunks at a time, then `finish` on each in order; either
// may be empty. Chunks are the same for any number of threads, and so are sums
// that `finish` takes.
absl::Status ForEachChunk(Engine& engine, Range rows, size_t room_bytes,
                          const ChunkStep& work,
                          const ChunkStep& finish = nullptr);

// The same for runs of any length, which are told their slot. No other run in
// flight has the same.
class RowRuns {
 public:
  using Step = std::function<absl::Status(size_t slot, Range rows, char* room)>;

  RowRuns(Engine& engine, Range rows, size_t length, size_t room_bytes);

  size_t slots() const { return slots_; }
  absl::Status ForEach(const Step& work, const Step& finish) const;
  absl::Status Visit(bool in_order, const Step& step) const {
    return in_order ? ForEach(nullptr, step) : ForEach(step, nullptr);
  }

 private:
  Workspace& workspace_;
  const Range rows_;
  const size_t length_;
  const size_t room_bytes_;
  const size_t slots_;
};

// Divides a chunk's room among its arrays.
class RoomLayout {
 public:
  // Returns the offset of a new array.
  size_t Add(size_t bytes) {
    return std::exchange(bytes_,
                         bytes_ + RoundUp(bytes, kAlignment) + kAlignment);
  }
  size_t bytes() const { return bytes_; }

 private:
  // Also how far a kernel may read past an array.
  static constexpr size_t kAlignment = 64;

  size_t bytes_ = 0;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_CHUNKS_H_
