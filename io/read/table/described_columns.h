// The columns of a table that describes vertices: their classes, names, places
// or vectors.

#ifndef WEFT_IO_READ_TABLE_DESCRIBED_COLUMNS_H_
#define WEFT_IO_READ_TABLE_DESCRIBED_COLUMNS_H_

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/table/table_layout.h"

namespace weft {

// The first column, unless that only numbers the rows and the ids follow.
size_t IdColumn(const TableLayout& table);

// Whether spaces separate the fields, and those after the id are one text.
bool TextRunsOn(const TableLayout& table);
// The fields from `first` on, with a space between them.
std::string JoinFields(const std::vector<std::string_view>& fields,
                       size_t first);

// How to read a table of ids and their clusters or classes. Fails if that is
// not clear.
absl::StatusOr<ReadOptions> LabelReading(const TableLayout& table,
                                         ReadOptions options);

// Whether each row of a table of tags has all of one vertex's.
bool ListsTags(const TableLayout& table);

struct NameColumns {
  size_t id;
  size_t name;
};
NameColumns FindNameColumns(const TableLayout& table);
// The id's column, and then those of the numbers.
std::vector<size_t> VectorColumns(const TableLayout& table);
// The id's column, the latitude's and the longitude's. If the header does not
// name them, as VectorColumns().
std::vector<size_t> PlaceColumns(const TableLayout& table);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_DESCRIBED_COLUMNS_H_
