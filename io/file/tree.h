// Operations on a file, or on a directory with all that is in it.

#ifndef WEFT_IO_FILE_TREE_H_
#define WEFT_IO_FILE_TREE_H_

#include <string>
#include <vector>

#include "io/file/file.h"

namespace weft {

// Whether anything has this name, even a broken link.
bool Exists(const std::string& path);

// The names in a directory, sorted.
absl::StatusOr<std::vector<std::string>> ListDirectory(const std::string& path);

// Writes the bytes of one file over those of another, and syncs them.
absl::Status CopyBytes(const std::string& from, const std::string& to);

// Renames `from`, or else copies and removes it.
absl::Status MoveTree(const std::string& from, const std::string& to);

// CopyAccess() for `to`, and for each thing in it that `from` has too.
absl::Status CopyTreeAccess(const std::string& from, const std::string& to);

// Removes what it can, even from this user's read-only directories.
void RemoveTree(const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_FILE_TREE_H_
