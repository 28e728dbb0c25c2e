#include "algorithms/auto/points_to_labels.h"

#include "algorithms/auto/agree.h"
#include "algorithms/labels/labels.h"
#include "algorithms/points/sample.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Gives each vertex the row of its community, or zeros if it has none.
absl::StatusOr<TallMatrix> RowsOfCommunities(Engine& engine,
                                             const TallMatrix& x,
                                             const Labels& communities) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix points,
      TallMatrix::Create(engine, communities.rows(), x.columns()));
  absl::Status status;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<float> point, size_t community) {
        if (community >= x.rows()) return;
        status.Update(x.Read({community, community + 1}, {0, x.row_bytes()},
                             point.data(), x.row_bytes()));
      },
      points, communities));
  WEFT_RETURN_IF_ERROR(status);
  return points;
}

// Turns each point halfway to the mean of its community, which is less noisy.
absl::Status PullTowardsCommunities(Engine& engine, const Labels& communities,
                                    size_t count, TallMatrix& points) {
  WEFT_ASSIGN_OR_RETURN(TallMatrix sums,
                        TallMatrix::Create(engine, count, points.columns()));
  Eigen::VectorXf sum(points.columns());
  const size_t bytes = sums.row_bytes();
  absl::Status status;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> point, size_t community) {
        if (community >= count) return;
        const Range row = {community, community + 1};
        status.Update(sums.Read(row, {0, bytes}, sum.data(), bytes));
        sum += AsVector(point);
        status.Update(sums.Write(row, {0, bytes}, sum.data(), bytes));
      },
      std::as_const(points), communities));
  WEFT_RETURN_IF_ERROR(status);
  WEFT_RETURN_IF_ERROR(NormaliseRows(engine, sums));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix means,
                        RowsOfCommunities(engine, sums, communities));
  WEFT_RETURN_IF_ERROR(AddMultiple(engine, points, 1, means));
  return NormaliseRows(engine, points);
}

}  // namespace

absl::Status PointsToLabels(Engine& engine, const ClusterOptions& options,
                            const Labels& members, bool is_sample,
                            std::vector<Draft>& drafts) {
  if (drafts.back().points.rows() == 0) return absl::OkStatus();
  engine.BeginPhase("consensus");
  std::vector<TallMatrix> embeddings;
  embeddings.push_back(std::exchange(drafts.back().points, {}));
  if (Draft& coarse = drafts.front(); coarse.points.rows() > 0) {
    // A sample hides which vertices share rare neighbours, and so its points
    // are noisier.
    if (is_sample)
      WEFT_RETURN_IF_ERROR(PullTowardsCommunities(engine, coarse.community_of,
                                                  coarse.points.rows(),
                                                  embeddings.front()));
    WEFT_ASSIGN_OR_RETURN(
        embeddings.emplace_back(),
        RowsOfCommunities(engine, coarse.points, coarse.community_of));
    drafts.back().community_of = std::move(coarse.community_of);
    drafts.back().communities = coarse.communities;
    drafts.back().resolution = coarse.resolution;
    drafts.erase(drafts.begin());
  }
  TallMatrix x;
  std::vector<TallMatrix> samples;
  for (const TallMatrix& points : embeddings) {
    WEFT_ASSIGN_OR_RETURN(
        samples.emplace_back(),
        SampleRows(engine, points, members, AgreeSampleSize(options.k),
                   Random(options.seed)));
    WEFT_ASSIGN_OR_RETURN(x, SideBySide(engine, x, points));
  }
  Labels& labels = drafts.back().labels;
  WEFT_ASSIGN_OR_RETURN(labels, CopyLabels(engine, members));
  // On a small graph, more starts take little time.
  return Agree(engine, x, samples,
               {options.k, options.seed, /*starts=*/is_sample ? 1U : 4U},
               labels);
}

}  // namespace weft
