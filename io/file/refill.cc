#include "io/file/refill.h"

#include <algorithm>

#include "io/file/tree.h"

namespace weft {
namespace {

constexpr const char* kOutgoing = "/.weft-outgoing";
constexpr const char* kIncoming = "/.weft-incoming";

enum class JsonMoves : uint8_t { kFirst, kLast };

absl::Status MoveEntries(const std::string& from, const std::string& to,
                         JsonMoves order) {
  WEFT_ASSIGN_OR_RETURN(std::vector<std::string> names, OutputEntries(from));
  std::ranges::stable_sort(names, {}, [order](const std::string& name) {
    return name.ends_with(".json") == (order == JsonMoves::kLast);
  });
  for (const std::string& name : names)
    WEFT_RETURN_IF_ERROR(MoveTree(from + "/" + name, to + "/" + name));
  return SyncDirectory(to);
}

}  // namespace

absl::StatusOr<std::vector<std::string>> OutputEntries(
    const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(std::vector<std::string> names, ListDirectory(path));
  std::erase_if(names, [](const std::string& name) {
    return name.starts_with(".weft-") || name == "lost+found";
  });
  return names;
}

absl::Status Refill(const std::string& path) {
  WEFT_RETURN_IF_ERROR(MakeDirectory(path + kOutgoing, /*is_private=*/true));
  absl::Status status = MoveEntries(path, path + kOutgoing, JsonMoves::kFirst);
  if (status.ok())
    status = MoveTree(path + "/" + kInnerStaging, path + kIncoming);
  status.Update(SettleRefill(path));
  return status;
}

bool HasUnfinishedRefill(const std::string& path) {
  return Exists(path + kOutgoing) || Exists(path + kIncoming);
}

absl::Status SettleRefill(const std::string& path) {
  if (!HasUnfinishedRefill(path)) return absl::OkStatus();
  const bool is_complete =
      Exists(path + kIncoming) && !Exists(path + "/" + kInnerStaging);
  WEFT_RETURN_IF_ERROR(MoveEntries(path + (is_complete ? kIncoming : kOutgoing),
                                   path, JsonMoves::kLast));
  // In this order, or a kill between them would bring the old entries back.
  RemoveTree(path + kOutgoing);
  RemoveTree(path + kIncoming);
  return absl::OkStatus();
}

}  // namespace weft
