#include "algorithms/describe/description.h"

#include <algorithm>

#include "algorithms/labels/labels.h"
#include "algorithms/quality/structure.h"
#include "engine/lists/tally.h"
#include "engine/tall/rows.h"
#include "io/memory/byte_size.h"

namespace weft {
namespace {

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
    WEFT_RETURN_IF_ERROR(tally_.Map(
        engine_,
        [&](std::span<const Arc> weights, int32_t& label) {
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

  // Barber (2007): the weight inside the clusters, less what chance would put
  // there.
  absl::StatusOr<double> Modularity(const Labels& labels) const {
    double modularity = 0;
    WEFT_RETURN_IF_ERROR(tally_.Reduce(
        engine_, 0.0,
        [&](double& sum, std::span<const Arc> weights, double degree,
            int32_t label) {
          if (label == kNoCluster) return;
          const auto own = std::ranges::find(weights, label, &Arc::head);
          const double inside = own == weights.end() ? 0 : own->weight;
          sum += (inside - degree * volumes_[label] / total_) / total_;
        },
        [&](double sum) { modularity += sum; }, degrees_, labels));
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

// It first labels the other side, if that has no labels. One pass.
absl::Status Score(Engine& engine, const Method& method, Side side, size_t k,
                   PerSide<Labels>& labels, Description& description) {
  if (Labels& other = labels[Other(side)]; other.rows() == 0) {
    WEFT_ASSIGN_OR_RETURN(const ViewAcross view,
                          ViewAcross::Of(engine, side, labels[side], k));
    WEFT_ASSIGN_OR_RETURN(other, view.MostOverRepresented());
    WEFT_ASSIGN_OR_RETURN(description.modularity, view.Modularity(other));
    return absl::OkStatus();
  }
  WEFT_ASSIGN_OR_RETURN(const Structure structure,
                        MeasureStructure(engine, labels, k));
  description.modularity = structure.modularity;
  if (method.reports_ebmd) description.ebmd = structure.ebmd;
  return absl::OkStatus();
}

size_t ClustersWithTraits(const Method& method, size_t k) {
  return method.finds_many_clusters ? std::min(k, kMostDescribedClusters) : k;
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
  engine.BeginPhase("profile", 3);
  const size_t k = numbering.limit();
  Description description;
  const size_t described = std::min(k, kMostDescribedClusters);
  const Labels& labels = clustering.labels[side];
  if (clustering.memberships.rows() == 0) {
    WEFT_RETURN_IF_ERROR(
        Score(engine, method, side, k, clustering.labels, description));
    WEFT_ASSIGN_OR_RETURN(description.background,
                          Background::Of(engine, clustering.labels, described,
                                         description.modularity.value_or(0)));
  }
  WEFT_ASSIGN_OR_RETURN(
      description.traits,
      FindTraits(engine, side, labels, ClustersWithTraits(method, k)));
  WEFT_ASSIGN_OR_RETURN(description.heaviest,
                        FindHeaviest(engine, side, labels, described));

  // The sizes stay, and the picture has two such tables for a while.
  WEFT_ASSIGN_OR_RETURN(
      description.memory,
      Reserve(engine, 4 * k * sizeof(uint64_t), "the description"));
  // From here on, a vertex of several clusters stands with the first.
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
  WEFT_ASSIGN_OR_RETURN(
      description.company,
      FindCompany(engine, side, labels, *drawn[Other(side)], described));
  WEFT_ASSIGN_OR_RETURN(description.picture, DrawPicture(engine, drawn, k));
  return description;
}

Demand DescriptionDemand(const Store& store, const Method& method, size_t k) {
  const Demand scans = {.passes = 3,
                        .reserved_bytes = ListSummer::LeastBytes(
                            std::max(k, kMostDescribedClusters))};
  return Then(method.finds_many_clusters ? Demand{.passes = 1}
                                         : NeighbourLabels::DemandFor(store, k),
              scans);
}

uint64_t ListedIdBytes(size_t lists) {
  constexpr uint64_t kUsualIdBytes = 64;
  const uint64_t ids = lists * kListedVertices;
  return std::clamp(kMiB, ids * kUsualIdBytes, ids * kMaxIdBytes);
}

uint64_t DescriptionBytes(const Method& method, size_t k) {
  // A summary is held as a tree, and as a text that is copied as it grows.
  constexpr uint64_t kCopies = 3;
  constexpr uint64_t kBytesBesideId = 128;
  constexpr uint64_t kBytesOfSizes = 88;
  static_assert(kBytesOfSizes >=
                kStructureBytesPerCluster + 2 * sizeof(uint64_t));
  const auto of_lists = [](size_t lists) {
    return kCopies * ListedIdBytes(lists) +
           lists * kListedVertices * kBytesBesideId;
  };
  const size_t first = std::min(k, kMostDescribedClusters);
  // The typical members and the figures take about as much as the heaviest.
  return k * kBytesOfSizes + of_lists(first) * 7 / 4 +
         of_lists(ClustersWithTraits(method, k));
}

absl::StatusOr<Labels> LabelOtherSide(Engine& engine, Side side,
                                      const Labels& labels, size_t k,
                                      const Reweigh& reweigh) {
  WEFT_ASSIGN_OR_RETURN(const ViewAcross view,
                        ViewAcross::Of(engine, side, labels, k, reweigh));
  return view.MostOverRepresented();
}

}  // namespace weft
