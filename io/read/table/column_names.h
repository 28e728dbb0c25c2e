// What the names in a header say about their columns.

#ifndef WEFT_IO_READ_TABLE_COLUMN_NAMES_H_
#define WEFT_IO_READ_TABLE_COLUMN_NAMES_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace weft {

enum class NameRole : uint8_t {
  kUnknown,
  kSource,     // "from_node"
  kTarget,     // "dst"
  kActor,      // "user", "customer_id"
  kObject,     // "item", "movieId"
  kEntity,     // Any other kind of id: "tag", "store_id"
  kRecord,     // An id that may be the row's own: "id", "event_id"
  kAttribute,  // "country", "event_type"
  kFlag,       // "is_mobile"
  kPeriod,     // "month"
  kTime,       // "timestamp", "created_at"
  kOutcome,    // Whether there is an edge: "clicked"
  kQuantity,   // "amount", "helpful_count"
  kWeight,     // "rating", "play count"
};

NameRole RoleOf(std::string_view name);

constexpr bool IsId(NameRole role) {
  return role >= NameRole::kSource && role <= NameRole::kRecord;
}
constexpr bool IsWeight(NameRole role) { return role >= NameRole::kQuantity; }

// Whether the name, or its singular, has the role of an id.
bool NamesAVertex(std::string_view name);
bool NamesATime(std::string_view name);
// Such as "seq" or "purchase_day".
bool MayNameAnIndex(std::string_view name);
// `words` are in lower case, with a space on both sides of each.
bool HasWordAmong(std::string_view name, std::string_view words);
// Such as "V1 V2", "0 1 2" or "item_1 item_2".
bool AreNumbered(std::span<const std::string> names);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_COLUMN_NAMES_H_
