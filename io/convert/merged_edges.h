// The distinct edges in their order, in scratch space until the shards are
// written.

#ifndef WEFT_IO_CONVERT_MERGED_EDGES_H_
#define WEFT_IO_CONVERT_MERGED_EDGES_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

#include "io/convert/edge_packing.h"
#include "io/file/file.h"
#include "io/parallel/share_out.h"
#include "io/process/workspace.h"

namespace weft {

// Pieces are written side by side, and then put in order. Any stretch can be
// read back. Of an edge's row only the lowest bit is kept, which is enough to
// see where the next row begins.
class MergedEdges {
 public:
  struct Piece {
    uint64_t first = 0;  // Among all the edges.
    FrameHeader header;
    uint32_t writer = 0;
    uint64_t offset = 0;
  };

  // Each writer has a file to itself, because Linux lets only one thread at a
  // time write to a file.
  static absl::StatusOr<MergedEdges> Create(Workspace& workspace,
                                            size_t writers);

  // No two calls with the same `writer` may overlap.
  absl::StatusOr<Piece> Write(size_t writer, std::span<const Edge> edges);
  // One call at a time. A writer's pieces come in the order in which it wrote
  // them.
  void Append(Piece piece);

  uint64_t size() const { return size_; }

  // After the last Append(), calls may overlap.
  absl::Status Read(uint64_t first, std::span<Edge> edges) const;

  // Gives the space of the edges before `end` back to the disk. One call at a
  // time.
  void Release(uint64_t end);
  // Closes the writers' files side by side.
  void Close(Workspace& workspace) { DestroyInParallel(workspace, writers_); }

 private:
  struct Writer {
    File file;
    uint64_t written = 0;
    uint64_t released = 0;
  };

  std::vector<Writer> writers_;
  std::vector<Piece> pieces_;
  size_t released_pieces_ = 0;
  uint64_t size_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_MERGED_EDGES_H_
