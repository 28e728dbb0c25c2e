// Reads the JSON files that weft wrote, which may be large or damaged.
#ifndef WEFT_IO_JSON_FILE_H_
#define WEFT_IO_JSON_FILE_H_

#include <functional>
#include <string>
#include <string_view>

#include "nlohmann/json.hpp"

#include "io/file/file.h"
#include "io/memory/memory_ledger.h"

namespace weft {

// NOLINTNEXTLINE(bugprone-exception-escape): JSON allocates as it is destroyed.
struct JsonDocument {
  nlohmann::ordered_json json;
  Reservation memory;
};

// Is shown each item of a list that is in no other list, and says whether the
// document keeps it. `list` is the list's keys, such as "/sizes/left".
using JsonScreen = std::function<bool(const std::string& list,
                                      const nlohmann::ordered_json& item)>;

// Fails unless the file is a JSON object, and what is kept of it fits.
absl::StatusOr<JsonDocument> ReadJson(const File& file, MemoryLedger& ledger,
                                      const JsonScreen& screen = nullptr);

// The text of an object, with a last key that is the checksum of all before it.
std::string SealedJson(const nlohmann::ordered_json& object);
bool HasIntactSeal(std::string_view text);

}  // namespace weft

#endif  // WEFT_IO_JSON_FILE_H_
