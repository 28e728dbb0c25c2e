#include "engine/levels/node_scratch.h"

namespace weft {
namespace {

constexpr const char* kScratchPurpose = "the communities";

uint64_t SetWords(uint64_t nodes) { return CeilDiv(nodes, 64); }

}  // namespace

uint64_t NodeScratch::BytesFor(uint64_t nodes) {
  return 2 * nodes * sizeof(int32_t) +
         (nodes + 2 * SetWords(nodes)) * sizeof(uint64_t);
}

absl::StatusOr<NodeScratch> NodeScratch::Create(MemoryLedger& ledger,
                                                size_t nodes) {
  NodeScratch scratch;
  scratch.ledger_ = &ledger;
  scratch.shelves_ = std::make_unique<Shelves>();
  const auto stock = [&](ScratchShelf& shelf, size_t arrays,
                         size_t bytes) -> absl::Status {
    while (shelf.size() < arrays) {
      shelf.push_back(std::make_unique<Buffer<char>>());
      WEFT_RETURN_IF_ERROR(scratch.Prepare(shelf, bytes));
    }
    return absl::OkStatus();
  };
  Shelves& shelves = *scratch.shelves_;
  WEFT_RETURN_IF_ERROR(stock(shelves.labels, 2, nodes * sizeof(int32_t)));
  WEFT_RETURN_IF_ERROR(stock(shelves.words, 1, nodes * sizeof(uint64_t)));
  WEFT_RETURN_IF_ERROR(
      stock(shelves.sets, 2, SetWords(nodes) * sizeof(uint64_t)));
  return scratch;
}

absl::StatusOr<NodeSet> NodeScratch::BorrowSet(size_t nodes, bool has_all) {
  WEFT_ASSIGN_OR_RETURN(auto words,
                        Lend<uint64_t>(shelves_->sets, SetWords(nodes)));
  NodeSet set(std::move(words));
  set.Fill(has_all);
  return set;
}

absl::Status NodeScratch::Prepare(ScratchShelf& shelf, size_t bytes) {
  if (shelf.empty())
    return absl::InternalError("a multilevel step borrowed too many arrays");
  Buffer<char>& array = *shelf.back();
  if (array.size() >= bytes) return absl::OkStatus();
  array = {};
  WEFT_ASSIGN_OR_RETURN(
      array, Buffer<char>::Allocate(*ledger_, bytes, kScratchPurpose));
  return absl::OkStatus();
}

}  // namespace weft
