#include "engine/tall/vertices.h"

#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<Labels> VertexNumbers(Engine& engine, Side side) {
  WEFT_ASSIGN_OR_RETURN(Labels numbers,
                        Labels::Create(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t vertex, int32_t& number) {
        number = static_cast<int32_t>(vertex);
      },
      numbers));
  return numbers;
}

absl::StatusOr<TallVector<float>> MemberMask(Engine& engine,
                                             const Labels& labels,
                                             float value) {
  return MapToVector(
      engine,
      [value](int32_t label) { return label == kNoCluster ? 0 : value; },
      labels);
}

absl::StatusOr<TallVector<uint32_t>> NeighbourCounts(Engine& engine,
                                                     Side side) {
  return MapVertices(engine, side, [](const VertexRecord& vertex) {
    return vertex.neighbours;
  });
}

}  // namespace weft
