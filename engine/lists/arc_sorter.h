// Groups arcs by key, in one pass out to scratch space and one back if they do
// not fit in memory.

#ifndef WEFT_ENGINE_LISTS_ARC_SORTER_H_
#define WEFT_ENGINE_LISTS_ARC_SORTER_H_

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"

#include "engine/lists/arc_lists.h"
#include "engine/tall/rows.h"
#include "engine/tall/tall.h"
#include "io/file/buffered_file.h"
#include "io/parallel/own_lines.h"

namespace weft {

// Add() all the arcs, and then Drain() them. A list has its arcs in the order
// in which they were added.
//
// The keys are cut into buckets whose lists fit in memory. Each bucket has a
// stretch of a sparse file to itself, so it is read back in one run.
class ArcSorter {
 public:
  // Calls of Add() for different lanes may overlap.
  struct Lanes {
    size_t count = 1;
    // Where each lane begins. If this is empty, the sorter divides the keys,
    // and LaneOf() tells how.
    std::vector<size_t> first_keys;
  };

  // Each of the `keys` will have at most so many arcs as `sizes` says, which
  // must outlive the sorter. It takes Engine::sorting_bytes().
  template <typename Size>
  static absl::StatusOr<ArcSorter> Create(Engine& engine,
                                          const TallVector<Size>& sizes,
                                          Range keys, const Lanes& lanes) {
    ArcSorter sorter(
        engine, keys, [&sizes](size_t first, std::span<uint64_t> out) {
          return VisitRange(
              {first, first + out.size()},
              [&](size_t key, Size size) { out[key - first] = size; }, sizes);
        });
    WEFT_RETURN_IF_ERROR(sorter.Start(lanes));
    return sorter;
  }

  // For lanes without `first_keys`, whose count is a power of two.
  size_t LaneOf(uint32_t key) const {
    // Neighbouring keys share lines of the cache.
    return is_resident() ? key / 64 & (lanes_.size() - 1)
                         : buckets_[BucketOf(key)].lane;
  }

  // Errors wait for Drain().
  void Add(uint32_t key, std::span<const Arc> arcs) {
    if (is_resident()) return whole_.Add(key, arcs);
    Bucket& bucket = buckets_[BucketOf(key)];
    for (const Arc arc : arcs) {
      bucket.frame[bucket.filled++] = {key, arc};
      if (bucket.filled == frame_arcs_) WriteFrame(bucket);
    }
  }
  void Add(uint32_t key, Arc arc) { Add(key, {&arc, 1}); }

  // Fetches what an Add() for the key `later` will read, and one for `soon`
  // write.
  [[gnu::always_inline]] void Prefetch(uint32_t later, uint32_t soon) const {
    if (!is_resident()) return;
    __builtin_prefetch(&whole_.lists.bounds[later - keys_.begin]);
    __builtin_prefetch(std::to_address(whole_.lists[soon].end()), 1);
  }

  absl::Status Drain(const ListVisitor& visitor) &&;

 private:
  using Sizes =
      std::function<absl::Status(size_t first_key, std::span<uint64_t> sizes)>;

  struct Entry {
    uint32_t key;
    Arc arc;
  };

  struct alignas(kOwnLines / 2) Bucket {
    Range keys;
    Range bytes;  // Of its frames in the file.
    uint64_t arcs = 0;
    Entry* frame = nullptr;  // The arcs that are not written yet.
    uint32_t filled = 0;
    uint32_t lane = 0;
  };

  // What it takes to write frames.
  struct Lane {
    Buffer<uint32_t> run_ends;
    Buffer<char> packed;
    absl::Status status;
  };

  // The lists of some keys, in memory.
  class Window {
   public:
    // For so many `items`: a key and an arc each count as one.
    absl::Status Allocate(MemoryLedger& ledger, size_t items);
    // Makes an empty list for each of the `keys`, within the room that it has.
    absl::Status Clear(Range keys, const Sizes& sizes);
    // The same in two steps. The lists of `some` keys begin at the arc `start`,
    // and calls for others may overlap.
    void SetKeys(Range keys);
    absl::Status ClearLists(Range some, uint64_t start,
                            const Sizes& sizes) const;

    // Arcs beyond a list's size are dropped.
    void Add(size_t key, std::span<const Arc> arcs) const {
      ArcLists::Bounds* const own = &lists.bounds[key - lists.keys.begin];
      if (arcs.size() > own[1].begin - own->end) return;
      for (Arc* to = lists.arcs + own->end; const Arc arc : arcs) *to++ = arc;
      own->end += arcs.size();
    }

    ArcLists lists;

   private:
    Buffer<Arc> items_;
  };

  struct Slot;

  ArcSorter(Engine& engine, Range keys, Sizes sizes)
      : engine_(&engine), keys_(keys), sizes_(std::move(sizes)) {}

  bool is_resident() const { return buckets_.empty(); }

  absl::Status Start(const Lanes& lanes);
  // `starts` has the arcs before each run of keys, and then all of them.
  absl::Status CutBuckets(std::span<const uint64_t> starts, const Lanes& lanes);
  absl::Status OpenBuckets(uint64_t memory);

  size_t BucketOf(uint32_t key) const {
    size_t bucket = first_bucket_[key >> key_shift_];
    while (key >= buckets_[bucket].keys.end) ++bucket;
    return bucket;
  }

  void WriteFrame(Bucket& bucket);
  // Moves frames from `reader` to the slot's window, until `unread` arcs are
  // done or the window may be full.
  absl::Status ReadFrames(FileReader& reader, uint64_t& unread,
                          Slot& slot) const;

  absl::Status DrainWhole(const ListVisitor& visitor);
  absl::Status DrainBuckets(const ListVisitor& visitor);

  Engine* engine_;
  Range keys_;
  Sizes sizes_;
  Window whole_;

  size_t window_items_ = 0;
  size_t frame_arcs_ = 0;
  std::vector<Bucket> buckets_;
  // The first bucket that has any key with these leading bits.
  std::vector<uint32_t> first_bucket_;
  int key_shift_ = 0;
  Buffer<Entry> frames_;
  std::vector<Lane> lanes_;
  File file_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_ARC_SORTER_H_
