// What the names in a header say about their columns.

#ifndef WEFT_IO_READ_TABLE_COLUMN_NAMES_H_
#define WEFT_IO_READ_TABLE_COLUMN_NAMES_H_

#include <string_view>

namespace weft {

// Such as "user", "movieId" or "to_node".
bool NamesAVertex(std::string_view name);
// Such as "rating" or "play count".
bool NamesAWeight(std::string_view name);
// Such as "timestamp" or "created_at".
bool NamesATime(std::string_view name);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_COLUMN_NAMES_H_
