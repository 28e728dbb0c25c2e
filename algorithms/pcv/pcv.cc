// Project, cluster, vote (Neumann 2018). Its model has no weights, so edges
// count 1.

#include <algorithm>

#include "algorithms/labels/labels.h"
#include "algorithms/pcv/densities.h"
#include "algorithms/points/adjust.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/sample.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/method.h"
#include "engine/pass/reweigh.h"
#include "engine/spectral/svd.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr Optional<double> kP(
    {.name = "p",
     .help = "The chance of an edge inside a co-cluster",
     .otherwise = "estimated",
     .range = {.at_least = 0, .at_most = 1}});
constexpr Optional<double> kQ({.name = "q",
                               .help = "The chance of any other edge",
                               .otherwise = "estimated",
                               .range = {.at_least = 0, .at_most = 1}});
constexpr Optional<double> kTheta(
    {.name = "theta",
     .help = "The share of a cluster that a vertex must neighbour, in place of "
             "--p and --q",
     .range = {.above = 0, .at_most = 1}});
constexpr Optional<uint64_t> kRank({.name = "rank",
                                    .help = "The rank of the projection",
                                    .otherwise = "k",
                                    .zero_is_unset = true});
constexpr Option<uint64_t> kMinSize({.name = "min_size",
                                     .help = "Drop smaller clusters",
                                     .fallback = "10"});

OptionList PcvOptions() { return {&kP, &kQ, &kTheta, &kRank, &kMinSize}; }

size_t Rank(const Store& store, const ClusterOptions& options) {
  return std::min(options[kRank].value_or(options.k),
                  store.vertices(store.column_side()));
}

// Step 1: k-means on the rows of the best approximation of low rank.
absl::StatusOr<Labels> ProjectAndCluster(Engine& engine,
                                         const ClusterOptions& options,
                                         const PerSide<Labels>& members,
                                         const Start& start, Model& model) {
  const Side side = options.side;
  const size_t rank = Rank(engine.store(), options);
  const SvdOptions svd = {rank, options[kPowerIterations], options.seed,
                          /*leading=*/rank};
  engine.BeginPhase("svd", svd.most_power_iterations() + 2);
  WEFT_ASSIGN_OR_RETURN(const auto mask, MemberMask(engine, members[side], 1));
  ScaledGraph graph = {.reweigh = Binary()};
  graph.scale[side] = &mask;
  WEFT_ASSIGN_OR_RETURN(
      SingularVectors v,
      TruncatedSvd(engine, GraphOperator(graph), Other(side), svd));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix points,
                        Multiply(engine, graph, side, v.vectors));
  engine.BeginPhase("k-means");
  WEFT_ASSIGN_OR_RETURN(
      Labels labels,
      start.has_little_drift()
          ? AdjustClusters(engine, points, members[side], start, NearestMean)
          : KMeans(engine, points, members[side],
                   {.k = options.k,
                    .seed = options.seed,
                    .from = start.labels_or_null()}));
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, points, labels, options.k));
  model = {
      std::move(v.vectors), NearestMean(clusters), {Weighting::Kind::kBinary}};
  return labels;
}

absl::Status DropSmallClusters(Engine& engine, uint64_t min_size,
                               Labels& labels, std::vector<uint64_t>& sizes,
                               std::vector<int32_t>& numbers) {
  numbers.resize(sizes.size());
  for (size_t c = 0; c < sizes.size(); ++c) {
    if (sizes[c] < min_size) sizes[c] = 0;
    numbers[c] = sizes[c] > 0 ? static_cast<int32_t>(c) : kNoCluster;
  }
  if (const size_t dropped = std::ranges::count(sizes, 0); dropped > 0) {
    engine.Notice(
        absl::StrFormat("dropped %s of under %d vertices (--min-size); their "
                        "vertices get cluster -1",
                        Counted(dropped, "cluster"), min_size));
  }
  return Renumber(engine, labels, numbers);
}

absl::StatusOr<Clustering> Pcv(Engine& engine, const ClusterOptions& options,
                               const PerSide<Labels>& members,
                               const Start& start) {
  Clustering result = {
      .k = options.k,
      .findings = {{{kRank.name, Rank(engine.store(), options)}}}};
  Labels& labels = result.labels[options.side];
  WEFT_ASSIGN_OR_RETURN(
      labels, ProjectAndCluster(engine, options, members, start, result.model));
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, options.k));
  WEFT_RETURN_IF_ERROR(DropSmallClusters(engine, options[kMinSize], labels,
                                         sizes, result.model.numbers));
  if (!options.profile) return result;

  // Step 2: a vertex joins each cluster in which it has theta times the size in
  // neighbours.
  engine.BeginPhase("vote", 1);
  WEFT_ASSIGN_OR_RETURN(TallMatrix votes,
                        WeightsByCluster(engine, options.side, labels,
                                         options.k, {.reweigh = Binary()}));
  double theta = options[kTheta].value_or(0);
  if (theta == 0) {
    WEFT_ASSIGN_OR_RETURN(const Densities densities,
                          options[kP]
                              ? Densities{*options[kP], *options[kQ]}
                              : EstimateDensities(engine, votes, sizes));
    theta = densities.Theta();
    Parameters& parameters = result.findings.parameters;
    parameters.insert(
        parameters.end(),
        {{kP.name, densities.p}, {kQ.name, densities.q}, {kTheta.name, theta}});
  }
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<float> row) {
        // The margin lets a count that equals theta times the size pass,
        // however that product is rounded.
        for (size_t c = 0; c < row.size(); ++c)
          row[c] = row[c] > 0 && row[c] >= theta *
                                               static_cast<double>(sizes[c]) *
                                               (1 - 1e-12)
                       ? 1
                       : 0;
      },
      votes));
  result.memberships = std::move(votes);
  return result;
}

absl::StatusOr<Demand> PcvDemand(const Store& store,
                                 const ClusterOptions& options) {
  const size_t rank = Rank(store, options);
  Demand demand =
      SvdDemand(store, Other(options.side), {rank, options[kPowerIterations]});
  const uint64_t vertices = store.vertices();
  demand.tall_bytes = std::max(
      demand.tall_bytes,
      TallMatrix::BytesFor(vertices + std::min(vertices, SampleSize(options.k)),
                           rank + options.k));
  demand.width = std::max(demand.width, options.k);
  demand.passes += 2;
  return demand;
}

absl::Status CheckPcvOptions(const ClusterOptions& options) {
  const std::optional<double> p = options[kP];
  const std::optional<double> q = options[kQ];
  if (p.has_value() != q.has_value() || (p && options[kTheta]))
    return UsageError("pcv takes --p and --q together, or --theta, or neither");
  if (p && !(0 < *q && *q < *p && *p < 1)) {
    return UsageError(
        "pcv needs 0 < q < p < 1; at q = 0 or p = 1 its threshold is "
        "undefined, so give --theta");
  }
  return absl::OkStatus();
}

}  // namespace

extern const Method kPcv = {.name = "pcv",
                            .options = PcvOptions,
                            .check = CheckPcvOptions,
                            .demand = PcvDemand,
                            .run = Pcv,
                            .use_of_weights = UseOfWeights::kIgnored,
                            .confidence = nullptr,
                            .continuation = &kByLikelihood};

}  // namespace weft
