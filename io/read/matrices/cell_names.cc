#include "io/read/matrices/cell_names.h"

#include <algorithm>

#include "io/store/checksum.h"

namespace weft {

absl::Status SeenCells::Add(Workspace& workspace, const std::string& sample,
                            const NameList& cells) {
  std::deque<uint64_t> hashes;
  for (const std::string_view cell : cells.names())
    hashes.push_back(Checksum(cell));
  return AddHashes(workspace, sample, hashes);
}

absl::Status SeenCells::AddHashes(Workspace& workspace,
                                  const std::string& sample,
                                  const std::deque<uint64_t>& cells) {
  WEFT_RETURN_IF_ERROR(
      memory_.Add(workspace.ledger(), cells.size() * sizeof(uint64_t)));
  const auto earlier = std::ssize(hashes_);
  uint64_t shared = 0;
  for (const uint64_t cell : cells) {
    hashes_.push_back(cell);
    shared += std::binary_search(hashes_.begin(), hashes_.begin() + earlier,
                                 hashes_.back())
                  ? 1
                  : 0;
  }
  std::ranges::sort(hashes_);
  if (shared > 0) {
    workspace.progress().Warn(absl::StrFormat(
        "%s shares %s with an earlier sample, and equal barcodes are read as "
        "one cell (--separate-cells keeps them apart)",
        sample, Counted(shared, "barcode")));
  }
  return absl::OkStatus();
}

}  // namespace weft
