#include "algorithms/describe/description.h"

#include <algorithm>
#include <cmath>

#include "algorithms/describe/best_few.h"
#include "algorithms/labels/labels.h"
#include "algorithms/quality/structure.h"
#include "engine/lists/tally.h"
#include "engine/tall/rows.h"
#include "io/memory/byte_size.h"

namespace weft {
namespace {

constexpr size_t kTypicalVertices = 10;

VertexLists Winners(const std::vector<BestFew<uint32_t>>& best) {
  VertexLists winners(best.size());
  for (size_t c = 0; c < best.size(); ++c) {
    for (const auto& [score, vertex] : best[c].Sorted())
      winners[c].push_back(vertex);
  }
  return winners;
}

// The members of each cluster that have the most weight.
absl::StatusOr<VertexLists> FindHeaviest(Engine& engine, Side side,
                                         const Labels& labels, size_t k) {
  std::vector best(std::min(k, kMostDescribedClusters),
                   BestFew<uint32_t>(kTypicalVertices));
  WEFT_RETURN_IF_ERROR(ScanVertices(
      engine, side,
      [&](size_t vertex, const VertexRecord& record, int32_t label) {
        if (label != kNoCluster && label < std::ssize(best))
          best[label].Offer(record.degree, vertex);
      },
      labels));
  return Winners(best);
}

// The clusters of one side, as the vertices of the other side see them.
class ViewAcross {
 public:
  // One pass.
  static absl::StatusOr<ViewAcross> Of(Engine& engine, Side side,
                                       const Labels& labels, size_t k,
                                       const Reweigh& reweigh = nullptr) {
    ViewAcross view(engine);
    WEFT_ASSIGN_OR_RETURN(
        view.tally_, NeighbourLabels::Tally(engine, side, labels, k, reweigh));
    WEFT_ASSIGN_OR_RETURN(view.volumes_, view.tally_.Volumes(engine));
    WEFT_ASSIGN_OR_RETURN(view.degrees_, Degrees(engine, Other(side)));
    return view;
  }

  absl::StatusOr<Labels> MostOverRepresented() const {
    WEFT_ASSIGN_OR_RETURN(Labels labels,
                          Labels::Create(engine_, degrees_.rows()));
    WEFT_RETURN_IF_ERROR(tally_.Scan(
        engine_,
        [&](size_t, std::span<const Arc> weights, int32_t& label) {
          label = kNoCluster;
          double largest = 0;
          for (const auto [cluster, weight] : weights) {
            if (weight <= largest * volumes_[cluster]) continue;
            largest = weight / volumes_[cluster];
            label = cluster;
          }
        },
        labels));
    return labels;
  }

  // A vertex's score for a cluster is its term in the Kullback-Leibler
  // divergence of that cluster's neighbours from the whole graph's.
  absl::StatusOr<VertexLists> Characteristic() const {
    std::vector best(volumes_.size(), BestFew<uint32_t>(kTypicalVertices));
    WEFT_RETURN_IF_ERROR(tally_.Scan(
        engine_,
        [&](size_t vertex, std::span<const Arc> weights, double degree) {
          for (const auto [cluster, weight] : weights) {
            const double share = weight / volumes_[cluster];
            const double lift = share * total_ / degree;
            // log(lift) is under lift - 1, so most logarithms can be skipped.
            if (best[cluster].Admits(share * (lift - 1)) && lift > 1)
              best[cluster].Offer(share * std::log(lift), vertex);
          }
        },
        degrees_));
    return Winners(best);
  }

  // Barber (2007): the weight inside the clusters, less what chance would put
  // there.
  absl::StatusOr<double> Modularity(const Labels& labels) const {
    double modularity = 0;
    WEFT_RETURN_IF_ERROR(tally_.Scan(
        engine_,
        [&](size_t, std::span<const Arc> weights, double degree,
            int32_t label) {
          if (label == kNoCluster) return;
          const auto own = std::ranges::find(weights, label, &Arc::head);
          const double inside = own == weights.end() ? 0 : own->weight;
          modularity += (inside - degree * volumes_[label] / total_) / total_;
        },
        degrees_, labels));
    return modularity;
  }

 private:
  explicit ViewAcross(Engine& engine)
      : engine_(engine), total_(engine.store().manifest().total_weight) {}

  Engine& engine_;
  double total_;
  NeighbourLabels tally_;
  std::vector<double> volumes_;
  TallVector<double> degrees_;
};

absl::Status DescribeByNeighbours(Engine& engine, Side side, size_t k,
                                  Clustering& clustering,
                                  Description& description) {
  WEFT_ASSIGN_OR_RETURN(
      const ViewAcross view,
      ViewAcross::Of(engine, side, clustering.labels[side], k));
  WEFT_ASSIGN_OR_RETURN(description.typical[Other(side)],
                        view.Characteristic());
  if (clustering.memberships.rows() > 0) return absl::OkStatus();
  Labels& other = clustering.labels[Other(side)];
  if (other.rows() == 0) {
    WEFT_ASSIGN_OR_RETURN(other, view.MostOverRepresented());
  }
  WEFT_ASSIGN_OR_RETURN(description.modularity, view.Modularity(other));
  return absl::OkStatus();
}

absl::Status DescribeByMembers(Engine& engine, Side other, size_t k,
                               bool with_ebmd, const PerSide<Labels>& labels,
                               Description& description) {
  WEFT_ASSIGN_OR_RETURN(description.typical[other],
                        FindHeaviest(engine, other, labels[other], k));
  WEFT_ASSIGN_OR_RETURN(const Structure structure,
                        MeasureStructure(engine, labels, k));
  description.modularity = structure.modularity;
  if (with_ebmd) description.ebmd = structure.ebmd;
  return absl::OkStatus();
}

// For overlapping clusters: counts their members into `sizes`, and returns each
// vertex's lowest cluster.
absl::StatusOr<Labels> FirstMemberships(Engine& engine,
                                        const TallMatrix& memberships,
                                        const Numbering& numbering,
                                        std::vector<uint64_t>& sizes) {
  sizes.assign(numbering.limit(), 0);
  WEFT_ASSIGN_OR_RETURN(Labels first,
                        Labels::Create(engine, memberships.rows()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> row, int32_t& label) {
        label = kNoCluster;
        for (int32_t c = 0; c < std::ssize(row); ++c) {
          if (row[c] == 0) continue;
          ++sizes[numbering(c)];
          if (label == kNoCluster || numbering(c) < label) label = numbering(c);
        }
      },
      memberships, first));
  return first;
}

}  // namespace

absl::StatusOr<Description> Describe(Engine& engine, const Method& method,
                                     Side side, const Numbering& numbering,
                                     Clustering& clustering) {
  engine.BeginPhase("profile", 1);
  const size_t k = numbering.limit();
  Description description;
  WEFT_RETURN_IF_ERROR(
      method.typical_vertices == TypicalVertices::kOfNeighbours
          ? DescribeByNeighbours(engine, side, k, clustering, description)
          : DescribeByMembers(engine, Other(side), k, method.reports_ebmd,
                              clustering.labels, description));
  WEFT_ASSIGN_OR_RETURN(description.typical[side],
                        FindHeaviest(engine, side, clustering.labels[side], k));

  // In the picture, a vertex of several clusters stands with the first.
  Labels first;
  PerSide<const Labels*> drawn;
  for (const Side each : kSides) {
    drawn[each] = &clustering.labels[each];
    if (drawn[each]->rows() > 0) {
      WEFT_ASSIGN_OR_RETURN(description.sizes[each],
                            ClusterSizes(engine, *drawn[each], k));
    } else {
      WEFT_ASSIGN_OR_RETURN(
          first, FirstMemberships(engine, clustering.memberships, numbering,
                                  description.sizes[each]));
      drawn[each] = &first;
    }
  }
  WEFT_ASSIGN_OR_RETURN(description.picture, DrawPicture(engine, drawn, k));
  return description;
}

Demand DescriptionDemand(const Store& store, TypicalVertices typical_vertices,
                         size_t k) {
  const Demand scan = {.passes = 1};
  return Then(typical_vertices == TypicalVertices::kOfNeighbours
                  ? NeighbourLabels::DemandFor(store, k)
                  : scan,
              scan);
}

uint64_t ListedIdBytes(size_t lists) {
  constexpr uint64_t kUsualIdBytes = 64;
  const uint64_t ids = lists * kTypicalVertices;
  return std::clamp(kMiB, ids * kUsualIdBytes, ids * kMaxIdBytes);
}

uint64_t DescriptionBytes(TypicalVertices typical_vertices, size_t k) {
  // A summary is held as a tree, and as a text that is copied as it grows.
  constexpr uint64_t kCopies = 3;
  constexpr uint64_t kBytesBesideId = 128;
  constexpr uint64_t kBytesOfSizes = 88;
  static_assert(kBytesOfSizes >=
                kStructureBytesPerCluster + 2 * sizeof(uint64_t));
  const auto of_lists = [](size_t lists) {
    return kCopies * ListedIdBytes(lists) +
           lists * kTypicalVertices * kBytesBesideId;
  };
  const size_t first = std::min(k, kMostDescribedClusters);
  return k * kBytesOfSizes + of_lists(first) +
         of_lists(typical_vertices == TypicalVertices::kOfNeighbours ? k
                                                                     : first);
}

absl::StatusOr<Labels> LabelOtherSide(Engine& engine, Side side,
                                      const Labels& labels, size_t k,
                                      const Reweigh& reweigh) {
  WEFT_ASSIGN_OR_RETURN(const ViewAcross view,
                        ViewAcross::Of(engine, side, labels, k, reweigh));
  return view.MostOverRepresented();
}

}  // namespace weft
