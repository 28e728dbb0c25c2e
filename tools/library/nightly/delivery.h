// A file or folder that has been put in a nightly job's inbox.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_

#include <map>
#include <string>
#include <vector>

#include "io/process/workspace.h"

namespace weft {

struct HashedPart {
  std::string name;  // As InputStream has it.
  std::string hash;
};

class Delivery {
 public:
  // What is ready in `folder`, by name. It gives a notice of what is still
  // being written.
  static absl::StatusOr<std::vector<Delivery>> ListReady(
      Workspace& workspace, const std::string& folder);

  const std::string& name() const { return name_; }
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
  Delivery(const std::string& folder, std::string name);

  std::string name_;
  std::string path_;
  std::map<std::string, FileStamp> files_;  // By path.
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_DELIVERY_H_
