// What every input format implements.

#ifndef WEFT_IO_READ_EDGE_READER_H_
#define WEFT_IO_READ_EDGE_READER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "weft/table.h"

#include "io/parallel/own_lines.h"
#include "io/read/edge_batch.h"
#include "io/read/read_options.h"

namespace weft {

// A part of an input that can be parsed on its own.
struct alignas(kOwnLines) Chunk {
  std::string text;
  std::vector<TableCells> cells;  // Of a typed table, in place of the text.
  uint64_t first_line = 1;
  EdgeBatch edges;
};

// How many records a header says that there are.
struct Declared {
  uint64_t records;
  bool exactly;  // Or at least.
};

// The columns of a table that has an edge on each row.
struct TableColumns {
  std::string separator;           // Empty for JSON.
  std::vector<std::string> names;  // Empty without a header.
  size_t count = 0;
  // As --left, --right and --weight take them. `weight` may be empty.
  PerSide<std::string> ids;
  std::string weight;
  char decimal_mark = 0;
};

class EdgeReader {
 public:
  virtual ~EdgeReader() = default;

  // What was understood of the input, for the user.
  virtual std::string Describe() const = 0;

  // The flags that pin this reading, each with its value.
  virtual std::vector<std::string> Flags() const { return {}; }
  virtual std::optional<TableColumns> Columns() const { return std::nullopt; }
  // What may be wrong with it, or nothing.
  virtual std::string Doubt() const { return ""; }

  // Cuts the next chunk, whose edges are empty. False at the end.
  virtual absl::StatusOr<bool> Next(Chunk& chunk) = 0;
  // Fills in the chunk's edges, if Next() has not. Thread-safe.
  virtual absl::Status Parse(Chunk& /*chunk*/) const {
    return absl::OkStatus();
  }

  virtual std::optional<Declared> declared() const { return std::nullopt; }

  // Sets what this reader worked out, so that later parts of the input, which
  // may be too short to tell, are read alike.
  virtual void PinOptions(ReadOptions& /*options*/) const {}
  // Once it has been read: notes what later parts and inputs need to know.
  virtual void HandOn(EarlierInputs& /*earlier*/) const {}
};

using OpenedReader = absl::StatusOr<std::unique_ptr<EdgeReader>>;

}  // namespace weft

#endif  // WEFT_IO_READ_EDGE_READER_H_
