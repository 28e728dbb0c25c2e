// Ids for the formats whose edges refer to vertices by number.

#ifndef WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_
#define WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_

#include <array>
#include <charconv>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

#include "io/memory/memory_ledger.h"

namespace weft {

using Digits = std::array<char, 20>;

inline std::string_view Spell(uint64_t number, Digits& digits) {
  return {digits.begin(),
          std::to_chars(digits.begin(), digits.end(), number).ptr};
}

// Memory for names, which is drawn from the ledger as they come.
class GrowingReservation {
 public:
  absl::Status Add(MemoryLedger& ledger, uint64_t bytes);

 private:
  std::vector<Reservation> held_;
  uint64_t unreserved_ = 0;
};

// A vertex without a name goes by its number. Only the names take memory,
// whatever size a header claims.
class VertexNames {
 public:
  // A name that is taken gets the number appended, so that two vertices stay
  // two.
  absl::Status Add(MemoryLedger& ledger, uint64_t number, std::string name);

  // The result may lie in `room`.
  std::string_view Of(uint64_t number, std::string& room) const;

 private:
  absl::flat_hash_map<uint64_t, std::string> names_;
  absl::flat_hash_set<std::string> taken_;
  GrowingReservation memory_;
};

// The names of a matrix's rows or columns, in order. If it is empty, they go by
// their numbers.
class NameList {
 public:
  // A name that is taken gets its number from 1 appended.
  absl::Status Add(MemoryLedger& ledger, std::string name);

  size_t size() const { return names_.size(); }
  const std::deque<std::string_view>& names() const { return names_; }
  // `number` counts from `first`.
  std::string_view Of(uint64_t number, uint64_t first, Digits& digits) const {
    return names_.empty() ? Spell(number, digits) : names_[number - first];
  }

 private:
  std::deque<std::vector<char>> blocks_;
  std::deque<std::string_view> names_;
  absl::flat_hash_set<uint64_t> hashes_;
  GrowingReservation memory_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_
