// What the names of the files in a folder or an archive say of them.

#ifndef WEFT_IO_READ_CONTAINERS_PARTS_H_
#define WEFT_IO_READ_CONTAINERS_PARTS_H_

#include <string>
#include <vector>

#include "io/status.h"

namespace weft {

// What Spark, macOS, KONECT and authors put beside the data. A folder's path
// ends with a slash.
bool IsClutter(const std::string& path);

// Whether Spark would skip a file or a folder of this name in a table.
bool IsHiddenName(const std::string& name);

// Such as "part-00000.csv" and Hive's "000000_0", or any file in a partition
// such as "day=1".
bool IsPart(const std::string& path);

// Whether folders such as "KEY=7" likely hold one side's ids.
bool IsPartitionOfIds(const std::string& key);

// Fails unless `paths` are the parts of one table.
absl::Status CheckParts(const std::string& container, bool is_folder,
                        const std::vector<std::string>& paths);

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_PARTS_H_
