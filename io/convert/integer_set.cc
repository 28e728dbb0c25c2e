#include "io/convert/integer_set.h"

#include <algorithm>
#include <atomic>
#include <bit>

#include "io/status.h"

namespace weft {
namespace {

constexpr size_t kIntegersAhead = 32;

// Without -mpopcnt, std::popcount is a call.
uint32_t CountBits(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return ((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
}

}  // namespace

absl::Status IntegerSet::GrowTo(MemoryLedger& ledger, uint64_t bound) {
  WEFT_ASSIGN_OR_RETURN(
      auto larger, Buffer<Word>::Allocate(ledger, CeilDiv(bound, kWordBits),
                                          "the dictionary of ids"));
  std::ranges::copy(words_, larger.begin());
  words_ = std::move(larger);
  return absl::OkStatus();
}

void IntegerSet::Add(std::span<const Edge> edges, uint32_t Edge::*field) {
  Word* const words = words_.data();
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kIntegersAhead < edges.size())
      __builtin_prefetch(&words[edges[i + kIntegersAhead].*field / kWordBits]);
    const uint32_t integer = edges[i].*field;
    const std::atomic_ref bits(words[integer / kWordBits].bits);
    const uint32_t bit = 1U << integer % kWordBits;
    if ((bits.load(std::memory_order_relaxed) & bit) == 0)
      bits.fetch_or(bit, std::memory_order_relaxed);
  }
}

uint64_t IntegerSet::Count() {
  uint32_t count = 0;
  for (Word& word : words_)
    word.before = std::exchange(count, count + CountBits(word.bits));
  return count;
}

void IntegerSet::Rank(std::span<Edge> edges, uint32_t Edge::*field) const {
  const Word* const words = words_.data();
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kIntegersAhead < edges.size())
      __builtin_prefetch(&words[edges[i + kIntegersAhead].*field / kWordBits]);
    uint32_t& integer = edges[i].*field;
    const Word word = words[integer / kWordBits];
    integer =
        word.before + CountBits(word.bits & ((1U << integer % kWordBits) - 1));
  }
}

}  // namespace weft
