// Runs one job, and prints its work and span by phase as JSON.
//
//   scaling_bench THREADS MEGABYTES SCRATCH INPUT OUTPUT convert|passes
//   scaling_bench THREADS MEGABYTES SCRATCH INPUT OUTPUT METHOD K
//
// A K of 0 lets weft choose the number of clusters.

#include <chrono>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "ones.h"
#include "weft/weft.h"

#include "engine/pass/pass.h"
#include "io/memory/byte_size.h"
#include "io/parallel/work_meter.h"

namespace weft {
namespace {

// Charges what the meter has counted to the phase in which it was counted.
class PhaseMeter {
 public:
  void Enter(std::string_view phase) {
    // A phase begins on the job's own thread, outside any parallel step.
    if (WorkMeter::OfThread() != &meter_ || phase == phase_) return;
    const WorkAndSpan now = meter_.Read();
    const auto time = std::chrono::steady_clock::now();
    nlohmann::ordered_json& entry = phases_[phase_];
    const auto add = [&](const char* name, Nanoseconds more) {
      entry[name] = (entry.contains(name) ? entry[name].get<double>() : 0) +
                    static_cast<double>(more) / 1e9;
    };
    add("seconds",
        std::chrono::nanoseconds(time - std::exchange(began_, time)).count());
    add("work", now.work - before_.work);
    add("span", now.span - before_.span);
    add("least_time", now.least_time - before_.least_time);
    before_ = now;
    phase_ = phase;
  }

  void Restart(std::string_view phase) {
    Enter(phase);
    phases_.clear();
  }

  const nlohmann::ordered_json& phases() const { return phases_; }

 private:
  WorkMeter meter_;
  WorkAndSpan before_;
  std::chrono::steady_clock::time_point began_ =
      std::chrono::steady_clock::now();
  std::string phase_ = "start";
  nlohmann::ordered_json phases_;
};

// The products of an SVD, and nothing else. The first one maps the shards, and
// is not counted.
absl::Status RunPasses(const std::string& path, const Resources& resources,
                       PhaseMeter& meter) {
  constexpr size_t kWidth = 32;
  constexpr size_t kPasses = 20;
  WEFT_ASSIGN_OR_RETURN(
      const auto workspace,
      Workspace::Create({resources.memory_bytes, resources.threads,
                         resources.scratch_directory}));
  WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, *workspace));
  WEFT_ASSIGN_OR_RETURN(
      Engine engine,
      Engine::Create(*workspace, store,
                     Demand{.width = kWidth, .passes = kPasses}));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix x, OnesForColumns(engine, kWidth));
  for (size_t pass = 0; pass <= kPasses; ++pass) {
    if (pass == 1) meter.Restart("passes");
    WEFT_RETURN_IF_ERROR(MultiplyThereAndBack(engine, {}, x).status());
  }

  return absl::OkStatus();
}

absl::Status RunJob(const std::vector<std::string>& arguments,
                    PhaseMeter& meter) {
  const Resources resources = {
      .memory_bytes = std::stoul(arguments[1]) * kMiB,
      .threads = std::stoi(arguments[0]),
      .scratch_directory = arguments[2],
      .on_progress = [&](std::string_view phase, uint64_t, uint64_t) {
        meter.Enter(phase);
      }};
  if (arguments[5] == "passes")
    return RunPasses(arguments[3], resources, meter);
  if (arguments[5] == "convert")
    return ConvertGraph({.inputs = {arguments[3]}, .force = true}, arguments[4],
                        resources)
        .status();
  return ClusterGraph(arguments[3], arguments[4],
                      {.k = std::stoul(arguments.back()),
                       .method = arguments[5],
                       .force = true},
                      resources)
      .status();
}

}  // namespace
}  // namespace weft

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 6) return 2;
  weft::PhaseMeter meter;
  const absl::Status status = weft::RunJob(arguments, meter);
  if (!status.ok()) {
    std::fprintf(stderr, "%s\n", status.ToString().c_str());
    return 1;
  }
  meter.Enter("");
  std::puts(meter.phases().dump().c_str());
  return 0;
}
