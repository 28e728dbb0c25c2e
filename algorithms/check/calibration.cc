#include "algorithms/check/calibration.h"

#include <algorithm>
#include <cmath>

#include "engine/tall/rows.h"

namespace weft {
namespace {

struct Line {
  double operator()(double lead) const { return intercept + slope * lead; }

  double intercept;
  double slope;
};

constexpr Line kUsualLine = {0.3, 0.8};
// Clearer vertices must rank higher, whatever the trial says.
constexpr double kLeastSlope = 0.1;
constexpr size_t kNewtonSteps = 8;
// Whether one trial finds a cluster again is partly luck, so only this share of
// its offset counts.
constexpr double kOffsetShare = 0.5;

double Logistic(double log_odds) { return 1 / (1 + std::exp(-log_odds)); }

// A step of Newton's method, short enough not to overshoot.
double Limited(double step) { return std::clamp(step, -1.0, 1.0); }

struct Offset {
  double value;
  double gradient;
  double curvature;
};

// Logistic regression, in which each parameter has a normal prior of
// variance 1. `scan(visit)` calls `visit(cluster, lead, is_kept)` for each
// vertex.
template <typename Scan>
absl::StatusOr<Line> FitLine(Scan scan) {
  Line line = kUsualLine;
  for (size_t step = 0; step < kNewtonSteps; ++step) {
    Line gradient = {kUsualLine.intercept - line.intercept,
                     kUsualLine.slope - line.slope};
    double moments[] = {1, 0, 1};
    WEFT_RETURN_IF_ERROR(scan([&](int32_t, double lead, double is_kept) {
      const double chance = Logistic(line(lead));
      gradient.intercept += is_kept - chance;
      gradient.slope += (is_kept - chance) * lead;
      for (double term = chance * (1 - chance); double& moment : moments)
        moment += std::exchange(term, term * lead);
    }));
    const auto [flat, mixed, steep] = moments;
    const double wanted = (flat * gradient.slope - mixed * gradient.intercept) /
                          (flat * steep - mixed * mixed);
    const double change =
        std::max(Limited(4 * wanted) / 4, kLeastSlope - line.slope);
    line.slope += change;
    line.intercept += Limited((gradient.intercept - mixed * change) / flat);
  }
  return line;
}

template <typename Scan>
absl::Status FitOffsets(Scan scan, Line line, std::span<Offset> offsets) {
  for (size_t step = 0; step < kNewtonSteps; ++step) {
    WEFT_RETURN_IF_ERROR(
        scan([&](int32_t cluster, double lead, double is_kept) {
          Offset& offset = offsets[cluster];
          const double chance = Logistic(line(lead) + offset.value);
          offset.gradient += is_kept - chance;
          offset.curvature += chance * (1 - chance);
        }));
    for (Offset& offset : offsets)
      offset = {offset.value + Limited((offset.gradient - offset.value) /
                                       (offset.curvature + 1))};
  }
  return absl::OkStatus();
}

absl::Status Apply(Engine& engine, const Labels& labels, Line line,
                   std::span<const Offset> offsets, TallVector<float>& leads) {
  return MapRows(
      engine,
      [&](size_t, float& lead, int32_t label) {
        if (label == kNoCluster) return void(lead = 0);
        const double offset = offsets.empty() ? 0 : offsets[label].value;
        lead = static_cast<float>(Logistic(line(lead) + kOffsetShare * offset));
      },
      leads, labels);
}

}  // namespace

absl::Status ToUsualConfidence(Engine& engine, const Labels& labels,
                               TallVector<float>& leads) {
  return Apply(engine, labels, kUsualLine, {}, leads);
}

absl::Status ToFittedConfidence(Engine& engine, const Labels& labels,
                                const Labels& in_trial,
                                std::span<const Counterpart> counterparts,
                                TallVector<float>& leads) {
  const auto scan = [&](auto visit) {
    return ScanRows(
        engine,
        [&](size_t, int32_t label, int32_t other, float lead) {
          if (label != kNoCluster && other != kNoCluster)
            visit(label, lead, counterparts[label].cluster == other ? 1 : 0);
        },
        labels, in_trial, std::as_const(leads));
  };
  WEFT_ASSIGN_OR_RETURN(const Line line, FitLine(scan));
  WEFT_ASSIGN_OR_RETURN(
      const auto offsets,
      ReserveBuffer<Offset>(engine, counterparts.size(), "the check"));
  WEFT_RETURN_IF_ERROR(FitOffsets(scan, line, offsets));
  return Apply(engine, labels, line, offsets, leads);
}

}  // namespace weft
