#include "io/system/machine.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <vector>

#include "oneapi/tbb/info.h"

#include "io/graph.h"
#include "io/system/byte_size.h"

namespace weft {
namespace {

// The value of a line such as "MemAvailable:  123 kB".
std::optional<uint64_t> ProcBytes(const char* path, const std::string& key) {
  std::ifstream file(path);
  for (std::string word; file >> word;) {
    if (uint64_t kibibytes = 0; word == key && file >> kibibytes)
      return kibibytes * kKiB;
  }
  return std::nullopt;
}

// The process's control group and all above it: any of them can set a limit.
std::vector<std::filesystem::path> ControlGroups() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  std::vector<std::filesystem::path> groups = {root, root / "memory"};
  std::ifstream file("/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    const bool version1 = line.find(":memory:") != std::string::npos;
    if (!version1 && !line.starts_with("0::")) continue;
    std::filesystem::path group = version1 ? root / "memory" : root;
    for (const auto& part :
         std::filesystem::path(line.substr(line.find('/') + 1))) {
      groups.push_back(group /= part);
    }
  }
  return groups;
}

}  // namespace

uint64_t DefaultMemoryBudget() {
  uint64_t limit = ProcBytes("/proc/meminfo", "MemAvailable:").value_or(kGiB);
  for (const auto& group : ControlGroups()) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
      if (uint64_t bytes = 0; std::ifstream(group / name) >> bytes)
        limit = std::min(limit, bytes);
    }
  }
  return limit / 4 * 3 / kMiB * kMiB;
}

int DefaultThreads() {
  size_t threads = tbb::info::default_concurrency();
  for (const auto& group : ControlGroups()) {
    uint64_t quota = 0;
    uint64_t period = 0;
    if (std::ifstream(group / "cpu.max") >> quota >> period && period > 0) {
      threads = std::min(threads, CeilDiv(quota, period));
    }
  }
  return std::max(1, static_cast<int>(threads));
}

std::string DefaultScratchDirectory() {
  const char* directory = std::getenv("TMPDIR");
  if (directory != nullptr && *directory != '\0') return directory;
  return access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

uint64_t PeakResidentBytes() {
  return ProcBytes("/proc/self/status", "VmHWM:").value_or(0);
}

}  // namespace weft
