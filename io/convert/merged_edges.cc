#include "io/convert/merged_edges.h"

#include <algorithm>

#include "io/memory/byte_size.h"
#include "io/status.h"

namespace weft {
namespace {

constexpr size_t kPackedEdges = 16384;

}  // namespace

absl::StatusOr<MergedEdges> MergedEdges::Create(Workspace& workspace,
                                                size_t writers) {
  MergedEdges merged;
  merged.writers_.resize(writers);
  for (Writer& writer : merged.writers_) {
    WEFT_ASSIGN_OR_RETURN(writer.file, workspace.NewScratchFile());
  }
  return merged;
}

absl::StatusOr<MergedEdges::Piece> MergedEdges::Write(
    size_t writer, std::span<const Edge> edges) {
  if (edges.empty()) return Piece();
  Writer& out = writers_[writer];
  const Piece piece = {.header = {static_cast<uint32_t>(edges.size()),
                                  EdgePacking(edges, /*row_mask=*/1)},
                       .writer = static_cast<uint32_t>(writer),
                       .offset = out.written};
  std::string packed(
      std::min(edges.size(), kPackedEdges) * piece.header.edge_bytes() +
          kFrameSlack,
      0);
  for (size_t first = 0; first < edges.size(); first += kPackedEdges) {
    const FrameHeader part = {
        static_cast<uint32_t>(Slice(first, kPackedEdges, edges.size()).size()),
        piece.header.packing};
    PackBody(part, &edges[first], packed.data());
    WEFT_RETURN_IF_ERROR(
        out.file.WriteAt(out.written, {packed.data(), part.body_bytes()}));
    out.written += part.body_bytes();
  }
  return piece;
}

void MergedEdges::Append(Piece piece) {
  piece.first = std::exchange(size_, size_ + piece.header.edges);
  if (piece.header.edges > 0) pieces_.push_back(piece);
}

absl::Status MergedEdges::Read(uint64_t first, std::span<Edge> edges) const {
  std::string packed;
  while (!edges.empty()) {
    const Piece& piece =
        std::ranges::upper_bound(pieces_, first, {}, &Piece::first)[-1];
    const uint64_t skipped = first - piece.first;
    const FrameHeader part = {
        static_cast<uint32_t>(std::min(
            {edges.size(), kPackedEdges, piece.header.edges - skipped})),
        piece.header.packing};
    packed.resize(part.body_bytes() + kFrameSlack);
    WEFT_RETURN_IF_ERROR(writers_[piece.writer].file.ReadAt(
        piece.offset + skipped * part.edge_bytes(), packed.data(),
        part.body_bytes()));
    UnpackFrame(part, packed.data(), edges.data());
    first += part.edges;
    edges = edges.subspan(part.edges);
  }
  return absl::OkStatus();
}

void MergedEdges::Release(uint64_t end) {
  constexpr uint64_t kLeastBytes = 16 * kMiB;
  for (; released_pieces_ < pieces_.size() &&
         pieces_[released_pieces_].first < end;
       ++released_pieces_) {
    const Piece& piece = pieces_[released_pieces_];
    Writer& writer = writers_[piece.writer];
    if (piece.offset < writer.released + kLeastBytes) continue;
    writer.file.WillNeverRead(writer.released, piece.offset - writer.released);
    writer.released = piece.offset;
  }
}

}  // namespace weft
