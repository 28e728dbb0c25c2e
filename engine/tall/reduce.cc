#include "engine/tall/reduce.h"

#include "io/status.h"

namespace weft {

absl::Status AddDegreesByLabel(Engine& engine, Side side, const Labels& labels,
                               std::span<double> volumes) {
  return SumVerticesByLabel(
      engine, side, labels, volumes,
      [](const VertexRecord& vertex) { return vertex.degree; });
}

absl::StatusOr<uint64_t> NumberInOrder(Engine& engine, int32_t from,
                                       int32_t first, Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(
      const auto starts,
      ChunkStarts::Of(
          engine, [from](int32_t label) { return label == from ? 1 : 0; },
          labels));
  WEFT_RETURN_IF_ERROR(ForEachChunk(
      engine, {0, labels.rows()}, 0, [&](Range chunk, char* /*room*/) {
        const Range numbers = starts.ItemsAround(chunk.begin);
        if (numbers.size() == 0) return absl::OkStatus();
        auto next = static_cast<int32_t>(first + numbers.begin);
        return VisitRange(
            chunk,
            [&](size_t, int32_t& label) {
              if (label == from) label = next++;
            },
            labels);
      }));
  return starts.total();
}

}  // namespace weft
