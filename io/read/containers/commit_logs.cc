#include "io/read/containers/commit_logs.h"

#include <filesystem>
#include <set>

#include "nlohmann/json.hpp"

#include "io/file/tree.h"
#include "io/memory/byte_size.h"
#include "io/read/text.h"

namespace weft {

namespace {

namespace fs = std::filesystem;

// Hive's "base_0000005", "delta_0000006_0000006_0000" and "delete_delta_...".
bool IsHiveTransaction(std::string_view name) {
  for (const std::string_view start : {"base_", "delta_", "delete_delta_"}) {
    if (!name.starts_with(start)) continue;
    name.remove_prefix(start.size());
    const std::string_view number = name.substr(0, name.find('_'));
    return number.size() >= 7 && number.starts_with('0') && ParseCount(number);
  }
  return false;
}

// The transaction in "part-00000-tid-7-uuid.csv", or nothing.
std::string TransactionOf(const std::string& name) {
  const size_t mark = name.find("-tid-");
  if (mark == std::string::npos) return "";
  const size_t begin = mark + 5;
  return name.substr(begin, name.find('-', begin + 1) - begin);
}

}  // namespace

absl::Status RefuseCommitLog(const std::string& container,
                             const std::string& path) {
  constexpr const char* kBySpark = "spark.read.load(PATH).toArrow()";
  const auto refuse = [&](const char* kind, const std::string& log,
                          const char* call) {
    return InputError(
        "%s is %s, where %s decides which parts count, and weft does not read "
        "that; pass the table as an Arrow stream, in Python: weft.convert(%s, "
        "STORE)",
        container, kind, Quoted(log), call);
  };
  for (const std::string name : fs::path(path)) {
    if (name == "_spark_metadata")
      return refuse("the output of a Spark stream", name, kBySpark);
    if (name == "_delta_log")
      return refuse("a Delta table", name,
                    "deltalake.DeltaTable(PATH).to_pyarrow_dataset()");
    if (name == ".hoodie")
      return refuse("a Hudi table", name,
                    "spark.read.format('hudi').load(PATH).toArrow()");
  }
  for (const std::string name : fs::path(path).parent_path()) {
    if (IsHiveTransaction(name))
      return refuse("a transactional Hive table", name,
                    "spark.table(NAME).toArrow()");
    if (name == "metadata" && path.find(".metadata.json") != std::string::npos)
      return refuse("an Iceberg table", name,
                    "pyiceberg.table.StaticTable.from_metadata(PATH).scan().to_"
                    "arrow_batch_reader()");
  }
  return absl::OkStatus();
}

absl::Status RefuseCommitLogAbove(const std::string& folder) {
  std::error_code ignored;
  fs::path at = fs::canonical(folder, ignored);
  if (IsHiveTransaction(at.filename().native()))
    return RefuseCommitLog(at.parent_path(), at.filename() / "");
  while (at.filename() == "data" ||
         at.filename().native().find('=') != std::string::npos) {
    at = at.parent_path();
    for (const char* log : {"_spark_metadata", "_delta_log", ".hoodie"}) {
      if (Exists(at / log)) return RefuseCommitLog(at, log);
    }
    for (const std::string& name :
         ListDirectory(at / "metadata").value_or(std::vector<std::string>()))
      WEFT_RETURN_IF_ERROR(RefuseCommitLog(at, "metadata/" + name));
  }
  return absl::OkStatus();
}

bool IsCommitMark(const std::string& path) {
  const std::string name = fs::path(path).filename();
  return name.starts_with("_started_") || name.starts_with("_committed_");
}

bool IsOpenTransaction(const std::string& path) {
  const std::string name = fs::path(path).filename();
  constexpr std::string_view kStart = "_started_";
  return name.starts_with(kStart) &&
         !Exists(fs::path(path).replace_filename("_committed_" +
                                                 name.substr(kStart.size())));
}

absl::Status KeepCommittedParts(Listing& listing) {
  constexpr size_t kMostMarkBytes = 4 * kMiB;
  std::set<std::string> marks;
  std::set<std::string> added;
  std::set<std::string> removed;
  for (const std::string& path : listing.Paths()) {
    if (!IsCommitMark(path)) continue;
    marks.insert(path);
    WEFT_ASSIGN_OR_RETURN(InputStream input, listing.Open(path));
    WEFT_ASSIGN_OR_RETURN(const std::string_view text,
                          input.Peek(kMostMarkBytes));
    listing.PassOver(path);
    if (fs::path(path).filename().native().starts_with("_started_")) continue;
    const auto json =
        nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
    if (!json.is_object())
      return InputError(
          "%s does not say which parts count; pass the table as an Arrow "
          "stream, in Python: weft.convert(spark.read.load(PATH).toArrow(), "
          "STORE)",
          listing.NameOf(path));
    for (const auto& [key, names] :
         {std::pair("added", &added), {"removed", &removed}}) {
      if (!json.contains(key)) continue;
      for (const nlohmann::json& name : json[key]) {
        if (name.is_string())
          names->insert(
              fs::path(path).replace_filename(name.get<std::string>()));
      }
    }
  }
  for (const std::string& path : listing.Paths()) {
    const std::string transaction = TransactionOf(fs::path(path).filename());
    const auto has = [&](const char* mark) {
      return marks.contains(
          fs::path(path).replace_filename(mark + transaction));
    };
    if (removed.contains(path) ||
        (!added.contains(path) && (has("_started_") || has("_committed_"))))
      listing.PassOver(path);
  }
  return absl::OkStatus();
}

}  // namespace weft
