#include "io/convert/shard_writer.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "io/convert/store_geometry.h"
#include "io/convert/tile_sort.h"
#include "io/parallel/own_lines.h"
#include "io/parallel/pipeline.h"
#include "io/store/checksum.h"
#include "io/store/tile_codec.h"

namespace weft {
namespace {

constexpr const char* kWritingShards = "writing the shards";
// Edges are renumbered in runs that are still cached from being read.
constexpr size_t kCachedEdges = 16384;

// A block on its way to disk, or part of a row that is too large for one.
struct alignas(kOwnLines) Piece {
  static uint64_t Footprint(size_t max_edges, size_t stripes) {
    return max_edges * (sizeof(Edge) + sizeof(uint64_t)) +
           stripes * kMaxTileOverhead + TileEncoder::Footprint(max_edges);
  }

  static absl::StatusOr<Piece> Create(MemoryLedger& ledger, size_t max_edges,
                                      size_t stripes) {
    static_assert(kMaxTileBytesPerEdge <= sizeof(Edge));
    Piece piece;
    WEFT_ASSIGN_OR_RETURN(
        piece.edges,
        Buffer<Edge>::Allocate(
            ledger, max_edges + stripes * kMaxTileOverhead / sizeof(Edge),
            kWritingShards, Fill::kAnything));
    WEFT_ASSIGN_OR_RETURN(
        piece.packed, Buffer<uint64_t>::Allocate(
                          ledger, max_edges, kWritingShards, Fill::kAnything));
    WEFT_ASSIGN_OR_RETURN(piece.encoder,
                          TileEncoder::Create(ledger, max_edges));
    return piece;
  }

  // The tiles overwrite the edges, which are packed by then.
  char* encoded() const { return reinterpret_cast<char*>(edges.data()); }

  Range rows;
  uint64_t first_edge = 0;
  size_t size = 0;
  bool ends_block = false;
  Buffer<Edge> edges;
  Buffer<uint64_t> packed;
  TileEncoder encoder;
  std::vector<TileRecord> tiles;
};

// Hands out the edges a piece at a time.
class PieceCutter {
 public:
  PieceCutter(ShardContents& contents, uint64_t limit)
      : contents_(contents), blocks_(contents.blocks), limit_(limit) {}

  // One call at a time. False at the end.
  bool Claim(Piece& piece) {
    if (blocks_.empty()) return false;
    BlockCut& block = blocks_.front();
    piece.rows = block.rows;
    piece.size = std::min(block.edges, limit_);
    piece.first_edge = std::exchange(claimed_, claimed_ + piece.size);
    block.edges -= piece.size;
    piece.ends_block = block.edges == 0;
    if (piece.ends_block) blocks_ = blocks_.subspan(1);
    return true;
  }

  // Reads the edges, fills in their rows and renumbers their columns. Calls may
  // overlap, unless the numbers are paged.
  absl::Status Fill(Piece& piece) const {
    PagedArray<uint32_t>& numbers = contents_.columns.numbers;
    auto row = static_cast<uint32_t>(piece.rows.begin);
    for (size_t first = 0; first < piece.size; first += kCachedEdges) {
      const std::span edges(&piece.edges[first],
                            Slice(first, kCachedEdges, piece.size).size());
      WEFT_RETURN_IF_ERROR(
          contents_.edges.Read(piece.first_edge + first, edges));
      for (size_t i = 0; i < edges.size(); ++i) {
        constexpr size_t kAhead = 32;
        if (i + kAhead < edges.size())
          numbers.Prefetch(edges[i + kAhead].column);
        row += (edges[i].row ^ row) & 1;
        edges[i] = {row, numbers.Get(edges[i].column), edges[i].weight};
      }
    }
    return numbers.status();
  }

 private:
  ShardContents& contents_;
  std::span<BlockCut> blocks_;
  const uint64_t limit_;
  uint64_t claimed_ = 0;
};

// Sorts a piece's edges into tiles and encodes them. Thread-safe.
class TileCutter {
 public:
  explicit TileCutter(std::vector<StripeRecord> stripes)
      : stripes_(std::move(stripes)) {
    for (uint32_t stripe = 0; stripe < stripes_.size(); ++stripe) {
      stripe_of_grain_.insert(stripe_of_grain_.end(),
                              CeilDiv(stripes_[stripe].columns, kStripeGrain),
                              stripe);
    }
  }

  void Encode(Piece& piece) const {
    const std::vector<uint32_t> ends = Deal(piece);
    piece.tiles.clear();
    const hwy::Sorter sort;
    uint64_t offset = 0;
    for (uint32_t stripe = 0, begin = 0; stripe < stripes_.size();
         begin = ends[stripe++]) {
      const uint32_t count = ends[stripe] - begin;
      if (count == 0) continue;
      const std::span tile(&piece.packed[begin], count);
      SortTile(tile, stripes_[stripe].columns, sort);
      const auto [bytes, segments] =
          piece.encoder.Encode(tile, piece.encoded() + offset);
      piece.tiles.push_back({offset, static_cast<uint32_t>(bytes), stripe,
                             count, static_cast<uint32_t>(segments),
                             Checksum({piece.encoded() + offset, bytes})});
      offset += bytes;
    }
  }

 private:
  // Consecutive edges often share a stripe, and would wait for one another at
  // its counter. So a piece is cut into slices that take turns, each with its
  // own counters.
  static constexpr size_t kSlices = 4;

  // Calls `visit(slice, edge)`, in order within each slice.
  template <typename Visit>
  static void TakeTurns(std::span<const Edge> edges, Visit visit) {
    const size_t length = edges.size() / kSlices;
    for (size_t i = 0; i < length; ++i) {
#pragma GCC unroll 4
      for (size_t slice = 0; slice < kSlices; ++slice)
        visit(slice, edges[slice * length + i]);
    }
    for (const Edge edge : edges.subspan(kSlices * length))
      visit(kSlices - 1, edge);
  }

  // Packs the edges stripe by stripe, in their order. Returns where each stripe
  // ends.
  std::vector<uint32_t> Deal(Piece& piece) const {
    const std::span edges = piece.edges.first(piece.size);
    std::vector<uint32_t> next(stripes_.size() * kSlices);
    TakeTurns(edges, [&](size_t slice, Edge edge) {
      ++next[stripe_of_grain_[edge.column / kStripeGrain] * kSlices + slice];
    });
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    TakeTurns(edges, [&, first_row = piece.rows.begin,
                      packed = piece.packed.data()](size_t slice, Edge edge) {
      const uint32_t stripe = stripe_of_grain_[edge.column / kStripeGrain];
      packed[next[stripe * kSlices + slice]++] = PackTileEdge(
          edge.row - first_row, edge.column - stripes_[stripe].first_column,
          edge.weight);
    });
    std::vector<uint32_t> ends(stripes_.size());
    for (size_t stripe = 0; stripe < ends.size(); ++stripe)
      ends[stripe] = next[(stripe + 1) * kSlices - 1];
    return ends;
  }

  std::vector<StripeRecord> stripes_;
  std::vector<uint32_t> stripe_of_grain_;
};

// Lays encoded pieces end to end in shards, and indexes the blocks.
class ShardFiller {
 public:
  ShardFiller(Directory& directory, Manifest& manifest)
      : directory_(directory),
        manifest_(manifest),
        index_(directory, kBlocksFile) {}

  absl::Status Append(const Piece& piece) {
    if (!shard_.is_open()) {
      WEFT_ASSIGN_OR_RETURN(shard_, directory_.Create(ShardFile(block_.shard)));
    }
    const uint64_t start = block_.tile_bytes;
    for (TileRecord tile : piece.tiles) {
      tile.offset += start;
      tiles_.push_back(tile);
      block_.tile_bytes += tile.bytes;
      block_.edges += tile.edges;
      block_.segments += tile.segments;
    }
    WEFT_RETURN_IF_ERROR(
        shard_.Append({piece.encoded(), block_.tile_bytes - start}));
    return piece.ends_block ? EndBlock(piece.rows) : absl::OkStatus();
  }

  absl::Status Finish() { return index_.Finish(manifest_); }

 private:
  absl::Status EndBlock(Range rows) {
    std::ranges::stable_sort(tiles_, {}, &TileRecord::stripe);
    const std::string_view records = AsBytes(std::span(tiles_));
    WEFT_RETURN_IF_ERROR(shard_.Append(records));
    block_.first_row = rows.begin;
    block_.rows = rows.size();
    block_.tiles = tiles_.size();
    block_.checksum = Checksum(records);
    index_.Write(ObjectBytes(block_));
    ++manifest_.blocks;

    const uint64_t end = block_.offset + block_.tile_bytes + records.size();
    manifest_.files[ShardFile(block_.shard)].bytes = end;
    tiles_.clear();
    if (end < kShardBytes) {
      block_ = {.shard = block_.shard, .offset = end};
    } else {
      block_ = {.shard = block_.shard + 1};
      shard_ = {};
    }
    return absl::OkStatus();
  }

  Directory& directory_;
  Manifest& manifest_;
  RecordWriter index_;
  File shard_;
  BlockRecord block_{};
  std::vector<TileRecord> tiles_;
};

}  // namespace

absl::Status WriteShards(Workspace& workspace, ShardContents contents,
                         Directory& directory, Manifest& manifest) {
  workspace.progress().Begin("write shards", manifest.edges);

  const size_t max_edges =
      std::min(manifest.block_edge_limit,
               std::ranges::max(contents.blocks, {}, &BlockCut::edges).edges);
  const uint64_t footprint = Piece::Footprint(max_edges, manifest.stripes);
  WEFT_RETURN_IF_ERROR(workspace.ledger().Require(footprint, kWritingShards));
  std::vector<Piece> pieces(std::min(
      workspace.most_large_slots(),
      workspace.SlotsWithin(workspace.ledger().available(), footprint)));
  for (Piece& piece : pieces) {
    WEFT_ASSIGN_OR_RETURN(
        piece, Piece::Create(workspace.ledger(), max_edges, manifest.stripes));
  }

  PieceCutter cutter(contents, manifest.block_edge_limit);
  const bool is_paged = contents.columns.numbers.is_paged();
  const TileCutter tiles(std::move(contents.columns.stripes));
  ShardFiller shards(directory, manifest);
  WEFT_RETURN_IF_ERROR(RunPipeline(
      workspace, {.slots = pieces.size(),
                  .read = [&](size_t slot) -> absl::StatusOr<bool> {
                    if (!cutter.Claim(pieces[slot])) return false;
                    if (is_paged)
                      WEFT_RETURN_IF_ERROR(cutter.Fill(pieces[slot]));
                    return true;
                  },
                  .work =
                      [&](size_t slot) {
                        if (!is_paged)
                          WEFT_RETURN_IF_ERROR(cutter.Fill(pieces[slot]));
                        tiles.Encode(pieces[slot]);
                        return absl::OkStatus();
                      },
                  .finish =
                      [&](size_t slot) {
                        workspace.progress().Advance(pieces[slot].size);
                        contents.edges.Release(pieces[slot].first_edge);
                        return shards.Append(pieces[slot]);
                      }}));
  contents.edges.Close(workspace);
  return shards.Finish();
}

}  // namespace weft
