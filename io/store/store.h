// A graph on disk, opened for reading.

#ifndef WEFT_IO_STORE_STORE_H_
#define WEFT_IO_STORE_STORE_H_

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "absl/container/btree_map.h"
#include "absl/functional/function_ref.h"

#include "io/file/file.h"
#include "io/memory/buffer.h"
#include "io/store/layout.h"
#include "io/store/manifest.h"
#include "io/store/record_file.h"
#include "io/store/tile.h"

namespace weft {

// Changes the weights of a tile as it is decoded, each by the same function.
// Empty leaves them as they are.
using Reweigh = std::function<void(std::span<float> weights)>;

// One after the other.
Reweigh Composed(Reweigh first, Reweigh second);

// What every reader of a view does to each tile. Either may be empty.
struct Lens {
  // Takes edges out, with their weights or counts. It runs on many tiles at a
  // time.
  std::function<void(uint32_t first_row, Tile&)> filter;
  Reweigh reweigh;
};

// What plans and samples need to know of a side's vertices.
struct DegreeProfile {
  // For each number of edges, how many vertices have it.
  absl::btree_map<uint32_t, uint64_t> vertices;
  // The sum of the squared weights, if each vertex's weight were spread evenly
  // over its edges.
  double squared_weights = 0;
};

// Of an even sample of the weights. Both are 0 if that is empty.
struct WeightProfile {
  float median = 0;
  double mean_square = 0;
};

// Holds all its files open, so replacing the store does not harm a reader.
// It must not outlive its workspace, whose threads unpack its records.
// Thread-safe, except for Degrees() and Weights().
//
// Rows are numbered in the order of their ids, columns by falling degree.
class Store {
 public:
  using Opener = std::function<absl::StatusOr<File>(const std::string& name)>;

  static absl::StatusOr<Store> Open(const std::string& path,
                                    Workspace& workspace);
  // A store that was just built, in scratch space.
  static absl::StatusOr<Store> Open(const Directory& directory,
                                    Workspace& workspace);
  static absl::StatusOr<Store> Open(const Opener& open, Workspace& workspace);

  // Whether `path` is meant as a store, even if it is a damaged one.
  static bool IsAt(const std::string& path);
  // Whether `path` is a store with nothing else in it.
  static bool IsAllOf(const std::string& path);

  // A view of the same shards, through `lens` after any earlier one. Its counts
  // are still those of this store. See engine/pass/view.h.
  Store Through(const Lens& lens) const;
  // Gives a view the counts in `manifest`, and the files of vertices and
  // components that it lists in `directory`.
  absl::Status TakeCounts(const Manifest& manifest, const Directory& directory);
  Workspace& workspace() const { return *workspace_; }
  const Lens& lens() const { return lens_; }

  const Manifest& manifest() const { return manifest_; }
  // The same as manifest(), except for a view.
  const Manifest& on_disk() const { return on_disk_; }
  size_t vertices(Side side) const { return manifest_.vertices[side]; }
  size_t vertices() const {
    return vertices(Side::kLeft) + vertices(Side::kRight);
  }
  Side row_side() const { return manifest_.row_side(); }
  Side column_side() const { return manifest_.column_side(); }
  // Of all its files together.
  uint64_t bytes() const { return bytes_; }
  // Stores of the same graph have the same.
  uint64_t fingerprint() const { return fingerprint_; }

  std::span<const StripeRecord> stripes() const { return index_->stripes; }
  std::span<const BlockRecord> blocks() const { return index_->blocks; }
  const File& shard(const BlockRecord& block) const {
    return files_.at(ShardFile(block.shard));
  }

  // Reads one of the files that layout.h names, other than a shard.
  RecordReader Records(const std::string& name) const {
    return {files_.at(name), manifest_.files.at(name), workspace_};
  }

  // The first call for a side reads its vertices. The result lasts as long as
  // the store.
  absl::StatusOr<const DegreeProfile*> Degrees(Side side) const;

  // The first call reads a few blocks.
  absl::StatusOr<WeightProfile> Weights() const;

  // Calls `visit(id, number)` for each vertex, in the order of the ids.
  absl::Status ForEachId(
      Side side,
      const std::function<void(std::string_view, uint32_t)>& visit) const;

  // The same, without reading the ids.
  absl::Status ForEachNumber(
      Side side, absl::FunctionRef<absl::Status(uint32_t)> visit) const;

  // Reads the numbers of the next vertices in the order of the ids, from `rank`
  // on. `file` is Records(kColumnNumbersFile).
  absl::Status ReadNumbers(Side side, RecordReader& file, uint32_t rank,
                           std::span<uint32_t> numbers) const;

 private:
  struct Index {
    Buffer<StripeRecord> stripes;
    Buffer<BlockRecord> blocks;
  };

  absl::Status OpenFiles(const Opener& open);
  absl::Status ReadStripes(MemoryLedger& ledger);
  absl::Status ReadBlocks(MemoryLedger& ledger);
  absl::Status Damaged(const std::string& name) const;

  Workspace* workspace_ = nullptr;
  Manifest manifest_;
  Manifest on_disk_;
  Lens lens_;
  uint64_t bytes_ = 0;
  uint64_t fingerprint_ = 0;
  std::map<std::string, File> files_;
  std::shared_ptr<Index> index_ = std::make_shared<Index>();
  mutable PerSide<std::shared_ptr<DegreeProfile>> degrees_;
  mutable std::optional<WeightProfile> weights_;
};

// The columns of a run of stripes, which may be empty.
Range ColumnsOf(const Store& store, Range stripes);

}  // namespace weft

#endif  // WEFT_IO_STORE_STORE_H_
