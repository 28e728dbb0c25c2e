// What a method declares about itself.

#ifndef WEFT_ALGORITHMS_RUN_METHOD_H_
#define WEFT_ALGORITHMS_RUN_METHOD_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/describe/confidence.h"
#include "algorithms/run/cluster_options.h"
#include "algorithms/run/clustering.h"

namespace weft {

// How far the graph has changed. See algorithms/run/warm_start.h.
enum class Drift : uint8_t {
  kNone,   // The method must return the earlier labels.
  kSmall,  // It should move a vertex only for a real gain.
  kLarge,
};

// Labels for a method to go on from, if `k` is not 0. A member that is
// kNoCluster here is new.
struct Start {
  const Labels* labels_or_null() const { return k > 0 ? &labels : nullptr; }
  bool is_unchanged() const { return k > 0 && drift == Drift::kNone; }
  bool has_little_drift() const { return k > 0 && drift != Drift::kLarge; }
  // Both sides' labels, when `side` is the clustered one.
  PerSide<const Labels*> Sides(Side side) const {
    return side == Side::kLeft ? PerSide<const Labels*>{&labels, &opposite}
                               : PerSide<const Labels*>{&opposite, &labels};
  }

  Labels labels;    // Of the clustered side.
  Labels opposite;  // Of the other, for Continuation::both_sides.
  size_t k = 0;
  Drift drift = Drift::kLarge;
};

// How a method goes on from an earlier result.
struct Continuation {
  bool both_sides = false;
  // Scores a clustering, to compare a warm one with a fresh one. Higher is
  // better.
  absl::StatusOr<double> (*fit)(Engine& engine, const ClusterOptions& options,
                                const Clustering& clustering);
  // The share by which a fresh one must score higher to be taken: after a small
  // drift, after a large one, and once much of the graph is newer than the last
  // fresh start.
  double lead_after_small_drift;
  double lead_after_large_drift;
  double lead_after_turnover;
};

// What -k means to a method.
enum class UseOfK : uint8_t {
  kRequired,   // It makes that many clusters.
  kLimit,      // It makes up to that many. Without -k it chooses.
  kKeepsBest,  // The graph decides how many there are, and -k keeps the best.
  kRefused,    // The graph alone decides.
};

enum class UseOfWeights : uint8_t { kAsGiven, kDamped, kIgnored };

struct Method {
  const char* name;
  // Its own options, declared beside it. Null if it has none.
  OptionList (*options)() = nullptr;
  // Fails if options that are each in range make no sense together. May be
  // null.
  absl::Status (*check)(const ClusterOptions& options) = nullptr;
  absl::StatusOr<Demand> (*demand)(const Store& store,
                                   const ClusterOptions& options);
  // Labels `options.side` at least. Vertices that are kNoCluster in `members`
  // stay so. `start` is empty unless the method has a `continuation`.
  absl::StatusOr<Clustering> (*run)(Engine& engine,
                                    const ClusterOptions& options,
                                    const PerSide<Labels>& members,
                                    const Start& start) = nullptr;
  // In place of `run`, for a method that can share work between several k. It
  // returns a clustering for each of `ks`, which rise to `options.k`. There is
  // a `start` only with one k.
  absl::StatusOr<std::vector<Clustering>> (*run_several)(
      Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
      const PerSide<Labels>& members, const Start& start) = nullptr;

  // If set, it follows every run, and brings the sizes within SizeBounds.
  absl::Status (*bound_sizes)(Engine& engine, const ClusterOptions& options,
                              const Start& start,
                              Clustering& clustering) = nullptr;
  // For --nested: splits the `count` clusters of an earlier run into
  // `options.k`.
  absl::StatusOr<Clustering> (*split)(Engine& engine,
                                      const ClusterOptions& options,
                                      const PerSide<Labels>& parents,
                                      size_t count) = nullptr;

  UseOfWeights use_of_weights = UseOfWeights::kAsGiven;
  UseOfK use_of_k = UseOfK::kRequired;
  // For UseOfK::kLimit: the most clusters that it tries without -k.
  size_t (*most_without_k)(const ClusterOptions& options) = nullptr;
  // For UseOfK::kRefused: whether a cluster may have a vertex of only one side.
  bool (*leaves_singletons)(const ClusterOptions& options) = nullptr;
  // If false, the method clusters small components like any others, and
  // `members` is empty.
  bool sets_small_components_aside = true;
  // If so, it labels both sides, and no later step is as wide as their number.
  bool finds_many_clusters = false;
  bool reports_ebmd = false;  // Only if it finds many.
  // Null unless its clusters are a partition, which --confidence and --check
  // need.
  const ConfidenceMeasure* confidence = &kLikelihoodConfidence;
  // Null if it always starts afresh.
  const Continuation* continuation = nullptr;
  // If set, Findings::table is written to left-TABLE.tsv and right-TABLE.tsv.
  const char* table = nullptr;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_METHOD_H_
