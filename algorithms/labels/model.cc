#include "algorithms/labels/model.h"

#include <algorithm>

#include "algorithms/labels/labels.h"
#include "engine/pass/pass.h"
#include "engine/tall/dense.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

absl::StatusOr<Labels> ApplyLabels(Engine& engine, const Model& model,
                                   Side side) {
  const Vector& bias = model.scoring.bias;
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine, Other(side), model.labels, bias.size(),
                             ReweighBy(model.weighting)));
  WEFT_ASSIGN_OR_RETURN(Labels labels,
                        Labels::Create(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(tally.Map(
      engine,
      [&](std::span<const Arc> weights, int32_t& label) {
        const double all = TotalWeight(weights);
        const auto best = std::ranges::max_element(weights, {}, [&](Arc arc) {
          return arc.weight + all * bias[arc.head];
        });
        label = weights.empty() ? kNoCluster : model.numbers[best->head];
      },
      labels));
  return labels;
}

absl::StatusOr<Labels> ApplyTerms(Engine& engine, const Model& model,
                                  Side side) {
  WEFT_ASSIGN_OR_RETURN(
      const auto scorer,
      TermScorer::Create(engine, side, ReweighBy(model.weighting)));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Unlabelled(engine, side));
  WEFT_ASSIGN_OR_RETURN(
      const auto favourites,
      scorer.BestClusters(engine, model.terms, labels, /*inertia=*/0));
  WEFT_ASSIGN_OR_RETURN(labels, ClustersOf(engine, favourites));
  WEFT_RETURN_IF_ERROR(Renumber(engine, labels, model.numbers));
  return labels;
}

}  // namespace

Model ModelOfScores(TallMatrix scores, Weighting weighting) {
  const auto k = Eigen::Index(scores.columns());
  return {
      std::move(scores), {Matrix::Identity(k, k), Vector::Zero(k)}, weighting};
}

Model ModelOfTerms(TermLists terms, Weighting weighting) {
  const auto k = Eigen::Index(terms.k);
  return {.scoring = {Matrix(0, k), Vector::Zero(k)},
          .weighting = weighting,
          .terms = std::move(terms)};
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

absl::StatusOr<Model> ModelOfCommunities(Engine& engine, Side side,
                                         const Labels& labels, size_t k,
                                         double resolution) {
  Model model = {.scoring = {Matrix(0, k), Vector::Zero(Eigen::Index(k))}};
  WEFT_RETURN_IF_ERROR(
      AddDegreesByLabel(engine, side, labels, {model.scoring.bias.data(), k}));
  model.scoring.bias *= -resolution / engine.store().manifest().total_weight;
  WEFT_ASSIGN_OR_RETURN(model.labels, CopyLabels(engine, labels));
  return model;
}

absl::StatusOr<Labels> ApplyModel(Engine& engine, const Model& model,
                                  Side side) {
  engine.BeginPhase("assign", 1);
  if (model.kind() == Model::Kind::kByLabels)
    return ApplyLabels(engine, model, side);
  if (model.kind() == Model::Kind::kByTerms)
    return ApplyTerms(engine, model, side);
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

Demand ModelDemand(const Store& store, const Model& model, Side side) {
  const Scoring& scoring = model.scoring;
  if (model.kind() != Model::Kind::kByVectors) {
    const size_t k = scoring.bias.size();
    Demand demand = model.kind() == Model::Kind::kByTerms
                        ? TermScorer::DemandFor(store, side, k)
                        : NeighbourLabels::DemandFor(store, k);
    demand.tall_bytes += VertexVectorBytes(store, 1);
    // The model's `bias` and `numbers`.
    demand.reserved_bytes += k * (sizeof(double) + sizeof(int32_t));
    return demand;
  }
  const size_t width =
      std::max(scoring.directions.rows(), scoring.directions.cols());
  return {.width = width,
          .order = width,
          .tall_bytes = TallMatrix::BytesFor(store.vertices(), width) +
                        VertexVectorBytes(store, 1),
          .passes = 1};
}

}  // namespace weft
