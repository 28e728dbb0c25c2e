// The columns that a partitioned table keeps in the names of its folders.

#ifndef WEFT_IO_READ_TYPED_PARTITIONS_H_
#define WEFT_IO_READ_TYPED_PARTITIONS_H_

#include <memory>
#include <string>

#include "weft/table.h"

#include "io/read/read_options.h"

namespace weft {

// For a part that is named by itself: "day=1/a" of "events/day=1/a".
std::string PathInTable(const std::string& path);

// A folder of `part` such as "user=7" becomes a last column if `options` name
// it, or if its name is that of a weight. One that is named like an id is an
// error, unless `options` name both ids.
absl::StatusOr<std::shared_ptr<TypedTable>> WithPartitions(
    std::shared_ptr<TypedTable> table, const std::string& part,
    const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_PARTITIONS_H_
