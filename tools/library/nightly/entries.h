// The ledger's entry for each delivered file. They are as many as the files, so
// they are only ever streamed.
#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_ENTRIES_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_ENTRIES_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/store/record_file.h"

namespace weft {

// Tells a part of a delivery from any other.
struct PartHash {
  uint64_t content = 0;
  // Of the folders such as "day=1" that it lies in, or 0 if there is none.
  uint64_t partition = 0;
};

struct LedgerEntry {
  // Of its file under NightlyFolders::records().
  std::string records_name() const;
  // Its records go, and its hashes stay.
  void Prune() {
    *this = {
        .batch = batch, .deletes = deletes, .is_pruned = true, .parts = parts};
  }

  uint64_t batch = 0;
  bool deletes = false;
  bool is_pruned = false;
  std::vector<PartHash> parts;  // Those that were new.
  std::string name;
  std::string time;
  uint64_t records = 0;
  FileSeal seal;
};

// A record file that is written under its own name, and lasts.
class StateWriter {
 public:
  StateWriter(const std::string& folder, const std::string& name)
      : folder_(folder), name_(name), writer_(folder_, name) {}

  void Write(std::string_view bytes) { writer_.Write(bytes); }
  // Syncs the file.
  absl::StatusOr<FileSeal> Finish();

 private:
  class Folder final : public Directory {
   public:
    using Directory::Directory;

   private:
    absl::StatusOr<File> CreateFile(const std::string& name) const override {
      return File::OpenForWriting(path() + "/" + name);
    }
  };

  Folder folder_;
  std::string name_;
  RecordWriter writer_;
};

void WriteEntry(StateWriter& writer, const LedgerEntry& entry);

using EntryVisit = absl::FunctionRef<absl::Status(LedgerEntry&)>;
absl::Status ReadEntries(const File& file, FileSeal seal, EntryVisit visit);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_ENTRIES_H_
