// What a call may use, and how it reports.

#ifndef WEFT_RESOURCES_H_
#define WEFT_RESOURCES_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "weft/table.h"

#pragma GCC visibility push(default)

namespace weft {

// Zero or empty means the program's default.
struct Resources {
  uint64_t memory_bytes = 0;
  int threads = 0;
  std::string scratch_directory;
  // These two are called from any thread, one call at a time. `done` is 0 when
  // a phase begins, and `total` is 0 if it is not known.
  std::function<void(std::string_view phase, uint64_t done, uint64_t total)>
      on_progress;
  std::function<void(std::string_view text)> on_notice;
  // Asked often, from any thread.
  std::function<bool()> is_cancelled;
  // Called before a table is written that may go to the terminal, so that a
  // display of progress can be cleared.
  std::function<void()> on_progress_end;
  // Told when the result may be wrong, as `on_notice` is. If this is empty,
  // `on_notice` gets the text after "warning: ".
  std::function<void(std::string_view text)> on_warning;
  TableSources tables;
  // Memory that the process holds already, and that is to count against
  // `memory_bytes`.
  uint64_t host_bytes = 0;
};

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_RESOURCES_H_
