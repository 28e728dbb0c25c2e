// Tells the separator and the quoting of a table from a sample.

#ifndef WEFT_IO_READ_TABLE_SEPARATOR_H_
#define WEFT_IO_READ_TABLE_SEPARATOR_H_

#include <string>
#include <string_view>
#include <vector>

#include "io/read/table/field_splitter.h"
#include "io/status.h"

namespace weft {

struct SampleRecord {
  std::string_view text;
  std::vector<std::string> fields;
  size_t fields_with_empty;
};

// The first records that are not blank.
std::vector<SampleRecord> SplitSample(std::string_view sample,
                                      const Dialect& dialect);

// Whether SplitSample() takes no more than these.
bool IsFullSample(const std::vector<SampleRecord>& records);

// The commonest number of fields above one. Of equally common ones, the
// largest.
size_t UsualWidth(const std::vector<SampleRecord>& records);

// Sets the separator if it is empty, and the way in which quotes are escaped.
// Fails if two separators fit equally well.
absl::Status ChooseDialect(std::string_view sample, Dialect& dialect);

// For a message, and as --separator takes it.
std::string SeparatorName(const std::string& separator);
std::string SeparatorArgument(const std::string& separator);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_SEPARATOR_H_
