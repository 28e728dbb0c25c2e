#include "io/read/formats/vertex_names.h"

#include "io/memory/byte_size.h"
#include "io/store/checksum.h"

namespace weft {

absl::Status GrowingReservation::Add(MemoryLedger& ledger, uint64_t bytes) {
  if ((unreserved_ += bytes) < kMiB) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(
      held_.emplace_back(),
      ledger.Reserve(std::exchange(unreserved_, 0),
                     "the names of the vertices read so far"));
  return absl::OkStatus();
}

absl::Status VertexNames::Add(MemoryLedger& ledger, uint64_t number,
                              std::string name) {
  // Two copies, and their slots while both tables grow.
  WEFT_RETURN_IF_ERROR(memory_.Add(ledger, 2 * name.size() + 256));
  while (!taken_.insert(name).second)
    name = absl::StrFormat("%s (%d)", name, number);
  names_[number] = std::move(name);
  return absl::OkStatus();
}

std::string_view VertexNames::Of(uint64_t number, std::string& room) const {
  if (const auto found = names_.find(number); found != names_.end())
    return found->second;
  for (room = std::to_string(number); taken_.contains(room);)
    room = absl::StrFormat("%s (%d)", room, number);
  return room;
}

absl::Status NameList::Add(MemoryLedger& ledger, std::string name) {
  // Its view, and its hash while the set grows.
  WEFT_RETURN_IF_ERROR(memory_.Add(ledger, name.size() + 48));
  while (!hashes_.insert(Checksum(name)).second)
    name = absl::StrFormat("%s (%d)", name, size() + 1);
  if (blocks_.empty() ||
      blocks_.back().size() + name.size() > blocks_.back().capacity())
    blocks_.emplace_back().reserve(std::max<size_t>(name.size(), 64 * kKiB));
  std::vector<char>& block = blocks_.back();
  block.insert(block.end(), name.begin(), name.end());
  names_.emplace_back(block.data() + block.size() - name.size(), name.size());
  return absl::OkStatus();
}

}  // namespace weft
