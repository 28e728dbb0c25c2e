#include "engine/pass/edges.h"

#include "engine/pass/sweep.h"

namespace weft::internal {

absl::Status ScanTiles(Engine& engine, const TallBytes& row_values,
                       const TallBytes& column_values,
                       const TallVector<float>* row_factors, TileVisit visit) {
  engine.CountPass();
  const size_t bytes = row_values.row_bytes();
  WEFT_RETURN_IF_ERROR(MakeSortingRoom(engine, column_values.rows() * bytes));
  const std::vector<Range> groups = StripeGroups(
      engine,
      std::max(engine.plan().resident_columns, engine.sorting_bytes() / bytes));
  for (const Range group : groups) {
    const Range columns = ColumnsOf(engine.store(), group);
    WEFT_ASSIGN_OR_RETURN(
        const auto resident,
        Buffer<char>::Allocate(engine.workspace().ledger(),
                               columns.size() * bytes, "a panel"));
    WEFT_RETURN_IF_ERROR(
        column_values.Read(columns, {0, bytes}, resident.data(), bytes));
    WEFT_RETURN_IF_ERROR(RunSweep(
        engine,
        {.stripes = group,
         .width = CeilDiv(bytes, sizeof(float)),
         .share_of_pass = 1 / static_cast<double>(groups.size()),
         .one_lane = true,
         .row_factors = row_factors,
         .end =
             [&](const RowBlock& block) {
               return row_values.Read(block.rows, {0, bytes}, block.values,
                                      bytes);
             },
         .scatter =
             [&](const RowBlock& block, const Tile& tile) {
               visit(tile, block.values,
                     &resident[(tile.first_column - columns.begin) * bytes]);
             }}));
  }
  return absl::OkStatus();
}

}  // namespace weft::internal
