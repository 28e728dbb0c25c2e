// Keeps users' text from steering a terminal.
#ifndef WEFT_IO_PRINTABLE_H_
#define WEFT_IO_PRINTABLE_H_

#include <string>
#include <string_view>

namespace weft {

// Spells out controls, marks of direction and line separators as in \u001b, and
// bytes that are not UTF-8 as in \xff. Tabs and line feeds stay.
std::string Printable(std::string_view text);

// The same, but a line feed stays only before the two spaces with which a
// message goes on. So a file's name cannot start a line like one of weft's.
std::string PrintableMessage(std::string_view text);

}  // namespace weft

#endif  // WEFT_IO_PRINTABLE_H_
