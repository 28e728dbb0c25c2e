// A store that new edges are added to. Its ids are in order already, and so are
// its edges, so they need not be spelled, hashed or sorted again.

#ifndef WEFT_IO_CONVERT_BASE_STORE_H_
#define WEFT_IO_CONVERT_BASE_STORE_H_

#include <cstdint>
#include <vector>

#include "io/convert/column_places.h"
#include "io/convert/edge_numbering.h"
#include "io/convert/edge_sorter.h"
#include "io/store/sorted_blocks.h"

namespace weft {

// The edges of a stored row are in the order of the store's column numbers, not
// of the ids' ranks. So the new edges are sorted by their columns' places.
//
// Note() each batch of new edges, Sort() them, take the Edges(), and then the
// Places(). Not thread-safe.
class BaseStore {
 public:
  // Whether the tables for `store` leave enough memory for the other work.
  static bool Fits(const Store& store, const MemoryLedger& ledger);

  // Both must outlive this.
  BaseStore(Workspace& workspace, const Store& store)
      : workspace_(workspace), store_(store) {}

  void Note(const EdgeBatch& batch);

  // `numbering` has ranked the ids of the store and of the new edges, and
  // `graph` has their counts. If the store's order is of no use, its edges are
  // sorted too.
  absl::Status Sort(EdgeNumbering& numbering, const Manifest& graph);

  // All edges, with the row's rank and the column's place.
  absl::StatusOr<SortedEdges> Edges();

  // The places of the new graph's `columns`, in a third of the free memory. It
  // frees what the edges took.
  absl::StatusOr<ColumnPlaces> Places(size_t columns);

 private:
  absl::StatusOr<bool> CanKeepOrder(const Manifest& graph) const;
  absl::StatusOr<EdgeSorter> SortByPlace(const UnsortedEdges& added,
                                         uint64_t columns);
  absl::StatusOr<EdgeSorter> SortTogether(const UnsortedEdges& added,
                                          Side row_side);
  absl::Status DrainStored(Side row_side, EdgeVisit visit);
  absl::Status MergeInto(std::span<Edge> room);

  Workspace& workspace_;
  const Store& store_;
  // Counts of new edges by a hash of their row's id. No row gets more.
  std::vector<uint64_t> added_to_rows_ = std::vector<uint64_t>(4096);
  PerSide<Buffer<uint32_t>> ranks_;
  bool keeps_order_ = false;
  SortedBlocks blocks_;  // If the store's order is kept.
  EdgeSorter sorter_;

  Buffer<Edge> rooms_;  // For the merged pieces.
                        // Read from each source, and not yet merged.
  std::span<Edge> stored_;
  std::span<Edge> added_;
  uint64_t unmerged_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_BASE_STORE_H_
