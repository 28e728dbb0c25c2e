#include "algorithms/sre/halves.h"

#include "algorithms/labels/likelihood.h"
#include "engine/lists/tally.h"
#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<std::vector<bool>> Halves::AreDivided(
    const Labels& labels) const {
  std::vector<int32_t> first(count_, kNoCluster);
  std::vector<bool> divided(count_);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine_,
      [&](size_t, int32_t part, int32_t half) {
        if (part == kNoCluster) return;
        if (first[part] == kNoCluster) first[part] = half;
        if (first[part] != half) divided[part] = true;
      },
      parts_[side_], labels));
  return divided;
}

absl::Status Halves::Tally() {
  weights_ = {};
  WEFT_ASSIGN_OR_RETURN(
      weights_, WeightsByCluster(engine_, side_, labels_[side_], 2, graph_));
  volumes_.assign(count_, {});
  return ScanRows(
      engine_,
      [&](size_t, int32_t part, std::span<const float> weights) {
        if (part == kNoCluster) return;
        for (const size_t half : {0, 1}) volumes_[part][half] += weights[half];
      },
      parts_[Other(side_)], std::as_const(weights_));
}

absl::Status Halves::Choose() {
  std::vector<EdgeLikelihood> likelihoods;
  likelihoods.reserve(count_);
  for (const Pair& volumes : volumes_)
    likelihoods.emplace_back(volumes, volumes[0] + volumes[1],
                             std::vector<uint64_t>{volumes[0] > 0 ? 1U : 0U,
                                                   volumes[1] > 0 ? 1U : 0U});
  WEFT_ASSIGN_OR_RETURN(TallMatrix terms,
                        TallMatrix::Create(engine_, weights_.rows(), 1));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine_,
      [&](size_t, std::span<float> term, int32_t part,
          std::span<const float> weights) {
        const double degree = double{weights[0]} + weights[1];
        if (degree == 0) return;
        term[0] = likelihoods[part].Outside(1, weights[1] / degree) -
                  likelihoods[part].Outside(0, weights[0] / degree);
      },
      terms, parts_[Other(side_)], std::as_const(weights_)));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix scores,
                        Multiply(engine_, graph_, side_, terms));
  WEFT_ASSIGN_OR_RETURN(
      const Labels chosen,
      MapToVector(
          engine_,
          [](std::span<const float> score, int32_t half) {
            return score[0] == 0 ? half : static_cast<int32_t>(score[0] > 0);
          },
          scores, labels_[side_]));
  WEFT_ASSIGN_OR_RETURN(const std::vector<bool> divided, AreDivided(chosen));
  return MapRows(
      engine_,
      [&](size_t, int32_t& half, int32_t part, int32_t choice) {
        if (part != kNoCluster && divided[part]) half = choice;
      },
      labels_[side_], parts_[side_], chosen);
}

absl::Status Halves::Follow() {
  return MapRows(
      engine_,
      [&](size_t, int32_t& half, int32_t part, std::span<const float> weights) {
        if (part == kNoCluster) return;
        const double lead =
            weights[1] * volumes_[part][0] - weights[0] * volumes_[part][1];
        if (lead != 0) half = lead > 0 ? 1 : 0;
      },
      labels_[Other(side_)], parts_[Other(side_)], std::as_const(weights_));
}

absl::StatusOr<std::vector<double>> Halves::Modularities() const {
  std::vector<double> modularities(count_);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine_,
      [&](size_t, int32_t part, int32_t half, std::span<const float> weights) {
        const double degree = double{weights[0]} + weights[1];
        if (degree == 0) return;
        const Pair& volumes = volumes_[part];
        const double total = volumes[0] + volumes[1];
        modularities[part] +=
            (weights[half] - degree * volumes[half] / total) / total;
      },
      parts_[Other(side_)], std::as_const(labels_[Other(side_)]), weights_));
  return modularities;
}

absl::Status Halves::WriteInnerDegrees(TallVector<float>& degrees) const {
  return MapRows(
      engine_,
      [](size_t, float& degree, int32_t part, int32_t half,
         std::span<const float> weights) {
        if (part != kNoCluster) degree = weights[half];
      },
      degrees, parts_[Other(side_)], std::as_const(labels_[Other(side_)]),
      weights_);
}

}  // namespace weft
