#include "io/store/store.h"

#include <algorithm>
#include <filesystem>
#include <numeric>

#include "io/file/refill.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxManifestBytes = 4 * kMiB;

std::vector<std::string> RecordFiles() {
  return {IdsFile(Side::kLeft),
          IdsFile(Side::kRight),
          VerticesFile(Side::kLeft),
          VerticesFile(Side::kRight),
          kColumnNumbersFile,
          kComponentsFile,
          kStripesFile,
          kBlocksFile};
}

}  // namespace

Reweigh Composed(Reweigh first, Reweigh second) {
  if (!first || !second) return first ? first : second;
  return [first = std::move(first),
          second = std::move(second)](std::span<float> weights) {
    first(weights);
    second(weights);
  };
}

absl::StatusOr<Store> Store::Open(const std::string& path,
                                  Workspace& workspace) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const File directory, File::Open(path));
    if (!IsAt(path))
      return InputError("%s is not a weft store (weft convert makes one)",
                        path);
    absl::StatusOr<Store> store =
        Open([&](const std::string& name) { return directory.OpenEntry(name); },
             workspace);
    // A store that was replaced just now may have lost its files already.
    if (store.ok() || directory.IsAt(path)) return store;
  }
}

absl::StatusOr<Store> Store::Open(const Directory& directory,
                                  Workspace& workspace) {
  return Open([&](const std::string& name) { return directory.Open(name); },
              workspace);
}

absl::StatusOr<Store> Store::Open(const Opener& open, Workspace& workspace) {
  WEFT_ASSIGN_OR_RETURN(const File file, open(kManifestFile));
  WEFT_ASSIGN_OR_RETURN(const std::string text,
                        ReadSmallFile(file, kMaxManifestBytes));
  absl::StatusOr<Manifest> manifest = ParseManifest(text);
  WEFT_RETURN_IF_ERROR(WithContext(file.name(), manifest.status()));

  Store store;
  store.workspace_ = &workspace;
  store.manifest_ = store.on_disk_ = *std::move(manifest);
  store.bytes_ = StoreBytes(store.manifest_);
  store.fingerprint_ = StoreFingerprint(store.manifest_);
  store.files_[kManifestFile] = file;
  WEFT_RETURN_IF_ERROR(store.OpenFiles(open));
  WEFT_RETURN_IF_ERROR(store.ReadStripes(workspace.ledger()));
  WEFT_RETURN_IF_ERROR(store.ReadBlocks(workspace.ledger()));
  return store;
}

Store Store::Through(const Lens& lens) const {
  Store view = *this;
  view.weights_.reset();
  view.lens_.reweigh = Composed(lens_.reweigh, lens.reweigh);
  if (lens.filter) {
    view.lens_.filter = [first = lens_.filter, second = lens.filter](
                            uint32_t first_row, Tile& tile) {
      if (first) first(first_row, tile);
      second(first_row, tile);
    };
  }
  return view;
}

absl::Status Store::TakeCounts(const Manifest& manifest,
                               const Directory& directory) {
  degrees_ = {};
  manifest_.edges = manifest.edges;
  manifest_.total_weight = manifest.total_weight;
  manifest_.components = manifest.components;
  for (const auto& [name, seal] : manifest.files) {
    manifest_.files[name] = seal;
    WEFT_ASSIGN_OR_RETURN(files_[name], directory.Open(name));
  }
  return absl::OkStatus();
}

bool Store::IsAt(const std::string& path) {
  std::error_code ignored;
  return fs::exists(fs::path(path) / kManifestFile, ignored) ||
         fs::exists(fs::path(path) / ShardFile(0), ignored);
}

bool Store::IsAllOf(const std::string& path) {
  std::vector<std::string> names = RecordFiles();
  names.emplace_back(kManifestFile);
  std::error_code error;
  bool has_records = false;
  for (const std::string& name :
       OutputEntries(path).value_or(std::vector<std::string>())) {
    const bool is_shard =
        name.starts_with("shard-") && name.size() == ShardFile(0).size();
    if (!fs::is_regular_file(path + "/" + name, error) ||
        (!is_shard && std::ranges::count(names, name) == 0))
      return false;
    has_records |= name == kColumnNumbersFile;
  }
  return has_records;
}

absl::Status Store::ForEachId(
    Side side,
    const std::function<void(std::string_view, uint32_t)>& visit) const {
  RecordReader ids = Records(IdsFile(side));
  std::string id;
  return ForEachNumber(side, [&](uint32_t number) {
    WEFT_RETURN_IF_ERROR(ids.ReadId(id));
    visit(id, number);
    return absl::OkStatus();
  });
}

absl::Status Store::ForEachNumber(
    Side side, absl::FunctionRef<absl::Status(uint32_t)> visit) const {
  RecordReader file = Records(kColumnNumbersFile);
  std::vector<uint32_t> numbers;
  for (size_t rank = 0; rank < vertices(side); rank += numbers.size()) {
    numbers.resize(Slice(rank, 1024, vertices(side)).size());
    WEFT_RETURN_IF_ERROR(ReadNumbers(side, file, rank, numbers));
    for (const uint32_t number : numbers) WEFT_RETURN_IF_ERROR(visit(number));
  }
  return absl::OkStatus();
}

absl::Status Store::ReadNumbers(Side side, RecordReader& file, uint32_t rank,
                                std::span<uint32_t> numbers) const {
  if (side == row_side()) {
    std::iota(numbers.begin(), numbers.end(), rank);
    return absl::OkStatus();
  }
  WEFT_RETURN_IF_ERROR(file.Read(numbers.data(), numbers.size_bytes()));
  return std::ranges::max(numbers) < vertices(side)
             ? absl::OkStatus()
             : Damaged(kColumnNumbersFile);
}

absl::Status Store::OpenFiles(const Opener& open) {
  for (const auto& [name, seal] : manifest_.files) {
    if (name.find('/') != std::string::npos) return Damaged(kManifestFile);
    WEFT_ASSIGN_OR_RETURN(const File file, open(name));
    WEFT_RETURN_IF_ERROR(CheckSize(file, seal));

    files_[name] = file;
  }
  for (const std::string& name : RecordFiles()) {
    if (!files_.contains(name)) return Damaged(kManifestFile);
  }
  return absl::OkStatus();
}

absl::Status Store::ReadStripes(MemoryLedger& ledger) {
  WEFT_ASSIGN_OR_RETURN(
      index_->stripes, Buffer<StripeRecord>::Allocate(ledger, manifest_.stripes,
                                                      "the store's index"));
  WEFT_RETURN_IF_ERROR(
      Records(kStripesFile)
          .Read(index_->stripes.data(), stripes().size_bytes()));
  uint64_t columns = 0;
  for (const StripeRecord& stripe : index_->stripes) {
    if (stripe.first_column != columns || stripe.columns > kMaxStripeColumns)
      return Damaged(kStripesFile);
    columns += stripe.columns;
  }
  return columns == vertices(column_side()) ? absl::OkStatus()
                                            : Damaged(kStripesFile);
}

absl::Status Store::ReadBlocks(MemoryLedger& ledger) {
  WEFT_ASSIGN_OR_RETURN(index_->blocks,
                        Buffer<BlockRecord>::Allocate(ledger, manifest_.blocks,
                                                      "the store's index"));
  WEFT_RETURN_IF_ERROR(
      Records(kBlocksFile).Read(index_->blocks.data(), blocks().size_bytes()));
  uint64_t rows = 0;
  for (const BlockRecord& block : index_->blocks) {
    const auto shard = manifest_.files.find(ShardFile(block.shard));
    if (block.first_row != rows || block.rows > kMaxBlockRows ||
        shard == manifest_.files.end() ||
        std::max(block.offset, block.tile_bytes) > shard->second.bytes ||
        block.offset + block.tile_bytes + block.tiles * sizeof(TileRecord) >
            shard->second.bytes) {
      return Damaged(kBlocksFile);
    }
    rows += block.rows;
  }
  return rows == vertices(row_side()) ? absl::OkStatus() : Damaged(kBlocksFile);
}

absl::Status Store::Damaged(const std::string& name) const {
  return InputError("%s: the file is damaged", files_.at(name).name());
}

Range ColumnsOf(const Store& store, Range stripes) {
  const auto first_of = [&](size_t stripe) -> size_t {
    return stripe < store.stripes().size()
               ? store.stripes()[stripe].first_column
               : store.vertices(store.column_side());
  };
  return {first_of(stripes.begin), first_of(stripes.end)};
}

}  // namespace weft
