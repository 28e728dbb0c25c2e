#include "io/read/typed/parquet.h"

#include <filesystem>

#include "io/memory/byte_size.h"
#include "io/read/foreign_formats.h"
#include "io/read/typed/partitions.h"

namespace weft {
namespace {

// Not open unless `path` is a regular file that needs no unpacking.
File OpenIfPlain(const std::string& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
    return {};
  absl::StatusOr<File> file = File::Open(path);
  std::string head(5, '\0');
  return file.ok() && file->ReadAt(0, head.data(), head.size()).ok() &&
                 IsParquet(head)
             ? *std::move(file)
             : File();
}

void CountReader(Workspace& workspace) {
  constexpr uint64_t kLeftForTheJob = 96 * kMiB;
  const uint64_t bytes = workspace.tables().parquet_bytes;
  if (bytes == 0) return;
  if (workspace.ledger().budget() < bytes + kLeftForTheJob ||
      !workspace.HoldForLibrary(bytes, "the Parquet reader").ok())
    workspace.progress().Warn("the Parquet reader takes up to " +
                              FormatByteSize(bytes) +
                              ", which comes on top of so small a --memory");
}

}  // namespace

absl::StatusOr<TableInput> OpenParquet(Workspace& workspace, InputStream input,
                                       const std::string& part,
                                       const ReadOptions& options) {
  if (!workspace.tables().open_parquet) return RefuseParquet(input.name());
  CountReader(workspace);
  File file = OpenIfPlain(input.name());
  if (!file.is_open()) {
    WEFT_ASSIGN_OR_RETURN(file, workspace.NewScratchFile());
    WEFT_RETURN_IF_ERROR(input.CopyTo(file, workspace).status());
  }
  WEFT_ASSIGN_OR_RETURN(const uint64_t bytes, file.Size());
  // The reader opens the file anew, so it keeps even a scratch file alive.
  absl::StatusOr<std::shared_ptr<TypedTable>> table =
      workspace.tables().open_parquet(file.Path());
  if (table.ok()) table = WithPartitions(*table, part, options);
  WEFT_RETURN_IF_ERROR(WithContext(input.name(), table.status()));
  return TableInput(input.name(), *std::move(table), bytes,
                    workspace.progress());
}

}  // namespace weft
