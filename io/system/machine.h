// What the machine and the container allow, and what the process has used.

#ifndef WEFT_IO_SYSTEM_MACHINE_H_
#define WEFT_IO_SYSTEM_MACHINE_H_

#include <cstdint>
#include <string>

namespace weft {

// Three quarters of the free memory or of the container's limit, whichever is
// less. The rest is left to the page cache.
uint64_t DefaultMemoryBudget();

// The cores that the process may run on, or fewer under a CPU quota.
int DefaultThreads();

// $TMPDIR, or else /var/tmp, because /tmp is often held in memory.
std::string DefaultScratchDirectory();

uint64_t PeakResidentBytes();

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_MACHINE_H_
