#include "io/store/block_reader.h"

#include <algorithm>
#include <numeric>

#include "io/store/checksum.h"
#include "io/store/shard_cache.h"

namespace weft {
namespace {

constexpr const char* kReadingPurpose = "a block of edges";

// The most that a reader holds at a time.
struct Capacity {
  uint64_t edges = 0;
  uint64_t segments = 0;
  uint64_t other_bytes = 0;  // Mapped pages and tile records.
};

bool IsHuge(const Store& store, const BlockRecord& block) {
  return block.edges > store.manifest().block_edge_limit;
}

Capacity CapacityFor(const Store& store) {
  Capacity most;
  for (const BlockRecord& block : store.blocks()) {
    // A huge row is taken a tile at a time.
    const bool huge = IsHuge(store, block);
    const uint64_t edges = huge ? kMaxStripeColumns : block.edges;
    const uint64_t mapped =
        huge ? edges * kMaxTileBytesPerEdge : block.tile_bytes;
    most.edges = std::max(most.edges, edges);
    most.segments =
        std::max(most.segments, huge ? 1 : std::min(block.segments, edges));
    most.other_bytes =
        std::max(most.other_bytes,
                 mapped + block.tiles * (sizeof(TileRecord) + sizeof(Tile)));
  }
  return most;
}

}  // namespace

uint64_t BlockReader::Footprint(const Store& store) {
  const Capacity most = CapacityFor(store);
  return most.other_bytes + TileDecoder::Footprint(most.edges) +
         most.segments * 2 * sizeof(uint16_t) +
         (most.edges + Tile::kLookahead) * (sizeof(uint16_t) + sizeof(float));
}

absl::StatusOr<BlockReader> BlockReader::Create(const Store& store,
                                                MemoryLedger& ledger,
                                                Reweigh reweigh) {
  const Capacity most = CapacityFor(store);
  BlockReader reader;
  reader.store_ = &store;
  reader.reweigh_ = Composed(store.lens().reweigh, std::move(reweigh));
  WEFT_ASSIGN_OR_RETURN(reader.reservation_,
                        ledger.Reserve(most.other_bytes, kReadingPurpose));
  WEFT_ASSIGN_OR_RETURN(reader.decoder_,
                        TileDecoder::Create(ledger, most.edges));
  WEFT_ASSIGN_OR_RETURN(reader.rows_, Buffer<uint16_t>::Allocate(
                                          ledger, most.segments,
                                          kReadingPurpose, Fill::kAnything));
  WEFT_ASSIGN_OR_RETURN(reader.lengths_, Buffer<uint16_t>::Allocate(
                                             ledger, most.segments,
                                             kReadingPurpose, Fill::kAnything));
  WEFT_ASSIGN_OR_RETURN(
      reader.columns_,
      Buffer<uint16_t>::Allocate(ledger, most.edges + Tile::kLookahead,
                                 kReadingPurpose, Fill::kAnything));
  WEFT_ASSIGN_OR_RETURN(
      reader.weights_,
      Buffer<float>::Allocate(ledger, most.edges + Tile::kLookahead,
                              kReadingPurpose, Fill::kAnything));
  return reader;
}

void BlockReader::KeepIn(ShardCache& cache) {
  cache_ = &cache;
  decoder_.KeepPlanesIn(cache.planes());
}

void BlockReader::KeepCounts() {
  weight_of_count_.resize(256);
  std::iota(weight_of_count_.begin(), weight_of_count_.end(), 0.0F);
  if (reweigh_) reweigh_(weight_of_count_);
}

absl::Status BlockReader::Read(const BlockRecord& block, Range stripes,
                               bool keep, Visit visit) {
  block_ = &block;
  kept_ = keep && !IsHuge(*store_, block);
  WEFT_RETURN_IF_ERROR(ReadTileRecords());
  return DecodeAll(TilesIn(stripes), visit);
}

absl::Status BlockReader::ReadChecked(const BlockRecord& block, bool keep,
                                      Visit visit) {
  bool is_sound = true;
  WEFT_RETURN_IF_ERROR(
      Read(block, {0, store_->stripes().size()}, keep, [&](const Tile& tile) {
        is_sound = is_sound && IsWellFormed(tile);
        if (is_sound) visit(tile);
      }));
  return is_sound ? absl::OkStatus() : Damaged();
}

absl::Status BlockReader::Revisit(Range stripes, Visit visit) {
  const Range tiles = TilesIn(stripes);
  if (!kept_) return DecodeAll(tiles, visit);
  for (size_t i = tiles.begin; i < tiles.end; ++i) visit(tiles_[i]);
  return absl::OkStatus();
}

absl::Status BlockReader::ReadTileRecords() {
  records_.resize(block_->tiles);
  tiles_.resize(block_->tiles);
  const std::span records(records_);
  WEFT_RETURN_IF_ERROR(
      store_->shard(*block_).ReadAt(block_->offset + block_->tile_bytes,
                                    records.data(), records.size_bytes()));
  const bool sound = Checksum(AsBytes(records)) == block_->checksum &&
                     std::ranges::is_sorted(records, {}, &TileRecord::stripe) &&
                     std::ranges::all_of(records, [&](const TileRecord& tile) {
                       return tile.stripe < store_->stripes().size() &&
                              tile.offset <= block_->tile_bytes &&
                              tile.bytes <= block_->tile_bytes - tile.offset;
                     });
  return sound ? absl::OkStatus() : Damaged();
}

Range BlockReader::TilesIn(Range stripes) const {
  const auto first_from = [&](size_t stripe) -> size_t {
    return std::ranges::lower_bound(records_, stripe, {}, &TileRecord::stripe) -
           records_.begin();
  };
  return {first_from(stripes.begin), first_from(stripes.end)};
}

absl::Status BlockReader::DecodeAll(Range tiles, Visit visit) {
  const size_t step = IsHuge(*store_, *block_) ? 1 : tiles.size();
  for (size_t i = tiles.begin; i < tiles.end; i += step)
    WEFT_RETURN_IF_ERROR(Decode({i, i + step}, visit));
  return absl::OkStatus();
}

absl::Status BlockReader::Decode(Range tiles, Visit visit) {
  Range bytes = {block_->tile_bytes, 0};
  for (size_t i = tiles.begin; i < tiles.end; ++i) {
    bytes = {std::min(bytes.begin, records_[i].offset),
             std::max(bytes.end, records_[i].offset + records_[i].bytes)};
  }
  WEFT_ASSIGN_OR_RETURN(const Mapping mapping, Map(bytes));

  size_t segments = 0;
  size_t edges = 0;
  for (size_t i = tiles.begin; i < tiles.end; ++i) {
    const TileRecord& record = records_[i];
    const StripeRecord& stripe = store_->stripes()[record.stripe];
    if (segments + record.segments > rows_.size() ||
        edges + record.edges + Tile::kLookahead > weights_.size())
      return Damaged();
    Tile& tile =
        tiles_[i] = {record.stripe,    stripe.first_column, record.segments,
                     record.edges,     &rows_[segments],    &lengths_[segments],
                     &columns_[edges], &weights_[edges]};

    if (!filter_ && !weight_of_count_.empty()) {
      tile.counts = reinterpret_cast<uint8_t*>(tile.weights);
      tile.weight_of_count = weight_of_count_.data();
    }
    const std::string_view input =
        mapping.bytes().substr(record.offset - bytes.begin, record.bytes);
    if (Checksum(input) != record.checksum ||
        !decoder_.Decode(input, block_->rows, stripe.columns, tile)) {
      return Damaged();
    }
    if (filter_) filter_(tile);
    if (store_->lens().filter) store_->lens().filter(block_->first_row, tile);
    if (reweigh_ && tile.weights != nullptr)
      reweigh_({tile.weights, tile.edges});
    visit(tile);
    if (kept_) {
      segments += record.segments;
      edges += record.edges;
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Mapping> BlockReader::Map(Range& bytes) {
  const File& shard = store_->shard(*block_);
  Mapping* const kept = cache_ == nullptr
                            ? nullptr
                            : cache_->mapping(block_ - store_->blocks().data());
  if (kept == nullptr)
    return shard.Map(block_->offset + bytes.begin, bytes.size());
  bytes = {0, block_->tile_bytes};
  if (kept->bytes().empty()) {
    WEFT_ASSIGN_OR_RETURN(*kept, shard.Map(block_->offset, bytes.size()));
  }
  return *kept;
}

absl::Status BlockReader::Damaged() const {
  return InputError("%s: the block at byte %d is damaged",
                    store_->shard(*block_).name(), block_->offset);
}

}  // namespace weft
