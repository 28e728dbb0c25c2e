#include "engine/pass/edges.h"

#include "engine/pass/sweep.h"

namespace weft::internal {

absl::Status ScanTiles(Engine& engine, const TallBytes& row_values,
                       const TallBytes& column_values,
                       const TallVector<float>* row_factors,
                       const TileScan& scan) {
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
    Sweep sweep = {
        .stripes = group,
        .width = CeilDiv(bytes, sizeof(float)),
        .share_of_pass = 1 / static_cast<double>(groups.size()),
        .row_factors = row_factors,
        .begin = [&](const RowBlock& block) {
          return row_values.Read(block.rows, {0, bytes}, block.values, bytes);
        }};
    (scan.slots > 0 ? sweep.gather : sweep.scatter) = [&](const RowBlock& block,
                                                          const Tile& tile) {
      scan.visit(block.slot, tile, block.values,
                 &resident[(tile.first_column - columns.begin) * bytes]);
    };
    if (scan.slots > 0) sweep.most_slots = scan.slots;
    if (scan.finish) {
      sweep.finish = [&](const RowBlock& block) {
        scan.finish(block.slot);
        return absl::OkStatus();
      };
    }
    WEFT_RETURN_IF_ERROR(RunSweep(engine, sweep));
  }
  return absl::OkStatus();
}

}  // namespace weft::internal
