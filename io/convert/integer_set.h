// Ranks ids that are small integers, without a hash table or a sort.

#ifndef WEFT_IO_CONVERT_INTEGER_SET_H_
#define WEFT_IO_CONVERT_INTEGER_SET_H_

#include <cstdint>
#include <span>

#include "absl/status/status.h"

#include "io/graph.h"
#include "io/memory/buffer.h"

namespace weft {

// A bit for each integer under a bound. Add() them all, Count(), and then ask
// for their ranks.
class IntegerSet {
 public:
  uint64_t bound() const { return words_.size() * kWordBits; }
  absl::Status GrowTo(MemoryLedger& ledger, uint64_t bound);

  // Adds `field` of each edge. Calls may overlap.
  void Add(std::span<const Edge> edges, uint32_t Edge::*field);

  // Returns how many integers there are.
  uint64_t Count();

  // Replaces `field` of each edge with the number of smaller integers.
  void Rank(std::span<Edge> edges, uint32_t Edge::*field) const;

  bool Has(uint32_t integer) const {
    return (words_[integer / kWordBits].bits >> integer % kWordBits & 1) != 0;
  }

 private:
  static constexpr uint32_t kWordBits = 32;

  struct Word {
    uint32_t bits;
    uint32_t before;  // The integers in all earlier words.
  };

  Buffer<Word> words_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_INTEGER_SET_H_
