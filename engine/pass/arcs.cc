#include "engine/pass/arcs.h"

#include <algorithm>
#include <bit>

#include "engine/pass/sweep.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The records, of blocks or of stripes, that hold any of `vertices`.
template <typename Record>
Range Covering(std::span<const Record> records, uint32_t Record::*first,
               Range vertices) {
  const auto after = [&](size_t vertex) -> size_t {
    return std::ranges::upper_bound(records, vertex, {}, first) -
           records.begin();
  };
  return {after(vertices.begin) - 1, after(vertices.end - 1)};
}

// A run of consecutive arcs, in memory. It may begin or end inside a list.
class ArcWindow {
 public:
  static absl::StatusOr<ArcWindow> Create(Engine& engine, Side side) {
    MemoryLedger& ledger = engine.workspace().ledger();
    const uint64_t bytes = engine.sorting_bytes();
    ArcWindow window(engine.store().Records(VerticesFile(side)),
                     engine.vertices(side));
    WEFT_ASSIGN_OR_RETURN(
        window.cursors_,
        Buffer<int64_t>::Allocate(
            ledger,
            std::min(engine.vertices(side), bytes / 3 / sizeof(int64_t)),
            "lists of edges"));
    WEFT_ASSIGN_OR_RETURN(
        window.arcs_,
        Buffer<Arc>::Allocate(
            ledger,
            std::min(engine.store().manifest().edges,
                     bytes / sizeof(Arc) - window.cursors_.size()),
            "lists of edges"));
    return window;
  }

  // Moves on to the arcs that follow. There are none after the last.
  absl::Status Advance() {
    const int64_t capacity = std::ssize(arcs_);
    int64_t end = 0;
    vertices_.begin = vertices_.end;
    if (unfinished_ > 0) {
      --vertices_.begin;
      cursors_[0] = unfinished_ - last_.neighbours;
      end = unfinished_;
    }
    while (end < capacity && vertices_.size() < cursors_.size() &&
           vertices_.end < all_vertices_) {
      WEFT_RETURN_IF_ERROR(records_.Read(last_));
      cursors_[vertices_.end++ - vertices_.begin] = end;
      end += last_.neighbours;
    }
    size_ = std::min(end, capacity);
    unfinished_ = end - static_cast<int64_t>(size_);
    return absl::OkStatus();
  }

  // Takes the next arc of `vertex`. Calls for different vertices may run at the
  // same time.
  void Add(size_t vertex, Arc arc) const {
    if (!vertices_.contains(vertex)) return;
    const auto place =
        static_cast<size_t>(cursors_[vertex - vertices_.begin]++);
    if (place < size_) arcs_[place] = arc;
  }

  Range vertices() const { return vertices_; }
  std::span<const Arc> arcs() const { return arcs_.first(size_); }

 private:
  ArcWindow(RecordReader records, size_t vertices)
      : records_(std::move(records)), all_vertices_(vertices) {}

  RecordReader records_;
  size_t all_vertices_;
  Range vertices_;
  VertexRecord last_{};
  int64_t unfinished_ = 0;  // The arcs of the last vertex that did not fit.
  // Where each vertex's next arc goes in `arcs_`. It is negative while the
  // vertex's arcs are those that an earlier window took.
  Buffer<int64_t> cursors_;
  Buffer<Arc> arcs_;
  size_t size_ = 0;
};

absl::Status FillWithRows(Engine& engine, const Labels& heads, Sweep sweep,
                          const ArcWindow& window) {
  const std::vector<Range> groups = StripeGroups(engine);
  sweep.blocks = Covering(engine.store().blocks(), &BlockRecord::first_row,
                          window.vertices());
  sweep.share_of_pass = 1 / static_cast<double>(groups.size());
  for (const Range group : groups) {
    const Range columns = ColumnsOf(engine.store(), group);
    WEFT_ASSIGN_OR_RETURN(const auto resident,
                          Buffer<int32_t>::Allocate(engine.workspace().ledger(),
                                                    columns.size(), "a panel"));
    WEFT_RETURN_IF_ERROR(heads.Get(columns.begin, resident));
    sweep.stripes = group;
    sweep.gather = [&](const RowBlock& block, const Tile& tile) {
      const int32_t* const of_columns =
          &resident[tile.first_column - columns.begin];
      tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
        window.Add(block.rows.begin + row, {of_columns[column], weight});
      });
    };
    WEFT_RETURN_IF_ERROR(RunSweep(engine, sweep));
  }
  return absl::OkStatus();
}

absl::Status FillWithColumns(Engine& engine, const Labels& heads, Sweep sweep,
                             const ArcWindow& window) {
  const Store& store = engine.store();
  sweep.stripes =
      Covering(store.stripes(), &StripeRecord::first_column, window.vertices());
  sweep.width = 1;
  sweep.share_of_pass = static_cast<double>(window.arcs().size()) /
                        static_cast<double>(store.manifest().edges);
  sweep.end = [&](const RowBlock& block) {
    return heads.Read(block.rows, {0, sizeof(int32_t)}, block.values,
                      sizeof(int32_t));
  };
  sweep.scatter = [&](const RowBlock& block, const Tile& tile) {
    tile.ForEachEdge([&](uint32_t row, uint32_t column, float weight) {
      window.Add(tile.first_column + column,
                 {std::bit_cast<int32_t>(block.values[row]), weight});
    });
  };
  return RunSweep(engine, sweep);
}

}  // namespace

absl::StatusOr<TallVector<Arc>> GroupEdges(Engine& engine, Side side,
                                           const Labels& heads,
                                           const Reweigh& reweigh) {
  engine.CountPass();
  const auto fill =
      side == engine.store().row_side() ? FillWithRows : FillWithColumns;
  WEFT_ASSIGN_OR_RETURN(ArcWindow window, ArcWindow::Create(engine, side));
  WEFT_ASSIGN_OR_RETURN(
      auto arcs,
      TallVector<Arc>::Create(engine, engine.store().manifest().edges));
  for (size_t done = 0; done < arcs.rows(); done += window.arcs().size()) {
    WEFT_RETURN_IF_ERROR(window.Advance());
    if (window.arcs().empty())
      return InputError(
          "the store is damaged: its vertices have too few edges");
    WEFT_RETURN_IF_ERROR(fill(engine, heads, {.reweigh = reweigh}, window));
    WEFT_RETURN_IF_ERROR(
        arcs.Set(done, window.arcs().first(std::min(window.arcs().size(),
                                                    arcs.rows() - done))));
  }
  return arcs;
}

absl::StatusOr<Labels> VertexNumbers(Engine& engine, Side side) {
  WEFT_ASSIGN_OR_RETURN(Labels numbers,
                        Labels::Create(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t vertex, int32_t& number) {
        number = static_cast<int32_t>(vertex);
      },
      numbers));
  return numbers;
}

absl::StatusOr<TallVector<float>> MemberMask(Engine& engine,
                                             const Labels& labels,
                                             float value) {
  return MapToVector(
      engine,
      [value](int32_t label) { return label == kNoCluster ? 0 : value; },
      labels);
}

absl::StatusOr<TallVector<uint32_t>> NeighbourCounts(Engine& engine,
                                                     Side side) {
  return MapVertices(engine, side, [](const VertexRecord& vertex) {
    return vertex.neighbours;
  });
}

}  // namespace weft
