#ifndef WEFT_TOOLS_LIBRARY_REPORT_HTML_H_
#define WEFT_TOOLS_LIBRARY_REPORT_HTML_H_

// Text that is safe in a page.

#include <cstdint>
#include <string>
#include <string_view>

namespace weft {

// As text, whatever it holds, and cut short after about `most_bytes`.
std::string Escaped(std::string_view text, size_t most_bytes = 400);

// "1,234,567".
std::string Grouped(uint64_t number);

// A bar that fills `share` of its table cell.
std::string Bar(double share);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_REPORT_HTML_H_
