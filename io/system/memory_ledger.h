// The account that keeps the resident set under --memory.

#ifndef WEFT_IO_SYSTEM_MEMORY_LEDGER_H_
#define WEFT_IO_SYSTEM_MEMORY_LEDGER_H_

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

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

// Holds memory that only saves time, and gives it up when the ledger runs
// short.
class Cache {
 public:
  // Repays a loan, or returns false if none can be spared now. Any thread may
  // call it.
  virtual bool Shrink() = 0;

 protected:
  ~Cache() = default;
};

// Thread-safe. It must outlive its reservations.
class MemoryLedger {
 public:
  explicit MemoryLedger(uint64_t budget) : budget_(budget) {}

  // The error names `purpose` and the budget that would have been enough.
  absl::StatusOr<Reservation> Reserve(uint64_t bytes, std::string_view purpose);
  // Fails as Reserve() would, but takes nothing.
  absl::Status Require(uint64_t bytes, std::string_view purpose) const;

  // Shrinks caches until `bytes` are available, and returns whether they are.
  // The two calls above begin with this.
  bool MakeRoomFor(uint64_t bytes) const;

  // A cache must be removed before it dies.
  void AddCache(Cache& cache);
  void RemoveCache(Cache& cache);

  uint64_t budget() const { return budget_; }
  uint64_t used() const { return used_; }
  uint64_t available() const { return budget_ - used_; }

  // Its pages count as available. They give way to loans, so that both together
  // stay under the most that was ever on loan.
  PagePool& spare_pages() { return spare_pages_; }

 private:
  friend class Reservation;
  void TrimSparePages(uint64_t used) const;
  absl::Status Shortage(uint64_t needed, std::string_view purpose) const;

  const uint64_t budget_;
  std::atomic<uint64_t> used_ = 0;
  std::atomic<uint64_t> most_used_ = 0;
  mutable PagePool spare_pages_;
  mutable std::mutex caches_mutex_;
  std::vector<Cache*> caches_;
};

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_MEMORY_LEDGER_H_
