#include "algorithms/model.h"

#include "algorithms/labels.h"
#include "engine/dense.h"
#include "engine/pass.h"
#include "engine/rows.h"

namespace weft {

Model ModelOfScores(TallMatrix scores, Weighting weighting) {
  const auto k = Eigen::Index(scores.columns());
  return {
      std::move(scores), {Matrix::Identity(k, k), Vector::Zero(k)}, weighting};
}

absl::StatusOr<Model> ModelOfLabels(Engine& engine, const Labels& labels,
                                    const Vector& shares) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix scores,
      TallMatrix::Create(engine, labels.rows(), shares.size()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<float> row, int32_t label) {
        if (label == kNoCluster) return;
        // The 1 keeps a row from being all zeros, and changes no choice.
        for (int32_t c = 0; c < shares.size(); ++c)
          row[c] = static_cast<float>((c == label ? 2 : 1) - shares[c]);
      },
      scores, labels));
  return ModelOfScores(std::move(scores));
}

absl::StatusOr<Labels> ApplyModel(Engine& engine, const Model& model,
                                  Side side) {
  engine.BeginPhase("assign", 1);
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix points,
      Multiply(engine, {.reweigh = ReweighBy(model.weighting)}, side,
               model.vectors));
  if (model.normalise) WEFT_RETURN_IF_ERROR(NormaliseRows(engine, points));
  WEFT_ASSIGN_OR_RETURN(Labels labels,
                        MapToVector(
                            engine,
                            [](std::span<const float> point) {
                              return AsVector(point).isZero(0) ? kNoCluster : 0;
                            },
                            points));
  WEFT_RETURN_IF_ERROR(AssignPoints(engine, points, model.scoring.directions,
                                    model.scoring.bias, labels)
                           .status());
  WEFT_RETURN_IF_ERROR(Renumber(engine, labels, model.numbers));
  return labels;
}

Demand ModelDemand(const Store& store, const Scoring& scoring) {
  const size_t width =
      std::max(scoring.directions.rows(), scoring.directions.cols());
  const uint64_t vertices = store.vertices();
  return {.width = width,
          .order = width,
          .tall_bytes = vertices * (width + 1) * sizeof(float),
          .passes = 1};
}

}  // namespace weft
