#include "io/memory/buffer.h"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>

#include "io/graph.h"
#include "io/memory/byte_size.h"

namespace weft::internal {
namespace {

constexpr size_t kCacheLine = 64;
constexpr size_t kSmallestMapping = 60 * kKiB;

}  // namespace

absl::StatusOr<Pages> AllocatePages(MemoryLedger& ledger, size_t bytes,
                                    std::string_view purpose, Fill fill,
                                    Reservation& reservation) {
  const FreePages deleter = {bytes, &ledger.spare_pages()};
  // Spare pages are taken first, because Reserve() may unmap them.
  Pages spare(bytes < kSmallestMapping ? nullptr : deleter.pool->Take(bytes),
              deleter);
  WEFT_ASSIGN_OR_RETURN(reservation, ledger.Reserve(bytes, purpose));
  if (spare) {
    if (fill == Fill::kZeros)
      ledger.clear_pages({static_cast<char*>(spare.get()), bytes});
    return spare;
  }
  void* pages = nullptr;
  if (bytes < kSmallestMapping) {
    pages = std::aligned_alloc(kCacheLine, RoundUp(bytes + 1, kCacheLine));
    if (pages != nullptr && fill == Fill::kZeros) std::memset(pages, 0, bytes);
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
  return Pages(pages, deleter);
}

void FreePages::operator()(void* pages) const {
  if (bytes < kSmallestMapping) {
    std::free(pages);
  } else {
    pool->Give(pages, bytes);
  }
}

}  // namespace weft::internal
