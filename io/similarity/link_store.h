// Pairs of vertices, kept as the shards of a store in scratch space.

#ifndef WEFT_IO_SIMILARITY_LINK_STORE_H_
#define WEFT_IO_SIMILARITY_LINK_STORE_H_

#include <memory>

#include "io/convert/store_builder.h"
#include "io/store/store_links.h"

namespace weft {

inline constexpr uint32_t kNoVertex = ~0U;

// Takes the pairs that a search finds.
using LinkSink = absl::FunctionRef<absl::Status(std::span<const Link>)>;

class LinkStore {
 public:
  // The vertex that an id of either column stands for, or kNoVertex.
  using Numbering =
      absl::FunctionRef<uint32_t(Side column, std::string_view id)>;

  static absl::StatusOr<LinkStore> OfIds(Workspace& workspace,
                                         const EdgeSource& source,
                                         Numbering number);
  static absl::StatusOr<LinkStore> OfNumbers(
      Workspace& workspace, absl::FunctionRef<absl::Status(LinkSink)> search);

  // Without the pairs that have kNoVertex. The stream shares the store.
  LinkStream Stream(Workspace& workspace) const;

  uint64_t size() const {
    return shards_ ? shards_->store.manifest().edges : 0;
  }
  uint64_t fingerprint() const {
    return shards_ ? shards_->store.fingerprint() : 0;
  }

 private:
  struct Shards {
    Store store;
    PerSide<Buffer<uint32_t>> vertices;  // By the store's own numbers.
  };

  std::shared_ptr<const Shards> shards_;  // Null if there is no pair.
};

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_LINK_STORE_H_
