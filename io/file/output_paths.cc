#include "io/file/output_paths.h"

#include <filesystem>

namespace weft {

namespace fs = std::filesystem;

absl::StatusOr<OutputPaths> PrepareOutputPaths(const std::string& path) {
  std::error_code error;
  fs::path target = fs::absolute(path, error);
  if (!error) target = fs::weakly_canonical(target, error);
  if (error)
    return UsageError("\"%s\" cannot be an output: %s", path, error.message());
  if (!target.has_filename()) target = target.parent_path();
  // A link is left only if it points at nothing yet.
  if (fs::is_symlink(target, error))
    return PrepareOutputPaths(target.parent_path() /
                              fs::read_symlink(target, error));
  fs::create_directories(target.parent_path(), error);
  return OutputPaths{target,
                     target.parent_path() / StagingName(target.filename())};
}

absl::Status LeftUnpublished(const absl::Status& failure,
                             const std::string& staging) {
  return {failure.code(), absl::StrFormat("%s; the finished output stays in %s "
                                          "until the next run on this output",
                                          failure.message(), staging)};
}

}  // namespace weft
