// Lines of "row column [value]" counted from 1, under a header that gives the
// shape.

#ifndef WEFT_IO_READ_FORMATS_COORDINATES_H_
#define WEFT_IO_READ_FORMATS_COORDINATES_H_

#include <cstdint>
#include <string>

#include "io/read/formats/vertex_names.h"
#include "io/read/text_reader.h"

namespace weft {

struct CoordinateHeader {
  std::string Describe() const;
  // Adds its mirror image too, if the matrix is symmetric.
  absl::Status AddEntry(PerSide<uint64_t> at, float weight,
                        EdgeBatch& edges) const;

  std::string description;
  PerSide<uint64_t> shape;
  uint64_t entries = 0;
  bool has_values = true;
  bool symmetric = false;
  // The entries are only values, column after column.
  bool is_array = false;
  PerSide<NameList> names;
};

class CoordinateReader final : public TextReader {
 public:
  CoordinateReader(LineStream lines, const ReadOptions& options,
                   CoordinateHeader header)
      : TextReader(std::move(lines), options), header_(std::move(header)) {}

  std::string Describe() const override { return header_.Describe(); }
  absl::Status Parse(Chunk& chunk) const override;
  std::optional<Declared> declared() const override {
    return Declared{header_.entries, /*exactly=*/true};
  }

 private:
  absl::Status ParseEntry(std::string_view line, EdgeBatch& edges) const;

  CoordinateHeader header_;
};

// Moves `lines` past a MatrixMarket header.
absl::StatusOr<CoordinateHeader> ReadMatrixMarketHeader(LineStream& lines);
// Reads what follows it, in either layout.
OpenedReader OpenEntries(LineStream lines, const ReadOptions& options,
                         CoordinateHeader header);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_COORDINATES_H_
