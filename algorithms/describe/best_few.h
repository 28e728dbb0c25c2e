#ifndef WEFT_ALGORITHMS_DESCRIBE_BEST_FEW_H_
#define WEFT_ALGORITHMS_DESCRIBE_BEST_FEW_H_

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace weft {

// Keeps the items with the highest scores. Of equal ones, the earliest stay.
template <typename Item>
class BestFew {
 public:
  using Entry = std::pair<double, Item>;

  explicit BestFew(size_t count) : count_(count) {}

  bool Admits(double score) const {
    return best_.size() < count_ || score > best_.back().first;
  }

  void Offer(double score, Item item) {
    if (!Admits(score)) return;
    if (best_.size() == count_) best_.pop_back();
    const auto place =
        std::ranges::upper_bound(best_, score, std::greater<>(), &Entry::first);
    best_.emplace(place, score, std::move(item));
  }

  // The best first.
  const std::vector<Entry>& Sorted() const { return best_; }

 private:
  size_t count_;
  std::vector<Entry> best_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_BEST_FEW_H_
