// The edges of a store as pairs of numbers, without their weights.

#ifndef WEFT_IO_STORE_STORE_LINKS_H_
#define WEFT_IO_STORE_STORE_LINKS_H_

#include <span>

#include "absl/functional/function_ref.h"

#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

struct Link {
  // NOLINTNEXTLINE(modernize-use-nullptr): it sees the implicit "<=> 0".
  auto operator<=>(const Link&) const = default;

  uint32_t a;
  uint32_t b;
};

using LinkVisit = absl::FunctionRef<void(std::span<const Link>)>;

// Links that can be read any number of times, always in the same order.
struct LinkStream {
  uint64_t size = 0;  // At most.
  std::function<absl::Status(LinkVisit)> for_each = [](LinkVisit) {
    return absl::OkStatus();
  };
};

// From each left vertex to a right one. `workspace` and `store` must outlive
// the stream.
LinkStream StreamEdges(Workspace& workspace, const Store& store);

// The links of `stream` after `change(link)`, less those for which it returns
// false.
template <typename Change>
LinkStream Transformed(LinkStream stream, Change change) {
  return {stream.size, [source = std::move(stream.for_each),
                        change = std::move(change)](LinkVisit visit) {
            std::vector<Link> changed;
            return source([&](std::span<const Link> links) {
              changed.clear();
              for (Link link : links) {
                if (change(link)) changed.push_back(link);
              }
              visit(changed);
            });
          }};
}

}  // namespace weft

#endif  // WEFT_IO_STORE_STORE_LINKS_H_
