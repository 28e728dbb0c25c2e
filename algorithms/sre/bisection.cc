#include "algorithms/sre/bisection.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "algorithms/labels.h"
#include "engine/dense.h"
#include "engine/reweigh.h"
#include "engine/rows.h"
#include "engine/svd.h"

namespace weft {
namespace {

using Eigen::Index;

// Coordinates have a variance of 1, and a bin is this wide.
constexpr float kBinWidth = 0.125;
constexpr int kZeroBin = kCutBins / 2;

SvdOptions TopPairs(const ClusterOptions& options,
                    const TallVector<uint32_t>* id_hashes = nullptr) {
  return {2, options[kPowerIterations], options.seed, /*leading=*/2, id_hashes};
}

class Bisector {
 public:
  Bisector(Engine& engine, const ClusterOptions& options,
           const TallVector<uint32_t>& id_hashes, const PerSide<Labels>& labels,
           int32_t part, PerSide<TallVector<float>>& coordinates)
      : engine_(engine),
        options_(options),
        id_hashes_(id_hashes),
        labels_(labels),
        part_(part),
        coordinates_(coordinates),
        reweigh_(options[kTrimmedWeight] ? Trimmed(*options[kTrimmedWeight])
                                         : nullptr) {}

  absl::StatusOr<Bisection> Plan() {
    for (const Side side : kSides) WEFT_RETURN_IF_ERROR(ScaleByDegree(side));
    Bisection bisection;
    WEFT_ASSIGN_OR_RETURN(bisection.singular_value, Embed());
    if (bisection.singular_value > 0) {
      WEFT_ASSIGN_OR_RETURN(
          bisection.cut, options_[kCut] == "ncut" ? LeastNcut() : BesideZero());
    }
    WEFT_ASSIGN_OR_RETURN(const bool divides, Divides(bisection));
    if (divides) return bisection;
    WEFT_RETURN_IF_ERROR(Alternate());
    return Bisection();
  }

 private:
  // Step 1: D^-1/2 for the degrees inside the part, and 0 for every other
  // vertex.
  absl::Status ScaleByDegree(Side side) {
    WEFT_ASSIGN_OR_RETURN(
        const Labels inside,
        MapToVector(
            engine_,
            [&](int32_t label) { return label == part_ ? 0 : kNoCluster; },
            labels_[Other(side)]));
    WEFT_ASSIGN_OR_RETURN(const TallMatrix degrees,
                          WeightsByCluster(engine_, Other(side), inside, 1,
                                           {.reweigh = reweigh_}));
    WEFT_ASSIGN_OR_RETURN(
        scales_[side], MapToVector(
                           engine_,
                           [&](std::span<const float> degree, int32_t label) {
                             return label == part_ && degree[0] > 0
                                        ? 1 / std::sqrt(degree[0])
                                        : 0.0F;
                           },
                           degrees, labels_[side]));
    return absl::OkStatus();
  }

  // Steps 2 and 3: D^-1/2 times the second singular vectors. Returns their
  // value.
  absl::StatusOr<double> Embed() {
    const Side columns = engine_.store().column_side();
    const ScaledGraph graph = {{&scales_.left, &scales_.right}, reweigh_};
    WEFT_ASSIGN_OR_RETURN(const SingularVectors svd,
                          TruncatedSvd(engine_, GraphOperator(graph), columns,
                                       TopPairs(options_, &id_hashes_)));
    if (svd.values.size() < 2) return 0;

    // The first vector is D^1/2 times ones. If the part is not connected, the
    // two values tie and the vectors mix; so take the mixture that is
    // orthogonal to that one.
    Eigen::Vector2d first = Eigen::Vector2d::Zero();
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, std::span<const float> row, float scale) {
          if (scale > 0) first += AsVector(row).cast<double>() / scale;
        },
        svd.vectors, std::as_const(scales_[columns])));
    const double root_volume = first.norm();
    PerSide<TallMatrix> vectors;
    WEFT_ASSIGN_OR_RETURN(
        vectors[columns],
        Times(engine_, svd.vectors,
              Eigen::Vector2d(-first[1], first[0]).normalized()));
    WEFT_ASSIGN_OR_RETURN(
        vectors[Other(columns)],
        Multiply(engine_, graph, Other(columns), vectors[columns]));
    for (const Side side : kSides) {
      const double factor =
          side == columns ? root_volume : root_volume / svd.values[1];
      WEFT_RETURN_IF_ERROR(MapRows(
          engine_,
          [&](size_t, float& coordinate, std::span<const float> entry,
              float scale, int32_t label) {
            if (label == part_)
              coordinate = static_cast<float>(factor * scale * entry[0]);
          },
          coordinates_[side], std::as_const(vectors[side]),
          std::as_const(scales_[side]), labels_[side]));
    }
    return svd.values[1];
  }

  // If one half has nearly all the weight, its coordinates are lost in
  // rounding. A cut just beside zero, towards the other half, keeps them
  // together.
  absl::StatusOr<PerSide<float>> BesideZero() const {
    constexpr float kRounding = 1e-4;
    float farthest = 0;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, float coordinate, int32_t label) {
          if (label == part_ && std::abs(coordinate) > std::abs(farthest))
            farthest = coordinate;
        },
        std::as_const(coordinates_[options_.side]), labels_[options_.side]));
    const float cut = std::copysign(kRounding, farthest);
    return PerSide<float>{cut, cut};
  }

  // Tries every pair of equally spaced cuts, from one pass.
  absl::StatusOr<PerSide<float>> LeastNcut() const {
    PerSide<Labels> bins;
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(
          bins[side],
          MapToVector(
              engine_,
              [&](float coordinate, int32_t label) {
                return label == part_
                           ? static_cast<int32_t>(std::clamp<float>(
                                 std::floor(coordinate / kBinWidth) + kZeroBin,
                                 0, kCutBins - 1))
                           : kNoCluster;
              },
              coordinates_[side], labels_[side]));
    }
    const Side from = engine_.store().row_side();
    WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                          WeightsByCluster(engine_, from, bins[from], kCutBins,
                                           {.reweigh = reweigh_}));
    WEFT_ASSIGN_OR_RETURN(
        const Matrix flows,
        Flows(engine_, from, weights, bins[Other(from)], kCutBins));

    PerSide<float> best;
    double least = std::numeric_limits<double>::infinity();
    for (Index i = 1, n = kCutBins; i < n; ++i) {
      for (Index j = 1; j < n; ++j) {
        const double lower = flows.topLeftCorner(i, j).sum();
        const double upper = flows.bottomRightCorner(n - i, n - j).sum();
        const double cut = flows.topRightCorner(i, n - j).sum() +
                           flows.bottomLeftCorner(n - i, j).sum();
        const double ncut = cut / (2 * lower + cut) + cut / (2 * upper + cut);
        if (lower == 0 || upper == 0 || ncut >= least) continue;
        least = ncut;
        best = {static_cast<float>(i - kZeroBin) * kBinWidth,
                static_cast<float>(j - kZeroBin) * kBinWidth};
      }
    }
    return best;
  }

  absl::StatusOr<bool> Divides(const Bisection& bisection) const {
    const Side side = options_.side;
    bool halves[2] = {};
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, float coordinate, int32_t label) {
          if (label == part_)
            halves[coordinate >= bisection.cut[side] ? 1 : 0] = true;
        },
        std::as_const(coordinates_[side]), labels_[side]));
    return bisection.singular_value > 0 && halves[0] && halves[1];
  }

  // Deals the vertices to the two halves in turn. This is for a part, such as a
  // star, in which no singular vector tells them apart.
  absl::Status Alternate() {
    for (const Side side : kSides) {
      float next = 1;
      WEFT_RETURN_IF_ERROR(ScanRows(
          engine_,
          [&](size_t, float& coordinate, int32_t label) {
            if (label == part_) coordinate = std::exchange(next, -next);
          },
          coordinates_[side], labels_[side]));
    }
    return absl::OkStatus();
  }

  Engine& engine_;
  const ClusterOptions& options_;
  const TallVector<uint32_t>& id_hashes_;
  const PerSide<Labels>& labels_;
  const int32_t part_;
  PerSide<TallVector<float>>& coordinates_;
  const Reweigh reweigh_;
  PerSide<TallVector<float>> scales_;
};

}  // namespace

absl::StatusOr<Bisection> PlanBisection(
    Engine& engine, const ClusterOptions& options,
    const TallVector<uint32_t>& id_hashes, const PerSide<Labels>& labels,
    int32_t part, PerSide<TallVector<float>>& coordinates) {
  return Bisector(engine, options, id_hashes, labels, part, coordinates).Plan();
}

Demand BisectionDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = SvdDemand(store, store.column_side(), TopPairs(options));
  demand.passes += 3;
  const uint64_t vertices = store.vertices();
  if (options[kCut] == "ncut") {
    demand.width = kCutBins;
    demand.tall_bytes =
        std::max(demand.tall_bytes, vertices * kCutBins * sizeof(float));
    ++demand.passes;
  }
  demand.tall_bytes += vertices * 16;
  return demand;
}

}  // namespace weft
