#include "engine/levels/link_level.h"

#include <cmath>
#include <numeric>

#include "engine/levels/level_writer.h"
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
  WEFT_ASSIGN_OR_RETURN(LevelOutline outline,
                        LevelOutline::Create(engine, degrees.size()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t i, PerSide<float>& volume, uint64_t& arcs) {
        arcs = degrees[i];
        volume.left = volume.right = weight / 2 * static_cast<float>(arcs);
      },
      outline.volumes, outline.most_arcs));
  const auto add_links = [&](ArcSorter& sorter) {
    return links.for_each([&](std::span<const Link> batch) {
      for (const auto [a, b] : batch) {
        sorter.Add(a, {static_cast<int32_t>(b), weight});
        sorter.Add(b, {static_cast<int32_t>(a), weight});
      }
    });
  };
  FoldedGraph folded = {.total_weight =
                            static_cast<double>(count) / 2 * weight};
  WEFT_ASSIGN_OR_RETURN(folded.graph,
                        BuildLevel(engine, outline, /*lanes=*/1, add_links));
  return folded;
}

}  // namespace weft
