#include "io/store/verify.h"

#include "io/store/block_reader.h"

namespace weft {

absl::Status VerifyStore(Workspace& workspace, const Store& store) {
  workspace.progress().Begin("verify", store.manifest().edges);
  for (const auto& [name, seal] : store.manifest().files) {
    if (!name.starts_with("shard-"))
      WEFT_RETURN_IF_ERROR(store.Records(name).Verify());
  }
  WEFT_ASSIGN_OR_RETURN(BlockReader reader,
                        BlockReader::Create(store, workspace.ledger()));
  for (const BlockRecord& block : store.blocks()) {
    WEFT_RETURN_IF_ERROR(
        reader.ReadChecked(block, /*keep=*/false, [](const Tile&) {}));
    workspace.progress().Advance(block.edges);
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
  }
  return absl::OkStatus();
}

}  // namespace weft
