#include "algorithms/check/choose_k.h"

#include <algorithm>
#include <cmath>

#include "algorithms/check/held_out.h"
#include "algorithms/check/verdict.h"
#include "algorithms/run/cluster.h"
#include "algorithms/sample/sampling.h"
#include "engine/pass/edges.h"
#include "engine/pass/view.h"
#include "engine/tall/small_matrix.h"

namespace weft {
namespace {

// The fine clusters of the first trial, and of a second if the gain still rises
// there.
constexpr size_t kFineClusters = 32;
constexpr size_t kManyFineClusters = 384;
// By Curve::Merit(), another k must lead an earlier one by so much.
constexpr double kClearLead = 0.05;

size_t FineCount(const Store& store, Side side, size_t most) {
  // Each pair of fine clusters should have some edges.
  const auto affordable =
      static_cast<size_t>(std::sqrt(store.manifest().edges) / 3);
  return std::min({most, affordable, store.vertices(side)});
}

// The edges from each cluster of the clustered side (a row) to each fine
// cluster of the other.
absl::StatusOr<Matrix> CountFlows(Workspace& workspace, const Store& view,
                                  Side side, const Trial& trial) {
  Matrix flows = Matrix::Zero(Eigen::Index(trial.k), Eigen::Index(trial.k));
  WEFT_ASSIGN_OR_RETURN(Engine engine,
                        Engine::Create(workspace, view, Demand{.passes = 1}));
  WEFT_RETURN_IF_ERROR(
      ScanEdges(engine, trial.labels, [&](int32_t left, int32_t right, float) {
        if (left != kNoCluster && right != kNoCluster)
          ++(side == Side::kLeft ? flows(left, right) : flows(right, left));
      }));
  return flows;
}

double LogLikelihood(const Eigen::ArrayXd& counts) {
  return (counts * (counts / std::max(counts.sum(), 1.0)).max(1e-300).log())
      .sum();
}

struct Curve {
  // From 0 to 1. Unlike the gain, it is linear in the number of separate
  // blocks.
  double Height(size_t k) const {
    return std::expm1(gains[std::min(k, gains.size()) - 1]) /
           std::expm1(std::ranges::max(gains));
  }
  // How far the curve lies above its chord (Satopää et al. 2011), over the root
  // of k. Over log k, real graphs' curves are nearly straight.
  double Merit(size_t k) const {
    return Height(k) - (std::sqrt(k) - 1) / (std::sqrt(gains.size()) - 1);
  }
  size_t Knee() const {
    if (!is_telling) return 0;
    size_t best = 2;
    for (size_t k = 3; k <= gains.size(); ++k)
      best = Merit(k) > Merit(best) ? k : best;
    // If the curve climbs steadily from there to its top, those last steps are
    // the smallest classes. Real graphs' curves flatten out long before.
    constexpr double kSmallStep = 0.01;
    size_t top = best;
    while (Height(top + 1) - Height(top) > kSmallStep) ++top;
    return Height(top) > 1 - kSmallStep ? top : best;
  }
  bool still_rises() const { return 8 * Knee() > 7 * gains.size(); }

  std::vector<double> gains;
  bool is_telling = false;  // Whether the trial found structure.
};

// The mean over the held-out edges of log(0.7 lift + 0.3).
double GainOf(const Matrix& training, const Matrix& held_out) {
  const Eigen::ArrayXXd expected =
      training.rowwise().sum() * training.colwise().sum() / training.sum();
  const Eigen::ArrayXXd terms =
      (expected > 0).select((0.7 * training.array() / expected + 0.3).log(), 0);
  return (held_out.array() * terms).sum() / held_out.sum();
}

// Each step merges the two rows that lose the training edges the least
// likelihood. The last row then takes the place that is free.
std::vector<double> GainsOfMerges(Matrix training, Matrix held_out) {
  Eigen::Index k = training.rows();
  Matrix losses = Matrix::Constant(k, k, INFINITY);
  const auto update_losses = [&](Eigen::Index a, Eigen::Index others) {
    const double own = LogLikelihood(training.row(a));
    for (Eigen::Index b = 0; b < others; ++b) {
      if (a != b)
        losses(a, b) = losses(b, a) =
            own + LogLikelihood(training.row(b)) -
            LogLikelihood(training.row(a) + training.row(b));
    }
  };
  for (Eigen::Index a = 0; a < k; ++a) update_losses(a, a);
  std::vector<double> gains(k);
  while (k > 1) {
    gains[k - 1] = GainOf(training.topRows(k), held_out.topRows(k));
    Eigen::Index kept = 0;
    Eigen::Index freed = 0;
    losses.topLeftCorner(k, k).minCoeff(&kept, &freed);
    if (kept > freed) std::swap(kept, freed);
    --k;
    for (Matrix* flows : {&training, &held_out}) {
      flows->row(kept) += flows->row(freed);
      flows->row(freed) = flows->row(k);
    }
    losses.row(freed).swap(losses.row(k));
    losses.col(freed).swap(losses.col(k));
    update_losses(kept, k);
  }
  return gains;
}

// The store itself, unless it is large and dense.
absl::StatusOr<Store> SampleFor(Workspace& workspace, const Store& store,
                                const ClusterOptions& fine) {
  WEFT_ASSIGN_OR_RETURN(const LargeComponents graph,
                        FindLargeComponents(store, fine.side, fine.k));
  if (!graph.RegimeIn(store).is_dense) return store;
  WEFT_ASSIGN_OR_RETURN(const Sampling sampling,
                        SizeSample(store, graph, fine.side, {fine.k}));
  if (sampling.is_whole()) return store;
  WEFT_ASSIGN_OR_RETURN(
      Engine engine,
      Engine::Create(workspace, store, SampleDemand(sampling, {})));
  WEFT_ASSIGN_OR_RETURN(
      const Components members,
      FindComponents(engine, fine.side, fine.k, /*k_is_given=*/false));
  return DrawSample(engine, fine.side, members.labels[fine.side],
                    sampling.share, fine.seed);
}

// Empty if too few edges are held out.
absl::StatusOr<Curve> MeasureCurve(Workspace& workspace, const Store& store,
                                   const ClusterOptions& fine) {
  if (fine.k < 2) return Curve();
  WEFT_ASSIGN_OR_RETURN(const Store sample, SampleFor(workspace, store, fine));
  WEFT_ASSIGN_OR_RETURN(const Split split,
                        Split::Of(workspace, sample, fine.seed));

  WEFT_ASSIGN_OR_RETURN(
      const std::vector<Trial> trials,
      RunTrials(workspace, split, fine, {&fine.k, 1}, /*checkpoints=*/nullptr));
  const Verdict verdict = trials[0].held_out.verdict;
  if (verdict == Verdict::kTooSmall) return Curve();
  WEFT_ASSIGN_OR_RETURN(const Reservation tables,
                        workspace.ledger().Reserve(
                            SmallMatrixBytes({.order = fine.k}), "choosing k"));
  WEFT_ASSIGN_OR_RETURN(Matrix training, CountFlows(workspace, split.training,
                                                    fine.side, trials[0]));
  WEFT_ASSIGN_OR_RETURN(Matrix held_out, CountFlows(workspace, split.held_out,
                                                    fine.side, trials[0]));
  std::vector<double> gains =
      GainsOfMerges(std::move(training), std::move(held_out));
  const bool is_telling =
      verdict == Verdict::kStructure && std::ranges::max(gains) > 0;
  return Curve{std::move(gains), is_telling};
}

absl::StatusOr<Curve> FindCurve(Workspace& workspace, const Store& store,
                                const ClusterOptions& options) {
  const ClusterOptions fine = FineClustering(store, options);
  WEFT_ASSIGN_OR_RETURN(Curve curve, MeasureCurve(workspace, store, fine));
  // So many clusters can drown a weak structure, or be too few for a rich one.
  const size_t other = curve.still_rises()
                           ? FineCount(store, options.side, kManyFineClusters)
                       : !curve.is_telling ? fine.k / 4
                                           : fine.k;
  if (other == fine.k) return curve;
  WEFT_ASSIGN_OR_RETURN(Curve second,
                        MeasureCurve(workspace, store, fine.WithK(other)));
  return second.is_telling && !(curve.is_telling && second.still_rises())
             ? second
             : curve;
}

absl::StatusOr<size_t> CountCommunities(Workspace& workspace,
                                        const Store& whole,
                                        const ClusterOptions& given) {
  WEFT_ASSIGN_OR_RETURN(const DampedStore damped, DampedView(workspace, whole));
  const Store& store = damped.store;
  const ClusterOptions options = {.method = "leiden",
                                  .side = given.side,
                                  .seed = given.seed,
                                  .profile = false};
  WEFT_ASSIGN_OR_RETURN(
      const Plan plan,
      PlanClustering(workspace, store, options, {&options.k, 1}));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  engine.set_silent(true);
  size_t count = 0;
  WEFT_RETURN_IF_ERROR(Cluster(engine, options, {&options.k, 1},
                               /*previous=*/nullptr, [&](ClusterRun& run) {
                                 count = std::min(run.clustering.k,
                                                  store.vertices(options.side));
                                 return absl::OkStatus();
                               }));
  return count;
}

}  // namespace

ClusterOptions FineClustering(const Store& store,
                              const ClusterOptions& options) {
  return {
      .k = std::max<size_t>(1, FineCount(store, options.side, kFineClusters)),
      .side = options.side,
      .seed = options.seed,
      .profile = false};
}

absl::StatusOr<KChoice> ChooseK(Workspace& workspace, const Store& store,
                                const ClusterOptions& options, size_t earlier) {
  Progress& progress = workspace.progress();
  progress.Begin("choose k");
  const Progress::Pause pause(progress);
  WEFT_ASSIGN_OR_RETURN(const Curve curve,
                        FindCurve(workspace, store, options));
  KChoice choice = {curve.Knee(), curve.Knee(), curve.gains};
  if (earlier > store.vertices(options.side)) earlier = 0;
  if (curve.gains.empty()) {
    choice.k = earlier;
    if (earlier == 0) {
      WEFT_ASSIGN_OR_RETURN(choice.k,
                            CountCommunities(workspace, store, options));
    }
    progress.Warn(absl::StrFormat(
        "too few edges can be held out to choose k, so it %s %d%s",
        earlier > 0 ? "stays" : "is", choice.k,
        earlier > 0 ? "" : ", as many as leiden finds"));
  } else if (choice.knee == 0) {
    choice.k = std::max<size_t>(earlier, 1);
    progress.Warn(absl::StrFormat(
        "no k predicts held-out edges better than chance, so there is no best "
        "one, and k %s %d; any clusters may be noise%s",
        earlier > 0 ? "stays" : "is", choice.k,
        OrInTheWeights(store.manifest().is_weighted())));
  } else if (earlier > 1 && earlier != choice.knee &&
             curve.Merit(choice.knee) < curve.Merit(earlier) + kClearLead) {
    choice.k = earlier;
    progress.Notice(absl::StrFormat(
        "k stays %d, because the knee at %d is not clearly better", earlier,
        choice.knee));
  } else {
    progress.Notice(absl::StrFormat(
        "chose k = %d, %s", choice.k,
        curve.still_rises()
            ? "but the held-out gain has no knee: it keeps rising with k"
            : "at the knee of the held-out gain"));
  }
  return choice;
}

}  // namespace weft
