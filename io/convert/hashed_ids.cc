#include "io/convert/hashed_ids.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <thread>

#include "io/memory/byte_size.h"
#include "io/parallel/share_out.h"
#include "io/status.h"
#include "io/store/layout.h"

namespace weft {
namespace {

constexpr const char* kDictionary = "the dictionary of ids";
constexpr size_t kPageBytes = 512 * kKiB;
// Positions and numbers are 32 bits wide.
constexpr size_t kMaxPages = 4 * kGiB / kPageBytes;
constexpr size_t kMaxSlots = size_t{1} << 31;
constexpr size_t kPrefetchDistance = 24;

size_t BytesOfText(const char* text) {
  return text == nullptr ? 0
                         : IdList::kLengthBytes + IdList::TextAt(text).size();
}

}  // namespace

absl::StatusOr<bool> HashedIds::MakeRoom(Workspace& workspace, size_t ids,
                                         size_t text_bytes,
                                         uint64_t keep_free) {
  MemoryLedger& ledger = workspace.ledger();
  const size_t slots = std::bit_ceil((size_ + ids) * 3 / 2 + 2);
  // A text never straddles pages, which wastes under a sixteenth of each.
  const size_t pages = CeilDiv(
      text_end_ + text_bytes * 17 / 16 + (text_bytes == 0 ? 0 : kMaxIdBytes),
      kPageBytes);
  const uint64_t growth =
      (slots > slots_.size() ? slots * sizeof(Slot) : 0) +
      (std::max(pages, pages_.size()) - pages_.size()) * kPageBytes;
  if (growth == 0) return true;
  if (size_ > 0 && (slots > kMaxSlots || pages > kMaxPages ||
                    growth + keep_free > ledger.available()))
    return false;

  if (slots > slots_.size()) {
    WEFT_ASSIGN_OR_RETURN(Buffer<Slot> larger,
                          Buffer<Slot>::Allocate(ledger, slots, kDictionary));
    Rehash(workspace, std::move(larger));
  }
  while (pages_.size() < pages) {
    WEFT_ASSIGN_OR_RETURN(
        pages_.emplace_back(),
        Buffer<char>::Allocate(ledger, kPageBytes, kDictionary));
  }
  return true;
}

inline uint32_t HashedIds::Find(uint64_t key, Open id, Round& round) {
  for (size_t at = Home(key);; at = After(at)) {
    Slot& slot = slots_[at];
    const std::atomic_ref held(slot.key);
    uint64_t seen = held.load(std::memory_order_relaxed);
    if (seen == 0 &&
        held.compare_exchange_strong(seen, key, std::memory_order_relaxed)) {
      id.slot = at;
      round.claimed.push_back(id);
      return 0;
    }
    if (seen != key) continue;
    const uint32_t entry =
        std::atomic_ref(slot.entry).load(std::memory_order_acquire);
    if (entry == 0) {
      round.waiting.push_back(id);
      return 0;
    }
    if (id.text == nullptr ||
        IdList::TextAt(TextAt(slot.text)) == IdList::TextAt(id.text))
      return entry - 1;
  }
}

void HashedIds::Number(const IdList& ids, std::span<Edge> edges,
                       uint32_t Edge::*field) {
  // A short stretch has few ids that wait.
  constexpr size_t kStretch = 1024;
  const std::span keys(ids.keys());
  const char* next_text = ids.texts().data();
  const char* text = nullptr;
  Round round;
  for (size_t first = 0; first < keys.size(); first += kStretch) {
    for (uint32_t i = first, end = Slice(first, kStretch, keys.size()).end;
         i < end; ++i) {
      if (i + kPrefetchDistance < keys.size())
        __builtin_prefetch(&slots_[Home(keys[i + kPrefetchDistance])]);
      const bool is_hashed = IdList::IsHashed(keys[i]);
      if (is_hashed) {
        if (!IdList::TextAt(next_text).empty()) text = next_text;
        next_text += BytesOfText(next_text);
      }
      edges[i].*field = Find(
          keys[i], {.index = i, .text = is_hashed ? text : nullptr}, round);
    }
    while (!round.claimed.empty() || !round.waiting.empty()) {
      if (round.claimed.empty()) std::this_thread::yield();
      Publish(round.claimed, edges, field);
      round.claimed.clear();
      for (const Open id : std::exchange(round.waiting, {}))
        edges[id.index].*field = Find(keys[id.index], id, round);
    }
  }
}

void HashedIds::Publish(std::span<const Open> claimed, std::span<Edge> edges,
                        uint32_t Edge::*field) {
  // Returns where a text begins, and moves `end` past it.
  const auto place = [](uint64_t& end, size_t bytes) {
    if (end % kPageBytes + bytes > kPageBytes) end = RoundUp(end, kPageBytes);
    return std::exchange(end, end + bytes);
  };
  std::unique_lock lock(*mutex_);
  uint32_t number = std::exchange(size_, size_ + claimed.size());
  uint64_t text_end = text_end_;
  for (const Open id : claimed) place(text_end_, BytesOfText(id.text));
  lock.unlock();

  for (const Open id : claimed) {
    Slot& slot = slots_[id.slot];
    if (const size_t bytes = BytesOfText(id.text); bytes > 0)
      std::copy_n(id.text, bytes, TextAt(slot.text = place(text_end, bytes)));
    edges[id.index].*field = number++;
    std::atomic_ref(slot.entry).store(number, std::memory_order_release);
  }
}

void HashedIds::Sort(Workspace& workspace) {
  for (Slot* end = slots_.begin(); const Slot slot : slots_) {
    *end = slot;
    end += slot.key != 0 ? 1 : 0;
  }
  SortInParallel(workspace, slots_.first(size_),
                 [this](const Slot& a, const Slot& b) {
                   if (IdList::IsInteger(a.key | b.key)) return a.key < b.key;
                   if (IdList::IsShort(a.key) && IdList::IsShort(b.key)) {
                     return std::pair(std::countl_zero(b.key) / 8,
                                      __builtin_bswap64(a.key)) <
                            std::pair(std::countl_zero(a.key) / 8,
                                      __builtin_bswap64(b.key));
                   }
                   char room_a[16];
                   char room_b[16];
                   return IdLess(Id(a, room_a), Id(b, room_b));
                 });
}

size_t HashedIds::Home(uint64_t key) const {
  constexpr uint64_t kOdd = 0x9E3779B97F4A7C15;
  key *= kOdd;
  return (key ^ key >> 32) * kOdd >> shift_;
}

void HashedIds::Rehash(Workspace& workspace, Buffer<Slot> larger) {
  const Buffer<Slot> old = std::exchange(slots_, std::move(larger));
  shift_ = std::countl_zero(slots_.size()) + 1;
  ForEachIndex(workspace, old.size(), [&](size_t i) {
    if (old[i].key == 0) return;
    size_t at = Home(old[i].key);
    for (uint64_t empty = 0;
         !std::atomic_ref(slots_[at].key)
              .compare_exchange_strong(empty, old[i].key,
                                       std::memory_order_relaxed);
         empty = 0)
      at = After(at);
    slots_[at].entry = old[i].entry;
    slots_[at].text = old[i].text;
  });
}

char* HashedIds::TextAt(uint32_t position) const {
  return &pages_[position / kPageBytes][position % kPageBytes];
}

std::string_view HashedIds::Id(const Slot& slot, char (&room)[16]) const {
  return IdList::IsHashed(slot.key) ? IdList::TextAt(TextAt(slot.text))
                                    : IdList::Spell(slot.key, room);
}

}  // namespace weft
