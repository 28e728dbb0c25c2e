// The kinds of failure that weft tells apart, and macros that pass them up.

#ifndef WEFT_IO_STATUS_H_
#define WEFT_IO_STATUS_H_

#include <cstdint>
#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_format.h"

namespace weft {

// The caller asked for something that makes no sense. Exit status 2.
template <typename... Args>
absl::Status UsageError(const absl::FormatSpec<Args...>& format,
                        const Args&... args) {
  return absl::InvalidArgumentError(absl::StrFormat(format, args...));
}

// An input is missing or malformed, or a store is damaged. Exit status 3.
template <typename... Args>
absl::Status InputError(const absl::FormatSpec<Args...>& format,
                        const Args&... args) {
  return absl::DataLossError(absl::StrFormat(format, args...));
}

// The memory budget or a disk is too small. Exit status 4.
template <typename... Args>
absl::Status SpaceError(const absl::FormatSpec<Args...>& format,
                        const Args&... args) {
  return absl::ResourceExhaustedError(absl::StrFormat(format, args...));
}

// A result differs too much from the earlier one to be published. Exit
// status 5.
template <typename... Args>
absl::Status HeldBackError(const absl::FormatSpec<Args...>& format,
                           const Args&... args) {
  return absl::AbortedError(absl::StrFormat(format, args...));
}

// "1 edge", "2 edges".
inline std::string Counted(uint64_t count, const char* one,
                           const char* many = nullptr) {
  if (count != 1 && many != nullptr)
    return absl::StrFormat("%d %s", count, many);
  return absl::StrFormat("%d %s%s", count, one, count == 1 ? "" : "s");
}

// The same kind of failure, as "`context`: message".
inline absl::Status WithContext(const std::string& context,
                                const absl::Status& status) {
  if (status.ok()) return status;
  return {status.code(), absl::StrFormat("%s: %s", context, status.message())};
}

// The same failure, with `advice` after its message.
inline absl::Status WithAdvice(const absl::Status& status,
                               const std::string& advice) {
  if (status.ok()) return status;
  return {status.code(), std::string(status.message()) + advice};
}

}  // namespace weft

#define WEFT_RETURN_IF_ERROR(...)                                      \
  do {                                                                 \
    if (absl::Status weft_status = (__VA_ARGS__); !weft_status.ok()) { \
      return weft_status;                                              \
    }                                                                  \
  } while (false)

#define WEFT_JOIN_TOKENS(a, b) a##b
#define WEFT_JOIN(a, b) WEFT_JOIN_TOKENS(a, b)

// NOLINTBEGIN(bugprone-macro-parentheses): `target` may be a declaration.
#define WEFT_ASSIGN_VIA(holder, target, ...)           \
  auto holder = (__VA_ARGS__);                         \
  if (!holder.ok()) return std::move(holder).status(); \
  target = *std::move(holder)
// NOLINTEND(bugprone-macro-parentheses)

#define WEFT_ASSIGN_OR_RETURN(target, ...) \
  WEFT_ASSIGN_VIA(WEFT_JOIN(weft_result_, __COUNTER__), target, __VA_ARGS__)

#endif  // WEFT_IO_STATUS_H_
