#include "tools/library/calls/edge_feed.h"

#include <charconv>
#include <variant>

#include "io/read/encoding.h"
#include "io/read/text.h"

namespace weft {
namespace {

size_t SizeOf(const IdArray& ids) {
  return std::visit([](auto array) { return array.size(); }, ids);
}

// The ids of an array as text.
class IdTexts {
 public:
  explicit IdTexts(const IdArray& ids) : ids_(ids) {}

  // Valid until the next call.
  std::string_view operator[](size_t index) {
    return std::visit([&](auto array) { return Text(array[index]); }, ids_);
  }

 private:
  static std::string_view Text(std::string_view id) { return id; }
  std::string_view Text(int64_t id) {
    return {digits_, std::to_chars(digits_, std::end(digits_), id).ptr};
  }

  const IdArray& ids_;
  char digits_[20] = {};
};

// Cuts a caller's batches, whatever their size, into ours.
class Rebatcher {
 public:
  Rebatcher(const EdgeSink& sink, WeightRule rule) : sink_(sink), rule_(rule) {}

  // An error sticks, in case the caller ignores it.
  absl::Status Add(const EdgeArrays& edges) {
    if (status_.ok()) status_ = AddAll(edges);
    return status_;
  }
  const absl::Status& status() const { return status_; }

  absl::Status Flush() {
    WEFT_RETURN_IF_ERROR(sink_(batch_));
    batch_.Clear();
    return absl::OkStatus();
  }

 private:
  absl::Status AddAll(const EdgeArrays& edges) {
    const size_t size = SizeOf(edges.left);
    if (SizeOf(edges.right) != size ||
        (!edges.weights.empty() && edges.weights.size() != size))
      return UsageError(
          "a batch of edges has %d left ids, %d right ids and %d weights", size,
          SizeOf(edges.right), edges.weights.size());
    IdTexts left(edges.left);
    IdTexts right(edges.right);
    const bool has_weights = !rule_.unweighted && !edges.weights.empty();
    for (size_t i = 0; i < size; ++i, ++seen_) {
      if (const absl::Status added =
              AddOne(left[i], right[i], has_weights ? edges.weights[i] : 1);
          !added.ok())
        return WithContext(
            absl::StrFormat("from %s to %s, the edge from memory at index %d",
                            Quoted(left[i]), Quoted(right[i]), seen_),
            added);
      if (batch_.is_full()) WEFT_RETURN_IF_ERROR(Flush());
    }
    return absl::OkStatus();
  }

  absl::Status AddOne(std::string_view left, std::string_view right,
                      double weight) {
    WEFT_RETURN_IF_ERROR(CheckIdText(left));
    WEFT_RETURN_IF_ERROR(CheckIdText(right));
    WEFT_ASSIGN_OR_RETURN(const float checked, rule_.Check(weight));
    return batch_.Add(left, right, checked);
  }

  const EdgeSink& sink_;
  const WeightRule rule_;
  EdgeBatch batch_;
  uint64_t seen_ = 0;  // In all batches so far.
  absl::Status status_;
};

}  // namespace

EdgeSource SourceOf(const EdgeFeed& feed, WeightRule rule) {
  return [&feed, rule](const EdgeSink& sink) {
    Rebatcher batches(sink, rule);
    const absl::Status fed =
        feed([&](const EdgeArrays& edges) { return batches.Add(edges); });
    WEFT_RETURN_IF_ERROR(batches.status());
    WEFT_RETURN_IF_ERROR(fed);
    return batches.Flush();
  };
}

}  // namespace weft
