#include "engine/lists/terms.h"

#include <algorithm>
#include <array>

#include "engine/kernels/terms.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr const char* kScoring = "scoring the clusters";

// Whether so many terms are quicker to add as a row of all k than as a list.
// That fixes the order of sums, so it does not depend on the budget.
bool HasRow(uint32_t count, size_t k) { return count > 3 + k / 16; }

// A row has each cluster's `outside`, and then each one's `inside`. It takes
// the room of so many terms.
size_t RowSlots(Range clusters) { return CeilDiv(clusters.size(), 2); }

// The terms of a run of clusters, in memory.
class TermTable {
 public:
  struct Run {
    Range clusters;
    uint64_t slots = 0;
    // Only for a run of all the clusters, whose table is then filled in
    // parallel.
    ChunkStarts slot_starts;
  };

  // What a table of one cluster takes at most.
  static uint64_t LeastBytes(uint64_t vertices) {
    return vertices * (sizeof(uint32_t) + sizeof(Term));
  }

  // Divides the clusters into runs whose tables fit in `bytes`.
  static absl::StatusOr<std::vector<Run>> Divide(Engine& engine,
                                                 const TermLists& lists,
                                                 uint64_t bytes) {
    const uint64_t most_slots = std::min<uint64_t>(
        (bytes - lists.counts.rows() * sizeof(uint32_t)) / sizeof(Term),
        kIsRow - 1);
    Run whole = {{0, lists.k}};
    WEFT_ASSIGN_OR_RETURN(
        whole.slot_starts,
        ChunkStarts::Of(
            engine,
            [&](uint32_t count) {
              return HasRow(count, lists.k) ? RowSlots(whole.clusters) : count;
            },
            lists.counts));
    whole.slots = whole.slot_starts.total();
    if (whole.slots <= most_slots || lists.k == 1)
      return std::vector{std::move(whole)};

    WEFT_ASSIGN_OR_RETURN(const auto listed,
                          Buffer<uint32_t>::Allocate(
                              engine.workspace().ledger(), lists.k, kScoring));
    uint64_t rows = 0;
    TallReader<Term> terms(lists.terms);
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, uint32_t count) {
          const bool has_row = HasRow(count, lists.k);
          rows += has_row ? 1 : 0;
          while (count-- > 0) listed[terms.Next().cluster] += has_row ? 0 : 1;
        },
        lists.counts));
    WEFT_RETURN_IF_ERROR(terms.status());
    std::vector<Run> runs;
    for (size_t c = 0; c < lists.k;) {
      Run& run = runs.emplace_back(Run{{c, c}});
      for (uint64_t in_lists = 0; c < lists.k; ++c) {
        in_lists += listed[c];
        const Range longer = {run.clusters.begin, c + 1};
        const uint64_t slots = in_lists + rows * RowSlots(longer);
        if (slots > most_slots && longer.size() > 1) break;
        run = {longer, slots};
      }
    }
    return runs;
  }

  static absl::StatusOr<TermTable> Load(Engine& engine, const TermLists& lists,
                                        const Run& run) {
    MemoryLedger& ledger = engine.workspace().ledger();
    TermTable table;
    table.clusters_ = run.clusters;
    WEFT_ASSIGN_OR_RETURN(
        table.starts_,
        Buffer<uint32_t>::Allocate(ledger, lists.counts.rows() + 1, kScoring));
    // AddRows() reads past the end of a row.
    WEFT_ASSIGN_OR_RETURN(
        table.slots_,
        Buffer<Term>::Allocate(ledger, run.slots + kTermsAtOnce, kScoring));
    table.starts_[lists.counts.rows()] = run.slots;
    if (run.clusters.size() < lists.k) {
      WEFT_RETURN_IF_ERROR(table.Fill(lists, {0, lists.counts.rows()},
                                      {0, lists.terms.rows()}, 0));
      return table;
    }
    WEFT_ASSIGN_OR_RETURN(
        const auto terms,
        ChunkStarts::Of(engine, std::identity(), lists.counts));
    WEFT_RETURN_IF_ERROR(ForEachChunk(
        engine, {0, lists.counts.rows()}, 0, [&](Range chunk, char* /*room*/) {
          return table.Fill(lists, chunk, terms.ItemsAround(chunk.begin),
                            run.slot_starts.ItemsAround(chunk.begin).begin);
        }));
    return table;
  }

  Range clusters() const { return clusters_; }

  // Null if the vertex has a list.
  const uint16_t* RowOf(size_t vertex) const {
    return (starts_[vertex] & kIsRow) == 0
               ? nullptr
               : reinterpret_cast<const uint16_t*>(Start(vertex));
  }
  // Its clusters count from the start of the run.
  std::span<const Term> ListOf(size_t vertex) const {
    return {Start(vertex), Start(vertex + 1)};
  }

  // Fetches the terms of the vertex `soon`, and the place of those of `later`.
  void Prefetch(size_t soon, size_t later) const {
    __builtin_prefetch(Start(soon));
    __builtin_prefetch(&starts_[later]);
  }

 private:
  static constexpr uint32_t kIsRow = uint32_t{1} << 31;

  // Enters some `vertices`, whose terms are `items`, from the slot `end` on.
  absl::Status Fill(const TermLists& lists, Range vertices, Range items,
                    uint32_t end) const {
    TallReader<Term> terms(lists.terms, items);
    WEFT_RETURN_IF_ERROR(VisitRange(
        vertices,
        [&](size_t vertex, uint32_t count) {
          const bool has_row = HasRow(count, lists.k);
          starts_[vertex] = end | (has_row ? kIsRow : 0);
          auto* const row = reinterpret_cast<uint16_t*>(&slots_[end]);
          while (count-- > 0) {
            Term term = terms.Next();
            if (!clusters_.contains(term.cluster)) continue;
            term.cluster -= static_cast<int32_t>(clusters_.begin);
            if (has_row) {
              row[term.cluster] = term.outside;
              row[clusters_.size() + term.cluster] = term.inside;
            } else {
              slots_[end++] = term;
            }
          }
          end += has_row ? RowSlots(clusters_) : 0;
        },
        lists.counts));
    return terms.status();
  }

  const Term* Start(size_t vertex) const {
    return &slots_[starts_[vertex] & ~kIsRow];
  }

  Range clusters_;
  Buffer<uint32_t> starts_;
  Buffer<Term> slots_;
};

// Sums the scores of one vertex after another, for a table's clusters.
class ScoreSums {
 public:
  static size_t RoomBytes(size_t clusters) {
    return 2 * Padded(clusters) * sizeof(float);
  }

  ScoreSums(const TermTable& table, void* room)
      : table_(table),
        scores_(static_cast<float*>(room), table.clusters().size()),
        met_(static_cast<int32_t*>(room) + Padded(scores_.size())) {
    std::fill_n(scores_.data(), Padded(scores_.size()), 0);
  }

  // Offers the scores of a vertex whose edges are the next `count`.
  template <typename Taker>
  void Offer(TallReader<Arc>& arcs, uint32_t count, int32_t own, float inertia,
             Taker& taker) {
    const auto first = static_cast<int32_t>(table_.clusters().begin);
    const bool has_own = table_.clusters().contains(own);
    const int32_t place = has_own ? own - first : kNoCluster;
    float staying = 0;
    size_t met = 0;
    size_t rows = 0;
    while (count-- > 0) {
      const Arc arc = arcs.Next();
      table_.Prefetch(arcs.Peek(8).head, arcs.Peek(16).head);
      if (const uint16_t* const row = table_.RowOf(arc.head)) {
        if (has_own)
          staying +=
              arc.weight * static_cast<float>(row[scores_.size() + place]);
        waiting_[rows++ % waiting_.size()] = {row, arc.weight};
        if (rows % waiting_.size() == 0) AddRows(waiting_, scores_);
        continue;
      }
      for (const auto [cluster, outside, inside] : table_.ListOf(arc.head)) {
        if (cluster == place)
          staying += arc.weight * static_cast<float>(inside);
        met_[met] = cluster;
        met += scores_[cluster] == 0 && outside > 0 ? 1 : 0;
        scores_[cluster] += arc.weight * static_cast<float>(outside);
      }
    }
    if (rows > 0) {
      AddRows(std::span(waiting_).first(rows % waiting_.size()), scores_);
      std::fill(scores_.data() + scores_.size(),
                scores_.data() + Padded(scores_.size()), 0);
    }
    if (has_own) {
      scores_[place] = 0;
      taker.Offer(own, (1 + inertia) * staying, own);
    }
    const auto take = [&](int32_t cluster) {
      taker.Offer(first + cluster, std::exchange(scores_[cluster], 0), own);
    };
    if (rows == 0) return void(std::for_each_n(met_, met, take));
    if constexpr (std::is_same_v<Taker, Favourite>) {
      take(static_cast<int32_t>(FindHighest(scores_)));
      std::ranges::fill(scores_, 0);
    } else {
      for (int32_t cluster = 0; cluster < std::ssize(scores_); ++cluster)
        take(cluster);
    }
  }

 private:
  static size_t Padded(size_t clusters) {
    return RoundUp(clusters + 1, kTermsAtOnce);
  }

  const TermTable& table_;
  const std::span<float> scores_;  // Zeros between vertices.
  int32_t* const met_;             // The clusters that lists have scored.
  std::array<WeightedRow, 16> waiting_{};
};

template <typename Taker>
absl::Status ScoreAll(Engine& engine, const GroupedEdges& edges,
                      const TermLists& lists, const Labels& own, float inertia,
                      TallVector<Taker>& takers) {
  engine.CountPass();

  WEFT_ASSIGN_OR_RETURN(
      const std::vector<TermTable::Run> runs,
      TermTable::Divide(
          engine, lists,
          TermTable::LeastBytes(lists.counts.rows()) + engine.sorting_bytes()));
  for (const TermTable::Run& run : runs) {
    WEFT_ASSIGN_OR_RETURN(const TermTable table,
                          TermTable::Load(engine, lists, run));
    const ChunkStep score = [&](Range rows, char* room) {
      std::array<uint32_t, kChunkRows> counts{};
      std::array<int32_t, kChunkRows> labels{};
      std::array<Taker, kChunkRows> all;
      const std::span best = std::span(all).first(rows.size());
      WEFT_RETURN_IF_ERROR(
          edges.counts.Get(rows.begin, {counts.data(), best.size()}));
      WEFT_RETURN_IF_ERROR(own.Get(rows.begin, {labels.data(), best.size()}));
      WEFT_RETURN_IF_ERROR(takers.Get(rows.begin, best));
      TallReader<Arc> arcs(edges.arcs, edges.starts.ItemsAround(rows.begin));
      ScoreSums sums(table, room);
      for (size_t i = 0; i < best.size(); ++i)
        sums.Offer(arcs, counts[i], labels[i], inertia, best[i]);
      WEFT_RETURN_IF_ERROR(arcs.status());
      return takers.Set(rows.begin, best);
    };
    WEFT_RETURN_IF_ERROR(ForEachChunk(engine, {0, own.rows()},
                                      ScoreSums::RoomBytes(run.clusters.size()),
                                      score));
  }
  engine.workspace().progress().Advance(edges.arcs.rows());
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<TermScorer> TermScorer::Create(Engine& engine, Side side,
                                              const Reweigh& reweigh) {
  if (engine.vertices(Other(side)) > INT32_MAX)
    return UsageError(
        "with this -k, the %s side may have up to %d vertices; try --method "
        "hope-snem",
        SideName(Other(side)), INT32_MAX);
  TermScorer scorer;
  WEFT_ASSIGN_OR_RETURN(const Labels numbers,
                        VertexNumbers(engine, Other(side)));
  WEFT_ASSIGN_OR_RETURN(scorer.edges_,
                        GroupEdges(engine, side, numbers, reweigh));
  return scorer;
}

Demand TermScorer::DemandFor(const Store& store, Side side, size_t k) {
  const uint64_t edges = store.manifest().edges;
  return {.tall_bytes = TallVector<Arc>::BytesFor(edges) +
                        TallVector<Term>::BytesFor(edges) +
                        2 * TallVector<Favourite>::BytesFor(store.vertices()),
          .passes = 2,
          .buffer_bytes = TermTable::LeastBytes(store.vertices(Other(side))) +
                          ScoreSums::RoomBytes(k)};
}

absl::StatusOr<TallVector<Favourite>> TermScorer::BestClusters(
    Engine& engine, const TermLists& lists, const Labels& own,
    float inertia) const {
  WEFT_ASSIGN_OR_RETURN(
      auto favourites,
      MapToVector(
          engine, [](int32_t label) { return Favourite{label}; }, own));
  WEFT_RETURN_IF_ERROR(
      ScoreAll(engine, edges_, lists, own, inertia, favourites));
  return favourites;
}

template <typename Taker>
absl::Status TermScorer::OfferScores(Engine& engine, const TermLists& lists,
                                     const Labels& own, float inertia,
                                     TallVector<Taker>& takers) const {
  return ScoreAll(engine, edges_, lists, own, inertia, takers);
}

template absl::Status TermScorer::OfferScores(
    Engine&, const TermLists&, const Labels&, float,
    TallVector<FavouriteAmong>&) const;
template absl::Status TermScorer::OfferScores(Engine&, const TermLists&,
                                              const Labels&, float,
                                              TallVector<Margin>&) const;
template absl::Status TermScorer::OfferScores(Engine&, const TermLists&,
                                              const Labels&, float,
                                              TallVector<Shortlist>&) const;

absl::StatusOr<Labels> ClustersOf(Engine& engine,
                                  const TallVector<Favourite>& favourites) {
  return MapToVector(
      engine, [](Favourite favourite) { return favourite.cluster; },
      favourites);
}

}  // namespace weft
