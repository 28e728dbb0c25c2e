#include "io/convert/vertex_census.h"

#include <algorithm>
#include <functional>

#include "io/convert/store_geometry.h"
#include "io/process/machine.h"

namespace weft {
namespace {

constexpr size_t kEdgesAhead = 96;

constexpr size_t kPostponedBatch = 16384;

// An array that each edge looks into. It may take nearly all the free memory,
// because a miss is a small read.
absl::StatusOr<PagedArray<uint32_t>> ArrayForEdges(Workspace& workspace,
                                                   size_t columns) {
  const MemoryLedger& ledger = workspace.ledger();
  const uint64_t most = ledger.available() / 4 * 3;
  WEFT_ASSIGN_OR_RETURN(auto array,
                        PagedArray<uint32_t>::Create(workspace, columns, most,
                                                     Access::kScattered));
  if (array.is_paged())
    workspace.progress().Notice(absl::StrFormat(
        "this budget cannot hold 4 bytes for each vertex of the smaller side, "
        "which makes conversion slow; use --memory %s or more",
        FormatByteSize(kSmallestBudget + 4 * columns * sizeof(uint32_t))));
  return array;
}

}  // namespace

absl::StatusOr<VertexCensus> VertexCensus::Create(Workspace& workspace,
                                                  size_t columns) {
  Directory scratch(workspace.scratch());
  VertexCensus census(workspace, scratch);
  // Nothing is written yet, so this only tells whether the file was made.
  WEFT_RETURN_IF_ERROR(census.rows_.Finish().status());
  WEFT_ASSIGN_OR_RETURN(census.row_file_, scratch.Open(kRowsFile));
  WEFT_ASSIGN_OR_RETURN(census.components_, ArrayForEdges(workspace, columns));
  WEFT_ASSIGN_OR_RETURN(
      census.totals_,
      PagedArray<Totals>::Create(workspace, columns,
                                 workspace.ledger().available() / 4 * 3));
  return census;
}

absl::Status VertexCensus::Add(std::span<const Edge> edges) {
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kEdgesAhead < edges.size())
      components_.Prefetch(edges[i + kEdgesAhead].column);
    const Edge& edge = edges[i];
    if (edge.row != row_number_) EndRow();
    if (row_.neighbours == 0) row_.component = Root(edge.column);
    row_degree_.Add(edge.weight);
    ++row_.neighbours;
    if (edge.column - components_.Get(edge.column) == row_.component) continue;

    // The smaller root wins, so that a parent always comes before its children.
    const uint32_t root = Root(edge.column);
    const uint32_t loser = std::max(root, row_.component);
    row_.component = std::min(root, row_.component);
    components_.Mutable(loser) = loser - row_.component;
  }
  return AddTotals(edges, totals_.held());
}

absl::Status VertexCensus::AddTotals(std::span<const Edge> edges, size_t end) {
  std::vector<Edge> later;
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kEdgesAhead < edges.size())
      totals_.Prefetch(edges[i + kEdgesAhead].column);
    const Edge& edge = edges[i];
    if (edge.column < end) {
      Totals& totals = totals_.Mutable(edge.column);
      totals = {totals.degree + edge.weight, totals.neighbours + 1};
    } else {
      later.push_back(edge);
    }
    if (later.empty() ||
        (later.size() < kPostponedBatch && i + 1 < edges.size()))
      continue;
    if (!postponed_) {
      WEFT_ASSIGN_OR_RETURN(File file, workspace_->NewScratchFile());
      postponed_.emplace(std::move(file), /*keeps_rows=*/false);
    }
    WEFT_RETURN_IF_ERROR(postponed_->Append(later));
    later.clear();
  }
  return totals_.status();
}

absl::Status VertexCensus::AddPostponedTotals() {
  std::vector<Edge> edges;
  for (size_t first = totals_.held(); postponed_; first += totals_.held()) {
    EdgeSpool spool = *std::move(postponed_);
    postponed_.reset();
    for (size_t done = 0; done < spool.size(); done += edges.size()) {
      edges.resize(Slice(done, kPostponedBatch, spool.size()).size());
      WEFT_RETURN_IF_ERROR(spool.Read(edges));
      WEFT_RETURN_IF_ERROR(AddTotals(edges, first + totals_.held()));
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<ColumnOrder> VertexCensus::Finish(ColumnPlaces places,
                                                 Directory& directory,
                                                 Manifest& manifest) {
  workspace_->progress().Begin("order columns");
  places_ = std::move(places);
  EndRow();
  WEFT_ASSIGN_OR_RETURN(row_seal_, rows_.Finish());
  WEFT_RETURN_IF_ERROR(AddPostponedTotals());
  WEFT_ASSIGN_OR_RETURN(manifest.components, NumberComponents());
  WEFT_RETURN_IF_ERROR(WriteRowsAndComponents(directory, manifest));
  ColumnOrder order;
  WEFT_ASSIGN_OR_RETURN(const FirstNumbers first, CountDegrees());
  WEFT_RETURN_IF_ERROR(WriteColumns(first, order.stripes, directory, manifest));
  components_ = {};
  WEFT_ASSIGN_OR_RETURN(order.numbers,
                        NumberColumns(first, directory, manifest));
  totals_ = {};
  places_ = {};
  return order;
}

uint32_t VertexCensus::Root(uint32_t column) {
  // Path halving.
  while (const uint32_t step = components_.Get(column)) {
    const uint32_t further = components_.Get(column - step);
    if (further > 0) components_.Mutable(column) = step + further;
    column -= step + further;
  }
  return column;
}

void VertexCensus::EndRow() {
  row_.degree = std::exchange(row_degree_, {}).value();
  rows_.Write(ObjectBytes(std::exchange(row_, {})));
  ++row_number_;
}

// Components are numbered by the lowest rank among their columns.
absl::StatusOr<uint32_t> VertexCensus::NumberComponents() {
  uint32_t trees = 0;
  for (size_t column = 0; column < components_.size(); ++column) {
    const uint32_t step = components_.Get(column);
    const uint32_t tree = step == 0 ? trees++ : components_.Get(column - step);
    components_.Mutable(column) = tree;
  }

  if (trees == 1 || places_.are_ranks()) return trees;

  // The trees were numbered by place. This has for each its number by rank,
  // plus 1, or 0 until it is met.
  WEFT_ASSIGN_OR_RETURN(auto numbers, PagedArray<uint32_t>::Create(
                                          *workspace_, trees,
                                          workspace_->ledger().available() / 2,
                                          Access::kScattered));
  for (uint32_t rank = 0, met = 0; rank < components_.size(); ++rank) {
    uint32_t& component = components_.Mutable(places_.Of(rank));
    uint32_t& number = numbers.Mutable(component);
    if (number == 0) number = ++met;
    component = number - 1;
  }
  for (const absl::Status& status :
       {components_.status(), places_.status(), numbers.status()})
    WEFT_RETURN_IF_ERROR(status);
  return trees;
}

absl::Status VertexCensus::WriteRowsAndComponents(Directory& directory,
                                                  Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(
      auto components,
      PagedArray<ComponentRecord>::Create(*workspace_, manifest.components,
                                          workspace_->ledger().available() / 2,
                                          Access::kScattered));
  RecordReader rows = Rows();
  RecordWriter row_file(directory, VerticesFile(manifest.row_side()));
  for (size_t i = 0; i < row_number_; ++i) {
    VertexRecord row{};
    WEFT_RETURN_IF_ERROR(rows.Read(row));
    row.component = components_.Get(row.component);
    row_file.Write(ObjectBytes(row));
    ComponentRecord& component = components.Mutable(row.component);
    component.edges += row.neighbours;
    ++component.vertices[manifest.row_side()];
    manifest.edges += row.neighbours;
    manifest.total_weight += row.degree;
  }
  for (size_t i = 0; i < components_.size(); ++i)
    ++components.Mutable(components_.Get(i)).vertices[manifest.column_side()];

  RecordWriter component_file(directory, kComponentsFile);
  for (size_t i = 0; i < components.size(); ++i)
    component_file.Write(ObjectBytes(components.Get(i)));
  WEFT_RETURN_IF_ERROR(components_.status());
  WEFT_RETURN_IF_ERROR(components.status());
  WEFT_RETURN_IF_ERROR(row_file.Finish(manifest));
  return component_file.Finish(manifest);
}

// A graph has at most sqrt(2 edges) distinct degrees.
absl::StatusOr<VertexCensus::FirstNumbers> VertexCensus::CountDegrees() {
  FirstNumbers numbers;
  for (size_t i = 0; i < totals_.size(); ++i)
    ++numbers[uint32_t{totals_.Get(i).neighbours}];
  WEFT_RETURN_IF_ERROR(totals_.status());
  std::vector<std::pair<uint32_t, uint32_t>> counts(numbers.begin(),
                                                    numbers.end());
  std::ranges::sort(counts, std::greater());
  uint32_t first = 0;
  for (const auto& [neighbours, count] : counts)
    numbers[neighbours] = std::exchange(first, first + count);
  return numbers;
}

template <typename Visit>
absl::Status VertexCensus::ForEachNumber(FirstNumbers next, Visit visit) {
  for (uint32_t rank = 0; rank < totals_.size(); ++rank) {
    const uint32_t place = places_.Of(rank);
    const Totals totals = totals_.Get(place);
    visit(place, next[uint32_t{totals.neighbours}]++, totals);
  }
  WEFT_RETURN_IF_ERROR(places_.status());
  return totals_.status();
}

absl::Status VertexCensus::WriteColumns(const FirstNumbers& first,
                                        std::vector<StripeRecord>& stripes,
                                        Directory& directory,
                                        Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(auto by_number,
                        PagedArray<VertexRecord>::Create(
                            *workspace_, totals_.size(),
                            workspace_->ledger().available() / 4 * 3));
  WEFT_RETURN_IF_ERROR(
      ForEachNumber(first, [&](uint32_t place, uint32_t number, Totals totals) {
        by_number.Mutable(number) = {totals.degree, totals.neighbours,
                                     components_.Get(place)};
      }));
  RecordWriter column_file(directory, VerticesFile(manifest.column_side()));
  for (uint32_t number = 0; number < by_number.size(); ++number) {
    const VertexRecord column = by_number.Get(number);
    column_file.Write(ObjectBytes(column));
    if (number == 0 || IsFull(stripes.back(), manifest.edges))
      stripes.push_back({.first_column = number});
    ++stripes.back().columns;
    stripes.back().edges += column.neighbours;
  }

  RecordWriter stripe_file(directory, kStripesFile);
  stripe_file.Write(AsBytes(std::span(stripes)));
  manifest.stripes = stripes.size();
  for (const absl::Status& status :
       {components_.status(), by_number.status(), column_file.Finish(manifest),
        stripe_file.Finish(manifest)})
    WEFT_RETURN_IF_ERROR(status);
  return absl::OkStatus();
}

absl::StatusOr<PagedArray<uint32_t>> VertexCensus::NumberColumns(
    const FirstNumbers& first, Directory& directory, Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(auto numbers,
                        ArrayForEdges(*workspace_, totals_.size()));
  RecordWriter number_file(directory, kColumnNumbersFile);
  WEFT_RETURN_IF_ERROR(
      ForEachNumber(first, [&](uint32_t place, uint32_t number, Totals) {
        number_file.Write(ObjectBytes(numbers.Mutable(place) = number));
      }));
  WEFT_RETURN_IF_ERROR(numbers.status());
  WEFT_RETURN_IF_ERROR(number_file.Finish(manifest));
  return numbers;
}

}  // namespace weft
