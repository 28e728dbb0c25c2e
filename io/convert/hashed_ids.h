// A hash table of ids that many threads fill at once.

#ifndef WEFT_IO_CONVERT_HASHED_IDS_H_
#define WEFT_IO_CONVERT_HASHED_IDS_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"

#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/process/workspace.h"
#include "io/read/id_list.h"

namespace weft {

// Gives each id a number under size(). Which one depends on the timing.
class HashedIds {
 public:
  size_t size() const { return size_; }

  // Grows to take so many more `ids`, with so many `text_bytes`. False if it
  // has ids already, and that would leave less than `keep_free` bytes in the
  // ledger.
  absl::StatusOr<bool> MakeRoom(Workspace& workspace, size_t ids,
                                size_t text_bytes, uint64_t keep_free);

  // Writes the number of each id to `field` of its edge. Calls may overlap.
  void Number(const IdList& ids, std::span<Edge> edges, uint32_t Edge::*field);

  // Puts the ids in the order of IdLess(), after which no more can be added.
  void Sort(Workspace& workspace);

  // After Sort(): the id that has a rank, which may lie in `room`, and its
  // number.
  std::string_view IdAt(size_t rank, char (&room)[16]) const {
    return Id(slots_[rank], room);
  }
  uint32_t NumberAt(size_t rank) const { return slots_[rank].entry - 1; }

 private:
  // A thread claims a slot by setting its key. Until it has set the entry too,
  // others that look for the same key try again later.
  struct Slot {
    uint64_t key;
    uint32_t entry;  // The number plus 1.
    uint32_t text;   // Where a hashed id lies in the pages.
  };

  // An id that has no number yet.
  struct Open {
    uint32_t index;    // In its list.
    uint32_t slot;     // If it has claimed one.
    const char* text;  // Null unless it is hashed.
  };

  struct Round {
    std::vector<Open> claimed;
    std::vector<Open> waiting;
  };

  // Returns the id's number, or else adds it to one of the round's lists.
  uint32_t Find(uint64_t key, Open id, Round& round);
  void Publish(std::span<const Open> claimed, std::span<Edge> edges,
               uint32_t Edge::*field);
  size_t Home(uint64_t key) const;
  size_t After(size_t slot) const { return (slot + 1) & (slots_.size() - 1); }
  void Rehash(Workspace& workspace, Buffer<Slot> larger);
  char* TextAt(uint32_t position) const;
  std::string_view Id(const Slot& slot, char (&room)[16]) const;

  Buffer<Slot> slots_;
  int shift_ = 0;
  std::vector<Buffer<char>> pages_;
  // Held to hand out numbers, and room in the pages.
  std::unique_ptr<std::mutex> mutex_ = std::make_unique<std::mutex>();
  size_t size_ = 0;
  uint64_t text_end_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_HASHED_IDS_H_
