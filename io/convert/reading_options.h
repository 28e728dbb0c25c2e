// The options that say how to read edges, and how to shape the graph.

#ifndef WEFT_IO_CONVERT_READING_OPTIONS_H_
#define WEFT_IO_CONVERT_READING_OPTIONS_H_

#include "absl/status/statusor.h"

#include "io/convert/convert.h"
#include "io/option.h"

namespace weft {

// In the order of the help.
OptionList ReadingOptions();

// Fills in all of `options` but the sources of edges and the removals, which
// the caller has set.
absl::Status ApplyReadingOptions(const Settings& settings,
                                 ConvertOptions& options);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_READING_OPTIONS_H_
