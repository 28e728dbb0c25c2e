#include "algorithms/sre/bisection.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "algorithms/spectral/degree_scales.h"
#include "algorithms/sre/halves.h"
#include "engine/lists/tally.h"
#include "engine/pass/reweigh.h"
#include "engine/spectral/svd.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

// For choosing a cut by Ncut, each side's coordinates fall into bins.
// Coordinates have a variance of 1.
constexpr size_t kCutBins = 32;
constexpr float kBinWidth = 0.125;
constexpr int kZeroBin = kCutBins / 2;

// Rounds of refinement. A graph whose passes take milliseconds gets more.
size_t CutRefinements(const Store& store, const ClusterOptions& options) {
  if (!options[kRefineCuts]) return 0;
  return Regime::Of(store).is_small ? 3 : 1;
}

// A cut that is then refined needs the vector only roughly.
constexpr double kSlackBeforeRefinement = 4;

// A vertex whose coordinate is at least its side's cut goes to the upper half.
using Cut = PerSide<float>;

SvdOptions TopPairs(const ClusterOptions& options,
                    const TallVector<uint32_t>* id_hashes = nullptr) {
  return {2, options[kPowerIterations], options.seed, /*leading=*/2, id_hashes};
}

// Tries every pair of cuts. `flows` is the weight from each left bin to each
// right one.
Cut LeastNcut(const Matrix& flows) {
  Cut best;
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

class Bisector {
 public:
  Bisector(Engine& engine, const ClusterOptions& options,
           const PerSide<Labels>& parts, size_t count, Placement& placement)
      : engine_(engine),
        options_(options),
        parts_(parts),
        placement_(placement),
        graph_{.reweigh = options[kTrimmedWeight]
                              ? Trimmed(*options[kTrimmedWeight])
                              : nullptr,
               .within = &parts},
        halves_(engine, graph_, count, options.side, placement.halves),
        bisections_(count) {}

  absl::StatusOr<std::vector<Bisection>> Plan(
      const TallVector<uint32_t>& id_hashes) {
    WEFT_RETURN_IF_ERROR(ScaleByDegrees());
    WEFT_RETURN_IF_ERROR(Embed(id_hashes));
    WEFT_ASSIGN_OR_RETURN(const std::vector<Cut> cuts, options_[kCut] == "ncut"
                                                           ? LeastNcuts()
                                                           : BesideZero());
    WEFT_RETURN_IF_ERROR(CutAt(cuts));
    WEFT_RETURN_IF_ERROR(halves_.Tally());
    for (size_t round = CutRefinements(engine_.store(), options_); round > 0;
         --round) {
      WEFT_RETURN_IF_ERROR(halves_.Choose());
      WEFT_RETURN_IF_ERROR(halves_.Tally());
      WEFT_RETURN_IF_ERROR(halves_.Follow());
    }
    WEFT_RETURN_IF_ERROR(halves_.WriteInnerDegrees(placement_.inner_degrees));
    WEFT_ASSIGN_OR_RETURN(const std::vector<double> modularities,
                          halves_.Modularities());
    for (size_t part = 0; part < count(); ++part)
      bisections_[part].modularity = modularities[part];
    return std::move(bisections_);
  }

 private:
  size_t count() const { return bisections_.size(); }

  // Step 1: D^-1/2 for the degrees inside the parts, and 0 for every other
  // vertex.
  absl::Status ScaleByDegrees() {
    WEFT_ASSIGN_OR_RETURN(const TallVector<float> own,
                          DegreesIn(engine_, graph_, options_.side));
    TallVector<float>& other = placement_.inner_degrees;
    if (other.rows() == 0) {
      WEFT_ASSIGN_OR_RETURN(other,
                            DegreesIn(engine_, graph_, Other(options_.side)));
    }
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(
          scales_[side],
          InverseRootDegrees(engine_, side == options_.side ? own : other,
                             options_[kRegularize], parts_[side], count()));
    }
    return absl::OkStatus();
  }

  // Steps 2 and 3: D^-1/2 times the second singular vectors.
  absl::Status Embed(const TallVector<uint32_t>& id_hashes) {
    const Side columns = engine_.store().column_side();
    ScaledGraph graph = graph_;
    graph.scale = {&scales_.left, &scales_.right};
    WEFT_ASSIGN_OR_RETURN(
        PartEigenpairs pairs,
        PartwiseSvd(engine_, graph, count(), TopPairs(options_, &id_hashes),
                    options_[kRefineCuts] ? kSlackBeforeRefinement : 1));

    // The first vector is D^1/2 times ones. If a part is not connected, the two
    // values tie and the vectors mix; so take the mixture that is orthogonal to
    // that one. Its length is then the root of the part's weight.
    std::vector<Matrix> mixtures(
        count(), Matrix::Zero(Index(pairs.vectors.columns()), 1));
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, std::span<const float> row, float scale, int32_t part) {
          if (scale == 0 || pairs.values[part].size() < 2) return;
          mixtures[part] += Eigen::Vector2d(-row[1], row[0]) / scale;
        },
        pairs.vectors, std::as_const(scales_[columns]), parts_[columns]));
    for (size_t part = 0; part < count(); ++part) {
      if (pairs.values[part].size() == 2)
        bisections_[part].singular_value = std::sqrt(pairs.values[part][1]);
    }
    PerSide<TallMatrix> vectors;
    vectors[columns] = std::move(pairs.vectors);
    WEFT_RETURN_IF_ERROR(RowParts(engine_, parts_[columns], count())
                             .Times(vectors[columns], mixtures));
    WEFT_ASSIGN_OR_RETURN(
        vectors[Other(columns)],
        Multiply(engine_, graph, Other(columns), vectors[columns]));
    for (const Side side : kSides) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine_,
          [&](size_t, float& coordinate, std::span<const float> entry,
              float scale, int32_t part) {
            if (part == kNoCluster) return;
            coordinate = scale * entry[0];
            if (side != columns && coordinate != 0)
              coordinate /=
                  static_cast<float>(bisections_[part].singular_value);
          },
          placement_.coordinates[side], std::as_const(vectors[side]),
          std::as_const(scales_[side]), parts_[side]));
    }
    return absl::OkStatus();
  }

  // If one half has nearly all the weight, its coordinates are lost in
  // rounding. A cut just beside zero, towards the other half, keeps them
  // together.
  absl::StatusOr<std::vector<Cut>> BesideZero() const {
    constexpr float kRounding = 1e-4;
    std::vector<float> farthest(count());
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, float coordinate, int32_t part) {
          if (part != kNoCluster &&
              std::abs(coordinate) > std::abs(farthest[part]))
            farthest[part] = coordinate;
        },
        std::as_const(placement_.coordinates[options_.side]),
        parts_[options_.side]));
    std::vector<Cut> cuts(count());
    std::ranges::transform(farthest, cuts.begin(), [](float coordinate) {
      const float cut = std::copysign(kRounding, coordinate);
      return Cut{cut, cut};
    });
    return cuts;
  }

  // One pass.
  absl::StatusOr<std::vector<Cut>> LeastNcuts() const {
    const auto bin_of = [](float coordinate) {
      return static_cast<int32_t>(std::clamp<float>(
          std::floor(coordinate / kBinWidth) + kZeroBin, 0, kCutBins - 1));
    };
    const Side from = engine_.store().row_side();
    WEFT_ASSIGN_OR_RETURN(
        const Labels bins,
        MapToVector(engine_, bin_of, placement_.coordinates[from]));
    WEFT_ASSIGN_OR_RETURN(
        const TallMatrix weights,
        WeightsByCluster(engine_, from, bins, kCutBins, graph_));
    std::vector<Matrix> flows(count(), Matrix::Zero(kCutBins, kCutBins));
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, std::span<const float> row, float coordinate,
            int32_t part) {
          if (part != kNoCluster)
            flows[part].col(bin_of(coordinate)) += AsVector(row).cast<double>();
        },
        weights, std::as_const(placement_.coordinates[Other(from)]),
        parts_[Other(from)]));
    std::vector<Cut> cuts(count());
    std::ranges::transform(flows, cuts.begin(), [&](const Matrix& of_part) {
      return LeastNcut(from == Side::kLeft ? of_part
                                           : Matrix(of_part.transpose()));
    });
    return cuts;
  }

  // If a cut does not divide its part, the vertices are dealt to the two halves
  // in turn. This is for a part, such as a star, in which no singular vector
  // tells them apart.
  absl::Status CutAt(const std::vector<Cut>& cuts) {
    for (const Side side : kSides) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine_,
          [&](size_t, int32_t& half, float coordinate, int32_t part) {
            if (part != kNoCluster)
              half = coordinate >= cuts[part][side] ? 1 : 0;
          },
          placement_.halves[side], std::as_const(placement_.coordinates[side]),
          parts_[side]));
    }
    WEFT_ASSIGN_OR_RETURN(const std::vector<bool> divided,
                          halves_.AreDivided(placement_.halves[options_.side]));
    for (const Side side : kSides) {
      std::vector<int32_t> last(count());
      WEFT_RETURN_IF_ERROR(ScanRows(
          engine_,
          [&](size_t, int32_t& half, int32_t part) {
            if (part == kNoCluster || divided[part]) return;
            half = last[part] ^= 1;
            bisections_[part].singular_value = 0;
          },
          placement_.halves[side], parts_[side]));
    }
    return absl::OkStatus();
  }

  Engine& engine_;
  const ClusterOptions& options_;
  const PerSide<Labels>& parts_;
  Placement& placement_;
  const ScaledGraph graph_;
  Halves halves_;
  std::vector<Bisection> bisections_;
  PerSide<TallVector<float>> scales_;
};

}  // namespace

absl::StatusOr<std::vector<Bisection>> PlanBisections(
    Engine& engine, const ClusterOptions& options,
    const TallVector<uint32_t>& id_hashes, const PerSide<Labels>& parts,
    size_t count, Placement& placement) {
  return Bisector(engine, options, parts, count, placement).Plan(id_hashes);
}

Demand BisectionDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = SvdDemand(store, store.column_side(), TopPairs(options));
  demand.works_within_parts = true;
  demand.passes += 4 + 2 * CutRefinements(store, options);
  // Each part has a few small matrices as wide as the SVD, or one of flows.
  demand.reserved_bytes =
      std::min(options.k, kMostPartsAtOnce) *
      std::max(8 * demand.order * demand.order, kCutBins * kCutBins) *
      sizeof(double);
  const uint64_t vertices = store.vertices();
  if (options[kCut] == "ncut") {
    demand.width = std::max(demand.width, kCutBins);
    demand.tall_bytes =
        std::max(demand.tall_bytes, TallMatrix::BytesFor(vertices, kCutBins));
    ++demand.passes;
  }
  // The Placement, and each part's degrees, scales and vector.
  demand.tall_bytes += VertexVectorBytes(store, 8);
  return demand;
}

}  // namespace weft
