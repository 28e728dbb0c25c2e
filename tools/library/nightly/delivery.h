// A file or folder that has been put in a nightly job's inbox.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_

#include <optional>
#include <string>
#include <vector>

#include "io/option.h"
#include "io/process/workspace.h"
#include "tools/library/nightly/entries.h"

namespace weft {

struct HashedPart {
  std::string name;  // As InputStream has it.
  PartHash hash;
};

class Delivery {
 public:
  // Nothing if it is no data, or is still being written. A notice says which.
  static std::optional<Delivery> IfReady(Workspace& workspace,
                                         const std::string& folder,
                                         const std::string& name);

  std::string name() const { return path_.substr(path_.rfind('/') + 1); }
  const std::string& path() const { return path_; }

  // A hash of each file, part or archive member that would be read, after
  // decompression. A store or a binary matrix counts as one part.
  absl::StatusOr<std::vector<HashedPart>> HashParts(Workspace& workspace) const;
  // Whether it has been written to since it was listed.
  bool HasChanged() const;

  // The name gets a number if `folder` has it already. A `reason` goes into a
  // file beside it.
  absl::Status MoveTo(const std::string& folder,
                      const std::string& reason = "") const;

 private:
  Delivery(std::string path, uint64_t stamp)
      : path_(std::move(path)), stamp_(stamp) {}

  std::string path_;
  uint64_t stamp_;  // A hash of its files' paths and FileStamps.
};

// Fails if the inbox, which holds these `names`, is itself a table with a
// commit log.
absl::Status RefuseLoggedTable(const std::string& folder, const Words& names);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_
