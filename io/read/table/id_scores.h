// How well the columns of a table would serve as ids, in the points of
// io/read/reading.h. A plain column scores 0.

#ifndef WEFT_IO_READ_TABLE_ID_SCORES_H_
#define WEFT_IO_READ_TABLE_ID_SCORES_H_

#include <cstddef>

#include "io/read/table/table_layout.h"

namespace weft {

double IdScore(const TableLayout& table, size_t column);

// What two columns gain or lose by being the two sides of one graph.
double PairScore(const TableLayout& table, size_t a, size_t b);

// Whether a column only spells out another, as "title" does "movie_id".
bool NamesAnotherColumn(const TableLayout& table, size_t column);

// Its name's role, except that "source" and "target" are those only together.
NameRole RoleIn(const TableLayout& table, size_t column);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_ID_SCORES_H_
