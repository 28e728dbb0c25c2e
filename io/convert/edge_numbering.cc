#include "io/convert/edge_numbering.h"

#include <algorithm>
#include <utility>

#include "io/parallel/share_out.h"
#include "io/process/machine.h"
#include "io/status.h"

namespace weft {
namespace {

// What a batch takes, unless it is one very long line. A thread takes as much
// to number and spool one.
constexpr uint64_t kBatchBytes = kMiB;

constexpr size_t kMostSampled = 16384;

}  // namespace

absl::StatusOr<std::unique_ptr<EdgeNumbering>> EdgeNumbering::Create(
    Workspace& workspace) {
  PerSide<File> runs;
  PerSide<File> numbers;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(runs[side], workspace.NewScratchFile());
    WEFT_ASSIGN_OR_RETURN(numbers[side], workspace.NewScratchFile());
  }
  std::unique_ptr<EdgeNumbering> numbering(
      new EdgeNumbering(workspace, std::move(runs), std::move(numbers)));

  // Batches wait until each thread has a few, because the dictionaries can grow
  // only in between.
  const size_t threads = workspace.threads();
  const size_t batches =
      std::clamp<uint64_t>(workspace.ledger().available() / 24 / kBatchBytes, 1,
                           threads == 1 ? 1 : 4 * threads);
  const size_t shares = std::min({batches, threads, MostFilesForStep()});
  WEFT_ASSIGN_OR_RETURN(
      numbering->memory_,
      workspace.ledger().Reserve((batches + shares - 2) * kBatchBytes,
                                 "more threads"));
  numbering->batches_.resize(batches);
  while (numbering->shares_.size() < shares) {
    WEFT_ASSIGN_OR_RETURN(File spool, workspace.NewScratchFile());
    numbering->shares_.push_back({EdgeSpool(std::move(spool))});
  }
  return numbering;
}

EdgeNumbering::EdgeNumbering(Workspace& workspace, PerSide<File> runs,
                             PerSide<File> numbers)
    : workspace_(workspace),
      rankers_{{workspace, std::move(runs.left), std::move(numbers.left)},
               {workspace, std::move(runs.right), std::move(numbers.right)}} {}

// The store's ids make an epoch of their own, which has no edges.
absl::Status EdgeNumbering::AddIdsOf(const Store& store) {
  for (const Side side : kSides) dictionaries_[side].AlwaysHash();
  return AddEpoch(
      [&](Side side, IdVisit visit) { return store.ForEachId(side, visit); });
}

absl::Status EdgeNumbering::Add(EdgeBatch& batch) {
  if (batch.size() == 0) return absl::OkStatus();
  batches_[waiting_++].SwapEdges(batch);
  if (waiting_ < batches_.size()) return absl::OkStatus();
  WEFT_RETURN_IF_ERROR(NumberWaiting());
  // The caller gets back the room that is still in the processor's cache.
  batches_.back().SwapEdges(batch);
  return absl::OkStatus();
}

absl::Status EdgeNumbering::RankIds(Directory& directory, Manifest& manifest) {
  WEFT_RETURN_IF_ERROR(NumberWaiting());
  batches_.clear();
  workspace_.progress().Begin("sort ids");
  if (ended_epochs_ > 0 || std::max(dictionaries_.left.RankBytes(),
                                    dictionaries_.right.RankBytes()) >
                               workspace_.ledger().available() / 2)
    WEFT_RETURN_IF_ERROR(EndEpoch());
  for (const Side side : kSides) {
    RecordWriter ids(directory, IdsFile(side), &workspace_);
    WEFT_ASSIGN_OR_RETURN(
        manifest.vertices[side],
        ended_epochs_ > 0
            ? rankers_[side].Merge(ids)
            : dictionaries_[side].Rank(workspace_, ids, ranks_[side]));
    WEFT_RETURN_IF_ERROR(ids.Finish(manifest));
  }
  vertices_ = manifest.vertices;
  return absl::OkStatus();
}

UnsortedEdges EdgeNumbering::Edges(Side row_side) {
  UnsortedEdges edges = {
      .rows = vertices_[row_side],
      .drain = [this, row_side](size_t workers, EdgeVisit visit) {
        return Drain(row_side, workers, visit);
      }};
  for (Share& share : shares_) {
    edges.edges += share.spool.size();
    edges.scratch_bytes += share.spool.bytes();
    if (ended_epochs_ > 0) continue;  // The ranks are not in memory.
    uint32_t Edge::*const field =
        row_side == Side::kLeft ? &Edge::row : &Edge::column;
    ranks_[row_side].Apply(share.sample, field);
    for (const Edge& edge : share.sample)
      edges.some_rows.push_back(edge.*field);
  }
  for (size_t epoch = 0; epoch < ended_epochs_; ++epoch) {
    if (HasEdges(epoch))
      edges.footprint =
          std::max(edges.footprint, rankers_.left.ranks_bytes(epoch) +
                                        rankers_.right.ranks_bytes(epoch));
  }
  return edges;
}

absl::Status EdgeNumbering::NumberWaiting() {
  const std::span batches(batches_.data(), std::exchange(waiting_, 0));
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const bool fits, MakeRoom(batches));
    if (fits) break;
    WEFT_RETURN_IF_ERROR(EndEpoch());
  }
  // The shares should stay about equal, because later each is read by one
  // thread. Worker 0 starts first and numbers the most, so each round moves the
  // workers on by one share.
  ++rounds_;
  return ShareOut(
      workspace_, shares_.size(), batches.size(), [&](size_t worker, size_t i) {
        return Number(batches[i], shares_[(worker + rounds_) % shares_.size()]);
      });
}

absl::Status EdgeNumbering::Number(EdgeBatch& batch, Share& share) {
  std::vector<Edge>& edges = share.numbered;
  edges.resize(batch.size());
  for (const float* weight = batch.weights().data(); Edge & edge : edges)
    edge.weight = *weight++;
  dictionaries_.left.Number(batch.ids(Side::kLeft), edges, &Edge::row);
  dictionaries_.right.Number(batch.ids(Side::kRight), edges, &Edge::column);
  batch.Clear();
  share.Sample(kMostSampled / shares_.size());
  share.epoch_edges.back() += edges.size();
  return share.spool.Append(edges);
}

void EdgeNumbering::Share::Sample(size_t most) {
  for (; to_skip < numbered.size(); to_skip += stride) {
    sample.push_back(numbered[to_skip]);
    if (sample.size() <= most) continue;
    for (size_t i = 0; 2 * i < sample.size(); ++i) sample[i] = sample[2 * i];
    sample.resize(CeilDiv(sample.size(), 2));
    stride *= 2;
  }
  to_skip -= numbered.size();
}

absl::StatusOr<bool> EdgeNumbering::MakeRoom(
    std::span<const EdgeBatch> batches) {
  // The next input may need memory for its decompressor.
  const uint64_t keep_free = workspace_.ledger().budget() / 8;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        const bool fits,
        dictionaries_[side].MakeRoom(workspace_, batches, side, keep_free));
    if (!fits) return false;
  }
  return true;
}

absl::Status EdgeNumbering::EndEpoch() {
  return AddEpoch([&](Side side, IdVisit visit) {
    dictionaries_[side].Drain(workspace_, visit);
    return absl::OkStatus();
  });
}

absl::Status EdgeNumbering::AddEpoch(
    absl::FunctionRef<absl::Status(Side, IdVisit)> for_each) {
  ++ended_epochs_;
  for (Share& share : shares_) share.epoch_edges.push_back(0);
  return ShareOut(workspace_, kSides.size(), kSides.size(),
                  [&](size_t /*worker*/, size_t i) {
                    return rankers_[kSides[i]].AddEpoch([&](IdVisit visit) {
                      return for_each(kSides[i], visit);
                    });
                  });
}

absl::Status EdgeNumbering::Drain(Side row_side, size_t workers,
                                  EdgeVisit visit) {
  for (size_t epoch = 0; epoch <= ended_epochs_; ++epoch) {
    if (!HasEdges(epoch)) continue;
    WEFT_RETURN_IF_ERROR(ShareOut(
        workspace_, kSides.size(), ended_epochs_ > 0 ? kSides.size() : 0,
        [&](size_t /*worker*/, size_t i) {
          WEFT_ASSIGN_OR_RETURN(ranks_[kSides[i]].by_number,
                                rankers_[kSides[i]].Ranks(epoch));
          return absl::OkStatus();
        }));
    WEFT_RETURN_IF_ERROR(ShareOut(
        workspace_, workers, shares_.size(), [&](size_t worker, size_t i) {
          for (uint64_t unread = shares_[i].epoch_edges[epoch]; unread > 0;) {
            WEFT_RETURN_IF_ERROR(workspace_.CheckCancelled());
            WEFT_ASSIGN_OR_RETURN(const std::span<Edge> edges,
                                  shares_[i].spool.Next());
            unread -= edges.size();
            ranks_.left.Apply(edges, &Edge::row);
            ranks_.right.Apply(edges, &Edge::column);
            if (row_side == Side::kRight) {
              for (Edge& edge : edges) std::swap(edge.row, edge.column);
            }
            WEFT_RETURN_IF_ERROR(visit(worker, edges));
          }
          return absl::OkStatus();
        }));
    ranks_ = {};
  }
  ranks_ = {};
  DestroyInParallel(workspace_, shares_);
  memory_ = {};
  return absl::OkStatus();
}

bool EdgeNumbering::HasEdges(size_t epoch) const {
  return std::ranges::any_of(shares_, [epoch](const Share& share) {
    return share.epoch_edges[epoch] > 0;
  });
}

}  // namespace weft
