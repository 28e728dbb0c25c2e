#include "io/convert/vertex_census.h"

#include <algorithm>
#include <functional>

#include "absl/container/flat_hash_map.h"

#include "io/convert/store_geometry.h"

namespace weft {
namespace {

constexpr size_t kEdgesAhead = 96;

}  // namespace

absl::StatusOr<VertexCensus> VertexCensus::Create(Workspace& workspace,
                                                  size_t columns) {
  WEFT_ASSIGN_OR_RETURN(File rows, workspace.NewScratchFile());
  VertexCensus census(workspace, std::move(rows));
  WEFT_ASSIGN_OR_RETURN(
      census.columns_,
      PagedArray<VertexRecord>::Create(workspace, columns,
                                       workspace.ledger().available() / 4 * 3));
  return census;
}

void VertexCensus::Add(std::span<const Edge> edges) {
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kEdgesAhead < edges.size())
      columns_.Prefetch(edges[i + kEdgesAhead].column);
    const Edge& edge = edges[i];
    if (edge.row != row_number_) EndRow();
    if (row_.neighbours == 0) row_.component = Root(edge.column);
    row_degree_.Add(edge.weight);
    ++row_.neighbours;

    VertexRecord& column = columns_.Mutable(edge.column);
    column.degree += edge.weight;
    ++column.neighbours;
    if (edge.column - column.component == row_.component) continue;

    // The smaller root wins, so that a parent always comes before its children.
    const uint32_t root = Root(edge.column);
    const uint32_t loser = std::max(root, row_.component);
    row_.component = std::min(root, row_.component);
    columns_.Mutable(loser).component = loser - row_.component;
  }
}

absl::StatusOr<ColumnOrder> VertexCensus::Finish(ColumnPlaces places,
                                                 Directory& directory,
                                                 Manifest& manifest) {
  workspace_->progress().Begin("order columns");
  places_ = std::move(places);
  EndRow();
  WEFT_RETURN_IF_ERROR(rows_.Flush());
  WEFT_ASSIGN_OR_RETURN(manifest.components, NumberComponents());
  WEFT_RETURN_IF_ERROR(WriteRowsAndComponents(directory, manifest));
  ColumnOrder order;
  WEFT_ASSIGN_OR_RETURN(order.numbers, NumberColumns());
  WEFT_RETURN_IF_ERROR(WriteColumns(order, directory, manifest));
  columns_ = {};
  places_ = {};
  return order;
}

uint32_t VertexCensus::Root(uint32_t column) {
  // Path halving.
  while (const uint32_t step = columns_.Get(column).component) {
    const uint32_t further = columns_.Get(column - step).component;
    if (further > 0) columns_.Mutable(column).component = step + further;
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
  for (size_t column = 0; column < columns_.size(); ++column) {
    const uint32_t step = columns_.Get(column).component;
    const uint32_t tree =
        step == 0 ? trees++ : columns_.Get(column - step).component;
    columns_.Mutable(column).component = tree;
  }

  if (trees == 1 || places_.are_ranks()) return trees;

  // The trees were numbered by place. This has for each its number by rank,
  // plus 1, or 0 until it is met.
  WEFT_ASSIGN_OR_RETURN(
      auto numbers,
      PagedArray<uint32_t>::Create(*workspace_, trees,
                                   workspace_->ledger().available() / 2));
  for (uint32_t rank = 0, met = 0; rank < columns_.size(); ++rank) {
    VertexRecord& column = columns_.Mutable(places_.Of(rank));
    uint32_t& number = numbers.Mutable(column.component);
    if (number == 0) number = ++met;
    column.component = number - 1;
  }
  for (const absl::Status& status :
       {columns_.status(), places_.status(), numbers.status()})
    WEFT_RETURN_IF_ERROR(status);
  return trees;
}

absl::Status VertexCensus::WriteRowsAndComponents(Directory& directory,
                                                  Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(auto components,
                        PagedArray<ComponentRecord>::Create(
                            *workspace_, manifest.components,
                            workspace_->ledger().available() / 2));
  FileReader rows = Rows();
  RecordWriter row_file(directory, VerticesFile(manifest.row_side()));
  for (size_t i = 0; i < row_number_; ++i) {
    VertexRecord row{};
    WEFT_RETURN_IF_ERROR(rows.Read(row));
    row.component = columns_.Get(row.component).component;
    row_file.Write(ObjectBytes(row));
    ComponentRecord& component = components.Mutable(row.component);
    component.edges += row.neighbours;
    ++component.vertices[manifest.row_side()];
    manifest.edges += row.neighbours;
    manifest.total_weight += row.degree;
  }
  for (size_t i = 0; i < columns_.size(); ++i)
    ++components.Mutable(columns_.Get(i).component)
          .vertices[manifest.column_side()];

  RecordWriter component_file(directory, kComponentsFile);
  for (size_t i = 0; i < components.size(); ++i)
    component_file.Write(ObjectBytes(components.Get(i)));
  WEFT_RETURN_IF_ERROR(columns_.status());
  WEFT_RETURN_IF_ERROR(components.status());
  WEFT_RETURN_IF_ERROR(row_file.Finish(manifest));
  return component_file.Finish(manifest);
}

// A counting sort. A graph has at most sqrt(2 edges) distinct degrees.
absl::StatusOr<PagedArray<uint32_t>> VertexCensus::NumberColumns() {
  absl::flat_hash_map<uint32_t, uint32_t> next_number;
  for (size_t i = 0; i < columns_.size(); ++i)
    ++next_number[columns_.Get(i).neighbours];
  std::vector<std::pair<uint32_t, uint32_t>> counts(next_number.begin(),
                                                    next_number.end());
  std::ranges::sort(counts, std::greater());
  uint32_t first = 0;
  for (const auto& [neighbours, count] : counts)
    next_number[neighbours] = std::exchange(first, first + count);

  WEFT_ASSIGN_OR_RETURN(
      auto numbers,
      PagedArray<uint32_t>::Create(*workspace_, columns_.size(),
                                   workspace_->ledger().available() / 2));
  for (uint32_t rank = 0; rank < columns_.size(); ++rank) {
    const uint32_t place = places_.Of(rank);
    numbers.Mutable(place) = next_number[columns_.Get(place).neighbours]++;
  }
  WEFT_RETURN_IF_ERROR(places_.status());
  WEFT_RETURN_IF_ERROR(columns_.status());
  return numbers;
}

absl::Status VertexCensus::WriteColumns(ColumnOrder& order,
                                        Directory& directory,
                                        Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(
      auto place_of_number,
      PagedArray<uint32_t>::Create(*workspace_, columns_.size(),
                                   workspace_->ledger().available() / 4 * 3));
  RecordWriter number_file(directory, kColumnNumbersFile);
  for (uint32_t rank = 0; rank < columns_.size(); ++rank) {
    const uint32_t place = places_.Of(rank);
    const uint32_t number = order.numbers.Get(place);
    number_file.Write(ObjectBytes(number));
    place_of_number.Mutable(number) = place;
  }

  RecordWriter column_file(directory, VerticesFile(manifest.column_side()));
  for (uint32_t number = 0; number < columns_.size(); ++number) {
    const VertexRecord column = columns_.Get(place_of_number.Get(number));
    column_file.Write(ObjectBytes(column));
    if (number == 0 || IsFull(order.stripes.back(), manifest.edges))
      order.stripes.push_back({.first_column = number});
    ++order.stripes.back().columns;
    order.stripes.back().edges += column.neighbours;
  }

  RecordWriter stripe_file(directory, kStripesFile);
  stripe_file.Write(AsBytes(std::span(order.stripes)));
  manifest.stripes = order.stripes.size();
  for (const absl::Status& status :
       {columns_.status(), order.numbers.status(), places_.status(),
        place_of_number.status()})
    WEFT_RETURN_IF_ERROR(status);
  for (RecordWriter* file : {&number_file, &column_file, &stripe_file})
    WEFT_RETURN_IF_ERROR(file->Finish(manifest));
  return absl::OkStatus();
}

}  // namespace weft
