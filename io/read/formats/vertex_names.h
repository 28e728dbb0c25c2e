// Ids for the formats whose edges refer to vertices by number.

#ifndef WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_
#define WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_

#include <array>
#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"

#include "io/system/memory_ledger.h"

namespace weft {

using Digits = std::array<char, 20>;

inline std::string_view Spell(uint64_t number, Digits& digits) {
  return {digits.begin(),
          std::to_chars(digits.begin(), digits.end(), number).ptr};
}

// A vertex without a name goes by its number. Only the names take memory,
// whatever size a header claims.
class VertexNames {
 public:
  // A name that is taken gets the number appended, so that two vertices stay
  // two.
  absl::Status Add(MemoryLedger& ledger, uint64_t number, std::string name);

  size_t size() const { return names_.size(); }
  std::string_view Of(uint64_t number, Digits& digits) const {
    const auto found = names_.find(number);
    return found == names_.end() ? Spell(number, digits) : found->second;
  }

 private:
  absl::flat_hash_map<uint64_t, std::string> names_;
  absl::flat_hash_set<std::string> taken_;
  std::vector<Reservation> memory_;
  uint64_t unreserved_bytes_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_VERTEX_NAMES_H_
