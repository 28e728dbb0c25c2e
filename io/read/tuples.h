// Lines such as "(101,502,4)", ['a', 'b'] and Row(user=1, item=2), as Spark,
// Pig and Python print records.

#ifndef WEFT_IO_READ_TUPLES_H_
#define WEFT_IO_READ_TUPLES_H_

#include <string>

#include "io/read/input_stream.h"

namespace weft {

// If the UTF-8 `input` has a tuple on each line, returns it as CSV and sets
// `separator`. Tuples with named fields become JSON Lines. Lines keep their
// numbers.
absl::StatusOr<InputStream> UnwrapTuples(InputStream input,
                                         std::string& separator);

}  // namespace weft

#endif  // WEFT_IO_READ_TUPLES_H_
