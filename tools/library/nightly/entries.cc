#include "tools/library/nightly/entries.h"

#include "io/store/checksum.h"

namespace weft {

namespace {

struct EntryHead {
  uint64_t batch;
  uint64_t records;
  FileSeal seal;
  uint32_t parts;
  uint16_t deletes;
  uint16_t is_pruned;
};
static_assert(sizeof(EntryHead) == 40 && sizeof(PartHash) == 16);

}  // namespace

std::string LedgerEntry::records_name() const {
  return FingerprintText(parts.front().content ^ parts.front().partition) +
         (deletes ? ".deletions" : ".edges");
}

absl::StatusOr<FileSeal> StateWriter::Finish() {
  WEFT_ASSIGN_OR_RETURN(const FileSeal seal, writer_.Finish());
  WEFT_ASSIGN_OR_RETURN(const File file, folder_.Open(name_));
  WEFT_RETURN_IF_ERROR(file.Sync());
  return seal;
}

void WriteEntry(StateWriter& writer, const LedgerEntry& entry) {
  writer.Write(ObjectBytes(EntryHead{entry.batch, entry.records, entry.seal,
                                     static_cast<uint32_t>(entry.parts.size()),
                                     entry.deletes, entry.is_pruned}));
  writer.Write(AsBytes(std::span(entry.parts)));
  WriteId(writer, entry.name);
  WriteId(writer, entry.time);
}

absl::Status ReadEntries(const File& file, FileSeal seal, EntryVisit visit) {
  WEFT_RETURN_IF_ERROR(CheckSize(file, seal));
  RecordReader reader(file, seal);
  while (!reader.has_ended()) {
    EntryHead head{};
    WEFT_RETURN_IF_ERROR(reader.Read(head));
    if (head.parts == 0)
      return InputError("%s: the file is damaged", file.name());
    LedgerEntry entry = {.batch = head.batch,
                         .deletes = head.deletes != 0,
                         .is_pruned = head.is_pruned != 0,
                         .records = head.records,
                         .seal = head.seal};
    while (entry.parts.size() < head.parts)
      WEFT_RETURN_IF_ERROR(reader.Read(entry.parts.emplace_back()));
    WEFT_RETURN_IF_ERROR(reader.ReadId(entry.name));
    WEFT_RETURN_IF_ERROR(reader.ReadId(entry.time));
    WEFT_RETURN_IF_ERROR(visit(entry));
  }
  return absl::OkStatus();
}

}  // namespace weft
