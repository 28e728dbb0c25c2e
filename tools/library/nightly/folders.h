// Where things are in a nightly job's directory. docs/scheduling.md describes
// them.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_FOLDERS_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_FOLDERS_H_

#include <cstdint>
#include <string>

#include "absl/strings/str_format.h"

namespace weft {

// The name of a batch's or a result's folder.
inline std::string NumberedName(uint64_t number) {
  return absl::StrFormat("%06d", number);
}

struct NightlyFolders {
  std::string inbox() const { return root + "/inbox"; }
  std::string deletions() const { return root + "/deletions"; }
  std::string rejected() const { return root + "/rejected"; }
  std::string taken() const { return root + "/taken"; }
  std::string graph() const { return root + "/graph.weft"; }
  std::string results() const { return root + "/results"; }
  std::string current() const { return root + "/current"; }
  std::string state() const { return root + "/state"; }
  std::string lock() const { return state() + "/lock"; }
  std::string ledger() const { return state() + "/ledger.json"; }
  std::string records() const { return state() + "/records"; }
  std::string unlisted() const { return state() + "/unlisted"; }

  std::string root;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_FOLDERS_H_
