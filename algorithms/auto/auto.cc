// The default method with -k. It chooses a route from the graph and k.

#include <algorithm>
#include <numeric>

#include "algorithms/auto/route.h"
#include "algorithms/components.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/labels.h"
#include "algorithms/quality/fit.h"

namespace weft {
namespace {

constexpr Option<std::string> kRoute(
    {.name = "route",
     .help = "How auto finds the clusters",
     .placeholder = "NAME",
     .fallback = "auto",
     .choices = [] {
       return Words{"auto", "spectral", "multilevel"};
     }});

OptionList AutoOptions() { return {&kRoute, &kAlpha, &kBeta}; }

// The spectral route takes time as the cube of k, and space as vertices x k.
constexpr size_t kMostSpectralClusters = 256;
// With fewer edges for each vertex, the singular vectors converge slowly, and
// sit on dangling trees.
constexpr uint64_t kLeastSpectralDensity = 4;
// A smaller graph has too few communities to gather.
constexpr uint64_t kLeastMultilevelEdges = 1000;

absl::StatusOr<const Route*> ChooseRoute(const Store& store,
                                         const ClusterOptions& options) {
  if (options[kRoute] == kMultilevelRoute.name) return &kMultilevelRoute;
  if (options[kRoute] == kSpectralRoute.name || SetsEmbedding(options))
    return &kSpectralRoute;
  WEFT_ASSIGN_OR_RETURN(const LargeComponents graph,
                        FindLargeComponents(store, options.side, options.k));
  const bool is_sparse =
      graph.edges >= kLeastMultilevelEdges &&
      graph.edges <
          kLeastSpectralDensity * (graph.vertices.left + graph.vertices.right);
  return is_sparse || options.k > kMostSpectralClusters ? &kMultilevelRoute
                                                        : &kSpectralRoute;
}

// Gives a notice if the median cluster has under a tenth of the mean size.
absl::Status WarnOfCrumbs(Engine& engine, const Labels& labels, size_t k) {
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  std::ranges::sort(sizes);
  const uint64_t median = sizes[k / 2];
  if (10 * median * k < std::reduce(sizes.begin(), sizes.end())) {
    engine.Notice(absl::StrFormat(
        "half of the %d clusters have at most %s, while the largest has %d; "
        "try a smaller -k",
        k, Counted(median, "vertex", "vertices"), sizes.back()));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Clustering>> AutoForEach(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  std::vector<const Route*> routes;
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(routes.emplace_back(),
                          ChooseRoute(engine.store(), options.WithK(k)));
  }
  std::vector<Clustering> results;
  while (results.size() < ks.size()) {
    // A larger k never goes back to the spectral route.
    const Route& route = *routes[results.size()];
    const std::span<const size_t> alike =
        ks.subspan(results.size(), std::ranges::count(routes, &route));
    WEFT_ASSIGN_OR_RETURN(
        std::vector<Clustering> found,
        route.run(engine, options.WithK(alike.back()), alike, members, start));
    for (Clustering& clustering : found) {
      WEFT_RETURN_IF_ERROR(
          WarnOfCrumbs(engine, clustering.labels[options.side], clustering.k));
      // A summary has the same parameters on either route.
      Parameters& parameters = clustering.findings.parameters;
      const Parameters embedding =
          HopParameters(engine.store(), options.WithK(clustering.k));
      parameters.insert(parameters.begin(), embedding.begin(), embedding.end());
      parameters.emplace_back(kRoute.name, std::string(route.name));
      results.push_back(std::move(clustering));
    }
  }
  return results;
}

absl::StatusOr<Demand> AutoDemand(const Store& store,
                                  const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Route* route, ChooseRoute(store, options));
  return route->demand(store, options);
}

absl::Status CheckAutoOptions(const ClusterOptions& options) {
  if (options[kRoute] == kMultilevelRoute.name && SetsEmbedding(options))
    return UsageError(
        "--alpha, --beta and --power-iterations are for --route spectral");
  return CheckHopOptions(options);
}

constexpr Continuation kAutoContinuation = [] {
  Continuation continuation = kByLikelihood;
  continuation.both_sides = true;  // For the multilevel route.
  return continuation;
}();

}  // namespace

extern const Method kAuto = {.name = "auto",
                             .options = AutoOptions,
                             .check = CheckAutoOptions,
                             .demand = AutoDemand,
                             .run_several = AutoForEach,
                             .continuation = &kAutoContinuation};

}  // namespace weft
