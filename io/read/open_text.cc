#include "io/read/open_text.h"

#include <algorithm>

#include "io/labels/own_table.h"
#include "io/read/encoding.h"
#include "io/read/foreign_formats.h"
#include "io/read/formats/formats.h"
#include "io/read/rival_readings.h"
#include "io/read/table/annotations.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/list_shape.h"
#include "io/read/table/table_shape.h"
#include "io/read/tuples.h"

namespace weft {
namespace {

const TextFormat* FormatCalled(const std::string& name) {
  const auto found = std::ranges::find(TextFormats(), name, &TextFormat::name);
  return found == TextFormats().end() ? nullptr : *found;
}

bool PicksColumns(const ReadOptions& options) {
  return !(options.left.empty() && options.right.empty() &&
           options.weight.empty());
}

const TextFormat* Recognised(const TextSample& sample,
                             const ReadOptions& options) {
  for (const TextFormat* format : TextFormats()) {
    if (options.purpose == Purpose::kLabels && format->tabulate == nullptr)
      continue;
    if (format->recognises != nullptr && format->recognises(sample))
      return format;
  }
  return nullptr;
}

// The readings of `table` with an edge on each row.
absl::StatusOr<Readings> ColumnReadings(const TableLayout& table,
                                        const TextFormat& format,
                                        ReadOptions options) {
  options.format = format.name;
  if (options.purpose != Purpose::kLabels) return EdgeReadings(table, options);
  WEFT_ASSIGN_OR_RETURN(options, LabelReading(table, options));
  return Readings{{kPlausible, options}};
}

absl::StatusOr<Readings> TableReadings(const TableLayout& table,
                                       const ReadOptions& options) {
  // Several tags on a row mean the same whatever else the table could be.
  if (options.purpose == Purpose::kTags && ListsTags(table)) {
    Readings readings = {{kEvident, options}};
    readings[0].options.format = kAdjacencyFormat.name;
    return readings;
  }
  WEFT_ASSIGN_OR_RETURN(Readings readings,
                        ColumnReadings(table, kEdgeListFormat, options));
  // Without a row, every reading gives the same graph.
  if (table.sample.empty()) readings.resize(1);
  if (!options.format.empty() || PicksColumns(options) ||
      options.purpose == Purpose::kLabels)
    return readings;
  const auto add = [&](const TextFormat& format, double score) -> ReadOptions& {
    ReadOptions& added =
        readings.insert(readings.begin(), {score, options})->options;
    added.format = format.name;
    added.header = table.has_size_line || !table.header.empty();
    return added;
  };
  for (const TextFormat* format : TextFormats()) {
    if (const std::optional<double> score =
            format->score != nullptr ? format->score(table) : std::nullopt)
      add(*format, *score);
  }
  if (const auto rest = WithoutTitles(table);
      rest && kAdjacencyFormat.score(*rest))
    add(kAdjacencyFormat, kPlausible).right = "3";
  if (IsRagged(table) && CountsItems(table, 0))
    add(kBasketsFormat, kPlausible).right = "2";
  if (IsRagged(table) && CountsItems(table, 1))
    add(kAdjacencyFormat, kPlausible).right = "3";
  if (table.header.empty() || table.width < 3) return readings;
  const std::optional<double> dense = kIncidenceFormat.score(table);
  if (table.columns[0].is_distinct() && !dense)
    add(kIncidenceFormat, kUnlikely);
  // Where the first column repeats, the next may name the rows.
  if (!table.columns[0].is_distinct() && dense &&
      !table.columns[1].is_numeric())
    add(kIncidenceFormat, *dense).left = table.header[1];
  return readings;
}

absl::StatusOr<TableLayout> TableOf(const std::string& name,
                                    const TextSample& sample,
                                    const ReadOptions& options) {
  LineStream lines(InputStream::FromString(name, sample.text));
  lines.set_goes_on(!sample.is_whole);
  return ReadTableLayout(lines, options);
}

absl::StatusOr<Readings> DelimitedReadings(const std::string& name,
                                           const TextSample& sample,
                                           ReadOptions options) {
  WEFT_ASSIGN_OR_RETURN(TableLayout table, TableOf(name, sample, options));
  if (table.sample.empty() && table.header.empty()) {
    options.format = kEdgeListFormat.name;
    return Readings{{kPlausible, options}};
  }
  // A part without a header has the columns of the first.
  if (options.is_later_part &&
      (table.header.empty() || table.header == options.column_names))
    return Readings{{kPlausible, options}};
  if (std::exchange(options.is_later_part, false)) options.header = true;

  if (options.format.empty() && SplitsBrackets(table))
    return InputError(
        "%s: each row is in brackets; tuples and JSON are read only with "
        "commas, and with no other lines (--format edges takes the brackets "
        "for part of the ids)",
        name);

  const auto in_context = [&](const absl::StatusOr<Readings>& readings) {
    return readings.ok() ? readings : WithContext(name, readings.status());
  };
  WEFT_ASSIGN_OR_RETURN(Readings readings,
                        in_context(TableReadings(table, options)));
  if (!table.may_have_header || options.purpose != Purpose::kGraph)
    return readings;
  options.header = true;
  WEFT_ASSIGN_OR_RETURN(table, TableOf(name, sample, options));
  WEFT_ASSIGN_OR_RETURN(const Readings headed,
                        in_context(TableReadings(table, options)));
  readings.insert(readings.end(), headed.begin(), headed.end());
  return readings;
}

absl::StatusOr<Readings> ReadingsOf(const std::string& name,
                                    const TextSample& sample,
                                    ReadOptions options) {
  const TextFormat* const format = options.format.empty()
                                       ? Recognised(sample, options)
                                       : FormatCalled(options.format);
  if (format == nullptr && !options.format.empty())
    return UsageError("there is no format called %s", Quoted(options.format));
  if (format == nullptr || format == &kEdgeListFormat)
    return DelimitedReadings(name, sample, options);
  if (PicksColumns(options) && !format->has_columns)
    return UsageError(
        "%s: --left, --right and --weight do not apply to the %s format", name,
        format->name);
  options.format = format->name;
  if (format->tabulate == nullptr) return Readings{{kEvident, options}};
  const absl::StatusOr<TableLayout> table = format->tabulate(sample);
  const absl::StatusOr<Readings> readings =
      table.ok() ? ColumnReadings(*table, *format, options) : table.status();
  return readings.ok() ? readings : WithContext(name, readings.status());
}

OpenedReader OpenAs(Workspace& workspace, LineStream text,
                    const ReadOptions& reading) {
  return FormatCalled(reading.format)
      ->open(workspace, std::move(text), reading);
}

absl::StatusOr<ReadOptions> Winner(Workspace& workspace,
                                   const std::string& name,
                                   const TextSample& sample,
                                   Readings readings) {
  std::ranges::stable_sort(readings, std::greater<>(), &Reading::score);
  const auto behind =
      std::ranges::find_if(readings, [&](const Reading& reading) {
        return reading.score <= readings.front().score - kClearLead;
      });
  const auto open = [&](LineStream text, const ReadOptions& reading) {
    return OpenAs(workspace, std::move(text), reading);
  };
  const SampleTrials trials(name, sample, open);
  if (behind - readings.begin() > 1)
    WEFT_RETURN_IF_ERROR(trials.RefuseRivals({readings.begin(), behind}));
  ReadOptions winner = readings.front().options;
  if (readings.size() > 1 && winner.purpose == Purpose::kGraph &&
      !winner.skip_bad_lines)
    winner.other_readings = trials.OthersIfFirstFails(readings);
  return winner;
}

}  // namespace

OpenedReader OpenText(Workspace& workspace, InputStream input,
                      ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(input, DecodeText(std::move(input), options.encoding));
  WEFT_ASSIGN_OR_RETURN(input,
                        UnwrapTuples(std::move(input), options.separator));
  LineStream lines(std::move(input));
  WEFT_ASSIGN_OR_RETURN(const TextSample sample, lines.Sample());
  if (options.purpose == Purpose::kLabels && IsOwnTable(sample))
    return OpenOwnTable(std::move(lines), options);
  if (options.format.empty() || options.is_later_part)
    WEFT_RETURN_IF_ERROR(RefuseForeignText(lines.name(), sample));

  WEFT_ASSIGN_OR_RETURN(Readings readings,
                        ReadingsOf(lines.name(), sample, options));
  WEFT_ASSIGN_OR_RETURN(
      const ReadOptions reading,
      Winner(workspace, lines.name(), sample, std::move(readings)));
  options.format = reading.format;
  return OpenAs(workspace, std::move(lines), reading);
}

absl::StatusOr<ReadOptions> ChooseTableReading(Workspace& workspace,
                                               const std::string& name,
                                               const TableLayout& table,
                                               const TextSample& sample,
                                               const ReadOptions& options) {
  const absl::StatusOr<Readings> readings = TableReadings(table, options);
  WEFT_RETURN_IF_ERROR(WithContext(name, readings.status()));
  return Winner(workspace, name, sample, *readings);
}

}  // namespace weft
