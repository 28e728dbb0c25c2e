#include "algorithms/run/cluster.h"

#include <algorithm>

#include "algorithms/check/calibration.h"
#include "algorithms/labels/labels.h"
#include "algorithms/quality/structure.h"
#include "algorithms/run/degenerate.h"
#include "algorithms/run/methods.h"
#include "algorithms/spectral/components.h"
#include "engine/spectral/svd.h"

namespace weft {
namespace {

// The labels, degrees and scales that any run keeps for each vertex.
constexpr size_t kVertexVectors = 6;

// The heap that the sizes and numbers of `k` clusters take, with their matching
// to earlier ones.
uint64_t BookkeepingBytes(size_t k, size_t previous_k) {
  return previous_k == 0 ? k * 32 : std::max(k, previous_k) * 224;
}

// The answer when the graph falls into k or more large components.
absl::StatusOr<Clustering> OfComponents(Engine& engine,
                                        const ClusterOptions& options,
                                        PerSide<Labels> labels) {
  Clustering result = {.k = options.k, .labels = std::move(labels)};
  if (!options.profile) return result;
  const Side other = Other(options.side);
  WEFT_ASSIGN_OR_RETURN(result.model,
                        ModelOfCommunities(engine, other, result.labels[other],
                                           options.k, /*resolution=*/0));
  return result;
}

absl::StatusOr<std::vector<Clustering>> AsList(
    absl::StatusOr<Clustering> clustering) {
  std::vector<Clustering> list;
  WEFT_ASSIGN_OR_RETURN(list.emplace_back(), std::move(clustering));
  return list;
}

// Those at the start of `ks` that the method can take in one run. They must set
// the same components aside.
absl::StatusOr<std::span<const size_t>> SharingWork(
    const Store& store, const Method& method, Side side,
    std::span<const size_t> ks) {
  if (method.run_several == nullptr || ks.size() == 1) return ks.first(1);
  if (!method.sets_small_components_aside) return ks;
  WEFT_ASSIGN_OR_RETURN(const LargeComponents first,
                        FindLargeComponents(store, side, ks[0]));
  size_t count = 1;
  for (; count < ks.size() && first.count < ks[0]; ++count) {
    WEFT_ASSIGN_OR_RETURN(const LargeComponents next,
                          FindLargeComponents(store, side, ks[count]));
    if (next.count != first.count) break;
  }
  return ks.first(count);
}

// `options.k` is the last of `ks`.
absl::StatusOr<std::vector<Clustering>> RunMethod(
    Engine& engine, const Method& method, const ClusterOptions& options,
    std::span<const size_t> ks, const Previous* previous, Lineage& lineage) {
  const size_t most = MostClusters(method, options);
  Components components;
  const Labels* members = nullptr;
  const auto bounded =
      [&](absl::StatusOr<std::vector<Clustering>> found,
          const Start& start) -> absl::StatusOr<std::vector<Clustering>> {
    if (!found.ok() || method.bound_sizes == nullptr) return found;
    for (Clustering& clustering : *found)
      WEFT_RETURN_IF_ERROR(
          method.bound_sizes(engine, options, start, clustering));
    return found;
  };
  if (method.sets_small_components_aside) {
    engine.BeginPhase("components");
    WEFT_ASSIGN_OR_RETURN(components,
                          SurveyComponents(engine, options.side, most,
                                           /*k_is_given=*/options.k > 0));
    if (components.are_the_clusters) {
      lineage.why_afresh = "the clusters are made of whole components";
      return bounded(
          AsList(OfComponents(engine, options, std::move(components.labels))),
          {});
    }
    members = &components.labels[options.side];
  }
  const auto run_all = [&](const Start& start) {
    return bounded(
        method.run_several != nullptr
            ? method.run_several(engine, options, ks, components.labels, start)
            : AsList(method.run(engine, options, components.labels, start)),
        start);
  };
  if (previous == nullptr) return run_all({});
  const auto run_one = [&](const Start& start) -> absl::StatusOr<Clustering> {
    WEFT_ASSIGN_OR_RETURN(std::vector<Clustering> found, run_all(start));
    return std::move(found.front());
  };
  return AsList(RunWithPrevious(engine, method, options, *previous, members,
                                run_one, lineage));
}

// Gives cluster c, as it is numbered now, the number `numbers[c]`.
absl::Status ApplyNumbers(Engine& engine, const std::vector<int32_t>& numbers,
                          ClusterRun& run) {
  const Numbering step = {numbers};
  for (std::vector<int32_t>* known :
       {&run.numbering.numbers, &run.clustering.model.numbers}) {
    if (known->empty()) {
      *known = numbers;
    } else {
      std::ranges::transform(*known, known->begin(), std::cref(step));
    }
  }
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(
        Renumber(engine, run.clustering.labels[side], numbers));
  return absl::OkStatus();
}

absl::Status Number(Engine& engine, Side side, const Previous* previous,
                    const std::vector<uint64_t>& sizes, ClusterRun& run) {
  const Labels& labels = run.clustering.labels[side];
  const size_t k = run.clustering.k;
  WEFT_RETURN_IF_ERROR(ApplyNumbers(engine, NumbersBySize(sizes), run));
  if (previous == nullptr) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(Comparison comparison,
                        Compare(engine, *previous, labels, k));
  run.changes = std::move(comparison.changes);
  return ApplyNumbers(engine, comparison.numbers, run);
}

// Compares the run with its `trial`, which may be null, and turns its leads
// into confidence.
absl::Status ApplyTrial(Engine& engine, Side side, const Trial* trial,
                        ClusterRun& run) {
  const PerSide<Labels>& labels = run.clustering.labels;
  const bool can_tell =
      trial != nullptr && trial->held_out.verdict != Verdict::kTooSmall;
  Buffer<Counterpart> counterparts;
  if (can_tell) {
    WEFT_ASSIGN_OR_RETURN(
        counterparts,
        FindCounterparts(engine, labels[side], run.numbering.limit(),
                         trial->labels[side], trial->k));
  }
  if (trial != nullptr) {
    WEFT_ASSIGN_OR_RETURN(
        run.check,
        CheckOf(*trial, counterparts.first(std::min(counterparts.size(),
                                                    kMostDescribedClusters))));
  }
  for (const Side each : kSides) {
    TallVector<float>& leads = run.confidence[each];
    if (leads.rows() == 0) continue;
    WEFT_RETURN_IF_ERROR(
        can_tell ? ToFittedConfidence(engine, labels[each], trial->labels[each],
                                      counterparts, leads)
                 : ToUsualConfidence(engine, labels[each], leads));
  }
  return absl::OkStatus();
}

// The steps that follow the method.
absl::StatusOr<ClusterRun> Complete(Engine& engine, const Method& method,
                                    const ClusterOptions& options,
                                    const Previous* previous,
                                    const Trial* trial, Clustering clustering) {
  const size_t k = clustering.k;
  ClusterRun run = {.clustering = std::move(clustering)};
  const std::string purpose = Counted(k, "cluster");
  const uint64_t bytes =
      BookkeepingBytes(k, previous != nullptr ? previous->k : 0);
  const uint64_t summary_bytes =
      options.profile ? DescriptionBytes(method, k) : 0;
  WEFT_RETURN_IF_ERROR(MakeRoom(engine, bytes + summary_bytes));
  WEFT_ASSIGN_OR_RETURN(run.bookkeeping, Reserve(engine, bytes, purpose));

  WEFT_ASSIGN_OR_RETURN(
      const auto sizes,
      ClusterSizes(engine, run.clustering.labels[options.side], k));
  WarnIfDegenerate(engine, method, options, sizes);
  WEFT_RETURN_IF_ERROR(Number(engine, options.side, previous, sizes, run));
  if (options.profile) {
    WEFT_ASSIGN_OR_RETURN(
        run.description,
        Describe(engine, method, options.side, run.numbering, run.clustering));
  }
  for (const Side side : kSides) {
    if (!options.confidence || (side != options.side && !options.profile))
      continue;
    WEFT_ASSIGN_OR_RETURN(
        run.confidence[side],
        method.confidence->leads(engine, side, run.clustering.labels,
                                 run.numbering.limit()));
  }
  WEFT_RETURN_IF_ERROR(ApplyTrial(engine, options.side, trial, run));
  for (const Side side : kSides) {
    if (options.top == 0) break;
    WEFT_ASSIGN_OR_RETURN(
        run.top[side], FindTopShares(engine, side, run.clustering.labels,
                                     run.numbering.limit(),
                                     run.description.value().background[side],
                                     {}, options.top));
  }
  // The summary's memory covers the description's.
  if (run.description) run.description->memory = {};
  WEFT_ASSIGN_OR_RETURN(run.summary_memory,
                        Reserve(engine, summary_bytes, purpose));
  return run;
}

// How many clusters a run can end with. Some methods leave that to the graph.
Range ClusterCounts(const Store& store, const Method& method,
                    const ClusterOptions& options) {
  const size_t columns = store.vertices(store.column_side());
  if (method.use_of_k == UseOfK::kRefused) {
    const bool has_singletons = method.leaves_singletons != nullptr &&
                                method.leaves_singletons(options);
    return {store.manifest().components,
            (has_singletons ? store.vertices() : columns) + 1};
  }
  const size_t most =
      std::max(options.k, std::min(MostClusters(method, options), columns));
  if (method.use_of_k != UseOfK::kKeepsBest) return {most, most + 1};
  return {0, (options.k > 0 ? std::min(options.k, columns) : columns) + 1};
}

// The demands of a job if it finds as few clusters as it can, and as many.
struct Demands {
  Demand fewest;
  Demand most;
};

// The demand of the method and of the steps that follow it, for one k.
absl::StatusOr<Demands> DemandOfRun(const Store& store, const Method& method,
                                    const ClusterOptions& options,
                                    size_t previous_k) {
  if (const uint64_t vertices = store.vertices(options.side);
      options.k > vertices && method.use_of_k != UseOfK::kKeepsBest) {
    return UsageError("-k is %d, but the %s side has only %s", options.k,
                      SideName(options.side),
                      Counted(vertices, "vertex", "vertices"));
  }
  const size_t numbers =
      std::max({options.k, previous_k,
                std::min(MostClusters(method, options),
                         store.vertices(store.column_side()))});
  WEFT_ASSIGN_OR_RETURN(const Demand own, method.demand(store, options));
  // A warm clustering is described too, to compare it with a fresh one.
  const bool may_be_warm = previous_k > 0 && method.continuation != nullptr;
  Demand later;
  if (options.profile || may_be_warm)
    later = DescriptionDemand(store, method, numbers);
  for (const Side side : kSides) {
    if (options.confidence && (side == options.side || options.profile))
      later = Then(later, method.confidence->demand(store, side, numbers));
  }
  if (options.top > 0)
    later = Then(later, Then(TopSharesDemand(store, numbers, options.top),
                             {.passes = 1}));
  const auto finding = [&](size_t k) {
    const Demand summary = {
        .reserved_bytes =
            options.profile || may_be_warm ? DescriptionBytes(method, k) : 0,
        .possible_bytes = options.profile ? 0 : k * kMatchingBytesPerCluster};
    Demand demand =
        Then(own, Beside({.reserved_bytes = BookkeepingBytes(k, previous_k)},
                         Then(later, summary)));
    demand.tall_bytes +=
        VertexVectorBytes(store, (may_be_warm ? 2 : 1) * kVertexVectors);
    return demand;
  };
  const Range counts = ClusterCounts(store, method, options);
  return Demands{finding(counts.begin), finding(counts.end - 1)};
}

}  // namespace

absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options,
                                    std::span<const size_t> ks,
                                    size_t previous_k) {
  Demands all;
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options.WithK(k)));
    WEFT_ASSIGN_OR_RETURN(
        Demands run, DemandOfRun(store, *method, options.WithK(k), previous_k));
    // Clusterings that share work exist at the same time.
    if (method->run_several != nullptr)
      run.fewest.tall_bytes += all.fewest.tall_bytes;
    all = {Then(all.fewest, run.fewest), Then(all.most, run.most)};
  }
  // A job is refused only if it is sure not to fit, but it is advised to ask
  // for what is sure to be enough.
  WEFT_ASSIGN_OR_RETURN(const uint64_t enough, LeastBytes(store, all.most));
  workspace.ledger().MayNeed(enough + all.most.possible_bytes);
  WEFT_ASSIGN_OR_RETURN(Plan plan, MakePlan(workspace, store, all.fewest));

  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  if (method->sets_small_components_aside) {
    WEFT_ASSIGN_OR_RETURN(
        const LargeComponents large,
        FindLargeComponents(store, options.side,
                            MostClusters(*method, options.WithK(ks.back())),
                            options.k > 0));
    plan.regime = large.RegimeIn(store);
  }
  return plan;
}

absl::Status Cluster(Engine& engine, const ClusterOptions& options,
                     std::span<const size_t> ks, const Previous* previous,
                     absl::FunctionRef<absl::Status(ClusterRun&)> deliver,
                     std::span<const Trial> trials) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  const bool is_nested = options[kNested];
  Clustering coarser;
  while (!ks.empty()) {
    WEFT_ASSIGN_OR_RETURN(const std::span<const size_t> together,
                          SharingWork(engine.store(), *method, options.side,
                                      is_nested ? ks.first(1) : ks));
    const ClusterOptions own = options.WithK(together.back());
    Lineage lineage;
    WEFT_ASSIGN_OR_RETURN(
        std::vector<Clustering> found,
        coarser.k > 0
            ? AsList(method->split(engine, own, coarser.labels, coarser.k))
            : RunMethod(engine, *method, own, together, previous, lineage));
    WarnIfUnconverged(engine);
    for (Clustering& clustering : found) {
      WEFT_ASSIGN_OR_RETURN(ClusterRun run,
                            Complete(engine, *method, options, previous,
                                     trials.empty() ? nullptr : &trials.front(),
                                     std::move(clustering)));
      trials = trials.subspan(trials.empty() ? 0 : 1);
      run.lineage = lineage;
      if (is_nested) {
        coarser.k = own.k;
        for (const Side side : kSides) {
          WEFT_ASSIGN_OR_RETURN(
              coarser.labels[side],
              CopyLabels(engine, run.clustering.labels[side]));
        }
      }
      WEFT_RETURN_IF_ERROR(deliver(run));
    }
    ks = ks.subspan(together.size());
  }
  return absl::OkStatus();
}

}  // namespace weft
