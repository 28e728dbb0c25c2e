#include "tools/cli/console.h"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <functional>
#include <utility>

#include "absl/strings/str_format.h"
#include "nlohmann/json.hpp"

#include "io/printable.h"
#include "io/process/machine.h"

namespace weft {
namespace {

constexpr double kSecondsBetweenRedraws = 0.2;
constexpr double kSecondsBetweenLogLines = 15;

void Print(const std::string& text) { std::fputs(text.c_str(), stderr); }

void PrintEvent(
    const char* level, const std::string& message,
    const nlohmann::ordered_json& details = nlohmann::ordered_json::object()) {
  nlohmann::ordered_json event = {
      {"time", UtcTimeNow()}, {"level", level}, {"message", message}};
  event.update(details);
  Print(Printable(event.dump(-1, ' ', /*ensure_ascii=*/false,
                             nlohmann::json::error_handler_t::replace)) +
        "\n");
}

std::string Duration(double seconds) {
  const auto whole = static_cast<int64_t>(std::ceil(seconds));
  if (whole < 100) return absl::StrFormat("%d s", whole);
  return whole < 6000 ? absl::StrFormat("%d min", (whole + 30) / 60)
                      : absl::StrFormat("%.1f h", seconds / 3600);
}

std::string ProgressText(const std::string& phase, uint64_t done,
                         uint64_t total, double seconds) {
  if (done == 0 && seconds < 1) return phase;
  if (total == 0 || done == 0)
    return absl::StrFormat("%s, %s so far", phase, Duration(seconds));
  const double share =
      std::min(1.0, static_cast<double>(done) / static_cast<double>(total));
  return absl::StrFormat("%s %d%%, %s left", phase,
                         static_cast<int>(100 * share),
                         Duration(seconds * (1 - share) / share));
}

struct Ending {
  int exit_status;
  const char* name;
};

Ending EndingOf(const absl::Status& status) {
  switch (status.code()) {
    case absl::StatusCode::kOk:
      return {0, "done"};
    case absl::StatusCode::kInvalidArgument:
      return {2, "wrong_usage"};
    case absl::StatusCode::kDataLoss:
      return {3, "bad_input"};
    case absl::StatusCode::kResourceExhausted:
      return {4, "out_of_space"};
    case absl::StatusCode::kAborted:
      return {5, "held_back"};
    case absl::StatusCode::kCancelled:
      return {1, "stopped"};
    default:
      return {1, "failed"};
  }
}

}  // namespace

int ExitStatus(const absl::Status& status) {
  return EndingOf(status).exit_status;
}

Console::Console(bool quiet, bool as_json)
    : quiet_(quiet),
      as_json_(as_json),
      is_terminal_(!as_json && isatty(STDERR_FILENO) != 0) {}

void Console::Attach(Resources& resources) {
  resources.on_warning = [this](std::string_view text) {
    Warn(std::string(text));
  };
  if (quiet_) return;
  resources.on_progress = std::bind_front(&Console::ShowProgress, this);
  resources.on_notice = [this](std::string_view text) {
    Say(std::string(text));
  };
  resources.on_progress_end = [this] { ClearProgress(); };
}

void Console::Say(const std::string& text) {
  if (as_json_ && !quiet_) PrintEvent("info", text);
  Show("weft: " + PrintableMessage(text) + "\n");
}

void Console::Show(const std::string& lines) {
  ClearProgress();
  if (shows()) Print(lines);
}

void Console::Warn(const std::string& text) {
  ++warnings_;
  if (as_json_) return PrintEvent("warning", text);
  ClearProgress();
  Print("weft: warning: " + PrintableMessage(text) + "\n");
}

void Console::Finish(const absl::Status& status) {
  ClearProgress();
  if (status.ok() && (quiet_ || !as_json_)) return;
  if (!as_json_)
    return Print("weft: error: " +
                 PrintableMessage(std::string(status.message())) + "\n");
  const Ending ending = EndingOf(status);
  nlohmann::ordered_json details = {
      {"outcome", ending.name},
      {"exit_status", ending.exit_status},
      {"seconds",
       std::chrono::duration<double>(std::chrono::steady_clock::now() - start_)
           .count()},
      {"peak_memory_bytes", PeakResidentBytes()},
      {"warnings", warnings_}};
  // A stopped run ends by its signal.
  if (absl::IsCancelled(status)) details.erase("exit_status");
  details.update(figures_);
  PrintEvent(status.ok() ? "info" : "error",
             status.ok() ? "done" : std::string(status.message()), details);
}

void Console::ClearProgress() {
  if (std::exchange(progress_drawn_, false)) Print("\r\033[K");
}

void Console::ShowProgress(std::string_view phase, uint64_t done,
                           uint64_t total) {
  const auto now = std::chrono::steady_clock::now();
  if (phase != phase_ || (done == 0 && total > 0)) phase_start_ = now;
  const double seconds =
      std::chrono::duration<double>(now - phase_start_).count();
  const double wait =
      is_terminal_ ? kSecondsBetweenRedraws : kSecondsBetweenLogLines;
  const bool is_new = phase != phase_;
  if (!is_new && seconds < shown_at_ + wait) return;
  phase_ = phase;
  shown_at_ = seconds;
  const std::string text = ProgressText(phase_, done, total, seconds);
  if (as_json_)
    return PrintEvent("progress", text,
                      {{"phase", phase_},
                       {"done", done},
                       {"total", total},
                       {"seconds", seconds}});
  // In a log, the names of short phases would bury the notices.
  if (!is_terminal_) return is_new ? void() : Say(text);
  Print("\r\033[Kweft: " + text);
  progress_drawn_ = true;
}

}  // namespace weft
