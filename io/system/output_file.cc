#include "io/system/output_file.h"

#include <filesystem>

namespace weft {

namespace fs = std::filesystem;

absl::StatusOr<std::unique_ptr<OutputFile>> OutputFile::Begin(
    const std::string& path, bool force) {
  const auto wrap = [&](File file, std::string staging, std::string target) {
    return std::unique_ptr<OutputFile>(
        new OutputFile(std::move(file), std::move(staging), std::move(target)));
  };
  if (path == "-") return wrap(File::StandardOutput(), "", "");
  std::error_code error;
  const fs::file_status existing = fs::status(path, error);
  if (fs::is_directory(existing)) return UsageError("%s is a directory", path);
  if (fs::is_other(existing)) {
    WEFT_ASSIGN_OR_RETURN(File device, File::Create(path));
    return wrap(std::move(device), "", "");
  }
  if (fs::exists(existing) && !force)
    return UsageError("%s exists (--force replaces it)", path);

  WEFT_ASSIGN_OR_RETURN(const OutputPaths paths, PrepareOutputPaths(path));
  WEFT_ASSIGN_OR_RETURN(File file, File::Create(paths.staging));
  WEFT_RETURN_IF_ERROR(LockOutput(file, path));
  WEFT_RETURN_IF_ERROR(file.Resize(0));
  return wrap(std::move(file), paths.staging, paths.target);
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  if (!staging_.empty()) fs::remove(staging_, ignored);
}

absl::Status OutputFile::Publish() {
  if (staging_.empty()) return absl::OkStatus();
  WEFT_RETURN_IF_ERROR(file_.Sync());
  WEFT_RETURN_IF_ERROR(RenameOrExchange(staging_, target_));
  staging_.clear();
  return absl::OkStatus();
}

}  // namespace weft
