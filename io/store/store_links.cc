#include "io/store/store_links.h"

#include "io/parallel/pipeline.h"
#include "io/store/block_reader.h"

namespace weft {
namespace {

constexpr size_t kLinksAtATime = 2048;

absl::Status VisitEdges(Workspace& workspace, const Store& store,
                        LinkVisit visit) {
  // One block is decoded while another is visited.
  std::vector<BlockReader> readers(std::min<size_t>(workspace.threads(), 2));
  for (BlockReader& reader : readers) {
    WEFT_ASSIGN_OR_RETURN(reader,
                          BlockReader::Create(store, workspace.ledger()));
  }
  std::vector<const BlockRecord*> blocks(readers.size());
  size_t next = 0;
  const Range stripes = {0, store.stripes().size()};
  const bool rows_are_left = store.row_side() == Side::kLeft;
  std::vector<Link> links;

  const auto read = [&](size_t slot) {
    blocks[slot] = store.blocks().data() + next;
    return next++ < store.blocks().size();
  };
  const auto decode = [&](size_t slot) {
    return readers[slot].Read(*blocks[slot], stripes, /*keep=*/true,
                              [](const Tile&) {});
  };
  const auto finish = [&](size_t slot) {
    return readers[slot].Revisit(stripes, [&](const Tile& tile) {
      tile.ForEachEdge([&](uint32_t row, uint32_t column, float) {
        row += blocks[slot]->first_row;
        column += tile.first_column;
        links.push_back(rows_are_left ? Link{row, column} : Link{column, row});
        if (links.size() < kLinksAtATime) return;
        visit(links);
        links.clear();
      });
      workspace.progress().Advance(tile.edges);
    });
  };
  WEFT_RETURN_IF_ERROR(RunPipeline(workspace, {.slots = readers.size(),
                                               .read = read,
                                               .work = decode,
                                               .finish = finish}));
  visit(links);
  return absl::OkStatus();
}

}  // namespace

LinkStream StreamEdges(Workspace& workspace, const Store& store) {
  return {store.manifest().edges,
          [&](LinkVisit visit) { return VisitEdges(workspace, store, visit); }};
}

}  // namespace weft
