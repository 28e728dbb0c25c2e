#include "engine/lists/list_sums.h"

#include <algorithm>
#include <array>

namespace weft {
namespace {

// Sorts by head, and adds up the arcs that have the same one. Returns their
// count.
size_t SortAndSum(std::span<Arc> arcs) {
  std::ranges::sort(arcs, {}, &Arc::head);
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
size_t SumDensely(std::span<Arc> arcs, size_t heads) {
  // Neighbours in a list often share a head, and would wait for each other.
  std::array<std::array<double, 2>, kMostDenseHeads + 1>
      sums;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  std::fill_n(sums.begin(), heads + 1, std::array<double, 2>());
  for (size_t i = 0; i < arcs.size(); ++i)
    sums[arcs[i].head + size_t{1}][i % 2] += arcs[i].weight;
  size_t count = 0;
  for (size_t i = 0; i <= heads; ++i) {
    arcs[count] = {static_cast<int32_t>(i - 1),
                   static_cast<float>(sums[i][0] + sums[i][1])};
    count += arcs[count].weight != 0 ? 1 : 0;
  }
  return count;
}

// Leaves one arc for each head at the start of `arcs`, and returns their count.
size_t SumList(std::span<Arc> arcs, size_t heads, HeadSums& sums) {
  if (arcs.size() < 2) return arcs.size();
  if (heads <= kMostDenseHeads && arcs.size() > heads)
    return SumDensely(arcs, heads);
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

}  // namespace

void TakeDenseSums(size_t key, std::span<double> sums, SumsVisit visit) {
  std::array<Arc, 256> arcs;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  size_t count = 0;
  for (size_t i = 0; i < sums.size(); ++i) {
    if (count == arcs.size())
      visit(key, std::span(arcs).first(std::exchange(count, 0)),
            /*is_last=*/false);
    arcs[count] = {static_cast<int32_t>(i - 1), static_cast<float>(sums[i])};
    count += std::exchange(sums[i], 0) != 0 ? 1 : 0;
  }
  visit(key, std::span(arcs).first(count), /*is_last=*/true);
}

absl::StatusOr<ListSummer> ListSummer::Create(Engine& engine, size_t heads) {
  Workspace& workspace = engine.workspace();
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, LeastBytes(heads)));
  ListSummer summer;
  WEFT_ASSIGN_OR_RETURN(
      summer.of_parts_,
      Buffer<double>::Allocate(workspace.ledger(), heads + 1, "a tally"));
  summer.slots_.resize(
      std::min(workspace.threads() + 1,
               workspace.SlotsWithin(engine.sorting_bytes() / 4,
                                     HeadSums::BytesFor(heads))));
  for (HeadSums& slot : summer.slots_) {
    WEFT_ASSIGN_OR_RETURN(slot, HeadSums::Create(workspace.ledger(), heads));
  }
  return summer;
}

ListVisitor ListSummer::Into(const SumsVisit& visit) {
  return {.slots = slots_.size(),
          .prepare =
              [this](const ArcLists& lists, size_t slot) {
                for (ArcLists::Bounds& list :
                     std::span(lists.bounds, lists.keys.size()))
                  list.end =
                      list.begin +
                      SumList({lists.arcs + list.begin, lists.arcs + list.end},
                              of_parts_.size() - 1, slots_[slot]);
              },
          .take =
              [this, &visit](const ArcLists& lists) {
                const size_t first = lists.keys.begin;
                if (lists.is_part) {
                  for (const Arc arc : lists[first])
                    of_parts_[arc.head + size_t{1}] += arc.weight;
                  if (lists.is_last) TakeDenseSums(first, of_parts_, visit);
                } else {
                  for (size_t key = first; key < lists.keys.end; ++key)
                    visit(key, lists[key], /*is_last=*/true);
                }
                return absl::OkStatus();
              }};
}

}  // namespace weft
