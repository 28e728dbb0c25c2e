#include "engine/levels/level_reader.h"

namespace weft {

absl::StatusOr<LevelReader> LevelReader::Create(MemoryLedger& ledger) {
  constexpr const char* kPurpose = "a chunk of nodes";
  LevelReader reader;
  WEFT_ASSIGN_OR_RETURN(
      reader.nodes_,
      Buffer<Node>::Allocate(ledger, NodeChunk::kMostNodes, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.chosen_,
      Buffer<Chosen>::Allocate(ledger, NodeChunk::kMostNodes, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.arcs_,
      Buffer<Arc>::Allocate(ledger, NodeChunk::kMostArcs, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.heads_,
      Buffer<int32_t>::Allocate(ledger, NodeChunk::kMostArcs, kPurpose));
  return reader;
}

std::span<const Node> LevelReader::Open(const LevelGraph& graph,
                                        const NodeChunk& chunk) {
  graph_ = &graph;
  held_ = {};
  const absl::StatusOr<void*> nodes =
      graph.nodes().Borrow(chunk.nodes, nodes_.data());
  status_.Update(nodes.status());
  if (!status_.ok()) return {};
  return {static_cast<const Node*>(*nodes), chunk.nodes.size()};
}

bool LevelReader::Load(Range arcs) {
  if (!status_.ok()) return false;
  held_ = graph_->arcs().spilled() ? Slice(arcs.begin, arcs_.size(), arcs.end)
                                   : arcs;
  const absl::StatusOr<void*> data = graph_->arcs().Borrow(held_, arcs_.data());
  status_ = data.status();
  if (!status_.ok()) held_ = {};
  data_ = static_cast<const Arc*>(data.value_or(nullptr));
  return status_.ok();
}

}  // namespace weft
