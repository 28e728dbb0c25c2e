#include "tools/library/nightly/ledger.h"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "nlohmann/json.hpp"

#include "io/file/buffered_file.h"
#include "io/file/output_file.h"
#include "io/file/tree.h"
#include "io/format_version.h"
#include "io/read/text.h"
#include "io/store/checksum.h"

namespace weft {
namespace {

using Json = nlohmann::ordered_json;

constexpr const char* kLedgerFormatName = "weft-ledger";
constexpr uint64_t kLedgerFormatVersion = 1;

Json LedgerJson(const NightlyLedger& ledger) {
  Json json = {
      {"format", kLedgerFormatName},   {"format_version", kLedgerFormatVersion},
      {"published", ledger.published}, {"held_back", ledger.held_back},
      {"warnings", ledger.warnings},   {"last_batch", ledger.last_batch}};
  if (const auto& pin = ledger.reading)
    json["reading"] = {{"format", pin->format},
                       {"flags", pin->flags},
                       {"names", pin->names},
                       {"columns", pin->columns},
                       {"rows", pin->rows}};
  json["batches"] = Json::array();
  for (const LedgerBatch& batch : ledger.batches) {
    Json files = Json::array();
    for (const LedgerEntry& file : batch.files)
      files.push_back({{"name", file.name},
                       {"hashes", file.hashes},
                       {"deletes", file.deletes},
                       {"records", file.records},
                       {"bytes", file.seal.bytes},
                       {"xxh3", FingerprintText(file.seal.checksum)}});
    json["batches"].push_back({{"number", batch.number},
                               {"time", batch.time},
                               {"pruned", batch.is_pruned},
                               {"files", files}});
  }
  return json;
}

Words NonEmpty(const Json& list) {
  return list.empty() ? throw std::invalid_argument("no hash")
                      : list.get<Words>();
}

// Throws if a field is missing or of the wrong type.
NightlyLedger LedgerFrom(const Json& json) {
  NightlyLedger ledger = {.last_batch = json.at("last_batch"),
                          .published = json.at("published"),
                          .held_back = json.at("held_back"),
                          .warnings = json.at("warnings")};
  if (const auto pin = json.find("reading"); pin != json.end())
    ledger.reading = {pin->at("format"), pin->at("flags"), pin->at("names"),
                      pin->at("columns"), pin->at("rows")};
  for (const Json& batch : json.at("batches")) {
    ledger.batches.push_back({.number = batch.at("number"),
                              .time = batch.at("time"),
                              .is_pruned = batch.at("pruned")});
    for (const Json& file : batch.at("files"))
      ledger.batches.back().files.push_back(
          {file.at("name"),
           NonEmpty(file.at("hashes")),
           file.at("deletes"),
           file.at("records"),
           {file.at("bytes"),
            std::stoull(file.at("xxh3").get<std::string>(), nullptr, 16)}});
  }
  return ledger;
}

absl::StatusOr<NightlyLedger> ParseLedger(const std::string& text) {
  try {
    const Json json = Json::parse(text);
    WEFT_RETURN_IF_ERROR(
        CheckFormatVersion(json.at("format_version"), kLedgerFormatVersion));
    return LedgerFrom(json);
  } catch (const std::exception&) {
    return InputError("the ledger is damaged; restore it from a backup");
  }
}

}  // namespace

bool LedgerBatch::adds_edges() const {
  return std::ranges::count(files, false, &LedgerEntry::deletes) > 0;
}

absl::Status NightlyLedger::CheckPresent(const NightlyFolders& folders) {
  if (Exists(folders.ledger())) return absl::OkStatus();
  for (const std::string& trace : {folders.current(), folders.records(),
                                   folders.results(), folders.taken()}) {
    // A first run may have made its ledger just now.
    if (!ListDirectory(trace).value_or(Words()).empty() &&
        !Exists(folders.ledger()))
      return InputError(
          "%s is missing, though %s shows earlier runs; restore %s from a "
          "backup, or deliver all files again to a new directory",
          folders.ledger(), trace, folders.state());
  }
  return absl::OkStatus();
}

absl::StatusOr<NightlyLedger> NightlyLedger::Open(
    const NightlyFolders& folders) {
  if (!Exists(folders.ledger())) {
    NightlyLedger ledger;
    WEFT_RETURN_IF_ERROR(ledger.Save(folders));
    return ledger;
  }
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(folders.ledger()));
  WEFT_ASSIGN_OR_RETURN(const std::string text, ReadSmallFile(file, kGiB));
  absl::StatusOr<NightlyLedger> ledger = ParseLedger(text);
  WEFT_RETURN_IF_ERROR(WithContext(file.name(), ledger.status()));
  for (const std::string& name :
       ListDirectory(folders.taken()).value_or(Words())) {
    if (ParseCount(name).value_or(0) > ledger->last_batch)
      return InputError(
          "%s ends at batch %d, so it is older than %s/%s; deliver the files "
          "of that and any later folder again, and remove those folders",
          file.name(), ledger->last_batch, folders.taken(), name);
  }
  return ledger;
}

absl::Status NightlyLedger::Save(const NightlyFolders& folders) const {
  WEFT_RETURN_IF_ERROR(MakeDirectory(folders.records()));
  WEFT_RETURN_IF_ERROR(SyncDirectory(folders.records()));
  WEFT_ASSIGN_OR_RETURN(const auto output,
                        OutputFile::Begin(folders.ledger(), /*force=*/true));
  WEFT_RETURN_IF_ERROR(output->file().Append(
      LedgerJson(*this).dump(2, ' ', /*ensure_ascii=*/false,
                             Json::error_handler_t::replace) +
      "\n"));
  WEFT_RETURN_IF_ERROR(output->Publish());

  std::set<std::string> listed;
  for (const LedgerBatch& batch : batches) {
    if (batch.is_pruned) continue;
    for (const LedgerEntry& file : batch.files)
      listed.insert(file.records_name());
  }
  WEFT_ASSIGN_OR_RETURN(const Words names, ListDirectory(folders.records()));
  for (const std::string& name : names) {
    if (!listed.contains(name)) RemoveTree(folders.records() + "/" + name);
  }
  return absl::OkStatus();
}

uint64_t NightlyLedger::BatchWith(const std::string& hash, bool deletes) const {
  for (const LedgerBatch& batch : batches) {
    for (const LedgerEntry& file : batch.files) {
      if (file.deletes == deletes && std::ranges::count(file.hashes, hash) > 0)
        return batch.number;
    }
  }
  return 0;
}

size_t NightlyLedger::StartOfLast(uint64_t count) const {
  for (size_t i = batches.size(); count > 0 && i-- > 0;) {
    if (batches[i].adds_edges() && --count == 0) return i;
  }
  return 0;
}

}  // namespace weft
