// What every input format implements.

#ifndef WEFT_IO_READ_EDGE_READER_H_
#define WEFT_IO_READ_EDGE_READER_H_

#include <cstdint>
#include <optional>
#include <string>

#include "io/read/edge_batch.h"

namespace weft {

// A part of an input that can be parsed on its own.
struct Chunk {
  std::string text;
  uint64_t first_line = 1;
  EdgeBatch edges;
};

class EdgeReader {
 public:
  virtual ~EdgeReader() = default;

  // What was understood of the input, for the user.
  virtual std::string Describe() const = 0;

  // Cuts the next chunk, whose edges are empty. False at the end.
  virtual absl::StatusOr<bool> Next(Chunk& chunk) = 0;
  // Fills in the chunk's edges, if Next() has not. Thread-safe.
  virtual absl::Status Parse(Chunk& /*chunk*/) const {
    return absl::OkStatus();
  }

  // How many records the input says that it has.
  virtual std::optional<uint64_t> declared_records() const {
    return std::nullopt;
  }
};

}  // namespace weft

#endif  // WEFT_IO_READ_EDGE_READER_H_
