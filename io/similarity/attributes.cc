#include "io/similarity/attributes.h"

#include <cmath>
#include <numbers>

#include "io/labels/label_table.h"
#include "io/read/table/cell_type.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/rows.h"

namespace weft {
namespace {

absl::Status ParseNumbers(std::span<const std::string_view> fields,
                          std::span<const size_t> columns, char decimal_mark,
                          std::vector<double>& numbers) {
  numbers.clear();
  for (const size_t column : columns) {
    const std::string_view field = fields[column];
    const std::optional<double> number = ParseNumber(field, decimal_mark);
    // Larger ones would overflow when squared.
    if (!number || !(std::abs(*number) < 1e150))
      return InputError("%s is not a finite number", Quoted(field));
    numbers.push_back(*number);
  }
  return absl::OkStatus();
}

char DecimalMarkIn(const TableLayout& layout, std::span<const size_t> columns) {
  std::vector<std::string_view> cells;
  for (const TableRow& row : layout.sample) {
    for (const size_t column : columns) {
      if (column < row.size()) cells.push_back(row[column]);
    }
  }
  return DecimalMark(cells);
}

}  // namespace

absl::StatusOr<AttributeReader> AttributeReader::Create(Workspace& workspace,
                                                        const Store& store,
                                                        Side side,
                                                        std::string path) {
  AttributeReader reader(workspace, side, std::move(path),
                         store.vertices(side));
  WEFT_ASSIGN_OR_RETURN(
      reader.vertices_,
      FingerprintMap::Create(workspace, store.vertices(side),
                             workspace.ledger().available() / 4));
  WEFT_RETURN_IF_ERROR(
      store.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        reader.vertices_.Set(Fingerprint::Of(id), vertex);
      }));
  return reader;
}

absl::StatusOr<LinkStore> AttributeReader::ReadLinks() {
  return ReadPairs([&](Side, std::string_view id) { return Find(id); },
                   /*both_are_vertices=*/true);
}

absl::StatusOr<LinkStore> AttributeReader::ReadTags(size_t& tags) {
  tags = 0;
  return ReadPairs(
      [&](Side column, std::string_view id) {
        return column == Side::kLeft ? Find(id) : static_cast<uint32_t>(tags++);
      },
      /*both_are_vertices=*/false);
}

absl::StatusOr<Points> AttributeReader::ReadVectors(bool unit) {
  return ReadPoints(VectorColumns, [unit](std::vector<double>& numbers) {
    if (!unit) return absl::OkStatus();
    double length = 0;
    for (const double number : numbers) length = std::hypot(length, number);
    if (length == 0) numbers.clear();
    for (double& number : numbers) number /= length;
    return absl::OkStatus();
  });
}

absl::StatusOr<Points> AttributeReader::ReadPlaces() {
  return ReadPoints(PlaceColumns, [](std::vector<double>& numbers) {
    if (numbers.size() != 2)
      return InputError(
          "a place is an id, a latitude and a longitude, and the row has %s",
          Counted(numbers.size() + 1, "field"));

    if (std::abs(numbers[0]) > 90 || std::abs(numbers[1]) > 360)
      return InputError(
          "latitude %g and longitude %g are not on the Earth; they are in "
          "degrees, in that order",
          numbers[0], numbers[1]);
    const double latitude = numbers[0] * std::numbers::pi / 180;
    const double longitude = numbers[1] * std::numbers::pi / 180;
    numbers = {std::cos(latitude) * std::cos(longitude),
               std::cos(latitude) * std::sin(longitude), std::sin(latitude)};
    return absl::OkStatus();
  });
}

uint32_t AttributeReader::Find(std::string_view id) {
  return vertices_.Find(Fingerprint::Of(id)).value_or(kNoVertex);
}

absl::StatusOr<LinkStore> AttributeReader::ReadPairs(
    LinkStore::Numbering number, bool both_are_vertices) {
  WEFT_ASSIGN_OR_RETURN(
      LinkStore pairs,
      LinkStore::OfIds(
          *workspace_,
          [&](const EdgeSink& sink) {
            return ReadPairTable(
                *workspace_, path_,
                both_are_vertices ? Purpose::kLinks : Purpose::kTags, sink);
          },
          number));
  uint64_t unknown = pairs.size();
  WEFT_RETURN_IF_ERROR(
      pairs.Stream(*workspace_).for_each([&](std::span<const Link> links) {
        unknown -= links.size();
        for (const Link link : links)
          described_[link.a] = described_[both_are_vertices ? link.b : link.a] =
              true;
      }));
  WEFT_RETURN_IF_ERROR(Conclude(unknown));
  return pairs;
}

absl::StatusOr<Points> AttributeReader::ReadPoints(PickColumns pick,
                                                   MakePoint make) {
  Points points;
  uint64_t unknown = 0;
  std::vector<size_t> columns;
  char decimal_mark = 0;
  std::vector<double> numbers;
  WEFT_RETURN_IF_ERROR(ForEachTableRow(
      *workspace_, path_,
      [&](const TableLayout& layout,
          const std::vector<std::string_view>& fields) {
        if (fields.size() < 2 || fields.size() != layout.width)
          return InputError(
              "the row has %s, and needs an id and %s",
              Counted(fields.size(), "field"),
              Counted(std::max<size_t>(layout.width, 2) - 1, "number"));
        if (columns.empty()) {
          columns = pick(layout);
          decimal_mark = DecimalMarkIn(layout, std::span(columns).subspan(1));
        }
        const std::string_view id = fields[columns[0]];
        WEFT_RETURN_IF_ERROR(ParseNumbers(fields, std::span(columns).subspan(1),
                                          decimal_mark, numbers));
        WEFT_RETURN_IF_ERROR(make(numbers));
        const uint32_t vertex = Find(id);
        unknown += vertex == kNoVertex ? 1 : 0;
        if (vertex == kNoVertex || numbers.empty()) return absl::OkStatus();

        if (std::exchange(points.dimensions, numbers.size()) == 0) {
          WEFT_ASSIGN_OR_RETURN(
              points.coordinates,
              Buffer<double>::Allocate(workspace_->ledger(),
                                       described_.size() * numbers.size(),
                                       "the attributes"));
        }
        if (described_[vertex] && !std::ranges::equal(numbers, points[vertex]))
          return InputError("%s has other values on an earlier row",
                            Quoted(id));
        described_[vertex] = true;
        std::ranges::copy(numbers, points[vertex].begin());
        return absl::OkStatus();
      }));
  WEFT_RETURN_IF_ERROR(Conclude(unknown));
  points.known = described_;
  return points;
}

absl::Status AttributeReader::Conclude(uint64_t unknown_rows) const {
  WEFT_RETURN_IF_ERROR(vertices_.status());
  const size_t without =
      std::count(described_.begin(), described_.end(), false);
  if (without == described_.size())
    return InputError("%s describes none of the graph's %s vertices", path_,
                      SideName(side_));
  if (unknown_rows + without > 0) {
    workspace_->progress().Notice(absl::StrFormat(
        "%s: left out %s with an id that the graph lacks; no attributes for %d "
        "of the %s vertices",
        path_, Counted(unknown_rows, "row"), without, SideName(side_)));
  }
  return absl::OkStatus();
}

}  // namespace weft
