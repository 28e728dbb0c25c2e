#include "engine/levels/link_level.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <vector>

#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<FoldedGraph> LevelOfLinks(Engine& engine,
                                         const LinkStream& links,
                                         std::span<const uint32_t> degrees) {
  const uint64_t count =
      std::accumulate(degrees.begin(), degrees.end(), uint64_t{0});
  const auto weight =
      static_cast<float>(std::exp2(std::floor(std::log2(
                             kLevelWeight / static_cast<double>(count + 2)))) *
                         2);
  WEFT_ASSIGN_OR_RETURN(auto nodes,
                        TallVector<Node>::Create(engine, degrees.size()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t i, Node& node) {
        const float half = weight / 2 * static_cast<float>(degrees[i]);
        node = {degrees[i], {half, half}};
      },
      nodes));

  WEFT_ASSIGN_OR_RETURN(auto arcs, TallVector<Arc>::Create(engine, count));
  MemoryLedger& ledger = engine.workspace().ledger();
  WEFT_ASSIGN_OR_RETURN(
      const auto held,
      Buffer<Arc>::Allocate(
          ledger, std::min(count, ledger.available() / 2 / sizeof(Arc) + 1),
          "lists of links"));
  std::vector<uint64_t> cursors(degrees.size());
  for (uint64_t first = 0; first < count; first += held.size()) {
    const Range window = Slice(first, held.size(), count);
    std::exclusive_scan(degrees.begin(), degrees.end(), cursors.begin(),
                        uint64_t{0}, std::plus<uint64_t>());
    const auto add = [&](uint32_t node, uint32_t head) {
      if (const uint64_t place = cursors[node]++; window.contains(place))
        held[place - first] = {static_cast<int32_t>(head), weight};
    };
    WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
      for (const auto [a, b] : batch) {
        add(a, b);
        add(b, a);
      }
    }));
    WEFT_RETURN_IF_ERROR(arcs.Set(first, held.first(window.size())));
  }
  FoldedGraph folded = {.total_weight =
                            static_cast<double>(count) / 2 * weight};
  WEFT_ASSIGN_OR_RETURN(
      folded.graph, LevelGraph::Create(engine, std::move(nodes),
                                       std::move(arcs), folded.total_weight));
  return folded;
}

}  // namespace weft
