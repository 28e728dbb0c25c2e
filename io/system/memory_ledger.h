// The account that keeps the resident set under --memory.

#ifndef WEFT_IO_SYSTEM_MEMORY_LEDGER_H_
#define WEFT_IO_SYSTEM_MEMORY_LEDGER_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <string_view>

#include "io/status.h"
#include "io/system/page_pool.h"

namespace weft {

class MemoryLedger;

// Bytes on loan from a ledger, until this object dies.
class Reservation {
 public:
  Reservation() = default;

 private:
  friend class MemoryLedger;
  struct Repay {
    uint64_t bytes;
    void operator()(MemoryLedger* ledger) const;
  };
  std::unique_ptr<MemoryLedger, Repay> loan_{nullptr, Repay{0}};
};

// Thread-safe. It must outlive its reservations.
class MemoryLedger {
 public:
  explicit MemoryLedger(uint64_t budget) : budget_(budget) {}

  // The error names `purpose` and the budget that would have been enough.
  absl::StatusOr<Reservation> Reserve(uint64_t bytes, std::string_view purpose);
  // Fails as Reserve() would, but takes nothing.
  absl::Status Require(uint64_t bytes, std::string_view purpose) const;

  uint64_t budget() const { return budget_; }
  uint64_t used() const { return used_; }
  uint64_t available() const { return budget_ - used_; }

  // Its pages count as available. They give way to loans, so that both together
  // stay under the most that was ever on loan.
  PagePool& spare_pages() { return spare_pages_; }

 private:
  friend class Reservation;
  void MakeRoomFor(uint64_t used) const;
  absl::Status Shortage(uint64_t needed, std::string_view purpose) const;

  const uint64_t budget_;
  std::atomic<uint64_t> used_ = 0;
  std::atomic<uint64_t> most_used_ = 0;
  mutable PagePool spare_pages_;
};

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_MEMORY_LEDGER_H_
