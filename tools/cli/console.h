// All that weft writes on standard error.

#ifndef WEFT_TOOLS_CLI_CONSOLE_H_
#define WEFT_TOOLS_CLI_CONSOLE_H_

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "nlohmann/json.hpp"
#include "weft/resources.h"

namespace weft {

int ExitStatus(const absl::Status& status);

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
  void Warn(const std::string& text);
  // Adds keys to the last record of a JSON log.
  void Record(const nlohmann::ordered_json& figures) {
    figures_.update(figures);
  }
  // Says how the command ended. Call it once, last.
  void Finish(const absl::Status& status);

 private:
  void ShowProgress(std::string_view phase, uint64_t done, uint64_t total);

  const bool quiet_;
  const bool as_json_;
  const bool is_terminal_;
  bool progress_drawn_ = false;
  std::string phase_;
  std::chrono::steady_clock::time_point phase_start_;
  double shown_at_ = 0;  // In seconds since then.
  const std::chrono::steady_clock::time_point start_ =
      std::chrono::steady_clock::now();
  uint64_t warnings_ = 0;
  nlohmann::ordered_json figures_ = nlohmann::ordered_json::object();
};

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_CONSOLE_H_
