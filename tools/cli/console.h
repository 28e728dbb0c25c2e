// All that weft writes on standard error.

#ifndef WEFT_TOOLS_CLI_CONSOLE_H_
#define WEFT_TOOLS_CLI_CONSOLE_H_

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "weft/resources.h"

namespace weft {

// On a terminal, progress is one line that is redrawn. In a log it is a line
// for each phase, and another now and then while a phase lasts.
class Console {
 public:
  // With `as_json`, each line is an object. docs/scheduling.md has its keys.
  explicit Console(bool quiet, bool as_json = false);
  ~Console() { ClearProgress(); }
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  // Makes a call report here. The console must outlive the call.
  void Attach(Resources& resources);

  // Whether Show() prints anything.
  bool shows() const { return !quiet_ && !as_json_; }
  // Call it before writing to standard output.
  void ClearProgress();

  void Say(const std::string& text);
  // Lines that are meant for a person, such as a table.
  void Show(const std::string& lines);
  void Fail(const absl::Status& error);

 private:
  void ShowProgress(std::string_view phase, uint64_t done, uint64_t total);

  const bool quiet_;
  const bool as_json_;
  const bool is_terminal_;
  bool progress_drawn_ = false;
  std::string phase_;
  std::chrono::steady_clock::time_point phase_start_;
  double shown_at_ = 0;  // In seconds since then.
};

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_CONSOLE_H_
