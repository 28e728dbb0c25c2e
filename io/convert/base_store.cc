#include "io/convert/base_store.h"

#include <algorithm>

#include "io/store/checksum.h"

namespace weft {
namespace {

bool ComesBefore(const Edge& a, const Edge& b) {
  const uint64_t a_ends = uint64_t{a.row} << 32 | a.column;
  const uint64_t b_ends = uint64_t{b.row} << 32 | b.column;
  return a_ends != b_ends ? a_ends < b_ends : a.weight < b.weight;
}

// Moves edges from the fronts of `a` and `b` to `room`, in order, until it is
// full or a side that had edges has run out. Returns how many.
size_t MergeFronts(std::span<Edge>& a, std::span<Edge>& b,
                   std::span<Edge> room) {
  if (a.empty() || b.empty()) {
    std::span<Edge>& rest = a.empty() ? b : a;
    const size_t count = std::min(rest.size(), room.size());
    std::ranges::copy(rest.first(count), room.begin());
    rest = rest.subspan(count);
    return count;
  }
  size_t i = 0;
  size_t j = 0;
  while (j < b.size() && i + j < room.size()) {
    // `a` usually has far more edges, so they go by runs.
    const Edge next = b[j];
    const size_t most = std::min(a.size(), room.size() - j);
    const auto run_end =
        std::find_if(&a[i], a.data() + most, [next](const Edge& edge) {
          return edge.row >= next.row && ComesBefore(next, edge);
        });
    std::copy(&a[i], run_end, &room[i + j]);
    i = run_end - a.data();
    if (i == most) break;
    room[i + j++] = next;
  }
  a = a.subspan(i);
  b = b.subspan(j);
  return i + j;
}

}  // namespace

bool BaseStore::Fits(const Store& store, const MemoryLedger& ledger) {
  return SortedBlocks::Footprint(store) + store.vertices() * sizeof(uint32_t) <=
         ledger.available() / 3;
}

void BaseStore::Note(const EdgeBatch& batch) {
  for (const uint64_t key : batch.ids(store_.row_side()).keys())
    ++added_to_rows_[Checksum(ObjectBytes(key)) % added_to_rows_.size()];
}

absl::Status BaseStore::Sort(EdgeNumbering& numbering, const Manifest& graph) {
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(ranks_[side], numbering.RanksOfStored(side));
  }
  const UnsortedEdges added = numbering.Edges(graph.row_side());
  WEFT_ASSIGN_OR_RETURN(keeps_order_, CanKeepOrder(graph));
  unmerged_ = added.edges + store_.manifest().edges;
  WEFT_ASSIGN_OR_RETURN(
      sorter_, keeps_order_
                   ? SortByPlace(added, graph.vertices[graph.column_side()])
                   : SortTogether(added, graph.row_side()));
  if (!keeps_order_) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(blocks_,
                        SortedBlocks::Create(store_, workspace_.ledger()));
  return absl::OkStatus();
}

absl::StatusOr<SortedEdges> BaseStore::Edges() {
  if (!keeps_order_) return sorter_.Edges();
  // The merge is serial, so a few slots are enough.
  const size_t slots = std::min<size_t>(workspace_.threads() + 1, 4);
  const size_t length = std::clamp<uint64_t>(
      workspace_.ledger().available() / 8 / slots / sizeof(Edge), 1 << 14,
      1 << 17);
  WEFT_ASSIGN_OR_RETURN(
      rooms_, Buffer<Edge>::Allocate(workspace_.ledger(), slots * length,
                                     "sorting the edges"));
  const auto claim =
      [this, length](size_t slot, SortedPiece& piece) -> absl::StatusOr<bool> {
    piece.edges = {&rooms_[slot * length + 1], std::min(length - 1, unmerged_)};
    unmerged_ -= piece.edges.size();
    piece.goes_on = unmerged_ > 0;
    WEFT_RETURN_IF_ERROR(MergeInto(piece.edges));
    return !piece.edges.empty();
  };
  return SortedEdges{slots, length, claim,
                     [](size_t, SortedPiece&) { return absl::OkStatus(); }};
}

absl::Status BaseStore::MergeInto(std::span<Edge> room) {
  // It also asks for edges after the last, of which there must be none.
  while (true) {
    if (stored_.empty()) {
      WEFT_ASSIGN_OR_RETURN(stored_, blocks_.Next(ranks_[store_.row_side()]));
    }
    if (added_.empty()) {
      WEFT_ASSIGN_OR_RETURN(added_, sorter_.Next());
    }
    const bool has_ended = stored_.empty() && added_.empty();
    if (room.empty() && has_ended == (unmerged_ == 0)) return absl::OkStatus();
    if (room.empty() || has_ended)
      return InputError(
          "the store is damaged: its manifest and its shards have different "
          "edges");
    room = room.subspan(MergeFronts(stored_, added_, room));
  }
}

absl::StatusOr<ColumnPlaces> BaseStore::Places(size_t columns) {
  sorter_ = {};
  blocks_ = {};
  rooms_ = {};
  ranks_[store_.row_side()] = {};
  if (!keeps_order_) return ColumnPlaces();
  return ColumnPlaces::Create(workspace_, ranks_[store_.column_side()], columns,
                              workspace_.ledger().available() / 3);
}

// A row that is too large for a block is cut into tiles in the order in which
// its edges come, so that order must be the one of a fresh conversion.
absl::StatusOr<bool> BaseStore::CanKeepOrder(const Manifest& graph) const {
  if (graph.column_side() != store_.column_side()) return false;
  // No row has more edges than there are columns.
  if (graph.vertices[graph.column_side()] <= store_.manifest().block_edge_limit)
    return true;
  const uint64_t most_added = std::ranges::max(added_to_rows_);
  RecordReader rows = store_.Records(VerticesFile(store_.row_side()));
  for (size_t i = 0; i < store_.vertices(store_.row_side()); ++i) {
    VertexRecord row{};
    WEFT_RETURN_IF_ERROR(rows.Read(row));
    if (row.neighbours + most_added > store_.manifest().block_edge_limit)
      return false;
  }
  return true;
}

absl::StatusOr<EdgeSorter> BaseStore::SortByPlace(const UnsortedEdges& added,
                                                  uint64_t columns) {
  MemoryLedger& ledger = workspace_.ledger();
  WEFT_RETURN_IF_ERROR(ledger.Require(added.footprint, "sorting the edges"));
  WEFT_ASSIGN_OR_RETURN(
      ColumnPlaces places,
      ColumnPlaces::Create(workspace_, ranks_[store_.column_side()], columns,
                           (ledger.available() - added.footprint) / 2));
  UnsortedEdges placed = added;
  placed.drain = [&](size_t workers, EdgeVisit visit) {
    return added.drain(places.is_paged() ? 1 : workers,
                       [&](size_t worker, std::span<Edge> edges) {
                         for (Edge& edge : edges)
                           edge.column = places.Of(edge.column);
                         WEFT_RETURN_IF_ERROR(places.status());
                         return visit(worker, edges);
                       });
  };
  return EdgeSorter::Sort(workspace_, placed);
}

absl::StatusOr<EdgeSorter> BaseStore::SortTogether(const UnsortedEdges& added,
                                                   Side row_side) {
  UnsortedEdges all = added;
  all.edges += store_.manifest().edges;
  all.footprint = std::max(added.footprint, BlockReader::Footprint(store_));
  all.drain = [&](size_t workers, EdgeVisit visit) {
    WEFT_RETURN_IF_ERROR(DrainStored(row_side, visit));
    ranks_ = {};
    return added.drain(workers, visit);
  };
  return EdgeSorter::Sort(workspace_, all);
}

absl::Status BaseStore::DrainStored(Side row_side, EdgeVisit visit) {
  constexpr size_t kPieceEdges = 4096;
  WEFT_ASSIGN_OR_RETURN(BlockReader reader,
                        BlockReader::Create(store_, workspace_.ledger()));
  const bool is_turned = row_side != store_.row_side();
  std::vector<Edge> piece;
  const auto add = [&](uint32_t row, uint32_t column, float weight) {
    if (piece.size() == kPieceEdges) {
      WEFT_RETURN_IF_ERROR(visit(0, piece));
      piece.clear();
    }
    row = ranks_[store_.row_side()][row];
    column = ranks_[store_.column_side()][column];
    if (is_turned) std::swap(row, column);
    piece.push_back({row, column, weight});
    return absl::OkStatus();
  };
  for (const BlockRecord& block : store_.blocks()) {
    WEFT_RETURN_IF_ERROR(reader.ReadEdges(block, add));
    WEFT_RETURN_IF_ERROR(workspace_.CheckCancelled());
  }
  return visit(0, piece);
}

}  // namespace weft
