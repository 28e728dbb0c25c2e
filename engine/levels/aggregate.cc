#include "engine/levels/aggregate.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <vector>

#include "engine/tall/rows.h"

namespace weft {
namespace {

static_assert(kMiB / sizeof(Arc) >= HeadSums::kMostHeads,
              "a list that is not sorted must fit in the smallest window");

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

// Puts one arc for each head but `self` at `out`, which may be where `arcs` are
// or before. Returns their count. A long list comes out sorted, as it does from
// Aggregator::AddHugeGroup(), so that no list depends on the budget.
size_t SumList(std::span<Arc> arcs, int32_t self, HeadSums& sums, Arc* out) {
  const bool is_whole = sums.Sum(arcs.size(), [&](auto add) {
    for (const Arc arc : arcs) add(arc.head, arc.weight);
  });
  size_t count = 0;
  if (is_whole) {
    sums.Take([&](int32_t head, double sum) {
      out[count] = {head, static_cast<float>(sum)};
      count += head != self ? 1 : 0;
    });
    if (arcs.size() > HeadSums::kMostHeads)
      std::ranges::sort(out, out + count, {}, &Arc::head);
    return count;
  }
  sums.Take([](int32_t, double) {});
  for (const Arc arc : arcs.first(SortAndSum(arcs))) {
    if (arc.head != self) out[count++] = arc;
  }
  return count;
}

// Sets each group's volume on `side` in `coarse`.
absl::Status SumVolumes(LevelWorkers& workers, const LevelGraph& fine,
                        std::span<const int32_t> groups, Side side,
                        TallVector<Node>& coarse) {
  // Volumes are multiples of the quantum, so they add up exactly as integers.
  WEFT_ASSIGN_OR_RETURN(const auto quanta,
                        workers.scratch().Borrow<int64_t>(coarse.rows()));
  std::ranges::fill(quanta, 0);
  WEFT_RETURN_IF_ERROR(ScanRows(
      workers.engine(),
      [&](size_t i, const Node& node) {
        quanta[groups[i]] +=
            static_cast<int64_t>(node.volume[side] / kWeightQuantum);
      },
      fine.nodes()));
  return MapRows(
      workers.engine(),
      [&](size_t group, Node& node) {
        node.volume[side] = static_cast<float>(quanta[group]) * kWeightQuantum;
      },
      coarse);
}

// The fine arcs are copied, with their heads' groups, into a window in which
// each group's arcs lie together. There they are summed. A window holds as many
// whole groups as fit.
class Aggregator {
 public:
  Aggregator(LevelWorkers& workers, const LevelGraph& fine,
             std::span<const int32_t> groups, std::span<uint64_t> extents)
      : workers_(workers),
        engine_(workers.engine()),
        fine_(fine),
        groups_(groups),
        extents_(extents) {}

  // `nodes` have their volumes already.
  absl::StatusOr<LevelGraph> Run(TallVector<Node> nodes) {
    WEFT_RETURN_IF_ERROR(PlaceLists());
    WEFT_ASSIGN_OR_RETURN(
        window_,
        Buffer<Arc>::Allocate(
            engine_.workspace().ledger(),
            std::min(fine_.arc_count(), engine_.sorting_bytes() / sizeof(Arc)),
            "lists of edges"));
    for (Range part; part.end < extents_.size();) {
      part.begin = part.end++;
      const auto fits = [&](size_t end) {
        return Start(end) - Start(part.begin) <= window_.size();
      };
      while (part.end < extents_.size() && fits(part.end + 1)) ++part.end;
      WEFT_RETURN_IF_ERROR(fits(part.end) ? AddGroups(part)
                                          : AddHugeGroup(part.begin));
    }
    window_ = {};
    WEFT_RETURN_IF_ERROR(MapRows(
        engine_, [&](size_t group, Node& node) { node.arcs = extents_[group]; },
        nodes));
    return LevelGraph::Create(engine_, std::move(nodes), std::move(arcs_),
                              weight_ / 2);
  }

 private:
  // Consecutive groups that one thread sums, and what it leaves at
  // `window.begin`.
  struct Piece {
    Range groups;
    Range window;
    size_t kept = 0;
    double weight = 0;
  };

  // Where the fine arcs of a group that is not yet summed start among all.
  uint64_t Start(size_t group) const {
    return group < extents_.size() ? extents_[group] : fine_.arc_count();
  }

  absl::Status PlaceLists() {
    std::ranges::fill(extents_, 0);
    WEFT_ASSIGN_OR_RETURN(offsets_,
                          TallVector<uint64_t>::Create(engine_, fine_.size()));
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t i, const Node& node, uint64_t& offset) {
          offset = extents_[groups_[i]];
          extents_[groups_[i]] += node.arcs;
        },
        fine_.nodes(), offsets_));
    std::exclusive_scan(extents_.begin(), extents_.end(), extents_.begin(),
                        uint64_t{0});
    return absl::OkStatus();
  }

  absl::Status FillWindow(Range part) {
    std::vector<absl::Status> reads(fine_.chunks().size());
    const uint64_t base = Start(part.begin);
    WEFT_RETURN_IF_ERROR(workers_.ForEach(
        reads.size(), fine_.arc_count(),
        [&](LevelWorkers::Worker& worker, size_t i) {
          const NodeChunk& chunk = fine_.chunks()[i];
          uint64_t offsets[NodeChunk::kMostNodes];
          reads[i] =
              offsets_.Get(chunk.nodes.begin, {offsets, chunk.nodes.size()});
          if (!reads[i].ok()) return;
          const int32_t* const groups = groups_.data();
          worker.reader.Read(
              fine_, chunk,
              [&](size_t node) { return part.contains(groups[node]); },
              Lookahead{
                  [groups](int32_t head) { __builtin_prefetch(&groups[head]); },
                  kNothingAhead},
              [&](int32_t node, const Node&, const LevelReader::List& list) {
                Arc* out = &window_[extents_[groups[node]] - base +
                                    offsets[node - chunk.nodes.begin]];
                list.ForEach([&](Arc arc) {
                  *out++ = {groups[arc.head], arc.weight};
                });
              });
        }));
    for (const absl::Status& read : reads) WEFT_RETURN_IF_ERROR(read);
    return absl::OkStatus();
  }

  absl::Status AddGroups(Range part) {
    WEFT_RETURN_IF_ERROR(FillWindow(part));
    const uint64_t base = Start(part.begin);
    const uint64_t end = Start(part.end);
    std::vector<Piece> pieces;
    for (size_t group = part.begin; group < part.end; ++group) {
      if (pieces.empty() || pieces.back().window.size() >= NodeChunk::kMostArcs)
        pieces.push_back({{group, group}, {Start(group) - base, 0}});
      pieces.back().window.end = Start(++pieces.back().groups.end) - base;
    }
    WEFT_RETURN_IF_ERROR(workers_.ForEach(
        pieces.size(), end - base, [&](LevelWorkers::Worker& worker, size_t i) {
          Sum(base, worker.sums, pieces[i]);
        }));
    uint64_t kept = 0;
    for (const Piece& piece : pieces) kept += piece.kept;
    WEFT_RETURN_IF_ERROR(CreateArcs(kept + fine_.arc_count() - end));
    for (const Piece& piece : pieces)
      WEFT_RETURN_IF_ERROR(
          Append({&window_[piece.window.begin], piece.kept}, piece.weight));
    return absl::OkStatus();
  }

  void Sum(uint64_t base, HeadSums& sums, Piece& piece) const {
    Arc* const first = &window_[piece.window.begin];
    size_t kept = 0;
    for (size_t group = piece.groups.begin; group < piece.groups.end; ++group) {
      // The start of the next piece is another thread's to overwrite.
      const size_t end = group + 1 < piece.groups.end
                             ? extents_[group + 1] - base
                             : piece.window.end;
      kept += extents_[group] =
          SumList({&window_[extents_[group] - base], &window_[end]},
                  static_cast<int32_t>(group), sums, first + kept);
    }
    piece.kept = kept;
    piece.weight = WeightOf({first, kept});
  }

  // For a group whose arcs do not fit in the window. That memory holds a sum
  // for each head instead, for as many heads at a time as fit.
  absl::Status AddHugeGroup(size_t group) {
    WEFT_RETURN_IF_ERROR(CreateArcs(fine_.arc_count() - Start(group)));
    const uint64_t before = written_;
    for (size_t first = 0; first < extents_.size(); first += window_.size()) {
      const Range heads = Slice(first, window_.size(), extents_.size());
      std::ranges::fill(window_.first(heads.size()), Arc{});
      const auto add = [&](Arc arc) {
        const size_t head = groups_[arc.head];
        if (!heads.contains(head) || head == group) return;
        Arc& sum = window_[head - first];
        sum = std::bit_cast<Arc>(std::bit_cast<double>(sum) + arc.weight);
      };
      WEFT_RETURN_IF_ERROR(workers_.ForEach(
          fine_.chunks().size(), /*arcs=*/0,
          [&](LevelWorkers::Worker& worker, size_t i) {
            worker.reader.Read(
                fine_, fine_.chunks()[i],
                [&](size_t node) {
                  return static_cast<size_t>(groups_[node]) == group;
                },
                Lookahead{kNothingAhead, kNothingAhead},
                [&](int32_t, const Node&, const LevelReader::List& list) {
                  list.ForEach(add);
                });
          }));
      size_t kept = 0;
      for (size_t head = first; head < heads.end; ++head) {
        if (const auto sum = std::bit_cast<double>(window_[head - first]);
            sum > 0)
          window_[kept++] = {static_cast<int32_t>(head),
                             static_cast<float>(sum)};
      }
      WEFT_RETURN_IF_ERROR(
          Append(window_.first(kept), WeightOf(window_.first(kept))));
    }
    extents_[group] = written_ - before;
    return absl::OkStatus();
  }

  static double WeightOf(std::span<const Arc> arcs) {
    double weight = 0;
    for (const Arc arc : arcs) weight += arc.weight;
    return weight;
  }

  // Makes the coarse graph's array of arcs, with room for `arcs`, unless an
  // earlier window has.
  absl::Status CreateArcs(uint64_t arcs) {
    if (arcs_.row_bytes() > 0) return absl::OkStatus();
    WEFT_ASSIGN_OR_RETURN(arcs_, TallVector<Arc>::Create(engine_, arcs));
    return absl::OkStatus();
  }

  absl::Status Append(std::span<const Arc> arcs, double weight) {
    weight_ += weight;
    return arcs_.Set(std::exchange(written_, written_ + arcs.size()), arcs);
  }

  LevelWorkers& workers_;
  Engine& engine_;
  const LevelGraph& fine_;
  const std::span<const int32_t> groups_;
  // For each group, Start() until it is summed, and then the length of its
  // list. A second array would add half to the memory that Leiden needs for a
  // node.
  const std::span<uint64_t> extents_;
  TallVector<uint64_t> offsets_;  // Of each fine list among those of its group.
  Buffer<Arc> window_;
  TallVector<Arc> arcs_;
  uint64_t written_ = 0;
  double weight_ = 0;
};

}  // namespace

absl::StatusOr<LevelGraph> Aggregate(LevelWorkers& workers,
                                     const LevelGraph& fine,
                                     std::span<const int32_t> groups,
                                     size_t count) {
  WEFT_ASSIGN_OR_RETURN(auto nodes,
                        TallVector<Node>::Create(workers.engine(), count));
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(SumVolumes(workers, fine, groups, side, nodes));
  WEFT_ASSIGN_OR_RETURN(const auto extents,
                        workers.scratch().Borrow<uint64_t>(count));
  return Aggregator(workers, fine, groups, extents).Run(std::move(nodes));
}

}  // namespace weft
