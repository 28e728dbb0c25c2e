#include "io/read/formats/vertex_names.h"

#include "io/system/byte_size.h"

namespace weft {

absl::Status VertexNames::Add(MemoryLedger& ledger, uint64_t number,
                              std::string name) {
  // Two copies, and their slots while both tables grow.
  unreserved_bytes_ += 2 * name.size() + 256;
  if (unreserved_bytes_ >= kMiB) {
    WEFT_ASSIGN_OR_RETURN(
        memory_.emplace_back(),
        ledger.Reserve(std::exchange(unreserved_bytes_, 0),
                       "the names of the vertices read so far"));
  }
  while (!taken_.insert(name).second)
    name = absl::StrFormat("%s (%d)", name, number);
  names_[number] = std::move(name);
  return absl::OkStatus();
}

}  // namespace weft
