#include "io/system/memory_ledger.h"

#include <algorithm>

#include "io/system/byte_size.h"

namespace weft {

void Reservation::Repay::operator()(MemoryLedger* ledger) const {
  ledger->used_ -= bytes;
}

absl::StatusOr<Reservation> MemoryLedger::Reserve(uint64_t bytes,
                                                  std::string_view purpose) {
  MakeRoomFor(bytes);
  uint64_t used = used_;
  do {
    if (bytes > budget_ - used) return Shortage(used + bytes, purpose);
  } while (!used_.compare_exchange_weak(used, used + bytes));
  if (used + bytes > most_used_) most_used_ = used + bytes;
  TrimSparePages(used + bytes);
  Reservation reservation;
  reservation.loan_ = {this, Reservation::Repay{bytes}};
  return reservation;
}

absl::Status MemoryLedger::Require(uint64_t bytes,
                                   std::string_view purpose) const {
  if (!MakeRoomFor(bytes)) return Shortage(used_ + bytes, purpose);
  TrimSparePages(used_ + bytes);
  return absl::OkStatus();
}

bool MemoryLedger::MakeRoomFor(uint64_t bytes) const {
  if (bytes <= available()) return true;
  const std::scoped_lock lock(caches_mutex_);
  while (bytes > available()) {
    if (std::ranges::none_of(caches_, &Cache::Shrink)) return false;
  }
  return true;
}

void MemoryLedger::AddCache(Cache& cache) {
  const std::scoped_lock lock(caches_mutex_);
  caches_.push_back(&cache);
}

void MemoryLedger::RemoveCache(Cache& cache) {
  const std::scoped_lock lock(caches_mutex_);
  std::erase(caches_, &cache);
}

void MemoryLedger::TrimSparePages(uint64_t used) const {
  // Left for the small allocations that the ledger does not see.
  const uint64_t margin = std::min(4 * kMiB, budget_ / 8);
  const uint64_t most = std::min<uint64_t>(most_used_, budget_ - margin);
  spare_pages_.TrimTo(most - std::min(most, used));
}

absl::Status MemoryLedger::Shortage(uint64_t needed,
                                    std::string_view purpose) const {
  return SpaceError(
      "a memory budget of %s is too small for %s; it needs --memory %s",
      FormatByteSize(budget_), purpose, FormatByteSize(needed));
}

}  // namespace weft
