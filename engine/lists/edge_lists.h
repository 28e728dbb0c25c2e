// The edges as a list for each vertex of one side, whichever side that is.

#ifndef WEFT_ENGINE_LISTS_EDGE_LISTS_H_
#define WEFT_ENGINE_LISTS_EDGE_LISTS_H_

#include <cstdint>

#include "engine/lists/arc_lists.h"
#include "engine/lists/list_sums.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "io/store/block_reader.h"

namespace weft {

// The keys are the vertices of a side. An arc's head is the entry of the
// neighbour in `heads`, which has one for each vertex of the other side. Each
// visit is one pass, and takes Engine::sorting_bytes().
class EdgeLists {
 public:
  // kLeading stops before the rare columns of a large graph, whose edges would
  // all have to be sorted. Where it stops does not depend on the budget.
  enum class Reach : uint8_t { kAll, kLeading };

  static absl::StatusOr<EdgeLists> Create(Engine& engine, Side side);

  // The length of each list.
  const TallVector<uint32_t>& counts() const& { return counts_; }
  TallVector<uint32_t> counts() && { return std::move(counts_); }

  // A list is in the order of the neighbours' numbers.
  absl::Status Visit(const Labels& heads, const Reweigh& reweigh,
                     const ListVisitor& visitor) const;

  // Adds up each list by head, as ListSummer does.
  struct Summing {
    size_t k;  // The heads are under this.
    Reweigh reweigh;
    Sums sums = Sums::kExact;
    Reach reach = Reach::kAll;
    size_t slots = SIZE_MAX;  // For MapSums().
  };

  // The order of a column's sums depends on the budget, and that of a row's
  // does not.
  absl::Status VisitSums(const Labels& heads, const Summing& how,
                         const ListVisitor& visitor) const;

  // Calls `visit(slot, vertex, sums, row of each tall...)` for many vertices at
  // a time. The arrays are vectors.
  template <typename Visit, typename... Tall>
  absl::Status MapSums(const Labels& heads, const Summing& how, Visit visit,
                       Tall&... tall) const {
    return VisitSums(heads, how,
                     {.slots = how.slots,
                      .prepare = [&](const ArcLists& lists, size_t slot) {
                        return VisitRange(
                            lists.keys,
                            [&](size_t vertex, auto&&... rows) {
                              visit(slot, vertex,
                                    std::span<const Arc>(lists[vertex]),
                                    rows...);
                            },
                            tall...);
                      }});
  }

 private:
  EdgeLists(Engine& engine, Side side) : engine_(&engine), side_(side) {}

  bool are_rows() const { return side_ == engine_->store().row_side(); }

  Engine* engine_;
  Side side_;
  TallVector<uint32_t> counts_;
};

// The lists of EdgeLists::Visit(), one after another.
struct GroupedEdges {
  TallVector<uint32_t> counts;
  TallVector<Arc> arcs;
  ChunkStarts starts;
};

absl::StatusOr<GroupedEdges> GroupEdges(Engine& engine, Side side,
                                        const Labels& heads,
                                        const Reweigh& reweigh = nullptr);

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_EDGE_LISTS_H_
