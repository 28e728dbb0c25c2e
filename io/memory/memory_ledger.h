// The account that keeps the resident set under --memory.

#ifndef WEFT_IO_MEMORY_MEMORY_LEDGER_H_
#define WEFT_IO_MEMORY_MEMORY_LEDGER_H_

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "io/memory/page_pool.h"
#include "io/status.h"

namespace weft {

class MemoryLedger;

// Bytes on loan from a ledger, until this object dies.
class Reservation {
 public:
  Reservation() = default;

  uint64_t bytes() const { return loan_ ? loan_.get_deleter().bytes : 0; }

 private:
  friend class MemoryLedger;
  struct Repay {
    uint64_t bytes;
    void operator()(MemoryLedger* ledger) const;
  };
  std::unique_ptr<MemoryLedger, Repay> loan_{nullptr, Repay{0}};
};

// Holds loans that only save time, and repays them when the ledger runs short.
// Any thread may make these calls.
class Cache {
 public:
  // How much it could repay now.
  virtual uint64_t SpareBytes() const = 0;
  // Repays some of that, or returns false if there is none.
  virtual bool Shrink() = 0;

 protected:
  ~Cache() = default;
};

// Thread-safe. It must outlive its reservations.
class MemoryLedger {
 public:
  // `budget_for` gives the budget under which the job could have so many bytes
  // on loan, where that is not the same.
  explicit MemoryLedger(
      uint64_t budget,
      std::function<uint64_t(uint64_t)> budget_for = std::identity())
      : budget_(budget), budget_for_(std::move(budget_for)) {}

  // The error names `purpose` and the budget that would have been enough.
  absl::StatusOr<Reservation> Reserve(uint64_t bytes, std::string_view purpose);
  // Fails as Reserve() would, and clears as much room, but makes no loan.
  absl::Status Require(uint64_t bytes, std::string_view purpose) const;

  // Says that a later step may need `bytes` beside the present loans.
  void MayNeed(uint64_t bytes) {
    foreseen_ = std::max<uint64_t>(foreseen_, used_ + bytes);
  }
  // A budget that is enough for loans of `bytes`, and for those later steps.
  uint64_t BudgetToAdvise(uint64_t bytes) const {
    return budget_for_(std::max<uint64_t>(bytes, foreseen_));
  }

  // A cache must be removed before it dies.
  void AddCache(Cache& cache);
  void RemoveCache(Cache& cache);

  uint64_t budget() const { return budget_; }
  uint64_t used() const { return used_; }
  // What the caches could repay is available too.
  uint64_t available() const;

  // Its pages count as available. They give way to loans, so that both together
  // stay under the most that was ever on loan.
  PagePool& spare_pages() { return spare_pages_; }

  // How spare pages are set to zero before they are used again.
  std::function<void(std::span<char>)> clear_pages = [](std::span<char> bytes) {
    std::ranges::fill(bytes, 0);
  };

 private:
  friend class Reservation;
  // Left by caches and spare pages, for the small allocations that the ledger
  // does not see.
  uint64_t Margin() const;
  void TrimSparePages(uint64_t used) const;
  // The caller holds `mutex_`.
  absl::Status ClearRoom(uint64_t bytes, std::string_view purpose) const;

  const uint64_t budget_;
  const std::function<uint64_t(uint64_t)> budget_for_;
  std::atomic<uint64_t> foreseen_ = 0;
  std::atomic<uint64_t> used_ = 0;
  std::atomic<uint64_t> most_used_ = 0;
  mutable PagePool spare_pages_;
  mutable std::mutex mutex_;  // Held to make a loan, but not to repay one.
  std::vector<Cache*> caches_;
};

// Whether a ledger gave this error, and not a full disk.
bool IsOverBudget(const absl::Status& status);

}  // namespace weft

#endif  // WEFT_IO_MEMORY_MEMORY_LEDGER_H_
