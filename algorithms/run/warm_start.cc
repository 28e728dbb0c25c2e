#include "algorithms/run/warm_start.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "algorithms/labels/labels.h"
#include "engine/tall/rows.h"
#include "io/process/machine.h"

namespace weft {
namespace {

// The values at which ChangeTotals::drift and ChangeTotals::turnover count as
// large.
constexpr double kLargeDrift = 0.04;
constexpr double kLargeTurnover = 1.0 / 3;
// Edges can be replaced with little change to any count, so each changed graph
// adds at least so much.
constexpr double kLeastChange = kLargeDrift / 10;

// Earlier labels, with kNoCluster for new vertices and for those that are not
// `members`.
absl::StatusOr<Labels> OfMembers(Engine& engine, const Labels& earlier,
                                 const Labels* members) {
  return MapToVector(
      engine,
      [&](int32_t label, int32_t member) {
        return members != nullptr && member == kNoCluster
                   ? kNoCluster
                   : std::max(label, kNoCluster);
      },
      earlier, members != nullptr ? *members : earlier);
}

// The earlier labels, numbered from 0 without gaps. It sets `why_not` instead
// if they make no sound start.
absl::StatusOr<Start> StartFrom(Engine& engine, const Method& method,
                                const ClusterOptions& options,
                                const Previous& previous, const Labels* members,
                                std::string& why_not) {
  why_not = method.continuation == nullptr
                ? options.method + " cannot go on from earlier labels"
                : previous.why_unlike;
  if (!why_not.empty()) return Start();
  Start start;
  WEFT_ASSIGN_OR_RETURN(start.labels,
                        OfMembers(engine, previous.labels, members));
  WEFT_ASSIGN_OR_RETURN(start.opposite,
                        OfMembers(engine, previous.opposite, nullptr));
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, start.labels, previous.k));
  if (previous.is_current) {
    // Even a cluster that lies wholly on the other side stays.
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t label) {
          if (label != kNoCluster && sizes[label] == 0) sizes[label] = 1;
        },
        std::as_const(start.opposite)));
  }
  uint64_t known = 0;
  for (const uint64_t size : sizes) {
    known += size;
    start.k += size > 0 ? 1 : 0;
  }
  if (!previous.is_current) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> all,
                          members != nullptr
                              ? ClusterSizes(engine, *members, 1)
                              : std::vector<uint64_t>{start.labels.rows()});
    if (4 * known < 3 * all[0]) {
      why_not = absl::StrFormat(
          "only %d of the %d vertices have an earlier label", known, all[0]);
    } else if (method.use_of_k == UseOfK::kRequired && start.k != options.k) {
      why_not = absl::StrFormat("only %d of the %d earlier clusters are left",
                                start.k, options.k);
    }
  } else if (start.k == 0) {
    why_not = "the earlier result has no cluster";
  }
  if (!why_not.empty()) return Start();
  std::vector<int32_t> numbers = NumbersBySize(sizes);
  std::ranges::replace_if(
      numbers, [&](size_t number) { return number >= start.k; }, kNoCluster);
  for (Labels* labels : {&start.labels, &start.opposite})
    WEFT_RETURN_IF_ERROR(Renumber(engine, *labels, numbers));
  return start;
}

// `warm`, or a fresh clustering if that is clearly better.
absl::StatusOr<Clustering> TryAfresh(Engine& engine,
                                     const Continuation& continuation,
                                     const ClusterOptions& options,
                                     Clustering warm, RunFrom run,
                                     Lineage& lineage) {
  const auto fit = [&](const Clustering& clustering) {
    engine.BeginPhase("compare", 1);
    return continuation.fit(engine, options, clustering);
  };
  WEFT_ASSIGN_OR_RETURN(const double warm_fit, fit(warm));
  ReturnFreedMemory();
  WEFT_ASSIGN_OR_RETURN(Clustering fresh, run({}));
  WEFT_ASSIGN_OR_RETURN(const double fresh_fit, fit(fresh));
  lineage.trial = {warm_fit, fresh_fit};
  const bool is_large = lineage.totals.drift >= kLargeDrift;
  const double lead = !is_large ? continuation.lead_after_small_drift
                      : lineage.totals.turnover < kLargeTurnover
                          ? continuation.lead_after_large_drift
                          : continuation.lead_after_turnover;
  if (fresh_fit <= warm_fit + lead * std::abs(warm_fit)) {
    if (is_large) lineage.totals.drift = 0;
    return warm;
  }
  lineage.why_afresh = absl::StrFormat(
      "%s (%.4f against %.4f)",
      lead > 0 ? "a fresh clustering fits the graph clearly better"
               : "a third of the graph has changed since the last fresh start, "
                 "and a fresh clustering fits it about as well",
      fresh_fit, warm_fit);
  return fresh;
}

absl::StatusOr<Clustering> WarmOrFresh(Engine& engine, const Method& method,
                                       const ClusterOptions& options,
                                       const Previous& previous,
                                       const Labels* members, RunFrom run,
                                       Lineage& lineage) {
  const double change =
      previous.is_current ? 0 : std::max(previous.change, kLeastChange);
  lineage.totals = {previous.totals.drift + change,
                    previous.totals.turnover + previous.change};
  WEFT_ASSIGN_OR_RETURN(Start start,
                        StartFrom(engine, method, options, previous, members,
                                  lineage.why_afresh));
  if (!lineage.is_warm()) return run({});
  start.drift = previous.is_current                  ? Drift::kNone
                : lineage.totals.drift < kLargeDrift ? Drift::kSmall
                                                     : Drift::kLarge;
  WEFT_ASSIGN_OR_RETURN(Clustering warm, run(start));
  start = {};
  if (previous.is_current) return warm;

  // Vertices that want to move show a change that the counts may hide.
  WEFT_ASSIGN_OR_RETURN(
      const Comparison comparison,
      Compare(engine, previous, warm.labels[options.side], warm.k));
  lineage.totals.drift = previous.totals.drift +
                         std::max(change, comparison.changes.moved_share());
  if (lineage.totals.drift < kLargeDrift && !engine.regime().is_small)
    return warm;
  return TryAfresh(engine, *method.continuation, options, std::move(warm), run,
                   lineage);
}

}  // namespace

absl::StatusOr<Clustering> RunWithPrevious(Engine& engine, const Method& method,
                                           const ClusterOptions& options,
                                           const Previous& previous,
                                           const Labels* members, RunFrom run,
                                           Lineage& lineage) {
  WEFT_ASSIGN_OR_RETURN(
      Clustering result,
      WarmOrFresh(engine, method, options, previous, members, run, lineage));
  if (lineage.is_warm()) return result;
  lineage.totals = {};
  engine.Notice("started afresh, because " + lineage.why_afresh +
                "; the cluster numbers carry over");
  return result;
}

}  // namespace weft
