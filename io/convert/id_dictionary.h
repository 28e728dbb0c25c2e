// Gives the ids of one side numbers that serve until their ranks are known.

#ifndef WEFT_IO_CONVERT_ID_DICTIONARY_H_
#define WEFT_IO_CONVERT_ID_DICTIONARY_H_

#include <span>
#include <string_view>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

#include "io/convert/hashed_ids.h"
#include "io/convert/integer_set.h"
#include "io/read/edge_batch.h"
#include "io/store/record_file.h"

namespace weft {

using IdVisit = absl::FunctionRef<void(std::string_view id, uint32_t number)>;

// The rank of each number that a dictionary gave out. One of the two is empty.
struct IdRanks {
  // Replaces `field` of each edge.
  void Apply(std::span<Edge> edges, uint32_t Edge::*field) const;

  Buffer<uint32_t> by_number;
  IntegerSet integers;
};

// For as long as all ids are small integers, each is its own number. Otherwise
// a hash table numbers them.
class IdDictionary {
 public:
  // Makes it hash even small integers. Call it if there will be several epochs:
  // their ranks take a table
  // with a place for each number, which a few large integers would leave nearly
  // empty.
  void AlwaysHash() { hashes_ = true; }

  // Gets ready for the ids of `side` in `batches`. If it returns false, Drain()
  // it and ask again. It leaves `keep_free` bytes in the ledger, unless it is
  // empty.
  absl::StatusOr<bool> MakeRoom(Workspace& workspace,
                                std::span<const EdgeBatch> batches, Side side,
                                uint64_t keep_free);

  // Writes the number of each id to `field` of its edge. Calls may overlap.
  void Number(const IdList& ids, std::span<Edge> edges, uint32_t Edge::*field);

  // Visits the ids in the order of IdLess(), and leaves nothing.
  void Drain(Workspace& workspace, IdVisit visit);

  // In place of Drain(), if it holds all the ids of its side: writes them in
  // that order, and returns their count. It takes RankBytes().
  absl::StatusOr<uint64_t> Rank(Workspace& workspace, RecordWriter& ids,
                                IdRanks& ranks);
  uint64_t RankBytes() const { return table_.size() * sizeof(uint32_t); }

 private:
  // Once the table is sorted, each id has a position under this, in the order
  // of IdLess().
  size_t positions() const { return integers_.bound() + table_.size(); }
  template <typename Visit>
  void ForEach(Range positions, Visit visit) const;

  bool hashes_ = false;
  IntegerSet integers_;  // Empty if the table is not.
  HashedIds table_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_ID_DICTIONARY_H_
