// Lines of "row column [value]" counted from 1, under a header that gives the
// shape.

#ifndef WEFT_IO_READ_FORMATS_COORDINATES_H_
#define WEFT_IO_READ_FORMATS_COORDINATES_H_

#include <charconv>
#include <cstdint>
#include <string>

#include "io/read/formats/vertex_names.h"
#include "io/read/text_reader.h"

namespace weft {

struct CoordinateHeader {
  std::string description;
  PerSide<uint64_t> shape;
  uint64_t entries = 0;
  bool has_values = true;
  bool symmetric = false;
  PerSide<VertexNames> names;
};

class CoordinateReader final : public TextReader {
 public:
  CoordinateReader(LineStream lines, const ReadOptions& options,
                   CoordinateHeader header)
      : TextReader(std::move(lines), options), header_(std::move(header)) {}

  std::string Describe() const override;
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

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_COORDINATES_H_
