#include "engine/levels/aggregate.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "engine/levels/level_writer.h"
#include "engine/levels/node_sums.h"
#include "engine/tall/rows.h"
#include "io/parallel/dealt.h"
#include "io/parallel/own_lines.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

absl::StatusOr<LevelOutline> OutlineOf(Engine& engine, const LevelGraph& fine,
                                       std::span<const int32_t> groups,
                                       size_t count) {
  WEFT_ASSIGN_OR_RETURN(LevelOutline outline,
                        LevelOutline::Create(engine, count));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        const auto quanta,
        SumNodesByLabel(engine, fine, groups, count, [side](const Node& node) {
          return static_cast<int64_t>(node.volume[side] / kWeightQuantum);
        }));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t group, PerSide<float>& volume) {
          volume[side] =
              static_cast<float>(static_cast<int64_t>(quanta[group])) *
              kWeightQuantum;
        },
        outline.volumes));
  }
  WEFT_ASSIGN_OR_RETURN(
      const auto arcs,
      SumNodesByLabel(engine, fine, groups, count,
                      [](const Node& node) { return node.arcs; }));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine, [&](size_t group, uint64_t& most) { most = arcs[group]; },
      outline.most_arcs));
  return outline;
}

// The arcs of one fine chunk that leave their groups, with groups as their
// heads.
class alignas(kOwnLines) StagedChunk {
 public:
  absl::Status Allocate(Engine& engine, const LevelGraph& fine, size_t lanes) {
    WEFT_RETURN_IF_ERROR(by_lane_.Allocate(engine.workspace().ledger(), lanes,
                                           fine.chunk_nodes()));
    WEFT_ASSIGN_OR_RETURN(lists_,
                          NewNodeArray<List>(engine, fine.chunk_nodes()));
    WEFT_ASSIGN_OR_RETURN(
        arcs_, NewNodeArray<Arc>(
                   engine, std::min(ArcFrame::kMostArcs, fine.arc_count())));
    return absl::OkStatus();
  }

  // A hub's arcs do not fit, and are read by AddTo() instead.
  absl::Status Read(LevelReader& reader, const LevelGraph& fine,
                    const NodeChunk& chunk, const int32_t* groups,
                    const ArcSorter& sorter) {
    chunk_ = &chunk;
    if (chunk.frames.size() > 1) return absl::OkStatus();
    size_t count = 0;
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
          lists_[count] = {own, static_cast<uint16_t>(end),
                           static_cast<uint16_t>(size)};
          count += size > std::exchange(end, size) ? 1 : 0;
        });
    by_lane_.Deal(lists_.first(count),
                  [&](const List& list) { return sorter.LaneOf(list.group); });
    return reader.status();
  }

  absl::Status AddTo(ArcSorter& sorter, size_t lane, LevelReader& reader,
                     const LevelGraph& fine, const int32_t* groups) const {
    if (chunk_->frames.size() == 1) {
      const std::span lists = by_lane_[lane];
      for (size_t i = 0; i < lists.size(); ++i) {
        sorter.Prefetch(lists[std::min(i + 16, lists.size() - 1)].group,
                        lists[std::min(i + 8, lists.size() - 1)].group);
        sorter.Add(lists[i].group,
                   {&arcs_[lists[i].begin], &arcs_[lists[i].end]});
      }
      return absl::OkStatus();
    }
    if (sorter.LaneOf(groups[chunk_->nodes.begin]) != lane)
      return absl::OkStatus();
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
    // In `arcs_`.
    uint16_t begin;
    uint16_t end;
  };
  static_assert(ArcFrame::kMostArcs <= UINT16_MAX);

  const NodeChunk* chunk_ = nullptr;
  Buffer<List> lists_;
  Dealt<List> by_lane_;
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
  const size_t threads = workers.CountFor(fine.arc_count() / 16);
  const size_t lanes = threads > 2 ? std::bit_ceil(threads) : 1;
  // More slots keep the threads busy while chunks wait for a lane.
  std::vector<LevelReader> more_readers(std::min(
      threads - 1,
      engine.sorting_bytes() / 32 / (LevelReader::kBytes + kStagedChunkBytes)));
  for (LevelReader& reader : more_readers) {
    WEFT_ASSIGN_OR_RETURN(reader,
                          LevelReader::Create(engine.workspace().ledger()));
  }
  const auto reader = [&](size_t slot) -> LevelReader& {
    return slot < threads ? workers.reader(slot) : more_readers[slot - threads];
  };
  std::vector<StagedChunk> slots(threads + more_readers.size());
  for (StagedChunk& slot : slots)
    WEFT_RETURN_IF_ERROR(slot.Allocate(engine, fine, lanes));
  return BuildLevel(engine, outline, lanes, [&](ArcSorter& sorter) {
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
               return slots[slot].Read(reader(slot), fine,
                                       fine.chunks()[chunk_of[slot]],
                                       groups.data(), sorter);
             },
         .lanes = lanes,
         .lane =
             [&](size_t slot, size_t lane) {
               return slots[slot].AddTo(sorter, lane, reader(slot), fine,
                                        groups.data());
             }});
  });
}

}  // namespace weft
