// Numbers the ids of one side in the order in which they first appear.

#ifndef WEFT_IO_CONVERT_ID_DICTIONARY_H_
#define WEFT_IO_CONVERT_ID_DICTIONARY_H_

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/process/workspace.h"
#include "io/read/id_list.h"
#include "io/store/layout.h"

namespace weft {

// A hash table with linear probing. Not thread-safe.
class IdDictionary {
 public:
  size_t size() const { return size_; }

  // Grows so that all of `ids` could be new. False if that would leave less
  // than `keep_free` bytes in the ledger.
  absl::StatusOr<bool> MakeRoom(MemoryLedger& ledger, const IdList& ids,
                                uint64_t keep_free);

  // Writes the number of each id to `field` of its edge. Needs MakeRoom()
  // first.
  void Number(const IdList& ids, std::span<Edge> edges, uint32_t Edge::*field);

  // Calls `visit(id, number)` in the order of IdLess(), and leaves nothing.
  void Drain(Workspace& workspace,
             absl::FunctionRef<void(std::string_view, uint32_t)> visit);

 private:
  struct Slot {
    uint64_t key;
    uint32_t number;
    uint32_t text;  // Where a hashed id lies in the pages.
  };

  // The place of `key` in `by_integer_`, or 0 if it has none.
  uint32_t Shortcut(uint64_t key) const {
    const uint64_t integer = IdList::Integer(key);
    return integer < by_integer_.size() ? integer : 0;
  }
  // Numbers what `by_integer_` knows, and returns the positions of the other
  // ids.
  std::span<const uint32_t> TakeShortcuts(std::span<const uint64_t> keys,
                                          std::span<Edge> edges,
                                          uint32_t Edge::*field);
  size_t Home(uint64_t key) const;
  size_t After(size_t slot) const { return (slot + 1) & (slots_.size() - 1); }
  void Rehash(Buffer<Slot> larger);
  uint32_t KeepText(std::string_view text);
  std::string_view Id(const Slot& slot, char (&room)[16]) const;

  Buffer<Slot> slots_;
  // For each small integer id, its number plus 1, or 0 if it was not looked up
  // yet. This is smaller than `slots_`, so it stays in the cache.
  Buffer<uint32_t> by_integer_;
  std::vector<uint32_t> unknown_;
  int shift_ = 0;
  size_t size_ = 0;
  std::vector<Buffer<char>> pages_;
  uint64_t text_end_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_ID_DICTIONARY_H_
