#include "io/convert/found_columns.h"

#include <string>

namespace weft {

bool IsNumberType(const std::string& type) {
  return type.starts_with("int") || type.starts_with("uint") ||
         type.starts_with("float") || type == "number";
}

void FoundColumns::AddTypes(const IdTypes& types) {
  const auto common = [](const std::string& a,
                         const std::string& b) -> std::string {
    if (a == b) return a;
    return IsNumberType(a) && IsNumberType(b) ? "number" : "text";
  };
  const IdTypes earlier = types_.value_or(types);
  types_ = {common(earlier.left, types.left),
            common(earlier.right, types.right)};
}

}  // namespace weft
