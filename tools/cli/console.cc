#include "tools/cli/console.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"

namespace weft {
namespace {

constexpr double kSecondsBetweenRedraws = 0.2;
constexpr double kSecondsBetweenLogLines = 15;

void Print(const std::string& text) { std::fputs(text.c_str(), stderr); }

void PrintEvent(
    const char* level, const std::string& message,
    const nlohmann::ordered_json& details = nlohmann::ordered_json::object()) {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  char time[32];
  std::strftime(time, sizeof time, "%FT%TZ", gmtime_r(&now, &utc));
  nlohmann::ordered_json event = {
      {"time", time}, {"level", level}, {"message", message}};
  event.update(details);
  Print(event.dump(-1, ' ', /*ensure_ascii=*/false,
                   nlohmann::json::error_handler_t::replace) +
        "\n");
}

std::string Duration(double seconds) {
  const auto whole = static_cast<int64_t>(std::ceil(seconds));
  if (whole < 100) return absl::StrFormat("%d s", whole);
  return whole < 6000 ? absl::StrFormat("%d min", (whole + 30) / 60)
                      : absl::StrFormat("%.1f h", seconds / 3600);
}

std::string ProgressText(const Phase& phase) {
  if (phase.done == 0) return phase.name;
  if (phase.total == 0)
    return absl::StrFormat("%s, %s so far", phase.name,
                           Duration(phase.seconds));
  const double share = std::min(
      1.0, static_cast<double>(phase.done) / static_cast<double>(phase.total));
  return absl::StrFormat("%s %d%%, %s left", phase.name,
                         static_cast<int>(100 * share),
                         Duration(phase.seconds * (1 - share) / share));
}

}  // namespace

Console::Console(bool quiet, bool as_json)
    : quiet_(quiet),
      as_json_(as_json),
      is_terminal_(!as_json && isatty(STDERR_FILENO) != 0) {}

ProgressListener Console::Listener() {
  if (quiet_) return {};
  return {[this](const Phase& phase) { ShowProgress(phase); },
          [this](const std::string& text) { Say(text); },
          [this] { ClearProgress(); }};
}

void Console::Say(const std::string& text) {
  if (as_json_ && !quiet_) PrintEvent("info", text);
  Show("weft: " + text + "\n");
}

void Console::Show(const std::string& lines) {
  ClearProgress();
  if (!quiet_ && !as_json_) Print(lines);
}

void Console::Fail(const absl::Status& error) {
  if (as_json_) return PrintEvent("error", std::string(error.message()));
  ClearProgress();
  Print(absl::StrFormat("weft: error: %s\n", error.message()));
}

void Console::ClearProgress() {
  if (std::exchange(progress_drawn_, false)) Print("\r\033[K");
}

void Console::ShowProgress(const Phase& phase) {
  const double wait =
      is_terminal_ ? kSecondsBetweenRedraws : kSecondsBetweenLogLines;
  if (phase.name == phase_ && phase.seconds < shown_at_ + wait) return;
  phase_ = phase.name;
  shown_at_ = phase.seconds;
  if (as_json_)
    return PrintEvent("progress", ProgressText(phase),
                      {{"phase", phase.name},
                       {"done", phase.done},
                       {"total", phase.total},
                       {"seconds", phase.seconds}});
  if (!is_terminal_) return Say(ProgressText(phase));
  Print("\r\033[Kweft: " + ProgressText(phase));
  progress_drawn_ = true;
}

}  // namespace weft
