// Edges between ids, as readers hand them over.

#ifndef WEFT_IO_READ_EDGE_BATCH_H_
#define WEFT_IO_READ_EDGE_BATCH_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/graph.h"
#include "io/read/id_list.h"
#include "io/status.h"

namespace weft {

// What a reader saw, and what it left out.
struct ReadTally {
  void Add(const ReadTally& later);

  uint64_t records = 0;  // Entries in the input, whatever became of them.
  uint64_t edges = 0;
  uint64_t zero_weights = 0;
  uint64_t negative_weights = 0;  // See WeightRule.
  uint64_t recoded_lines = 0;
  uint64_t bad_lines = 0;
  std::string first_bad_line;
  uint64_t totals = 0;  // Rows that are the margins of a table.
  // Ids that may stand for no value, and were kept.
  uint64_t doubtful_nulls = 0;
  std::string first_doubtful_null;
};

struct IntegerEdge {
  uint64_t left;
  uint64_t right;
  float weight;
};

class EdgeBatch {
 public:
  // Checks the ids, and leaves out an edge of weight zero or less. The caller
  // has checked the weight, and that no id holds a NUL byte.
  absl::Status Add(std::string_view left, std::string_view right,
                   float weight) {
    if (left.size() - 1 >= kMaxIdBytes || right.size() - 1 >= kMaxIdBytes)
      return BadId(left, right);
    if (weight <= 0) {
      ++(weight == 0 ? tally_.zero_weights : tally_.negative_weights);
    } else {
      ids_.left.Add(left);
      ids_.right.Add(right);
      weights_.push_back(weight);
    }
    return absl::OkStatus();
  }
  // Adds the IntegerEdge `edge(i)` for each i under `count`. Its ids are such
  // as IdList::TakesAsInteger(), and its weight is checked and not zero.
  template <typename EdgeAt>
  void AddIntegers(size_t count, EdgeAt edge) {
    ids_.left.AddIntegers(count, [&](size_t i) { return edge(i).left; });
    ids_.right.AddIntegers(count, [&](size_t i) { return edge(i).right; });
    weights_.resize(size() + count);
    float* const weights = weights_.data() + size() - count;
    for (size_t i = 0; i < count; ++i) weights[i] = edge(i).weight;
  }

  // Calls `visit(left, right, weight)` for each edge, until one fails.
  template <typename Visit>
  absl::Status ForEach(Visit visit) const {
    IdList::Speller left(ids_.left);
    IdList::Speller right(ids_.right);
    for (const float weight : weights_)
      WEFT_RETURN_IF_ERROR(visit(left.Next(), right.Next(), weight));
    return absl::OkStatus();
  }

  void Clear();

  // The tallies stay.
  void SwapEdges(EdgeBatch& other) {
    std::swap(ids_, other.ids_);
    std::swap(weights_, other.weights_);
  }

  void SetWeights(float weight) { weights_.assign(size(), weight); }

  size_t size() const { return weights_.size(); }
  size_t bytes() const {
    return size() * (2 * sizeof(uint64_t) + sizeof(float)) +
           ids_.left.texts().size() + ids_.right.texts().size();
  }
  // For a source that cuts its own batches: it is time to hand this one over.
  bool is_full() const { return bytes() >= size_t{1} << 18; }
  const IdList& ids(Side side) const { return ids_[side]; }
  const std::vector<float>& weights() const { return weights_; }
  ReadTally& tally() { return tally_; }

 private:
  static absl::Status BadId(std::string_view left, std::string_view right);

  PerSide<IdList> ids_;
  std::vector<float> weights_;
  ReadTally tally_;
};

// Called with one batch at a time, in the order of the input. It may take the
// edges away.
using EdgeSink = std::function<absl::Status(EdgeBatch&)>;

// Hands `batch` to `sink` and clears it, if it is full.
inline absl::Status FlushIfFull(EdgeBatch& batch, const EdgeSink& sink) {
  if (!batch.is_full()) return absl::OkStatus();
  WEFT_RETURN_IF_ERROR(sink(batch));
  batch.Clear();
  return absl::OkStatus();
}

}  // namespace weft

#endif  // WEFT_IO_READ_EDGE_BATCH_H_
