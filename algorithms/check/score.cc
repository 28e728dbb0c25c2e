#include "algorithms/check/score.h"

#include <algorithm>
#include <cmath>

#include "engine/pass/edges.h"
#include "engine/tall/rows.h"
#include "engine/tall/small_matrix.h"

namespace weft {
namespace {

// A score must be so many standard errors above 0, and too large to come from
// the rounding of degrees into bands.
constexpr double kLeastErrors = 3;
constexpr double kLeastScore = 0.01;

constexpr int kBandsPerDoubling = 6;
constexpr int kBands = 32 * kBandsPerDoubling;
// Chance puts so little into any later cluster that its bands do not matter.
constexpr int32_t kBandedClusters = 128;
constexpr uint64_t kTableBytes = 2 * kMiB;

struct End {
  int32_t cluster;
  int32_t band;  // Of its number of edges.
};

struct Bands {
  Vector vertices = Vector::Zero(kBands);
  Vector edges = Vector::Zero(kBands);
};

absl::StatusOr<TallVector<End>> EndsOf(Engine& engine, Side side,
                                       const Labels& labels, Bands& bands) {
  WEFT_ASSIGN_OR_RETURN(auto ends,
                        TallVector<End>::Create(engine, labels.rows()));
  WEFT_RETURN_IF_ERROR(ScanVertices(
      engine, side,
      [&](size_t, const VertexRecord& vertex, End& end, int32_t label) {
        end = {label, static_cast<int32_t>(
                          kBandsPerDoubling *
                          std::log2(std::max(vertex.neighbours, 1U)))};
        bands.vertices[end.band] += vertex.neighbours > 0 ? 1 : 0;
        bands.edges[end.band] += vertex.neighbours;
      },
      ends, labels));
  return ends;
}

// No two vertices have two edges, so in a shuffled graph hubs neighbour more
// rare vertices than the product of their degrees predicts, and clusters can
// score by that alone. The chance of an edge is x y / (1 + x y), where x and y
// give each vertex its degree (Saracco et al. 2015). This returns that chance
// over the product of the degrees, for each left and right band.
Matrix Affinities(const PerSide<Bands>& bands) {
  constexpr int kRounds = 100;
  PerSide<Vector> degrees;
  for (const Side side : kSides)
    degrees[side] =
        bands[side].edges.cwiseQuotient(bands[side].vertices.cwiseMax(1));
  PerSide<Vector> fitness = degrees;
  for (const Side side : kSides)
    fitness[side] /= std::sqrt(bands[side].edges.sum());
  for (int round = 0; round < kRounds; ++round) {
    for (const Side side : kSides) {
      const auto others = fitness[Other(side)].array();
      for (int band = 0; band < kBands; ++band) {
        double& own = fitness[side][band];
        if (own > 0)
          own = degrees[side][band] / (bands[Other(side)].vertices.array() *
                                       others / (1 + own * others))
                                          .sum();
      }
    }
  }
  const Eigen::ArrayXXd odds = fitness.left * fitness.right.transpose();
  return odds / (1 + odds) /
         (degrees.left * degrees.right.transpose()).array().max(1);
}

struct ClusterEdges {
  PerSide<double> ends;
  double inside;
};

void Judge(double inside, double by_chance, HeldOutScore& result) {
  result.score = inside - by_chance;
  result.error = std::sqrt(
      std::max({inside * (1 - inside), by_chance * (1 - by_chance), 0.0}) /
      static_cast<double>(result.edges));
  if (result.edges >= kFewestHeldOutEdges)
    result.verdict =
        result.score > std::max(kLeastScore, kLeastErrors * result.error)
            ? Verdict::kStructure
            : Verdict::kNone;
}

}  // namespace

absl::Status ScoreTrial(Workspace& workspace, const Store& held_out,
                        Trial& trial) {
  WEFT_ASSIGN_OR_RETURN(
      const auto clusters,
      Buffer<ClusterEdges>::Allocate(workspace.ledger(), trial.k, "the check"));
  WEFT_ASSIGN_OR_RETURN(const Reservation tables,
                        workspace.ledger().Reserve(kTableBytes, "the check"));
  WEFT_ASSIGN_OR_RETURN(
      Engine engine,
      Engine::Create(
          workspace, held_out,
          Demand{.tall_bytes = VertexVectorBytes(held_out, 2), .passes = 1}));
  PerSide<Bands> bands;
  PerSide<TallVector<End>> ends;
  // The held-out ends in each band, by cluster. The later clusters share one.
  PerSide<Matrix> counts;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        ends[side], EndsOf(engine, side, trial.labels[side], bands[side]));
    counts[side] = Matrix::Zero(kBands, kBandedClusters + 1);
  }
  WEFT_RETURN_IF_ERROR(ScanEdges(engine, ends, [&](End left, End right, float) {
    if (left.cluster == kNoCluster || right.cluster == kNoCluster) return;
    ++trial.held_out.edges;
    clusters[left.cluster].inside += left.cluster == right.cluster ? 1 : 0;
    for (const auto& [side, end] :
         {std::pair(Side::kLeft, left), {Side::kRight, right}}) {
      ++clusters[end.cluster].ends[side];
      ++counts[side](end.band, std::min(end.cluster, kBandedClusters));
    }
  }));
  if (trial.held_out.edges == 0) return absl::OkStatus();

  const auto edges = static_cast<double>(trial.held_out.edges);
  const Matrix pull = Affinities(bands) * counts.right;
  const double all_pairs =
      counts.left.rowwise().sum().dot(pull.rowwise().sum());
  double inside = 0;
  double by_chance = 0;
  TallWriter<float> lifts(trial.lifts);
  for (int32_t c = 0; c < std::ssize(clusters); ++c) {
    const double expected =
        c < kBandedClusters
            ? edges * counts.left.col(c).dot(pull.col(c)) / all_pairs
            : clusters[c].ends.left * clusters[c].ends.right / edges;
    inside += clusters[c].inside / edges;
    by_chance += expected / edges;
    lifts.Append(
        expected > 0 ? static_cast<float>(clusters[c].inside / expected) : NAN);
  }
  Judge(inside, by_chance, trial.held_out);
  return lifts.Finish();
}

}  // namespace weft
