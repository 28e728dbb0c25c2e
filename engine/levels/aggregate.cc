#include "engine/levels/aggregate.h"

#include <algorithm>
#include <vector>

#include "engine/levels/level_writer.h"
#include "engine/tall/rows.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

// Calls `set(sum, row of tall)` with the sum of `value(node)` over each
// group's nodes.
template <typename Value, typename Set, typename Tall>
absl::Status SumByGroup(Engine& engine, const LevelGraph& fine,
                        std::span<const int32_t> groups, Value value, Set set,
                        Tall& tall) {
  WEFT_ASSIGN_OR_RETURN(const auto sums,
                        NewNodeArray<double>(engine, tall.rows()));
  WEFT_RETURN_IF_ERROR(fine.ScanNodes(
      [&](size_t i, const Node& node) { sums[groups[i]] += value(node); }));
  return MapRows(
      engine, [&](size_t group, auto& row) { set(sums[group], row); }, tall);
}

absl::StatusOr<LevelOutline> OutlineOf(Engine& engine, const LevelGraph& fine,
                                       std::span<const int32_t> groups,
                                       size_t count) {
  WEFT_ASSIGN_OR_RETURN(LevelOutline outline,
                        LevelOutline::Create(engine, count));
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(SumByGroup(
        engine, fine, groups,
        [side](const Node& node) { return node.volume[side]; },
        [side](double sum, PerSide<float>& volume) {
          volume[side] = static_cast<float>(sum);
        },
        outline.volumes));
  }
  WEFT_RETURN_IF_ERROR(SumByGroup(
      engine, fine, groups, [](const Node& node) { return node.arcs; },
      [](double sum, uint64_t& arcs) { arcs = static_cast<uint64_t>(sum); },
      outline.most_arcs));
  return outline;
}

// The arcs of one fine chunk that leave their groups, with groups as their
// heads.
class StagedChunk {
 public:
  absl::Status Allocate(Engine& engine, const LevelGraph& fine) {
    WEFT_ASSIGN_OR_RETURN(lists_,
                          NewNodeArray<List>(engine, fine.chunk_nodes()));
    WEFT_ASSIGN_OR_RETURN(
        arcs_, NewNodeArray<Arc>(
                   engine, std::min(ArcFrame::kMostArcs, fine.arc_count())));
    return absl::OkStatus();
  }

  // A hub's arcs do not fit, and are read by AddTo() instead.
  absl::Status Read(LevelReader& reader, const LevelGraph& fine,
                    const NodeChunk& chunk, const int32_t* groups) {
    chunk_ = &chunk;
    count_ = 0;
    if (chunk.frames.size() > 1) return absl::OkStatus();
    Arc* const arcs = arcs_.data();
    uint32_t end = 0;
    reader.Read(
        fine, chunk, kEveryNode,
        Lookahead{[groups](int32_t head) { __builtin_prefetch(&groups[head]); },
                  kNothingAhead},
        [&](int32_t node, const Node&, const LevelReader::List& list) {
          const int32_t own = groups[node];
          uint32_t size = end;
          list.ForEach([&](Arc arc) {
            const int32_t head = groups[arc.head];
            arcs[size] = {head, arc.weight};
            size += head != own ? 1 : 0;
          });
          lists_[count_] = {own, size};
          count_ += size > std::exchange(end, size) ? 1 : 0;
        });
    return reader.status();
  }

  absl::Status AddTo(ArcSorter& sorter, LevelReader& reader,
                     const LevelGraph& fine, const int32_t* groups) const {
    for (uint32_t i = 0, begin = 0; i < count_; begin = lists_[i++].end) {
      sorter.Prefetch(lists_[std::min<size_t>(i + 16, count_ - 1)].group,
                      lists_[std::min<size_t>(i + 8, count_ - 1)].group);
      sorter.Add(lists_[i].group, {&arcs_[begin], &arcs_[lists_[i].end]});
    }
    if (chunk_->frames.size() == 1) return absl::OkStatus();
    reader.Read(fine, *chunk_, kEveryNode, kNoLookahead,
                [&](int32_t node, const Node&, const LevelReader::List& list) {
                  list.ForEach([&](Arc arc) {
                    if (groups[arc.head] != groups[node])
                      sorter.Add(groups[node], {groups[arc.head], arc.weight});
                  });
                });
    return reader.status();
  }

 private:
  struct List {
    int32_t group;
    uint32_t end;  // In `arcs_`.
  };

  const NodeChunk* chunk_ = nullptr;
  Buffer<List> lists_;
  size_t count_ = 0;
  Buffer<Arc> arcs_;
};

}  // namespace

absl::StatusOr<LevelGraph> Aggregate(LevelWorkers& workers,
                                     const LevelGraph& fine,
                                     std::span<const int32_t> groups,
                                     size_t count) {
  Engine& engine = workers.engine();
  WEFT_ASSIGN_OR_RETURN(const LevelOutline outline,
                        OutlineOf(engine, fine, groups, count));
  std::vector<StagedChunk> slots(workers.CountFor(fine.arc_count() / 16));
  for (StagedChunk& slot : slots)
    WEFT_RETURN_IF_ERROR(slot.Allocate(engine, fine));
  return BuildLevel(engine, outline, [&](ArcSorter& sorter) {
    std::vector<size_t> chunk_of(slots.size());
    size_t next = 0;
    return RunPipeline(
        engine.workspace(),
        {.slots = slots.size(),
         .read =
             [&](size_t slot) {
               return (chunk_of[slot] = next++) < fine.chunks().size();
             },
         .work =
             [&](size_t slot) {
               return slots[slot].Read(workers.reader(slot), fine,
                                       fine.chunks()[chunk_of[slot]],
                                       groups.data());
             },
         .finish =
             [&](size_t slot) {
               return slots[slot].AddTo(sorter, workers.reader(slot), fine,
                                        groups.data());
             }});
  });
}

}  // namespace weft
