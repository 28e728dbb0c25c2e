#include "algorithms/auto/balance.h"

#include <algorithm>
#include <numeric>

#include "algorithms/auto/other_side.h"
#include "algorithms/auto/scores.h"
#include "algorithms/labels/labels.h"
#include "algorithms/run/size_bounds.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kFreshRounds = 16;
constexpr size_t kWarmRounds = 2;
constexpr float kWarmInertia = 0.1F;

// Moves vertices only so that fewer are over or under the bounds.
class Balancer {
 public:
  Balancer(SizeBounds bounds, std::vector<uint64_t> sizes)
      : bounds_(bounds), sizes_(std::move(sizes)) {}

  bool is_done() const {
    return std::ranges::all_of(
        sizes_, [&](uint64_t size) { return bounds_.Admits(size); });
  }

  bool TryMove(int32_t& label, int32_t to) {
    const bool relieves =
        sizes_[label] > bounds_.most && sizes_[to] < bounds_.most;
    const bool fills =
        sizes_[to] < bounds_.least && sizes_[label] > bounds_.least;
    if (!relieves && !fills) return false;
    if (--sizes_[label] < bounds_.most) roomy_ = std::min(roomy_, label);
    ++sizes_[label = to];
    return true;
  }

  // To any cluster that is short, or else to any that has room.
  void TryAny(int32_t& label) {
    while (short_ < std::ssize(sizes_) && sizes_[short_] >= bounds_.least)
      ++short_;
    while (roomy_ + 1 < std::ssize(sizes_) && sizes_[roomy_] >= bounds_.most)
      ++roomy_;
    if (short_ == std::ssize(sizes_) || !TryMove(label, short_))
      TryMove(label, roomy_);
  }

 private:
  SizeBounds bounds_;
  std::vector<uint64_t> sizes_;
  int32_t short_ = 0;
  int32_t roomy_ = 0;
};

// Each vertex takes its best cluster, and then those that lose the smallest
// share of their score give way.
absl::Status Reassign(Engine& engine, size_t k, SizeBounds bounds,
                      TallVector<Shortlist>& lists, Labels& labels) {
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, Shortlist& list, int32_t& label) {
        Arc& best = list.others.front();
        if (label == kNoCluster || best.weight <= list.own) return;
        std::swap(best.head, label);
        std::swap(best.weight, list.own);
        std::ranges::stable_sort(list.others, std::greater<>(), &Arc::weight);
      },
      lists, labels));
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  Balancer balancer(bounds, std::move(sizes));
  for (float loss = 1.0F / 1024; loss <= 1 && !balancer.is_done();
       loss *= 1.41F) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, const Shortlist& list, int32_t& label) {
          for (const auto [cluster, score] : list.others) {
            if (label == kNoCluster || score <= (1 - loss) * list.own ||
                balancer.TryMove(label, cluster))
              return;
          }
        },
        std::as_const(lists), labels));
  }
  while (!balancer.is_done()) {
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t& label) {
          if (label != kNoCluster) balancer.TryAny(label);
        },
        labels));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status Balance(Engine& engine, const ClusterOptions& options,
                     const Start& start, Clustering& clustering) {
  SizeBounds bounds = SizeBounds::Of(options);
  if (!bounds.is_set()) return absl::OkStatus();
  const size_t k = clustering.k;
  Labels& labels = clustering.labels[options.side];
  WEFT_ASSIGN_OR_RETURN(const auto sizes, ClusterSizes(engine, labels, k));
  // A trial may have lost too many vertices to meet them.
  const uint64_t all = std::reduce(sizes.begin(), sizes.end());
  bounds = {std::clamp<uint64_t>(bounds.least, 1, all / k),
            std::max(bounds.most, CeilDiv(all, k))};
  if (Balancer(bounds, sizes).is_done()) return absl::OkStatus();

  const size_t rounds = start.k > 0 ? kWarmRounds : kFreshRounds;
  engine.BeginPhase("balance", 2 * rounds + 1);
  clustering.model = {};
  WEFT_ASSIGN_OR_RETURN(const auto scorer,
                        ClusterScorer::Create(engine, options.side, k));
  WEFT_RETURN_IF_ERROR(Resumable(
      engine,
      [&](size_t round) -> absl::StatusOr<bool> {
        WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms, scorer.Fit(labels));
        WEFT_ASSIGN_OR_RETURN(
            auto lists, TallVector<Shortlist>::Create(engine, labels.rows()));
        WEFT_RETURN_IF_ERROR(scorer.OfferScores(
            terms, labels, start.k > 0 ? kWarmInertia : 0, lists));
        WEFT_RETURN_IF_ERROR(Reassign(engine, k, bounds, lists, labels));
        return round + 1 < rounds;
      },
      labels));
  WEFT_ASSIGN_OR_RETURN(EdgeTerms terms, scorer.Fit(labels));
  WEFT_ASSIGN_OR_RETURN(clustering.model, scorer.ModelOf(std::move(terms)));
  if (Labels& other = clustering.labels[Other(options.side)];
      other.rows() > 0) {
    WEFT_ASSIGN_OR_RETURN(
        other, LabelOtherSide(engine, options.WithK(k), labels, start));
  }
  return absl::OkStatus();
}

}  // namespace weft
