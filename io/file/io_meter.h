// Counts the bytes that a job moves to and from files.

#ifndef WEFT_IO_FILE_IO_METER_H_
#define WEFT_IO_FILE_IO_METER_H_

#include <atomic>
#include <cstdint>
#include <memory>

namespace weft {

// A mapping counts as one read of all its bytes, so no count depends on the
// page cache.
struct IoMeter {
  uint64_t moved_bytes() const { return read_bytes + written_bytes; }

  std::atomic<uint64_t> read_bytes = 0;
  std::atomic<uint64_t> written_bytes = 0;
  std::atomic<uint64_t> calls = 0;
};

// Where a File counts what the calling thread moves. It may be null.
std::shared_ptr<IoMeter>& MeterOfThread();

}  // namespace weft

#endif  // WEFT_IO_FILE_IO_METER_H_
