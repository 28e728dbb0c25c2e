// The files in a folder or an archive.

#ifndef WEFT_IO_READ_CONTAINERS_LISTING_H_
#define WEFT_IO_READ_CONTAINERS_LISTING_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "io/process/workspace.h"
#include "io/read/containers/archive_reader.h"

namespace weft {

class Listing {
 public:
  // Where an archive's member lies in scratch space.
  struct Place {
    uint64_t begin = 0;
    uint64_t end = 0;
  };

  static absl::StatusOr<Listing> OfFolder(Workspace& workspace,
                                          const std::string& path);
  // Unpack() fills it.
  static Listing ForArchive(Workspace& workspace, std::string name) {
    return {workspace, std::move(name)};
  }

  // Takes in the archive's current member. It replaces an earlier one of its
  // name.
  absl::Status Unpack(const ArchiveReader& archive, InputStream member);
  // Once all are unpacked: gives each link the bytes of its target.
  absl::Status FollowLinks();

  const std::string& name() const { return name_; }
  bool is_folder() const { return is_folder_; }
  // The paths inside it, in order, without clutter.
  std::vector<std::string> Paths() const;
  bool Has(const std::string& path) const { return places_.contains(path); }
  bool IsLink(const std::string& path) const { return targets_.contains(path); }
  std::string NameOf(const std::string& path) const;
  // It is not decompressed.
  absl::StatusOr<InputStream> Open(const std::string& path) const;
  // Its first few bytes, or none if it cannot be read twice.
  absl::StatusOr<std::string> Head(const std::string& path) const;
  const File& scratch() const { return scratch_; }
  Place PlaceOf(const std::string& path) const { return places_.at(path); }

  // The files that are not read.
  void PassOver(const std::string& path);
  const std::vector<std::string>& passed_over() const { return passed_over_; }

 private:
  Listing(Workspace& workspace, std::string name)
      : workspace_(&workspace),
        name_(std::move(name)),
        read_before_(workspace.meter().read_bytes) {}

  Workspace* workspace_;
  std::string name_;
  // By the job. What it reads later is the packed archive.
  uint64_t read_before_;
  bool is_folder_ = false;
  File scratch_;
  uint64_t unpacked_ = 0;
  std::map<std::string, Place> places_;
  std::map<std::string, std::string> targets_;
  std::vector<std::string> passed_over_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_LISTING_H_
