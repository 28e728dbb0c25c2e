// The best few items for each cluster, which many threads may offer at once.

#ifndef WEFT_ENGINE_TALL_BEST_FEW_H_
#define WEFT_ENGINE_TALL_BEST_FEW_H_

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

namespace weft {

// Keeps the items with the highest scores. Of equal ones, those with the lowest
// numbers stay, so the order of the offers makes no difference. Thread-safe.
template <typename Item>
class BestFew {
 public:
  BestFew(size_t clusters, size_t count) : count_(count), lists_(clusters) {}

  // False if an offer is sure to be refused.
  bool Admits(size_t cluster, float score) const {
    return RankOf(score, 0) >=
           lists_[cluster].bar.load(std::memory_order_relaxed);
  }

  // Scores under 0 count as 0.
  void Offer(size_t cluster, float score, uint32_t number, const Item& item) {
    List& list = lists_[cluster];
    const uint64_t rank = RankOf(score, number);
    if (rank < list.bar.load(std::memory_order_relaxed)) return;
    const std::scoped_lock lock(list.mutex);
    list.best.insert(
        std::ranges::upper_bound(list.best, rank, std::greater(), &Entry::rank),
        {rank, item});
    if (list.best.size() > count_) list.best.pop_back();
    if (list.best.size() == count_)
      list.bar.store(list.best.back().rank, std::memory_order_relaxed);
  }

  // After the last offer. The best come first.
  std::vector<std::vector<Item>> Winners() const {
    std::vector<std::vector<Item>> winners(lists_.size());
    for (size_t c = 0; c < lists_.size(); ++c) {
      for (const Entry& entry : lists_[c].best)
        winners[c].push_back(entry.item);
    }
    return winners;
  }

 private:
  struct Entry {
    uint64_t rank;
    Item item;
  };

  struct List {
    std::atomic<uint64_t> bar = 0;  // No lower rank can enter.
    std::mutex mutex;
    std::vector<Entry> best;
  };

  // Positive floats compare as their bits do.
  static uint64_t RankOf(float score, uint32_t number) {
    return uint64_t{std::bit_cast<uint32_t>(score > 0 ? score : 0)} << 32 |
           ~number;
  }

  size_t count_;
  std::vector<List> lists_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_BEST_FEW_H_
