#include "io/similarity/nearby_points.h"

#include <cmath>
#include <nanoflann.hpp>

#include "io/parallel/pipeline.h"

namespace weft {
namespace {

constexpr uint64_t kIndexBytesPerPoint = 48;
constexpr size_t kLinksInChunk = 16384;

// The distinct points, each with the vertices that lie there. A tree of all the
// vertices would make a crowded spot cost the square of its crowd.
class Spots {
 public:
  explicit Spots(const Points& points) : points_(points) {
    for (uint32_t vertex = 0; vertex < points.known.size(); ++vertex) {
      if (points.known[vertex]) vertices_.push_back(vertex);
    }
    const auto less = [&](uint32_t a, uint32_t b) {
      return std::ranges::lexicographical_compare(points[a], points[b]);
    };
    std::ranges::stable_sort(vertices_, less);
    for (uint32_t i = 0; i < vertices_.size(); ++i) {
      if (i == 0 || less(vertices_[i - 1], vertices_[i])) starts_.push_back(i);
    }
    starts_.push_back(vertices_.size());
  }

  // Positions run through the spots in turn.
  size_t positions() const { return vertices_.size(); }
  uint32_t VertexAt(size_t position) const { return vertices_[position]; }
  size_t SpotAt(size_t position) const {
    return std::ranges::upper_bound(starts_, position) - starts_.begin() - 1;
  }
  Range Crowd(size_t spot) const { return {starts_[spot], starts_[spot + 1]}; }
  const double* Point(size_t spot) const {
    return points_[vertices_[starts_[spot]]].data();
  }

  // For nanoflann.
  size_t kdtree_get_point_count() const { return starts_.size() - 1; }
  double kdtree_get_pt(size_t spot, size_t axis) const {
    return Point(spot)[axis];
  }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }

 private:
  const Points& points_;
  std::vector<uint32_t> vertices_;
  std::vector<uint32_t> starts_;
};

using Tree = nanoflann::KDTreeSingleIndexAdaptor<
    nanoflann::L2_Simple_Adaptor<double, Spots>, Spots>;

// A result set for nanoflann: the nearest few inside a radius.
class NearestWithin {
 public:
  using DistanceType = double;
  using IndexType = uint32_t;

  NearestWithin(size_t count, double squared_radius)
      : count_(count), squared_radius_(squared_radius) {}

  bool full() const { return heap_.size() == count_; }
  double worstDist() const {
    return full() ? heap_.front().first : squared_radius_;
  }
  bool addPoint(double squared_distance, uint32_t spot) {
    heap_.emplace_back(squared_distance, spot);
    std::ranges::push_heap(heap_);
    if (heap_.size() > count_) {
      std::ranges::pop_heap(heap_);
      heap_.pop_back();
    }
    return true;
  }

  // Some versions of nanoflann call this after a search, and others do not, so
  // TakeSorted() does the sorting.
  void sort() {}
  size_t size() const { return heap_.size(); }
  bool empty() const { return heap_.empty(); }

  std::vector<std::pair<double, uint32_t>> TakeSorted() {
    std::ranges::sort_heap(heap_);
    return std::move(heap_);
  }

 private:
  size_t count_;
  double squared_radius_;
  std::vector<std::pair<double, uint32_t>> heap_;
};

struct PointChunk {
  Range positions;
  std::vector<Link> links;
  uint64_t crowded = 0;
};

void Search(const Spots& spots, const Tree& tree, double distance, size_t most,
            PointChunk& chunk) {
  std::vector<std::pair<double, uint32_t>> near;
  for (size_t position = chunk.positions.begin; position < chunk.positions.end;
       ++position) {
    const size_t spot = spots.SpotAt(position);
    const Range own = spots.Crowd(spot);
    if (position == chunk.positions.begin || position == own.begin) {
      // Rounding must not lose a pair that lies exactly at the distance.
      NearestWithin found(most + 2, distance * distance * (1 + 1e-9) + 1e-300);
      tree.findNeighbors(found, spots.Point(spot), {});
      near = found.TakeSorted();
    }
    // If too many vertices share a spot, each is linked to the next few there,
    // so that they stay connected.
    size_t room = most;
    uint64_t within = own.size() - 1;
    const auto link = [&](Range crowd, size_t count) {
      for (size_t i = 1; i <= count; ++i)
        chunk.links.push_back(
            {spots.VertexAt(position),
             spots.VertexAt(crowd.begin +
                            (position - own.begin + i) % crowd.size())});
      room -= count;
    };
    const bool saves_room =
        within >= most && near.size() > 1 && std::isfinite(distance);
    link(own, std::min(within, saves_room ? most / 2 : most));
    for (const auto& [squared_distance, other] : near) {
      if (other == spot) continue;
      within += spots.Crowd(other).size();
      link(spots.Crowd(other), std::min(room, spots.Crowd(other).size()));
    }
    chunk.crowded += within > most ? 1 : 0;
  }
}

}  // namespace

absl::StatusOr<uint64_t> LinkNearbyPoints(Workspace& workspace,
                                          const Points& points, double distance,
                                          size_t most, LinkSink sink) {
  std::vector<PointChunk> chunks(workspace.SlotsWithin(
      workspace.ledger().available() / 8, 2 * kLinksInChunk * sizeof(Link)));
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      workspace.ledger().Reserve(
          points.known.size() * kIndexBytesPerPoint +
              chunks.size() * 2 * (kLinksInChunk + 3 * most) * sizeof(Link),
          "the spatial index"));
  const Spots spots(points);
  const Tree tree(static_cast<int>(points.dimensions), spots);
  workspace.progress().Begin("find similar", spots.positions());

  size_t next = 0;
  uint64_t crowded = 0;
  const auto read = [&](size_t slot) {
    chunks[slot] = {
        Slice(next, CeilDiv(kLinksInChunk, most), spots.positions())};
    next = chunks[slot].positions.end;
    return chunks[slot].positions.size() > 0;
  };
  const auto search = [&](size_t slot) {
    Search(spots, tree, distance, most, chunks[slot]);
    return absl::OkStatus();
  };
  const auto finish = [&](size_t slot) {
    workspace.progress().Advance(chunks[slot].positions.size());
    crowded += chunks[slot].crowded;
    return sink(chunks[slot].links);
  };
  WEFT_RETURN_IF_ERROR(RunPipeline(workspace, {.slots = chunks.size(),
                                               .read = read,
                                               .work = search,
                                               .finish = finish}));
  return crowded;
}

}  // namespace weft
