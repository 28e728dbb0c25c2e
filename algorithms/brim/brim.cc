// Spectral BRIM: the SVD of the modularity matrix, k-means on the smaller side,
// BRIM.

#include <algorithm>

#include "nlohmann/json.hpp"

#include "algorithms/brim/ascent.h"
#include "algorithms/brim/k_search.h"
#include "algorithms/brim/modularity_matrix.h"
#include "algorithms/labels/labels.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/sample.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/method.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

constexpr Option<uint64_t> kMaxK(
    {.name = "max_k",
     .help = "Without -k, look for the best k up to this",
     .placeholder = "K",
     .fallback = "32",
     .zero_is_unset = true});
constexpr Option<bool> kPolish({.name = "polish",
                                .help = "Whether to merge communities too",
                                .fallback = "true"});

OptionList BrimOptions() { return {&kMaxK, &kPolish}; }

size_t MostCommunities(const ClusterOptions& options) {
  return options.k > 0 ? options.k : options[kMaxK];
}

constexpr size_t kMostStarts = 16;

// The numbers of communities to try, and how many starts each gets.
struct Search {
  Search(const Store& store, const ClusterOptions& options)
      : most(std::min(MostCommunities(options),
                      store.vertices(store.column_side()))),
        least(options.k > 0 ? most : std::min<size_t>(2, most)),
        // The best k-means start may not maximise modularity, so small graphs
        // try several.
        starts(std::clamp<uint64_t>(50'000'000 /
                                        (store.manifest().edges + 10'000) /
                                        (most - least + 1) / RoundUp(most, 16),
                                    1, kMostStarts)),
        widest(options[kPolish] && starts > 1
                   ? std::min(2 * most, store.vertices(store.column_side()))
                   : most) {}

  size_t most;
  size_t least;
  size_t starts;
  size_t widest;
};

class SpectralBrim {
 public:
  SpectralBrim(Engine& engine, const ClusterOptions& options,
               const Labels& members, const TallMatrix& vectors,
               const ModularityAscent& ascent, size_t points)
      : engine_(engine),
        options_(options),
        search_(engine.store(), options),
        members_(members),
        vectors_(vectors),
        ascent_(ascent),
        points_(points) {}

  // The best of the starts, with at most k communities.
  absl::StatusOr<Communities> Best(size_t k) const {
    Communities best;
    for (size_t start = 0; start < search_.starts; ++start) {
      // When polishing, every other start has more than k communities, and is
      // then merged down to k.
      const size_t surplus = options_[kPolish] && start % 2 == 1
                                 ? 1 + k * start / search_.starts
                                 : 0;
      WEFT_ASSIGN_OR_RETURN(
          Communities found,
          Climb(std::min({k + surplus, search_.widest, points_}),
                Random(options_.seed, k * kMostStarts + start).Bits()));
      if (options_[kPolish]) {
        WEFT_ASSIGN_OR_RETURN(
            found, ascent_.Merge(std::move(found), options_.k > 0 ? k : 1, k));
      }
      if (Merit(found, k) > Merit(best, k)) best = std::move(found);
    }
    return best;
  }

  // The values of k to begin with. A larger graph gets fewer.
  absl::StatusOr<std::vector<size_t>> CoarseKs() const {
    constexpr uint64_t kMostEdgesForEveryK = uint64_t{1} << 16;
    constexpr double kRatio = 1.4;
    const uint64_t edges = engine_.store().manifest().edges;
    if (search_.least == search_.most || engine_.regime().is_small)
      return SpacedKs(search_.least, search_.most,
                      edges <= kMostEdgesForEveryK ? 1 : kRatio);
    WEFT_ASSIGN_OR_RETURN(const size_t guess, GuessK());
    std::vector<size_t> ks = SpacedKs(guess, search_.most, kRatio);
    ks.resize(std::min<size_t>(ks.size(), 2));
    return ks;
  }

 private:
  // Starts from the largest k allowed, makes every merge that raises the
  // modularity, and counts the communities that remain.
  absl::StatusOr<size_t> GuessK() const {
    const size_t k = std::min(search_.most, points_);
    WEFT_ASSIGN_OR_RETURN(Labels labels, Partition(k, options_.seed));
    WEFT_ASSIGN_OR_RETURN(const Communities merged,
                          ascent_.MergeAndClimb(engine_.store().column_side(),
                                                std::move(labels), k));
    return std::clamp(merged.count(), search_.least, search_.most);
  }

  // A user who gives k wants k communities, even where modularity would merge
  // them. So fewer communities win only with a modularity that is 5% higher.
  double Merit(const Communities& communities, size_t k) const {
    return communities.modularity *
           (options_.k > 0 && communities.count() == k ? 1.05 : 1);
  }

  // Step 3 of the paper's Algorithm 1.
  absl::StatusOr<Communities> Climb(size_t k, uint64_t seed) const {
    WEFT_ASSIGN_OR_RETURN(Labels labels, Partition(k, seed));
    return ascent_.Brim(engine_.store().column_side(), std::move(labels), k);
  }

  absl::StatusOr<Labels> Partition(size_t k, uint64_t seed) const {
    if (k == 1 || vectors_.columns() == 0) return CopyLabels(engine_, members_);
    WEFT_ASSIGN_OR_RETURN(TallMatrix points,
                          LeadingColumns(engine_, vectors_, k));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine_, points));
    return KMeans(engine_, points, members_,
                  {k, seed, CeilDiv(10, search_.starts)});
  }

  Engine& engine_;
  const ClusterOptions& options_;
  const Search search_;
  const Labels& members_;
  const TallMatrix& vectors_;
  const ModularityAscent& ascent_;
  const size_t points_;
};

SvdOptions BrimSvd(const Search& search, const ClusterOptions& options) {
  return {search.widest, options[kPowerIterations], options.seed,
          search.most - 1};
}

absl::StatusOr<SingularVectors> ModularitySvd(Engine& engine,
                                              const SvdOptions& options,
                                              const PerSide<Labels>& members) {
  engine.BeginPhase("svd", options.most_power_iterations() + 2);
  WEFT_ASSIGN_OR_RETURN(const ModularityMatrix matrix,
                        ModularityMatrix::Create(engine, members));
  return TruncatedSvd(engine, matrix, engine.store().column_side(), options);
}

// Searches for the best k, and enters the modularities and the parameters in
// `findings`.
absl::StatusOr<Communities> BestOverK(Engine& engine,
                                      const ClusterOptions& options,
                                      const PerSide<Labels>& members,
                                      Findings& findings) {
  const Search search(engine.store(), options);
  const Labels& smaller = members[engine.store().column_side()];
  WEFT_ASSIGN_OR_RETURN(
      const SingularVectors svd,
      ModularitySvd(engine, BrimSvd(search, options), members));

  engine.BeginPhase("brim");
  WEFT_ASSIGN_OR_RETURN(const ModularityAscent ascent,
                        ModularityAscent::Create(engine));
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> points,
                        ClusterSizes(engine, smaller, 1));
  const SpectralBrim method(engine, options, smaller, svd.vectors, ascent,
                            points[0]);
  findings.parameters.emplace_back("starts", search.starts);
  std::vector<TriedK> modularities;
  Communities best;
  WEFT_ASSIGN_OR_RETURN(const std::vector<size_t> coarse, method.CoarseKs());
  const auto try_next = [&](size_t) -> absl::StatusOr<bool> {
    const std::optional<size_t> k =
        NextK(coarse, modularities, search.least, search.most);
    if (!k) return false;
    WEFT_ASSIGN_OR_RETURN(Communities found, method.Best(*k));
    modularities.push_back({*k, found.modularity});
    if (found.modularity > best.modularity + 1e-9) best = std::move(found);
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, try_next, best, modularities));
  std::ranges::sort(modularities, {}, &TriedK::k);
  const size_t best_k =
      std::ranges::max(modularities, {}, &TriedK::modularity).k;
  if (options.k == 0 && best_k == options[kMaxK] && best_k < points[0]) {
    engine.Notice(absl::StrFormat(
        "the best k is the limit, %d, so the graph may have more communities; "
        "raise --max-k, or use --method leiden, which has no limit",
        best_k));
  }
  findings.summarise = [modularities](const Numbering&,
                                      nlohmann::ordered_json& summary) {
    for (const auto& [k, modularity] : modularities)
      summary["modularity_by_k"].push_back(
          {{"k", k}, {"modularity", modularity}});
  };
  return best;
}

absl::StatusOr<Communities> ClimbFrom(Engine& engine, Side side,
                                      const Start& start) {
  engine.BeginPhase("brim");
  WEFT_ASSIGN_OR_RETURN(const ModularityAscent ascent,
                        ModularityAscent::Create(engine));
  WEFT_ASSIGN_OR_RETURN(Labels labels, CopyLabels(engine, start.labels));
  if (!start.is_unchanged())
    return ascent.Brim(side, std::move(labels), start.k);
  Communities same;
  WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                        WeightsByCluster(engine, side, labels, start.k));
  WEFT_ASSIGN_OR_RETURN(same.flows,
                        Flows(engine, side, weights, start.opposite, start.k));
  same.flows /= engine.store().manifest().total_weight;
  same.labels[side] = std::move(labels);
  WEFT_ASSIGN_OR_RETURN(same.labels[Other(side)],
                        CopyLabels(engine, start.opposite));
  return same;
}

absl::StatusOr<Clustering> Brim(Engine& engine, const ClusterOptions& options,
                                const PerSide<Labels>& members,
                                const Start& start) {
  Clustering result = {.findings = {{{kMaxK.name, MostCommunities(options)}}}};
  WEFT_ASSIGN_OR_RETURN(
      Communities best,
      start.k > 0 ? ClimbFrom(engine, options.side, start)
                  : BestOverK(engine, options, members, result.findings));
  if (options.profile) {
    const Matrix from_other = options.side == Side::kLeft
                                  ? Matrix(best.flows.transpose())
                                  : best.flows;
    WEFT_ASSIGN_OR_RETURN(
        result.model, ModelOfLabels(engine, best.labels[Other(options.side)],
                                    from_other.rowwise().sum()));
  }
  result.k = best.count();
  result.labels = std::move(best.labels);
  return result;
}

absl::StatusOr<Demand> BrimDemand(const Store& store,
                                  const ClusterOptions& options) {
  const Search search(store, options);
  Demand demand =
      SvdDemand(store, store.column_side(), BrimSvd(search, options));
  const uint64_t columns = store.vertices(store.column_side());
  // The weights from each vertex to each community, beside three copies of the
  // columns' embedding; and the degrees and two labellings.
  demand.tall_bytes =
      std::max(
          demand.tall_bytes,
          TallMatrix::BytesFor(store.vertices() + 3 * columns, search.widest)) +
      TallVector<double>::BytesFor(store.vertices()) +
      VertexVectorBytes(store, 2);
  demand.passes +=
      1 + (search.most - search.least + 1) * search.starts * kMostBrimSteps;
  return demand;
}

absl::Status CheckBrimOptions(const ClusterOptions& options) {
  return options.k > 0 && options.settings.WasGiven(kMaxK)
             ? UsageError("brim takes -k or --max-k, not both")
             : absl::OkStatus();
}

constexpr Continuation kBrimContinuation = {
    .both_sides = true,
    .fit =
        [](Engine& engine, const ClusterOptions&, const Clustering& found) {
          return ModularityFit(engine, found, /*resolution=*/1);
        },
    .lead_after_small_drift = 0.03,
    .lead_after_large_drift = 0.005,
    .lead_after_turnover = 0.005};

}  // namespace

extern const Method kBrim = {.name = "brim",
                             .options = BrimOptions,
                             .check = CheckBrimOptions,
                             .demand = BrimDemand,
                             .run = Brim,
                             .use_of_k = UseOfK::kLimit,
                             .most_without_k = MostCommunities,
                             .continuation = &kBrimContinuation};

}  // namespace weft
