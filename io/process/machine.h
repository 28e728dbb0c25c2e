// What the machine and the container allow, and what the process has used.

#ifndef WEFT_IO_PROCESS_MACHINE_H_
#define WEFT_IO_PROCESS_MACHINE_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace weft {

// Under this budget, a job could not even work out how much it needs.
inline constexpr uint64_t kSmallestBudget = uint64_t{48} << 20;

// The tightest that the process's control groups set, in version 1 or 2.
struct ContainerLimits {
  std::optional<uint64_t> memory;
  // What the groups' processes leave of that. Their page cache counts as free.
  std::optional<uint64_t> free_memory;
  std::optional<uint64_t> cores;
};

// For tests, `root` is a folder that stands for "/".
ContainerLimits ReadContainerLimits(const std::string& root = "");

// Three quarters of the free memory of the machine or of the container,
// whichever is less. The rest is left to the page cache.
uint64_t DefaultMemoryBudget();

// The cores that the process may run on, or fewer under a CPU quota.
int DefaultThreads();

// $TMPDIR, or else /var/tmp, because /tmp is often held in memory.
std::string DefaultScratchDirectory();

uint64_t PeakResidentBytes();
// Takes freed small allocations out of the resident set.
void ReturnFreedMemory();

// Such as "2030-01-31T02:30:00Z".
std::string UtcTimeNow();

// How many files one step may open for its threads, so that the process stays
// under its limit.
size_t MostFilesForStep();

}  // namespace weft

#endif  // WEFT_IO_PROCESS_MACHINE_H_
