#include "io/convert/id_dictionary.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "oneapi/tbb/parallel_sort.h"

#include "io/memory/byte_size.h"

namespace weft {
namespace {

constexpr const char* kPurpose = "the dictionary of ids";
constexpr size_t kPageBytes = 512 * kKiB;
// Positions and numbers are 32 bits wide.
constexpr size_t kMaxPages = 4 * kGiB / kPageBytes;
constexpr size_t kMaxSlots = size_t{1} << 31;
constexpr size_t kMostShortcuts = size_t{1} << 24;
constexpr size_t kPrefetchDistance = 24;

}  // namespace

absl::StatusOr<bool> IdDictionary::MakeRoom(MemoryLedger& ledger,
                                            const IdList& ids,
                                            uint64_t keep_free) {
  const size_t slots = std::bit_ceil((size_ + ids.keys().size()) * 3 / 2 + 2);
  // A text never straddles pages, which wastes under a sixteenth of each.
  const size_t pages = CeilDiv(text_end_ + ids.texts().size() * 17 / 16 +
                                   (ids.texts().empty() ? 0 : kMaxIdBytes),
                               kPageBytes);
  const bool has_integers = !ids.keys().empty() &&
                            IdList::Integer(ids.keys().back()) < kMostShortcuts;
  const size_t shortcuts = has_integers || by_integer_.size() > 0
                               ? std::min(slots, kMostShortcuts)
                               : 0;
  const uint64_t growth =
      (slots > slots_.size()
           ? slots * sizeof(Slot) + shortcuts * sizeof(uint32_t)
           : 0) +
      (std::max(pages, pages_.size()) - pages_.size()) * kPageBytes;
  if (growth == 0) return true;
  if (size_ > 0 && (slots > kMaxSlots || pages > kMaxPages ||
                    growth + keep_free > ledger.available()))
    return false;

  if (slots > slots_.size()) {
    WEFT_ASSIGN_OR_RETURN(Buffer<Slot> larger,
                          Buffer<Slot>::Allocate(ledger, slots, kPurpose));
    Rehash(std::move(larger));
    WEFT_ASSIGN_OR_RETURN(
        by_integer_, Buffer<uint32_t>::Allocate(ledger, shortcuts, kPurpose));
  }
  while (pages_.size() < pages) {
    WEFT_ASSIGN_OR_RETURN(pages_.emplace_back(),
                          Buffer<char>::Allocate(ledger, kPageBytes, kPurpose));
  }
  return true;
}

void IdDictionary::Number(const IdList& ids, std::span<Edge> edges,
                          uint32_t Edge::*field) {
  const std::span keys(ids.keys());
  const char* text = ids.texts().data();
  char room[16];
  const std::span<const uint32_t> unknown = TakeShortcuts(keys, edges, field);
  for (size_t n = 0, at = 0; n < unknown.size(); ++n) {
    if (n + kPrefetchDistance < unknown.size())
      __builtin_prefetch(&slots_[Home(keys[unknown[n + kPrefetchDistance]])]);
    const uint64_t key = keys[unknown[n]];
    const bool hashed = IdList::IsHashed(key);
    const std::string_view id =
        hashed ? IdList::TextAt(text) : std::string_view();
    const size_t text_bytes = hashed ? IdList::kLengthBytes + id.size() : 0;

    if (!hashed || !id.empty()) {  // Otherwise it is the previous id again.
      at = Home(key);
      while (slots_[at].key != 0 &&
             (slots_[at].key != key || (hashed && Id(slots_[at], room) != id)))
        at = After(at);
    }
    if (slots_[at].key == 0) {
      slots_[at] = {key, static_cast<uint32_t>(size_++),
                    hashed ? KeepText({text, text_bytes}) : 0};
    }
    edges[unknown[n]].*field = slots_[at].number;
    if (const uint32_t place = Shortcut(key); place != 0)
      by_integer_[place] = slots_[at].number + 1;
    text += text_bytes;
  }
}

void IdDictionary::Drain(
    Workspace& workspace,
    absl::FunctionRef<void(std::string_view, uint32_t)> visit) {
  Slot* const end =
      std::remove_if(slots_.begin(), slots_.end(),
                     [](const Slot& slot) { return slot.key == 0; });
  const auto less = [this](const Slot& a, const Slot& b) {
    if (IdList::IsInteger(a.key | b.key)) return a.key < b.key;
    if (IdList::IsShort(a.key) && IdList::IsShort(b.key)) {
      return std::pair(std::countl_zero(b.key) / 8, __builtin_bswap64(a.key)) <
             std::pair(std::countl_zero(a.key) / 8, __builtin_bswap64(b.key));
    }
    char room_a[16];
    char room_b[16];
    return IdLess(Id(a, room_a), Id(b, room_b));
  };
  workspace.Execute([&] { tbb::parallel_sort(slots_.begin(), end, less); });
  char room[16];
  for (const Slot& slot : std::span(slots_.begin(), end))
    visit(Id(slot, room), slot.number);
  *this = {};
}

std::span<const uint32_t> IdDictionary::TakeShortcuts(
    std::span<const uint64_t> keys, std::span<Edge> edges,
    uint32_t Edge::*field) {
  unknown_.resize(keys.size());
  if (by_integer_.size() == 0) {
    std::iota(unknown_.begin(), unknown_.end(), 0);
    return unknown_;
  }
  size_t count = 0;
  for (uint32_t i = 0; i < keys.size(); ++i) {
    if (i + kPrefetchDistance < keys.size())
      __builtin_prefetch(&by_integer_[Shortcut(keys[i + kPrefetchDistance])]);
    const uint32_t known = by_integer_[Shortcut(keys[i])];
    edges[i].*field = known - 1;
    if (known == 0) unknown_[count++] = i;
  }
  return {unknown_.data(), count};
}

size_t IdDictionary::Home(uint64_t key) const {
  constexpr uint64_t kOdd = 0x9E3779B97F4A7C15;
  key *= kOdd;
  return (key ^ key >> 32) * kOdd >> shift_;
}

void IdDictionary::Rehash(Buffer<Slot> larger) {
  const Buffer<Slot> old = std::exchange(slots_, std::move(larger));
  shift_ = std::countl_zero(slots_.size()) + 1;
  for (const Slot& slot : old) {
    if (slot.key == 0) continue;
    size_t at = Home(slot.key);
    while (slots_[at].key != 0) at = After(at);
    slots_[at] = slot;
  }
}

uint32_t IdDictionary::KeepText(std::string_view text) {
  if (text_end_ % kPageBytes + text.size() > kPageBytes)
    text_end_ = RoundUp(text_end_, kPageBytes);
  text.copy(&pages_[text_end_ / kPageBytes][text_end_ % kPageBytes],
            text.size());
  return std::exchange(text_end_, text_end_ + text.size());
}

std::string_view IdDictionary::Id(const Slot& slot, char (&room)[16]) const {
  if (!IdList::IsHashed(slot.key)) return IdList::Spell(slot.key, room);
  return IdList::TextAt(
      &pages_[slot.text / kPageBytes][slot.text % kPageBytes]);
}

}  // namespace weft
