#include "io/read/containers/parts.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "absl/strings/ascii.h"

#include "io/read/table/column_names.h"
#include "io/read/text.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

bool StartsWithAny(const std::string& name,
                   std::initializer_list<const char*> starts) {
  return std::ranges::any_of(
      starts, [&](const char* start) { return name.starts_with(start); });
}

// The path without its digits and without the partitions' values.
std::string Pattern(const fs::path& path) {
  std::string pattern;
  for (const fs::path& step : path) {
    const std::string name = step;
    std::ranges::remove_copy_if(name.substr(0, name.find('=')),
                                std::back_inserter(pattern),
                                absl::ascii_isdigit);
    pattern += '/';
  }
  return pattern;
}

bool HasWarehouseName(const std::string& name) {
  return StartsWithAny(name, {"part-", "part_", "part."}) ||
         (name.size() >= 8 && name[6] == '_' && ParseCount(name.substr(0, 6)));
}

bool AreOfOneTable(const fs::path& a, const fs::path& b) {
  if (!IsPart(a) || !IsPart(b) ||
      Pattern(a.parent_path()) != Pattern(b.parent_path()))
    return false;
  const bool is_partitioned =
      a.parent_path().string().find('=') != std::string::npos;
  return (HasWarehouseName(a.filename()) && HasWarehouseName(b.filename())) ||
         Pattern(a.filename()) == Pattern(b.filename()) ||
         (is_partitioned && a.extension() == b.extension() &&
          a.stem().string().size() >= 32);
}

}  // namespace

bool IsHiddenName(const std::string& name) {
  return name.starts_with('.') || name.ends_with("._COPYING_") ||
         (name.starts_with('_') && name.find('=') == std::string::npos);
}

bool IsClutter(const std::string& path) {
  for (const fs::path& folder : fs::path(path).parent_path()) {
    if (StartsWithAny(folder, {"_temporary", "_tmp", "__MACOSX",
                               "_spark_metadata", "_logs", ".hive-staging",
                               ".spark-staging", ".git", ".ipynb_checkpoints"}))
      return true;
  }
  const std::string name = Lowercase(fs::path(path).filename().string());
  if (StartsWithAny(name, {".", "meta.", "ent.", "readme.", "license."}) ||
      name.ends_with(".crc") || name.ends_with("$folder$"))
    return true;
  const bool is_table =
      std::ranges::any_of(std::array{".csv", ".tsv", ".jsonl", ".mtx", ".npy"},
                          [&](const char* extension) {
                            return name.find(extension) != std::string::npos;
                          });
  return !is_table && StartsWithAny(name, {"_", "readme", "license"});
}

bool IsPart(const std::string& path) {
  const std::string name = fs::path(path).filename();
  size_t digits = 0;
  size_t most_digits = 0;
  for (const char c : name)
    most_digits =
        std::max(most_digits, digits = absl::ascii_isdigit(c) ? digits + 1 : 0);
  // BigQuery, Redshift, Snowflake, DuckDB and Dask.
  const bool is_numbered =
      most_digits >= 5 ||
      (most_digits > 0 &&
       (name.starts_with("data_") || name.ends_with(".part") ||
        name.find("_part_") != std::string::npos));
  return HasWarehouseName(name) || is_numbered ||
         fs::path(path).parent_path().string().find('=') != std::string::npos;
}

bool IsPartitionOfIds(const std::string& key) {
  const NameRole role = RoleOf(key);
  return role >= NameRole::kSource && role <= NameRole::kObject &&
         key != "source";
}

absl::Status CheckParts(const std::string& container, bool is_folder,
                        const std::vector<std::string>& paths) {
  // A folder may itself be a partition.
  fs::path top = (fs::path(container) / "").parent_path().filename();
  if (!is_folder || top.native().find('=') == std::string::npos) top.clear();
  for (const std::string& path : paths) {
    for (const fs::path& folder : fs::path(path).parent_path()) {
      const std::string key =
          folder.string().substr(0, folder.string().find('='));
      if (key != folder && IsPartitionOfIds(key))
        return InputError(
            "%s is partitioned by %s, so its files lack that column; export it "
            "without the partitions",
            container, Quoted(key));
    }
    if (AreOfOneTable(top / paths.front(), top / path) ||
        (!is_folder && paths.size() == 1))
      continue;
    if (is_folder)
      return InputError(
          "%s is not a store, a 10x folder or a folder of one table's parts, "
          "because it holds %s; name the files to read",
          container, Quoted(IsPart(paths.front()) ? path : paths.front()));
    return InputError(
        "%s holds %s and %s; unpack it, or pipe in the one to read, as in: "
        "unzip -p ARCHIVE MEMBER | weft convert - -o STORE",
        container, Quoted(paths.front()),
        Quoted(path == paths.front() ? paths[1] : path));
  }
  return absl::OkStatus();
}

}  // namespace weft
