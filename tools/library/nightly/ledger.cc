#include "tools/library/nightly/ledger.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <stdexcept>

#include "io/file/buffered_file.h"
#include "io/file/output_file.h"
#include "io/file/tree.h"
#include "io/format_version.h"
#include "io/json_file.h"
#include "io/read/text.h"
#include "io/store/checksum.h"

namespace weft {

namespace {

using Json = nlohmann::ordered_json;

constexpr const char* kLedgerFormatName = "weft-ledger";
constexpr uint64_t kLedgerFormatVersion = 2;

std::string EntriesName(uint64_t revision) {
  return "entries-" + NumberedName(revision);
}

absl::Status DamagedLedger(const NightlyFolders& folders) {
  return InputError("%s: the ledger is damaged; restore %s from a backup",
                    folders.ledger(), folders.state());
}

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
  json["entries"] = {{"revision", ledger.revision},
                     {"bytes", ledger.seal.bytes},
                     {"xxh3", FingerprintText(ledger.seal.checksum)}};
  return json;
}

// These throw if a field is missing or of the wrong type.
uint64_t HashFrom(const Json& text) {
  return std::stoull(text.get<std::string>(), nullptr, 16);
}

FileSeal SealFrom(const Json& json) {
  return {json.at("bytes"), HashFrom(json.at("xxh3"))};
}

NightlyLedger LedgerFrom(const NightlyFolders& folders, const Json& json) {
  NightlyLedger ledger = {.folders = folders,
                          .last_batch = json.at("last_batch"),
                          .published = json.at("published"),
                          .held_back = json.at("held_back"),
                          .warnings = json.at("warnings")};
  if (const auto pin = json.find("reading"); pin != json.end())
    ledger.reading = {pin->at("format"), pin->at("flags"), pin->at("names"),
                      pin->at("columns"), pin->at("rows")};
  return ledger;
}

LedgerEntry EntryOfVersion1(const Json& batch, const Json& file) {
  LedgerEntry entry = {.batch = batch.at("number"),
                       .deletes = file.at("deletes"),
                       .name = file.at("name"),
                       .time = batch.at("time"),
                       .records = file.at("records"),
                       .seal = SealFrom(file)};
  for (const Json& hash : file.at("hashes"))
    entry.parts.push_back({HashFrom(hash)});
  if (entry.parts.empty()) throw std::invalid_argument("no hash");
  if (batch.at("pruned")) entry.Prune();
  return entry;
}

// Visits the files of records whose names have none of the sorted hashes.
absl::Status ForEachUnlisted(
    const NightlyFolders& folders, const std::deque<uint64_t>& listed,
    absl::FunctionRef<absl::Status(const std::filesystem::path&)> visit) {
  std::error_code error;
  for (std::filesystem::directory_iterator file(folders.records(), error);
       !error && file != end(file); file.increment(error)) {
    if (!std::ranges::binary_search(listed,
                                    Checksum(file->path().filename().native())))
      WEFT_RETURN_IF_ERROR(visit(file->path()));
  }
  return absl::OkStatus();
}

// Version 1 lists its batches itself, and has no checksum. So it is checked
// against itself and against the records.
absl::Status UpgradeVersion1(Workspace& workspace, NightlyLedger& ledger) {
  const NightlyFolders& folders = ledger.folders;
  StateWriter writer(folders.state(), EntriesName(1));
  std::deque<uint64_t> listed;
  uint64_t last = 0;
  const auto take = [&](const std::string& list, const Json& batch) {
    if (list != "/batches") return false;
    if (batch.at("number") <= last || batch.at("number") > ledger.last_batch)
      throw std::invalid_argument("out of order");
    last = batch.at("number");
    for (const Json& file : batch.at("files")) {
      const LedgerEntry entry = EntryOfVersion1(batch, file);
      WriteEntry(writer, entry);
      if (!entry.is_pruned) listed.push_back(Checksum(entry.records_name()));
    }
    return false;
  };
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(folders.ledger()));
  WEFT_RETURN_IF_ERROR(ReadJson(file, workspace.ledger(), take).status());
  std::ranges::sort(listed);
  if (std::ranges::adjacent_find(listed) != listed.end())
    return DamagedLedger(folders);

  WEFT_RETURN_IF_ERROR(
      ForEachUnlisted(folders, listed, [&](const std::filesystem::path& path) {
        if (StampOf(path).value_or(FileStamp()).bytes == 0)
          return absl::OkStatus();
        workspace.progress().Warn(absl::StrFormat(
            "the ledger does not list %s, so that is moved to %s; unless the "
            "last run was killed or "
            "left a file in the inbox, the graph has lost the edges of a file "
            "in %s, which you can deliver again",
            path.native(), folders.unlisted(), folders.taken()));
        WEFT_RETURN_IF_ERROR(MakeDirectory(folders.unlisted()));
        return MoveTree(path, folders.unlisted() / path.filename());
      }));
  return ledger.Commit(writer);
}

absl::Status CheckNotOutdated(const NightlyLedger& ledger) {
  const NightlyFolders& folders = ledger.folders;
  for (const std::string& name :
       ListDirectory(folders.taken()).value_or(Words())) {
    if (ParseCount(name).value_or(0) > ledger.last_batch)
      return InputError(
          "%s ends at batch %d, so it is older than %s/%s; deliver the files "
          "of that and any later folder again, and remove those folders",
          folders.ledger(), ledger.last_batch, folders.taken(), name);
  }
  return absl::OkStatus();
}

// Throws as LedgerFrom() does.
absl::StatusOr<NightlyLedger> ReadLedger(Workspace& workspace,
                                         const NightlyFolders& folders) {
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(folders.ledger()));
  const absl::StatusOr<JsonDocument> head = ReadJson(
      file, workspace.ledger(),
      [](const std::string& list, const Json&) { return list != "/batches"; });
  if (absl::IsDataLoss(head.status())) return DamagedLedger(folders);
  WEFT_RETURN_IF_ERROR(head.status());
  const Json& json = head->json;
  const uint64_t version = json.at("format_version");
  WEFT_RETURN_IF_ERROR(WithContext(
      file.name(), CheckFormatVersion(version, kLedgerFormatVersion)));
  NightlyLedger ledger = LedgerFrom(folders, json);
  if (version > 1) {
    WEFT_ASSIGN_OR_RETURN(const std::string text,
                          ReadSmallFile(file, 16 * kMiB));
    if (!HasIntactSeal(text)) return DamagedLedger(folders);
    ledger.revision = json.at("entries").at("revision");
    ledger.seal = SealFrom(json.at("entries"));
  } else if (!json.at("batches").is_array()) {
    return DamagedLedger(folders);
  }
  WEFT_RETURN_IF_ERROR(CheckNotOutdated(ledger));
  if (version == 1) WEFT_RETURN_IF_ERROR(UpgradeVersion1(workspace, ledger));
  return ledger;
}

}  // namespace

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
    Workspace& workspace, const NightlyFolders& folders) {
  if (!Exists(folders.ledger())) {
    NightlyLedger ledger = {.folders = folders};
    WEFT_RETURN_IF_ERROR(ledger.Save());
    return ledger;
  }
  try {
    return ReadLedger(workspace, folders);
  } catch (const Json::exception&) {
    return DamagedLedger(folders);
  } catch (const std::logic_error&) {
    return DamagedLedger(folders);
  }
}

absl::Status NightlyLedger::ForEachEntry(EntryVisit visit) const {
  if (revision == 0) return absl::OkStatus();
  absl::Status visited;
  const auto file = File::Open(folders.state() + "/" + EntriesName(revision));
  const absl::Status read =
      !file.ok() ? file.status()
                 : ReadEntries(*file, seal, [&](LedgerEntry& entry) {
                     return visited = visit(entry);
                   });
  if (!visited.ok() || !absl::IsDataLoss(read)) return read;
  return InputError("%s; restore %s from a backup", read.message(),
                    folders.state());
}

absl::StatusOr<uint64_t> NightlyLedger::StartOfLast(uint64_t count) const {
  std::deque<uint64_t> last;
  WEFT_RETURN_IF_ERROR(ForEachEntry([&](const LedgerEntry& entry) {
    if (!entry.deletes && (last.empty() || last.back() != entry.batch))
      last.push_back(entry.batch);
    if (last.size() > count) last.pop_front();
    return absl::OkStatus();
  }));
  return count > 0 && last.size() == count ? last.front() : 0;
}

absl::StatusOr<std::unique_ptr<StateWriter>> NightlyLedger::BeginRevision(
    absl::FunctionRef<bool(LedgerEntry&)> keeps) const {
  auto next =
      std::make_unique<StateWriter>(folders.state(), EntriesName(revision + 1));
  WEFT_RETURN_IF_ERROR(ForEachEntry([&](LedgerEntry& entry) {
    if (keeps(entry)) WriteEntry(*next, entry);
    return absl::OkStatus();
  }));
  return next;
}

absl::Status NightlyLedger::Commit(StateWriter& next) {
  WEFT_ASSIGN_OR_RETURN(seal, next.Finish());
  ++revision;
  if (seal.bytes == 0) reading.reset();
  return Save();
}

absl::Status NightlyLedger::Revise(
    absl::FunctionRef<bool(LedgerEntry&)> keeps) {
  WEFT_ASSIGN_OR_RETURN(const auto next, BeginRevision(keeps));
  return Commit(*next);
}

absl::Status NightlyLedger::Save() const {
  std::deque<uint64_t> listed;
  WEFT_RETURN_IF_ERROR(ForEachEntry([&](const LedgerEntry& entry) {
    if (!entry.is_pruned) listed.push_back(Checksum(entry.records_name()));
    return absl::OkStatus();
  }));
  std::ranges::sort(listed);

  WEFT_RETURN_IF_ERROR(MakeDirectory(folders.records()));
  WEFT_RETURN_IF_ERROR(SyncDirectory(folders.records()));
  WEFT_RETURN_IF_ERROR(SyncDirectory(folders.state()));
  WEFT_ASSIGN_OR_RETURN(const auto output,
                        OutputFile::Begin(folders.ledger(), /*force=*/true));
  WEFT_RETURN_IF_ERROR(output->file().Append(SealedJson(LedgerJson(*this))));
  WEFT_RETURN_IF_ERROR(output->Publish());

  WEFT_ASSIGN_OR_RETURN(const Words names, ListDirectory(folders.state()));
  for (const std::string& name : names) {
    if (name.starts_with("entries-") && name != EntriesName(revision))
      RemoveTree(folders.state() + "/" + name);
  }
  return ForEachUnlisted(folders, listed,
                         [](const std::filesystem::path& path) {
                           RemoveTree(path);
                           return absl::OkStatus();
                         });
}

}  // namespace weft
