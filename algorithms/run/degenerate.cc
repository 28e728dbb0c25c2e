#include "algorithms/run/degenerate.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "algorithms/run/methods.h"
#include "algorithms/spectral/degree_scales.h"
#include "algorithms/sre/bisection.h"
#include "engine/pass/reweigh.h"

namespace weft {
namespace {

// The largest cluster has most of the vertices, and so many times the median.
constexpr uint64_t kDegenerateRatio = 20;

std::string Remedy(const Method& method, const ClusterOptions& options) {
  if (options.method == "auto")
    return "try a smaller -k, or none to see which communities the graph has";
  const std::string other =
      options.k > 0 ? "--method auto" : "--method auto with -k";
  if (std::ranges::count(OptionsOf(method), &kRegularize) == 0)
    return "try " + other;
  return absl::StrFormat("try --regularize %g, or %s%s",
                         std::clamp(10 * options[kRegularize], 1.0,
                                    kRegularize.range.at_most.value_or(1)),
                         other, options[kRegularize] > 0 ? " without it" : "");
}

}  // namespace

void WarnIfDegenerate(Engine& engine, const Method& method,
                      const ClusterOptions& options,
                      std::span<const uint64_t> sizes) {
  if (sizes.size() < 2) return;
  std::vector<uint64_t> sorted(sizes.begin(), sizes.end());
  std::ranges::sort(sorted);
  const uint64_t median = sorted[(sorted.size() - 1) / 2];
  const uint64_t all = std::reduce(sizes.begin(), sizes.end());
  const uint64_t largest = sorted.back();
  if (2 * largest > all &&
      largest >= kDegenerateRatio * std::max<uint64_t>(median, 1)) {
    engine.Warn(absl::StrFormat(
        "the result is degenerate: the largest cluster has %d%% of the %s "
        "vertices, and the median cluster only %s; %s",
        100 * largest / all, SideName(options.side),
        Counted(median, "vertex", "vertices"), Remedy(method, options)));
  } else if (options.method == "auto" && 10 * median * sizes.size() < all) {
    engine.Notice(absl::StrFormat(
        "half of the %d clusters have at most %s, while the largest has %d; "
        "try a smaller -k",
        sizes.size(), Counted(median, "vertex", "vertices"), largest));
  }
}

absl::Status WarnOfHeavyEdges(Workspace& workspace, const Store& store,
                              const Method& method,
                              const ClusterOptions& options) {
  // Counts of words and of plays have a skew of up to about 30.
  constexpr double kLargeSkew = 50;
  if (method.use_of_weights != UseOfWeights::kAsGiven || options[kDamp] ||
      options.settings.WasGiven(kTrimmedWeight))
    return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const double skew, WeightSkew(store));
  const uint64_t edges = store.manifest().edges;
  if (skew > std::clamp(std::sqrt(edges), 4.0, kLargeSkew))
    workspace.progress().Warn(
        absl::StrFormat("a few heavy edges may decide the result: the %d edges "
                        "weigh as unevenly as if there were only %.0f; --damp "
                        "evens the weights out, and --unweighted ignores them",
                        edges, std::ceil(static_cast<double>(edges) / skew)));
  return absl::OkStatus();
}

}  // namespace weft
