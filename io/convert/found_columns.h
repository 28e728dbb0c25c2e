// What a graph's inputs show of their columns, and its store does not keep.

#ifndef WEFT_IO_CONVERT_FOUND_COLUMNS_H_
#define WEFT_IO_CONVERT_FOUND_COLUMNS_H_

#include <optional>
#include <string>

#include "weft/table.h"

#include "io/graph.h"

namespace weft {

bool IsNumberType(const std::string& type);

class FoundColumns {
 public:
  // Of an input, or a part of one, that has edges.
  void AddTypes(const IdTypes& types);
  IdTypes types() const { return types_.value_or(IdTypes()); }

  // The names in the first input that has a header, or empty.
  PerSide<std::string> ids;
  std::string weight;
  // How the weights were shaped.
  bool unweighted = false;
  Duplicates duplicates = Duplicates::kSum;

 private:
  std::optional<IdTypes> types_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_FOUND_COLUMNS_H_
