#include "io/similarity/link_store.h"

#include "absl/strings/str_cat.h"

#include "io/read/text.h"

namespace weft {

absl::StatusOr<LinkStore> LinkStore::OfIds(Workspace& workspace,
                                           const EdgeSource& source,
                                           Numbering number) {
  uint64_t pairs = 0;
  const auto counted = [&](const EdgeSink& sink) {
    WEFT_RETURN_IF_ERROR(source([&](EdgeBatch& batch) {
      pairs += batch.size();
      return sink(batch);
    }));
    return pairs > 0 ? absl::OkStatus()
                     : absl::NotFoundError("a store cannot be empty");
  };
  Directory scratch(workspace.scratch());
  const absl::Status built =
      BuildStore(workspace, counted, Duplicates::kOnce, scratch).status();
  if (absl::IsNotFound(built)) return LinkStore();
  WEFT_RETURN_IF_ERROR(built);

  const auto shards = std::make_shared<Shards>();
  WEFT_ASSIGN_OR_RETURN(shards->store, Store::Open(scratch, workspace));
  for (const Side column : kSides) {
    Buffer<uint32_t>& vertices = shards->vertices[column];
    WEFT_ASSIGN_OR_RETURN(
        vertices, Buffer<uint32_t>::Allocate(workspace.ledger(),
                                             shards->store.vertices(column),
                                             "a similarity graph"));
    WEFT_RETURN_IF_ERROR(
        shards->store.ForEachId(column, [&](std::string_view id, uint32_t own) {
          vertices[own] = number(column, id);
        }));
  }
  LinkStore links;
  links.shards_ = shards;
  return links;
}

absl::StatusOr<LinkStore> LinkStore::OfNumbers(
    Workspace& workspace, absl::FunctionRef<absl::Status(LinkSink)> search) {
  constexpr size_t kPairsInBatch = 8192;
  const auto spelled = [&](const EdgeSink& sink) {
    EdgeBatch batch;
    WEFT_RETURN_IF_ERROR(search([&](std::span<const Link> links) {
      for (const Link link : links) {
        // In rising order, a pair that was found from both ends is one edge.
        const absl::AlphaNum a(std::min(link.a, link.b));
        const absl::AlphaNum b(std::max(link.a, link.b));
        WEFT_RETURN_IF_ERROR(
            batch.Add({a.data(), a.size()}, {b.data(), b.size()}, 1));
        if (batch.size() < kPairsInBatch) continue;
        WEFT_RETURN_IF_ERROR(sink(batch));
        batch.Clear();
      }
      return absl::OkStatus();
    }));
    return sink(batch);
  };
  return OfIds(workspace, spelled, [](Side, std::string_view id) {
    return static_cast<uint32_t>(ParseCount(id).value_or(kNoVertex));
  });
}

LinkStream LinkStore::Stream(Workspace& workspace) const {
  if (!shards_) return {};
  return Transformed(
      StreamEdges(workspace, shards_->store), [shards = shards_](Link& link) {
        link = {shards->vertices.left[link.a], shards->vertices.right[link.b]};
        return link.a != kNoVertex && link.b != kNoVertex;
      });
}

}  // namespace weft
