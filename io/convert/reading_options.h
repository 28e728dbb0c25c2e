// The options that say how to read edges, and how to shape the graph.

#ifndef WEFT_IO_CONVERT_READING_OPTIONS_H_
#define WEFT_IO_CONVERT_READING_OPTIONS_H_

#include <map>
#include <string>

#include "absl/status/statusor.h"

#include "io/convert/convert.h"
#include "io/option.h"

namespace weft {

// In the order of the help.
OptionList ReadingOptions();

// Parses the values of ReadingOptions(), by name, into `options`, which has
// only its sources of edges and its removals so far.
absl::StatusOr<ConvertOptions> WithReadingOptions(
    const std::map<std::string, std::string>& values,
    ConvertOptions options = {});

}  // namespace weft

#endif  // WEFT_IO_CONVERT_READING_OPTIONS_H_
