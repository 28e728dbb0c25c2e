#include "algorithms/auto/fill.h"

#include <algorithm>
#include <queue>
#include <utility>
#include <vector>

#include "algorithms/labels/labels.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {

namespace {

absl::Status LabelTheUnreached(Engine& engine, const Labels& members,
                               std::vector<uint64_t>& sizes, Labels& labels) {
  const auto smallest =
      static_cast<int32_t>(std::ranges::min_element(sizes) - sizes.begin());
  WEFT_ASSIGN_OR_RETURN(const uint64_t unreached,
                        SumRows<uint64_t>(
                            engine,
                            [&](int32_t& label, int32_t member) {
                              if (label != kNoCluster || member == kNoCluster)
                                return 0;
                              label = smallest;
                              return 1;
                            },
                            labels, members));
  sizes[smallest] += unreached;
  if (unreached > 0)
    engine.Notice(absl::StrFormat(
        "put %s in the smallest cluster, because no cluster is near",
        Counted(unreached, "remote vertex", "remote vertices")));
  return absl::OkStatus();
}

}  // namespace

absl::Status FillClusters(Engine& engine, size_t k, const Labels& members,
                          Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  WEFT_RETURN_IF_ERROR(LabelTheUnreached(engine, members, sizes, labels));
  std::vector<int32_t> empty;
  // The clusters, ordered by the size of their parts after one more division.
  std::priority_queue<std::pair<double, int32_t>> largest;
  for (int32_t c = 0; c < std::ssize(sizes); ++c) {
    if (sizes[c] == 0) empty.push_back(c);
    largest.emplace(static_cast<double>(sizes[c]) / 2, c);
  }
  if (empty.empty()) return absl::OkStatus();
  engine.Warn(absl::StrFormat(
      "the graph shows only %s, so the largest are divided arbitrarily to make "
      "%d clusters; try a smaller -k",
      Counted(k - empty.size(), "community", "communities"), k));

  struct Division {
    uint32_t extra_parts = 0;
    uint32_t first_empty = 0;
    uint32_t dealt = 0;
  };
  std::vector<Division> divisions(k);
  for (size_t i = 0; i < empty.size(); ++i) {
    const int32_t c = largest.top().second;
    largest.pop();
    largest.emplace(
        static_cast<double>(sizes[c]) / (++divisions[c].extra_parts + 2), c);
  }
  for (uint32_t taken = 0; Division & division : divisions)
    division.first_empty = std::exchange(taken, taken + division.extra_parts);
  return ScanRows(
      engine,
      [&](size_t, int32_t& label) {
        if (label == kNoCluster) return;
        Division& division = divisions[label];
        const uint64_t part = division.dealt++ *
                              uint64_t{division.extra_parts + 1} / sizes[label];
        if (part > 0) label = empty[division.first_empty + part - 1];
      },
      labels);
}

}  // namespace weft
