#include "engine/lists/arc_sorter.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <optional>

#include "io/memory/packed_words.h"
#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

constexpr const char* kGroupingPurpose = "lists of edges";

// A window of so many arcs is filled inside the processor's cache.
constexpr size_t kCachedWindowItems = size_t{1} << 19;
// A frame of so many arcs is a write of about 100 KiB.
constexpr size_t kMostFrameArcs = size_t{1} << 15;
// Lists that are in memory go to the visitor in runs of about so many arcs.
constexpr size_t kRunItems = size_t{1} << 14;
constexpr size_t kRunKeys = 4096;
// For each item of a window: itself, a share of a frame to read it by, and what
// a visitor keeps of its key.
constexpr uint64_t kWindowItemBytes = 2 * sizeof(Arc);
constexpr uint64_t kBucketsAheadBytes = 16 * kMiB;

// After it come four packed arrays: the key and the length of each run of arcs
// that share a key, and the head and the weight of each arc.
struct ArcFrameHeader {
  uint32_t bytes;
  uint32_t runs;
  uint32_t arcs;
};

constexpr size_t ArcFrameRoom(size_t arcs) {
  return sizeof(ArcFrameHeader) + 4 * PackedWords::Room(arcs);
}

}  // namespace

struct ArcSorter::Slot {
  Window window;
  Buffer<char> frame;
  const Bucket* unread = nullptr;  // Unless the window is filled already.
};

absl::Status ArcSorter::Window::Allocate(MemoryLedger& ledger, size_t items) {
  static_assert(sizeof(ArcLists::Bounds) == sizeof(Arc));
  // One more marks the end of the last list.
  WEFT_ASSIGN_OR_RETURN(
      items_, Buffer<Arc>::Allocate(ledger, items + 1, kGroupingPurpose,
                                    Fill::kAnything));
  return absl::OkStatus();
}

absl::Status ArcSorter::Window::Clear(Range keys, const Sizes& sizes) {
  SetKeys(keys);
  return ClearLists(keys, 0, sizes);
}

void ArcSorter::Window::SetKeys(Range keys) {
  lists = {keys, reinterpret_cast<ArcLists::Bounds*>(items_.data()),
           items_.data() + keys.size() + 1};
}

absl::Status ArcSorter::Window::ClearLists(Range some, uint64_t start,
                                           const Sizes& sizes) const {
  const uint64_t room = items_.end() - lists.arcs;
  auto end = static_cast<uint32_t>(start);
  ArcLists::Bounds* bounds = &lists.bounds[some.begin - lists.keys.begin];
  std::vector<uint64_t> run;
  for (size_t first = some.begin; first < some.end; first += kRunKeys) {
    run.resize(Slice(first, kRunKeys, some.end).size());
    WEFT_RETURN_IF_ERROR(sizes(first, run));
    for (const uint64_t size : run) {
      *bounds++ = {end, end};
      end = std::min(end + size, room);
    }
  }
  if (some.end == lists.keys.end) *bounds = {end, end};
  return absl::OkStatus();
}

absl::Status ArcSorter::Start(const Lanes& lanes) {
  Workspace& workspace = engine_->workspace();
  lanes_.resize(lanes.count);
  const size_t runs = CeilDiv(keys_.size(), kRunKeys);
  const auto keys_of = [&](size_t run) {
    return Slice(keys_.begin + run * kRunKeys, kRunKeys, keys_.end);
  };
  std::vector<uint64_t> starts(runs + 1);
  WEFT_RETURN_IF_ERROR(ShareOut(
      workspace, workspace.threads(), runs, [&](size_t /*worker*/, size_t run) {
        std::vector<uint64_t> sizes(keys_of(run).size());
        WEFT_RETURN_IF_ERROR(sizes_(keys_of(run).begin, sizes));
        starts[run + 1] = std::reduce(sizes.begin(), sizes.end());
        return absl::OkStatus();
      }));
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  const uint64_t items = keys_.size() + starts.back();
  const uint64_t whole_bytes = (items + 1) * sizeof(Arc);
  // With this much, both the windows and the frames are large.
  const auto ample_bytes = static_cast<uint64_t>(
      16 * std::sqrt(static_cast<double>(items) * kMostFrameArcs));
  WEFT_RETURN_IF_ERROR(
      MakeSortingRoom(*engine_, std::min(whole_bytes, ample_bytes)));
  const uint64_t memory = engine_->sorting_bytes();
  if (whole_bytes > memory || items >= UINT32_MAX) {
    // Larger windows mean fewer buckets, and so larger frames.
    window_items_ =
        std::min(std::max(kCachedWindowItems,
                          items * sizeof(Entry) / memory * kMostFrameArcs / 2),
                 std::max((memory - kFileBufferBytes) / kWindowItemBytes,
                          ArcLists::kShortestInParts + 1));
    WEFT_RETURN_IF_ERROR(CutBuckets(starts, lanes));
    return OpenBuckets(memory);
  }
  WEFT_RETURN_IF_ERROR(whole_.Allocate(workspace.ledger(), items));
  whole_.SetKeys(keys_);
  return ShareOut(workspace, workspace.threads(), runs,
                  [&](size_t /*worker*/, size_t run) {
                    return whole_.ClearLists(keys_of(run), starts[run], sizes_);
                  });
}

absl::Status ArcSorter::CutBuckets(std::span<const uint64_t> starts,
                                   const Lanes& lanes) {
  const std::vector<size_t>& fences = lanes.first_keys;
  uint64_t filled = window_items_;
  uint32_t lane = 0;
  // Whether the last bucket has room for so many more keys and arcs.
  const auto fits = [&](Range keys, uint64_t arcs) {
    return filled + keys.size() + arcs <= window_items_ &&
           (lane + 1 >= fences.size() || keys.end <= fences[lane + 1]);
  };
  const auto add = [&](Range keys, uint64_t arcs) {
    buckets_.back().keys.end = keys.end;
    buckets_.back().arcs += arcs;
    filled += keys.size() + arcs;
  };
  std::vector<uint64_t> sizes;
  for (size_t run = 0; run + 1 < starts.size(); ++run) {
    const Range keys = Slice(keys_.begin + run * kRunKeys, kRunKeys, keys_.end);
    if (const uint64_t arcs = starts[run + 1] - starts[run]; fits(keys, arcs)) {
      add(keys, arcs);
      continue;
    }
    sizes.resize(keys.size());
    WEFT_RETURN_IF_ERROR(sizes_(keys.begin, sizes));
    for (size_t key = keys.begin; const uint64_t size : sizes) {
      if (!fits({key, key + 1}, size)) {
        while (lane + 1 < fences.size() && key >= fences[lane + 1]) ++lane;
        buckets_.push_back(
            {.keys = {key, key},
             .lane = fences.empty()
                         ? static_cast<uint32_t>(buckets_.size() % lanes.count)
                         : lane});
        filled = 0;
      }
      add({key, key + 1}, size);
      ++key;
    }
  }
  return absl::OkStatus();
}

absl::Status ArcSorter::OpenBuckets(uint64_t memory) {
  // Packing a frame takes the room of two more.
  frame_arcs_ = std::clamp<uint64_t>(
      memory / sizeof(Entry) / (buckets_.size() + 2 * lanes_.size()), 1,
      std::min(kMostFrameArcs, window_items_ / 4));
  Workspace& workspace = engine_->workspace();
  MemoryLedger& ledger = workspace.ledger();
  WEFT_ASSIGN_OR_RETURN(file_, workspace.NewScratchFile());
  WEFT_ASSIGN_OR_RETURN(
      frames_, Buffer<Entry>::Allocate(ledger, buckets_.size() * frame_arcs_,
                                       kGroupingPurpose, Fill::kAnything));
  for (Lane& lane : lanes_) {
    WEFT_ASSIGN_OR_RETURN(
        lane.run_ends,
        Buffer<uint32_t>::Allocate(ledger, frame_arcs_ + 1, kGroupingPurpose));
    WEFT_ASSIGN_OR_RETURN(
        lane.packed, Buffer<char>::Allocate(ledger, ArcFrameRoom(frame_arcs_),
                                            kGroupingPurpose));
  }

  while (keys_.end >> key_shift_ > 16 * buckets_.size()) ++key_shift_;
  for (uint64_t i = 0, start = 0; i < buckets_.size(); ++i) {
    Bucket& bucket = buckets_[i];
    bucket.bytes = {start, start};
    bucket.frame = &frames_[i * frame_arcs_];
    start += CeilDiv(std::exchange(bucket.arcs, 0), frame_arcs_) *
             ArcFrameRoom(frame_arcs_);
    first_bucket_.resize(((bucket.keys.end - 1) >> key_shift_) + 1, i);
  }
  return absl::OkStatus();
}

void ArcSorter::WriteFrame(Bucket& bucket) {
  const std::span frame(bucket.frame, std::exchange(bucket.filled, 0));
  auto& [run_ends, packed, status] = lanes_[bucket.lane];
  if (frame.empty() || !status.ok()) return;
  // Run i goes from ends[i] to ends[i + 1].
  uint32_t* const ends = run_ends.data();
  uint32_t runs = 1;
  for (uint32_t i = 1; i < frame.size(); ++i) {
    ends[runs] = i;
    runs += frame[i].key != frame[i - 1].key ? 1 : 0;
  }
  ends[runs] = frame.size();
  char* out = packed.data() + sizeof(ArcFrameHeader);
  out = PackedWords::Pack(
      runs, [=](size_t i) { return frame[ends[i]].key; }, out);
  out = PackedWords::Pack(
      runs, [=](size_t i) { return ends[i + 1] - ends[i]; }, out);
  out = PackedWords::Pack(
      frame.size(), [=](size_t i) { return frame[i].arc.head; }, out);
  out = PackedWords::Pack(
      frame.size(), [=](size_t i) { return frame[i].arc.weight; }, out);
  const size_t bytes = out - packed.data();
  const ArcFrameHeader header = {static_cast<uint32_t>(bytes - sizeof header),
                                 runs, static_cast<uint32_t>(frame.size())};
  std::memcpy(packed.data(), &header, sizeof header);
  status = file_.WriteAt(bucket.bytes.end, {packed.data(), bytes});
  bucket.bytes.end += bytes;
  bucket.arcs += frame.size();
}

absl::Status ArcSorter::ReadFrames(FileReader& reader, uint64_t& unread,
                                   Slot& slot) const {
  const ArcLists& lists = slot.window.lists;
  for (uint64_t room = window_items_ - 1;
       unread > 0 && std::min(unread, frame_arcs_) <= room;) {
    ArcFrameHeader header{};
    WEFT_RETURN_IF_ERROR(reader.Read(header));
    WEFT_RETURN_IF_ERROR(reader.Read(slot.frame.data(), header.bytes));
    const char* in = slot.frame.data();
    const PackedWords keys(in, header.runs);
    const PackedWords lengths(in, header.runs);
    const PackedWords heads(in, header.arcs);
    const PackedWords weights(in, header.arcs);
    for (size_t run = 0, end = 0; run < header.runs; ++run) {
      size_t arc = std::exchange(end, end + lengths.Get(run));
      ArcLists::Bounds* const own =
          &lists.bounds[keys.Get(run) - lists.keys.begin];
      if (end - arc > own[1].begin - own->end) continue;
      for (; arc < end; ++arc)
        lists.arcs[own->end++] = {heads.Get<int32_t>(arc),
                                  weights.Get<float>(arc)};
    }
    unread -= header.arcs;
    room -= header.arcs;
  }
  return absl::OkStatus();
}

absl::Status ArcSorter::Drain(const ListVisitor& visitor) && {
  ArcSorter sorter = std::move(*this);
  return sorter.is_resident() ? sorter.DrainWhole(visitor)
                              : sorter.DrainBuckets(visitor);
}

absl::Status ArcSorter::DrainWhole(const ListVisitor& visitor) {
  Workspace& workspace = engine_->workspace();
  const ArcLists& all = whole_.lists;
  const auto items_before = [&](size_t key) {
    return all.bounds[key - keys_.begin].begin + key;
  };
  std::vector<ArcLists> runs(
      std::min({visitor.slots, workspace.most_large_slots(),
                1 + (items_before(keys_.end) - keys_.begin) / kRunItems}));
  size_t next = keys_.begin;
  return RunPipeline(
      workspace,
      {.slots = runs.size(),
       .read =
           [&](size_t slot) {
             const size_t first = next;
             for (size_t step = kRunItems; step > 0; step /= 2) {
               if (next + step < keys_.end &&
                   items_before(next + step) < items_before(first) + kRunItems)
                 next += step;
             }
             next = std::min(next + 1, keys_.end);
             runs[slot] = {
                 {first, next}, &all.bounds[first - keys_.begin], all.arcs};
             return next > first;
           },
       .work = [&](size_t slot) { return visitor.prepare(runs[slot], slot); },
       .finish = [&](size_t slot) { return visitor.Take(runs[slot], slot); }});
}

absl::Status ArcSorter::DrainBuckets(const ListVisitor& visitor) {
  Workspace& workspace = engine_->workspace();
  WEFT_RETURN_IF_ERROR(ShareOut(workspace, lanes_.size(), lanes_.size(),
                                [&](size_t /*worker*/, size_t lane) {
                                  for (Bucket& bucket : buckets_) {
                                    if (bucket.lane == lane) WriteFrame(bucket);
                                  }
                                  return lanes_[lane].status;
                                }));
  frames_ = {};
  lanes_.clear();

  MemoryLedger& ledger = workspace.ledger();
  std::vector<Slot> slots(
      std::min({visitor.slots, workspace.most_large_slots(),
                workspace.SlotsWithin(
                    engine_->sorting_bytes(),
                    window_items_ * kWindowItemBytes + kFileBufferBytes)}));
  for (Slot& slot : slots) {
    WEFT_RETURN_IF_ERROR(slot.window.Allocate(ledger, window_items_));
    WEFT_ASSIGN_OR_RETURN(
        slot.frame, Buffer<char>::Allocate(ledger, ArcFrameRoom(frame_arcs_),
                                           kGroupingPurpose));
  }

  size_t next = 0;
  size_t asked = 0;
  uint64_t bytes_ahead = 0;
  // The list of a key that outgrows a window is read in parts, in order.
  std::optional<FileReader> long_list;
  const auto claim = [&](size_t index) -> absl::StatusOr<bool> {
    if (next == buckets_.size()) return false;
    for (; asked < buckets_.size() && bytes_ahead < kBucketsAheadBytes;
         ++asked) {
      const Range bytes = buckets_[asked].bytes;
      if (bytes.size() > 0)
        file_.WillRead(bytes.begin, std::min(bytes.size(), kBucketsAheadBytes));
      bytes_ahead += bytes.size();
    }
    Slot& slot = slots[index];
    Bucket& bucket = buckets_[next];
    slot.unread = &bucket;
    if (long_list || bucket.arcs >= window_items_) {
      slot.unread = nullptr;
      if (!long_list)
        long_list.emplace(file_, bucket.bytes.begin, bucket.bytes.end);
      WEFT_RETURN_IF_ERROR(slot.window.Clear(bucket.keys, sizes_));
      WEFT_RETURN_IF_ERROR(ReadFrames(*long_list, bucket.arcs, slot));
      slot.window.lists.is_part = true;
      slot.window.lists.is_last = bucket.arcs == 0;
      if (bucket.arcs > 0) return true;
      long_list.reset();
    }
    bytes_ahead -= buckets_[next++].bytes.size();
    return true;
  };
  const auto fill = [&](size_t index) {
    Slot& slot = slots[index];
    if (slot.unread == nullptr) return absl::OkStatus();
    Bucket bucket = *slot.unread;
    FileReader reader(file_, bucket.bytes.begin, bucket.bytes.end);
    WEFT_RETURN_IF_ERROR(slot.window.Clear(bucket.keys, sizes_));
    WEFT_RETURN_IF_ERROR(ReadFrames(reader, bucket.arcs, slot));
    return visitor.prepare(slot.window.lists, index);
  };
  return RunPipeline(workspace, {.slots = slots.size(),
                                 .read = claim,
                                 .work = fill,
                                 .finish = [&](size_t index) {
                                   return visitor.Take(
                                       slots[index].window.lists, index);
                                 }});
}

}  // namespace weft
