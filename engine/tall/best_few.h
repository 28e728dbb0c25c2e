// The best few items for each cluster, which many threads may offer at once.

#ifndef WEFT_ENGINE_TALL_BEST_FEW_H_
#define WEFT_ENGINE_TALL_BEST_FEW_H_

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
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
  bool Admits(size_t cluster, double score) const {
    return score >= lists_[cluster].least;
  }

  void Offer(size_t cluster, double score, uint32_t number, const Item& item) {
    List& list = lists_[cluster];
    if (const double least = list.least;
        score < least || (score == least && number > list.last))
      return;
    const Entry offer = {score, number, item};
    const std::scoped_lock lock(list.mutex);
    list.best.insert(std::ranges::upper_bound(list.best, offer, IsBetter),
                     offer);
    if (list.best.size() > count_) list.best.pop_back();
    if (list.best.size() < count_) return;
    // No thread may see the new score with the old number.
    list.last = UINT32_MAX;
    list.least = list.best.back().score;
    list.last = list.best.back().number;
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
    double score;
    uint32_t number;
    Item item;
  };

  struct List {
    // The score and the number of the last entry, once the list is full.
    std::atomic<double> least = -HUGE_VAL;
    std::atomic<uint32_t> last = UINT32_MAX;
    std::mutex mutex;
    std::vector<Entry> best;
  };

  static bool IsBetter(const Entry& a, const Entry& b) {
    return a.score != b.score ? a.score > b.score : a.number < b.number;
  }

  size_t count_;
  std::vector<List> lists_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_BEST_FEW_H_
