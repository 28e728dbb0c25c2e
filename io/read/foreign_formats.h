// Formats that weft does not read, with the way to pipe each in.

#ifndef WEFT_IO_READ_FOREIGN_FORMATS_H_
#define WEFT_IO_READ_FOREIGN_FORMATS_H_

#include <string>
#include <string_view>

#include "absl/status/status.h"

#include "io/read/text_reader.h"

namespace weft {

// Fails if the first bytes of the file called `name` show such a format.
absl::Status RefuseForeignFile(const std::string& name, std::string_view head);

// Fails if the path of a member of the archive called `name` shows a
// spreadsheet.
absl::Status RefuseSpreadsheet(const std::string& name,
                               std::string_view member);

// For an HDF5 file that is neither AnnData nor from 10x Genomics.
absl::Status RefuseOtherHdf5(const std::string& name);

// Fails, with its name, on text that is in a format of another kind, or is no
// graph at all.
absl::Status RefuseForeignText(const std::string& name,
                               const TextSample& sample);

// For a job that has no reader of Parquet.
absl::Status RefuseParquet(const std::string& name);

}  // namespace weft

#endif  // WEFT_IO_READ_FOREIGN_FORMATS_H_
