#include "io/system/buffer.h"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>

#include "io/graph.h"
#include "io/system/byte_size.h"

namespace weft::internal {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kSmallestMapping = 240 * kKiB;

}  // namespace

absl::StatusOr<Pages> AllocatePages(size_t bytes) {
  void* pages = nullptr;
  if (bytes < kSmallestMapping) {
    pages = std::aligned_alloc(kCacheLine, RoundUp(bytes + 1, kCacheLine));
    if (pages != nullptr) std::memset(pages, 0, bytes);
  } else if (void* mapped = mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
             mapped != MAP_FAILED) {
    pages = mapped;
    madvise(pages, bytes, MADV_HUGEPAGE);
  }
  if (pages == nullptr) {
    return SpaceError(
        "the system refused %s of memory; lower --memory to what it can give",
        FormatByteSize(bytes));
  }
  return Pages(pages, FreePages{bytes});
}

void FreePages::operator()(void* pages) const {
  if (bytes < kSmallestMapping) {
    std::free(pages);
  } else {
    munmap(pages, bytes);
  }
}

}  // namespace weft::internal
