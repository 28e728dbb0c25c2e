#include "io/process/machine.h"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

#include "absl/strings/str_split.h"
#include "oneapi/tbb/info.h"

#include "io/graph.h"
#include "io/memory/byte_size.h"

namespace weft {
namespace {

// The number in a line such as "MemAvailable:  123 kB".
std::optional<uint64_t> NumberAfter(const std::filesystem::path& path,
                                    const std::string& key) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (uint64_t number = 0; word == key && file >> number) return number;
  }
  return std::nullopt;
}

// The memory of a control group that the system cannot take back.
uint64_t HeldBy(const std::filesystem::path& group) {
  uint64_t used = 0;
  const bool is_version_2 =
      !(std::ifstream(group / "memory.current") >> used).fail();
  if (!is_version_2) std::ifstream(group / "memory.usage_in_bytes") >> used;
  const std::string prefix = is_version_2 ? "" : "total_";
  for (const char* cache : {"active_file", "inactive_file", "slab_reclaimable"})
    used -= std::min(
        used, NumberAfter(group / "memory.stat", prefix + cache).value_or(0));
  return used;
}

// The process's control groups and all above them: any of them can set a limit.
std::vector<std::filesystem::path> ControlGroups(const std::string& root) {
  const std::filesystem::path mount = root + "/sys/fs/cgroup";
  std::vector<std::filesystem::path> groups = {mount, mount / "memory",
                                               mount / "cpu"};
  std::ifstream file(root + "/proc/self/cgroup");
  // "4:cpu,cpuacct:/a/b" in version 1, and "0::/a/b" in version 2.
  for (std::string line; std::getline(file, line);) {
    const std::vector<std::string> fields =
        absl::StrSplit(line, absl::MaxSplits(':', 2));
    if (fields.size() < 3) continue;
    const std::vector<std::string> controllers = absl::StrSplit(fields[1], ',');
    for (const std::string& controller : controllers) {
      if (!controller.empty() && controller != "memory" && controller != "cpu")
        continue;
      std::filesystem::path group = mount / controller;
      for (const auto& part : std::filesystem::path(fields[2]).relative_path())
        groups.push_back(group /= part);
    }
  }
  return groups;
}

}  // namespace

ContainerLimits ReadContainerLimits(const std::string& root) {
  // Version 1 writes "no limit" as a number near 2^63.
  constexpr int64_t kUnlimited = int64_t{1} << 62;
  ContainerLimits limits;
  const auto lower = [](std::optional<uint64_t>& limit, uint64_t value) {
    limit = std::min(limit.value_or(value), value);
  };
  for (const auto& group : ControlGroups(root)) {
    for (const char* name :
         {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      if (int64_t bytes = 0;
          std::ifstream(group / name) >> bytes && bytes < kUnlimited) {
        lower(limits.memory, bytes);
        lower(limits.free_memory,
              bytes - std::min<uint64_t>(bytes, HeldBy(group)));
      }
    }
    int64_t quota = 0;
    int64_t period = 0;
    if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
      std::ifstream(group / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) lower(limits.cores, CeilDiv(quota, period));
  }
  return limits;
}

uint64_t DefaultMemoryBudget() {
  const uint64_t free =
      NumberAfter("/proc/meminfo", "MemAvailable:").value_or(kGiB / kKiB) *
      kKiB;
  const uint64_t room =
      std::min(free, ReadContainerLimits().free_memory.value_or(free));
  return std::max(room / 4 * 3 / kMiB * kMiB,
                  std::clamp(room, kMiB, kSmallestBudget));
}

int DefaultThreads() {
  const uint64_t cores = std::max(1, tbb::info::default_concurrency());
  return static_cast<int>(
      std::min(cores, ReadContainerLimits().cores.value_or(cores)));
}

std::string DefaultScratchDirectory() {
  const char* directory = std::getenv("TMPDIR");
  if (directory != nullptr && *directory != '\0') return directory;
  return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

uint64_t PeakResidentBytes() {
  return NumberAfter("/proc/self/status", "VmHWM:").value_or(0) * kKiB;
}

void ReturnFreedMemory() { malloc_trim(0); }

std::string UtcTimeNow() {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  char time[32];
  std::strftime(time, sizeof time, "%FT%TZ", gmtime_r(&now, &utc));
  return time;
}

size_t MostFilesForStep() {
  rlimit limit = {.rlim_cur = 1024};
  getrlimit(RLIMIT_NOFILE, &limit);
  return std::max<size_t>(limit.rlim_cur / 8, 1);
}

}  // namespace weft
