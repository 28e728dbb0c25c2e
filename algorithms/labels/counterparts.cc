#include "algorithms/labels/counterparts.h"

#include <algorithm>
#include <array>

#include "engine/tall/rows.h"

namespace weft {
namespace {

// The most frequent of a stream of labels (Misra and Gries 1982).
struct FrequentLabels {
  struct Entry {
    int32_t label;
    uint32_t count;
  };

  void Add(int32_t label) {
    auto* entry = std::ranges::find(entries, label, &Entry::label);
    if (entry == entries.end())
      entry = std::ranges::find(entries, 0U, &Entry::count);
    if (entry != entries.end()) {
      *entry = {label, entry->count + 1};
    } else {
      for (Entry& each : entries) --each.count;
    }
  }

  std::array<Entry, 4> entries;
  uint32_t total;
};

}  // namespace

absl::StatusOr<Buffer<Counterpart>> FindCounterparts(Engine& engine,
                                                     const Labels& labels,
                                                     size_t k,
                                                     const Labels& others,
                                                     size_t other_k) {
  constexpr const char* kPurpose = "matching clusters";
  WEFT_ASSIGN_OR_RETURN(auto counterparts,
                        ReserveBuffer<Counterpart>(engine, k, kPurpose));
  WEFT_ASSIGN_OR_RETURN(const auto own,
                        ReserveBuffer<FrequentLabels>(engine, k, kPurpose));
  WEFT_ASSIGN_OR_RETURN(const auto sizes,
                        ReserveBuffer<uint32_t>(engine, other_k, kPurpose));
  const auto for_each_pair = [&](auto visit) {
    return ScanRows(
        engine,
        [&](size_t, int32_t label, int32_t other) {
          if (label != kNoCluster && other != kNoCluster)
            visit(own[label], other);
        },
        labels, others);
  };
  WEFT_RETURN_IF_ERROR(for_each_pair([&](FrequentLabels& met, int32_t other) {
    met.Add(other);
    ++met.total;
    ++sizes[other];
  }));
  // The counts so far are too low, so the candidates are counted again.
  for (FrequentLabels& met : own) {
    for (auto& entry : met.entries) entry.count = 0;
  }
  WEFT_RETURN_IF_ERROR(for_each_pair([](FrequentLabels& met, int32_t other) {
    for (auto& entry : met.entries) entry.count += entry.label == other ? 1 : 0;
  }));
  for (size_t c = 0; c < k; ++c) {
    Counterpart& best = counterparts[c] = {};
    for (const auto [other, shared] : own[c].entries) {
      if (shared == 0) continue;
      const auto jaccard = static_cast<float>(
          shared / (0.0 + own[c].total + sizes[other] - shared));
      if (jaccard > best.similarity) best = {other, jaccard};
    }
  }
  return counterparts;
}

}  // namespace weft
