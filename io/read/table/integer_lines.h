// Reads the commonest kind of edge list without splitting it into fields.

#ifndef WEFT_IO_READ_TABLE_INTEGER_LINES_H_
#define WEFT_IO_READ_TABLE_INTEGER_LINES_H_

#include <string_view>

#include "io/read/edge_batch.h"

namespace weft {

// Lines of two or three integers and nothing else, of which the first two are
// the ids. None begins with 0.
struct IntegerLines {
  // Takes as many such lines as it can off the front of `text`. It leaves the
  // last few of them.
  void Take(std::string_view& text, EdgeBatch& edges) const;

  char separator;
  bool has_third;
  bool third_is_weight;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_INTEGER_LINES_H_
