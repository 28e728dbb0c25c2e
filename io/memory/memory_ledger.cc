#include "io/memory/memory_ledger.h"

#include <algorithm>

#include "absl/strings/match.h"

#include "io/memory/byte_size.h"

namespace weft {
namespace {

constexpr const char* kTooSmall = "a memory budget of";

}  // namespace

void Reservation::Repay::operator()(MemoryLedger* ledger) const {
  ledger->used_ -= bytes;
}

absl::StatusOr<Reservation> MemoryLedger::Reserve(uint64_t bytes,
                                                  std::string_view purpose) {
  std::unique_lock lock(mutex_);
  WEFT_RETURN_IF_ERROR(ClearRoom(bytes, purpose));
  const uint64_t used = used_ += bytes;
  if (used > most_used_) most_used_ = used;
  lock.unlock();
  TrimSparePages(used);
  Reservation reservation;
  reservation.loan_ = {this, Reservation::Repay{bytes}};
  return reservation;
}

absl::Status MemoryLedger::Require(uint64_t bytes,
                                   std::string_view purpose) const {
  const std::scoped_lock lock(mutex_);
  WEFT_RETURN_IF_ERROR(ClearRoom(bytes, purpose));
  TrimSparePages(used_ + bytes);
  return absl::OkStatus();
}

void MemoryLedger::AddCache(Cache& cache) {
  const std::scoped_lock lock(mutex_);
  caches_.push_back(&cache);
}

void MemoryLedger::RemoveCache(Cache& cache) {
  const std::scoped_lock lock(mutex_);
  std::erase(caches_, &cache);
}

uint64_t MemoryLedger::available() const {
  const std::scoped_lock lock(mutex_);
  uint64_t bytes = budget_ - used_;
  for (const Cache* cache : caches_) bytes += cache->SpareBytes();
  return bytes;
}

uint64_t MemoryLedger::Margin() const {
  return std::min(4 * kMiB, budget_ / 8);
}

void MemoryLedger::TrimSparePages(uint64_t used) const {
  const uint64_t most = std::min<uint64_t>(most_used_, budget_ - Margin());
  spare_pages_.TrimTo(most - std::min(most, used));
}

absl::Status MemoryLedger::ClearRoom(uint64_t bytes,
                                     std::string_view purpose) const {
  while (bytes + Margin() > budget_ - used_ &&
         std::ranges::any_of(caches_, &Cache::Shrink))
    spare_pages_.TrimTo(0);  // The cache's pages have just gone there.
  const uint64_t used = used_;
  if (bytes <= budget_ - used) return absl::OkStatus();
  return SpaceError("%s %s is too small for %s; it needs --memory %s",
                    kTooSmall, FormatByteSize(budget_), purpose,
                    FormatByteSize(BudgetToAdvise(used + bytes)));
}

bool IsOverBudget(const absl::Status& status) {
  return absl::IsResourceExhausted(status) &&
         absl::StrContains(status.message(), kTooSmall);
}

}  // namespace weft
