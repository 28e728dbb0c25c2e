// The barcodes of cells. Samples draw them from one list, so equal barcodes in
// two samples are different cells.

#ifndef WEFT_IO_READ_MATRICES_CELL_NAMES_H_
#define WEFT_IO_READ_MATRICES_CELL_NAMES_H_

#include <cstdint>
#include <deque>
#include <string>

#include "io/process/workspace.h"
#include "io/read/formats/vertex_names.h"
#include "io/read/read_options.h"

namespace weft {

inline constexpr const char* kTenXDescription =
    "10x Genomics features by barcodes; the cells are on the right, so --side "
    "right clusters them";

class SeenCells {
 public:
  // Warns if an earlier sample had some of the `cells`.
  absl::Status Add(Workspace& workspace, const std::string& sample,
                   const NameList& cells);
  absl::Status AddHashes(Workspace& workspace, const std::string& sample,
                         const std::deque<uint64_t>& cells);
  const std::deque<uint64_t>& hashes() const { return hashes_; }

 private:
  std::deque<uint64_t> hashes_;  // Sorted.
  GrowingReservation memory_;
};

// What goes in front of each barcode of `sample`.
inline std::string CellPrefix(const std::string& sample,
                              const ReadOptions& options) {
  return options.separate_cells ? sample + ":" : "";
}

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_CELL_NAMES_H_
