#include "engine/lists/list_sums.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

// Sorts by head, and adds up the arcs that have the same one. Returns their
// count.
size_t SortAndSum(std::span<Arc> arcs) {
  std::ranges::stable_sort(arcs, {}, &Arc::head);
  size_t count = 0;
  for (size_t i = 0; i < arcs.size();) {
    const int32_t head = arcs[i].head;
    double sum = 0;
    for (; i < arcs.size() && arcs[i].head == head; ++i) sum += arcs[i].weight;
    arcs[count++] = {head, static_cast<float>(sum)};
  }
  return count;
}

constexpr size_t kMostDenseHeads = 127;

// The same, for a list that is longer than the number of `heads`.
size_t SumDensely(std::span<Arc> arcs, size_t heads, Sums kind) {
  // Neighbours in a list often share a head, and would wait for each other.
  std::array<std::array<double, 2>, kMostDenseHeads + 1>
      sums;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::fill_n(sums.begin(), heads + 1, std::array<double, 2>());
  const size_t turns = kind == Sums::kExact ? 1 : 0;
  for (size_t i = 0; i < arcs.size(); ++i)
    sums[arcs[i].head + size_t{1}][i & turns] += arcs[i].weight;
  size_t count = 0;
  for (size_t i = 0; i <= heads; ++i) {
    arcs[count] = {static_cast<int32_t>(i - 1),
                   static_cast<float>(sums[i][0] + sums[i][1])};
    count += arcs[count].weight != 0 ? 1 : 0;
  }
  return count;
}

// Leaves one arc for each head at the start of `arcs`, and returns their count.
size_t SumList(std::span<Arc> arcs, size_t heads, Sums kind, HeadSums& sums) {
  if (arcs.size() < 2) return arcs.size();
  if (heads <= kMostDenseHeads && arcs.size() > heads)
    return SumDensely(arcs, heads, kind);
  if (!sums.Sum(arcs.size(), [&](auto add) {
        for (const Arc arc : arcs) add(arc.head, arc.weight);
      })) {
    sums.Take([](int32_t, double) {});
    return SortAndSum(arcs);
  }
  size_t count = 0;
  sums.Take([&](int32_t head, double sum) {
    arcs[count++] = {head, static_cast<float>(sum)};
  });
  // In another budget this list could have come in parts, whose sums are
  // sorted.
  if (arcs.size() >= ArcLists::kShortestInParts)
    std::ranges::sort(arcs.first(count), {}, &Arc::head);
  return count;
}

// Overwrites the start of a row of sums with an arc for each that is not 0, and
// returns their count.
uint32_t ToArcs(std::span<double> sums) {
  static_assert(sizeof(Arc) == sizeof(double));
  uint32_t count = 0;
  for (size_t i = 0; i < sums.size(); ++i) {
    const Arc arc = {static_cast<int32_t>(i - 1), static_cast<float>(sums[i])};
    std::memcpy(&sums[count], &arc, sizeof arc);
    count += arc.weight != 0 ? 1 : 0;
  }
  return count;
}

}  // namespace

absl::StatusOr<ListSummer> ListSummer::Create(Engine& engine, size_t heads,
                                              Sums sums) {
  Workspace& workspace = engine.workspace();
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, LeastBytes(heads)));
  ListSummer summer;
  summer.sums_ = sums;
  WEFT_ASSIGN_OR_RETURN(
      summer.of_parts_,
      Buffer<double>::Allocate(workspace.ledger(), heads + 1, "a tally"));
  summer.slots_.resize(
      std::min(workspace.most_large_slots(),
               workspace.SlotsWithin(engine.sorting_bytes() / 4,
                                     HeadSums::BytesFor(heads))));
  WEFT_RETURN_IF_ERROR(ShareOut(
      workspace, summer.slots_.size(), summer.slots_.size(),
      [&](size_t /*worker*/, size_t slot) {
        WEFT_ASSIGN_OR_RETURN(summer.slots_[slot],
                              HeadSums::Create(workspace.ledger(), heads));
        return absl::OkStatus();
      }));
  return summer;
}

ListVisitor ListSummer::Into(const ListVisitor& visitor) {
  const auto sum = [this, &visitor](const ArcLists& lists, size_t slot) {
    for (ArcLists::Bounds& list : std::span(lists.bounds, lists.keys.size()))
      list.end =
          list.begin + SumList({lists.arcs + list.begin, lists.arcs + list.end},
                               of_parts_.size() - 1, sums_, slots_[slot]);
    return visitor.prepare(lists, slot);
  };
  const auto take_part = [this, &visitor](const ArcLists& lists, size_t slot) {
    for (const Arc arc : lists[lists.keys.begin])
      of_parts_[arc.head + size_t{1}] += arc.weight;
    if (!lists.is_last) return absl::OkStatus();
    ArcLists::Bounds bounds = {0, ToArcs(of_parts_)};
    const ArcLists whole = {lists.keys, &bounds,
                            reinterpret_cast<Arc*>(of_parts_.data())};
    WEFT_RETURN_IF_ERROR(visitor.prepare(whole, slot));
    WEFT_RETURN_IF_ERROR(visitor.Take(whole, slot));
    std::ranges::fill(of_parts_, 0);
    return absl::OkStatus();
  };
  return {std::min(slots_.size(), visitor.slots), sum, visitor.take, take_part};
}

absl::Status ListSummer::VisitDense(Workspace& workspace,
                                    std::span<double> sums,
                                    const ListVisitor& visitor) const {
  constexpr size_t kRunSums = 8192;
  const size_t width = of_parts_.size();
  const size_t keys = sums.size() / width;
  const size_t length = CeilDiv(kRunSums, width);
  struct Run {
    ArcLists lists;
    std::vector<ArcLists::Bounds> bounds;
  };
  std::vector<Run> runs(
      std::min({slots_.size(), visitor.slots, keys / length + 1}));
  size_t next = 0;
  return RunPipeline(
      workspace,
      {.slots = runs.size(),
       .read =
           [&](size_t slot) {
             runs[slot].lists.keys = Slice(next, length, keys);
             return std::exchange(next, next + length) < keys;
           },
       .work =
           [&](size_t slot) {
             auto& [lists, bounds] = runs[slot];
             const std::span rows = sums.subspan(lists.keys.begin * width,
                                                 lists.keys.size() * width);
             bounds.clear();
             for (uint32_t first = 0; first < rows.size(); first += width)
               bounds.push_back(
                   {first, first + ToArcs(rows.subspan(first, width))});
             lists.bounds = bounds.data();
             lists.arcs = reinterpret_cast<Arc*>(rows.data());
             return visitor.prepare(lists, slot);
           },
       .finish =
           [&](size_t slot) { return visitor.Take(runs[slot].lists, slot); }});
}

}  // namespace weft
