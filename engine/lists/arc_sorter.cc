#include "engine/lists/arc_sorter.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <optional>

#include "io/memory/packed_words.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

constexpr const char* kGroupingPurpose = "lists of edges";

// A window of so many arcs is filled inside the processor's cache.
constexpr size_t kCachedWindowItems = size_t{1} << 19;
// A frame of so many arcs is a write of about 100 KiB.
constexpr size_t kMostFrameArcs = size_t{1} << 15;
// Lists that are in memory go to the visitor in runs of about so many arcs.
constexpr size_t kRunItems = size_t{1} << 14;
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
      items_, Buffer<Arc>::Allocate(ledger, items + 1, kGroupingPurpose));
  return absl::OkStatus();
}

absl::Status ArcSorter::Window::Clear(Range keys, const Sizes& sizes) {
  lists = {keys, reinterpret_cast<ArcLists::Bounds*>(items_.data()),
           items_.data() + keys.size() + 1};
  const uint64_t room = items_.end() - lists.arcs;
  uint32_t end = 0;
  WEFT_RETURN_IF_ERROR(sizes(keys, [&](size_t key, uint64_t size) {
    lists.bounds[key - keys.begin] = {end, end};
    end = std::min(end + size, room);
  }));
  lists.bounds[keys.size()] = {end, end};
  return absl::OkStatus();
}

absl::Status ArcSorter::Start() {
  uint64_t items = keys_.size();
  WEFT_RETURN_IF_ERROR(
      sizes_(keys_, [&](size_t, uint64_t size) { items += size; }));
  const uint64_t whole_bytes = (items + 1) * sizeof(Arc);
  // With this much, both the windows and the frames are large.
  const auto ample_bytes = static_cast<uint64_t>(
      16 * std::sqrt(static_cast<double>(items) * kMostFrameArcs));
  WEFT_RETURN_IF_ERROR(
      MakeSortingRoom(*engine_, std::min(whole_bytes, ample_bytes)));
  const uint64_t memory = engine_->sorting_bytes();
  if (whole_bytes > memory || items >= UINT32_MAX)
    return CutBuckets(memory, items);
  WEFT_RETURN_IF_ERROR(whole_.Allocate(engine_->workspace().ledger(), items));
  return whole_.Clear(keys_, sizes_);
}

absl::Status ArcSorter::CutBuckets(uint64_t memory, uint64_t items) {
  // Larger windows mean fewer buckets, and so larger frames. A window needs
  // half as much again to be read.
  window_items_ =
      std::min(std::max(kCachedWindowItems,
                        items * sizeof(Entry) / memory * kMostFrameArcs / 2),
               std::max((memory - kFileBufferBytes) / (sizeof(Arc) * 3 / 2),
                        ArcLists::kShortestInParts + 1));
  uint64_t filled = window_items_;
  WEFT_RETURN_IF_ERROR(sizes_(keys_, [&](size_t key, uint64_t size) {
    if (filled + size + 1 > window_items_) {
      buckets_.push_back({.keys = {key, key}});
      filled = 0;
    }
    ++buckets_.back().keys.end;
    buckets_.back().arcs += size;
    filled += size + 1;
  }));
  // Packing a frame takes the room of two more.
  frame_arcs_ =
      std::clamp<uint64_t>(memory / sizeof(Entry) / (buckets_.size() + 2), 1,
                           std::min(kMostFrameArcs, window_items_ / 4));

  Workspace& workspace = engine_->workspace();
  MemoryLedger& ledger = workspace.ledger();
  WEFT_ASSIGN_OR_RETURN(file_, workspace.NewScratchFile());
  WEFT_ASSIGN_OR_RETURN(
      frames_, Buffer<Entry>::Allocate(ledger, buckets_.size() * frame_arcs_,
                                       kGroupingPurpose));
  WEFT_ASSIGN_OR_RETURN(
      run_ends_,
      Buffer<uint32_t>::Allocate(ledger, frame_arcs_ + 1, kGroupingPurpose));
  WEFT_ASSIGN_OR_RETURN(
      packed_, Buffer<char>::Allocate(ledger, ArcFrameRoom(frame_arcs_),
                                      kGroupingPurpose));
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
  if (frame.empty() || !status_.ok()) return;
  // Run i goes from ends[i] to ends[i + 1].
  uint32_t* const ends = run_ends_.data();
  uint32_t runs = 1;
  for (uint32_t i = 1; i < frame.size(); ++i) {
    ends[runs] = i;
    runs += frame[i].key != frame[i - 1].key ? 1 : 0;
  }
  ends[runs] = frame.size();
  char* out = packed_.data() + sizeof(ArcFrameHeader);
  out = PackedWords::Pack(
      runs, [=](size_t i) { return frame[ends[i]].key; }, out);
  out = PackedWords::Pack(
      runs, [=](size_t i) { return ends[i + 1] - ends[i]; }, out);
  out = PackedWords::Pack(
      frame.size(), [=](size_t i) { return frame[i].arc.head; }, out);
  out = PackedWords::Pack(
      frame.size(), [=](size_t i) { return frame[i].arc.weight; }, out);
  const size_t bytes = out - packed_.data();
  const ArcFrameHeader header = {static_cast<uint32_t>(bytes - sizeof header),
                                 runs, static_cast<uint32_t>(frame.size())};
  std::memcpy(packed_.data(), &header, sizeof header);
  status_ = file_.WriteAt(bucket.bytes.end, {packed_.data(), bytes});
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
      std::min({visitor.slots, workspace.threads() + 1,
                1 + (items_before(keys_.end) - keys_.begin) / kRunItems}));
  size_t next = keys_.begin;
  return RunPipeline(
      workspace,
      {.slots = runs.size(),
       .read =
           [&](size_t slot) {
             const size_t first = next;
             while (next < keys_.end &&
                    items_before(next) < items_before(first) + kRunItems)
               ++next;
             runs[slot] = {
                 {first, next}, &all.bounds[first - keys_.begin], all.arcs};
             return next > first;
           },
       .work =
           [&](size_t slot) {
             if (visitor.prepare) visitor.prepare(runs[slot], slot);
             return absl::OkStatus();
           },
       .finish = [&](size_t slot) { return visitor.take(runs[slot]); }});
}

absl::Status ArcSorter::DrainBuckets(const ListVisitor& visitor) {
  for (Bucket& bucket : buckets_) WriteFrame(bucket);
  WEFT_RETURN_IF_ERROR(status_);
  frames_ = {};
  run_ends_ = {};
  packed_ = {};

  Workspace& workspace = engine_->workspace();
  MemoryLedger& ledger = workspace.ledger();
  std::vector<Slot> slots(
      std::min({visitor.slots, workspace.threads() + 1,
                workspace.SlotsWithin(engine_->sorting_bytes(),
                                      window_items_ * sizeof(Arc) +
                                          ArcFrameRoom(frame_arcs_) +
                                          kFileBufferBytes)}));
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
    if (visitor.prepare) visitor.prepare(slot.window.lists, index);
    return absl::OkStatus();
  };
  return RunPipeline(workspace,
                     {.slots = slots.size(),
                      .read = claim,
                      .work = fill,
                      .finish = [&](size_t index) {
                        return visitor.take(slots[index].window.lists);
                      }});
}

}  // namespace weft
