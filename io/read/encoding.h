// Whatever the encoding of a text, readers see UTF-8 whose lines end in LF or
// CRLF.

#ifndef WEFT_IO_READ_ENCODING_H_
#define WEFT_IO_READ_ENCODING_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "io/read/input_stream.h"

namespace weft {

// Decodes from `encoding`, or without one from UTF-16 or UTF-32 if the text is
// that. It drops a byte-order mark, and mends lines that end in a lone CR.
absl::StatusOr<InputStream> DecodeText(InputStream input,
                                       std::string encoding = "");

// Fails unless iconv can read text of that name.
absl::Status CheckEncodingName(const std::string& encoding);

bool IsUtf8(std::string_view text);

// For an id that was never part of a text: it must be UTF-8 without a NUL byte.
absl::Status CheckIdText(std::string_view id);

// Reads each line that is not UTF-8 as Windows-1252. Returns how many there
// were.
uint64_t RecodeLegacyLines(std::string& text);

}  // namespace weft

#endif  // WEFT_IO_READ_ENCODING_H_
