#ifndef WEFT_IO_SUGGEST_H_
#define WEFT_IO_SUGGEST_H_

#include <string>
#include <string_view>
#include <vector>

namespace weft {

// "; did you mean X?" if one of `choices` is a slip or two from `word`, and
// otherwise nothing.
std::string Suggestion(std::string_view word,
                       const std::vector<std::string>& choices);

// Says that `word` is not one of `choices`, lists them, and suggests one.
std::string NotOneOf(std::string_view word,
                     const std::vector<std::string>& choices);

}  // namespace weft

#endif  // WEFT_IO_SUGGEST_H_
