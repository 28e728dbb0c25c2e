#include "io/read/table/table_layout.h"

#include <algorithm>

#include "io/read/table/header_line.h"
#include "io/read/table/separator.h"

namespace weft {
namespace {

constexpr size_t kMostTitleLines = 8;

// SNAP's "# Nodes: 6474 Edges: 26467", or KONECT's second line, "% 1476 829
// 551".
std::optional<uint64_t> DeclaredRecords(std::string_view comment,
                                        bool after_konect_header) {
  comment.remove_prefix(1);
  const std::string_view words[] = {TakeWord(comment), TakeWord(comment),
                                    TakeWord(comment), TakeWord(comment)};
  if (words[0] == "Nodes:" && words[2] == "Edges:") return ParseCount(words[3]);
  return after_konect_header && ParseCount(words[1]) ? ParseCount(words[0])
                                                     : std::nullopt;
}

// Moves past the comments at the top, and Excel's "sep=;", which sets
// `separator`.
absl::Status ReadPreamble(LineStream& lines, TableLayout& layout,
                          std::string& separator) {
  for (bool konect = false;;) {
    WEFT_ASSIGN_OR_RETURN(std::string_view text, lines.PeekLines(kKiB));
    if (text.empty()) return absl::OkStatus();
    const std::string_view start = text;
    const std::string_view line = TakeLine(text);
    if (start.starts_with("sep=") && line.size() <= 5 && start.size() > 4 &&
        start[4] != '\n') {
      if (separator.empty()) separator = start.substr(4, 1);
    } else if (LooksLikeComment(line)) {
      layout.has_comments = true;
      if (const auto records = DeclaredRecords(line, konect))
        layout.declared_records = records;
      konect = line.starts_with("% bip") || line.starts_with("% sym") ||
               line.starts_with("% asym");
    } else if (!line.empty()) {
      return absl::OkStatus();
    }
    WEFT_RETURN_IF_ERROR(lines.SkipLines(1));
  }
}

// Finds the header among the first records, and returns how many records it
// ends.
absl::StatusOr<size_t> FindHeader(const std::vector<SampleRecord>& records,
                                  const ReadOptions& options,
                                  TableLayout& layout) {
  if (!options.column_names.empty()) {
    layout.header = options.column_names;
    layout.width = layout.header.size();
    return 0;
  }
  if (options.header == false) return 0;
  for (size_t first = 0; first < std::min(records.size(), kMostTitleLines);
       ++first) {
    layout.sample.erase(layout.sample.begin());
    TableRow row = records[first].fields;
    // R leaves the name of the index column out altogether.
    const bool lacks_index =
        row.size() + 1 == layout.width && row.size() >= 2 &&
        std::ranges::all_of(row,
                            [](const auto& name) { return !IsNumeric(name); });
    if (lacks_index && (layout.sample.empty() ||
                        !IsWholeHeader(layout.sample.front(), layout.width)))
      row.insert(row.begin(), "");
    if (row.size() < layout.width) continue;  // A title, if a header follows.

    const bool names_columns = std::ranges::any_of(
        std::array{&options.left, &options.right, &options.weight},
        [](const std::string* column) {
          return !column->empty() && !ParseCount(*column);
        });
    const HeaderVerdict verdict = options.header || names_columns
                                      ? HeaderVerdict::kHeader
                                      : JudgeFirstRow(row, layout);
    if (verdict == HeaderVerdict::kDoubtful && !options.is_label_table) {
      return InputError(
          "the row that starts with %s could be a header or an edge (--header "
          "or --no-header decides)",
          Quoted(row[0]));
    }
    if (verdict != HeaderVerdict::kHeader) break;
    layout.header = std::move(row);
    layout.width = layout.header.size();
    layout.title_lines = first;
    return first + 1;
  }
  return 0;
}

size_t MostFields(const std::vector<SampleRecord>& records,
                  const TableLayout& layout) {
  // No id holds a tab, so past a weight there can be any number of columns.
  if (layout.dialect.separator == "\t" && layout.width > 2)
    return kMaxLineBytes;
  size_t most = layout.width;
  for (const SampleRecord& record : records) {
    if (record.fields.size() == layout.width && layout.width > 2)
      most = std::max(most, record.fields_with_empty);
  }
  return most;
}

}  // namespace

std::vector<std::string_view> TableLayout::Cells(size_t column) const {
  std::vector<std::string_view> cells;
  for (const TableRow& row : sample) {
    if (column < row.size() && !row[column].empty())
      cells.emplace_back(row[column]);
  }
  return cells;
}

std::string TableLayout::ColumnName(size_t column) const {
  return column < header.size() && !header[column].empty()
             ? Quoted(header[column])
             : absl::StrFormat("column %d", column + 1);
}

bool TableLayout::HasIndexColumn() const {
  return header.size() > 2 && (header[0].empty() || header[0] == "Unnamed: 0");
}

bool TableLayout::IsComment(std::string_view text, size_t fields) const {
  return HasCommentMark(text) &&
         (fields < 2 ||
          (LooksLikeComment(text) &&
           (has_comments || dialect.is_spaces() || fields != width)));
}

std::string TableLayout::Describe() const {
  std::string text = SeparatorName(dialect.separator) + "-separated, " +
                     (header.empty() ? "no header" : "header");
  if (title_lines > 0) text += " under " + Counted(title_lines, "title line");
  return text;
}

absl::StatusOr<TableLayout> ReadTableLayout(LineStream& lines,
                                            const ReadOptions& options) {
  TableLayout layout;
  layout.dialect.separator = options.separator;
  layout.dialect.quotes = options.quotes.value_or(true);
  WEFT_RETURN_IF_ERROR(ReadPreamble(lines, layout, layout.dialect.separator));
  WEFT_ASSIGN_OR_RETURN(const std::string sample, lines.Sample());
  WEFT_RETURN_IF_ERROR(
      WithContext(lines.name(), ChooseDialect(sample, layout.dialect)));

  std::vector<SampleRecord> records = SplitSample(sample, layout.dialect);
  layout.width = UsualWidth(records);
  std::erase_if(records, [&](const SampleRecord& record) {
    return layout.IsComment(record.text, record.fields.size());
  });
  const auto keep_from = [&](size_t first) {
    layout.sample.clear();
    for (size_t i = first; i < records.size(); ++i)
      layout.sample.push_back(records[i].fields);
  };
  keep_from(0);
  const absl::StatusOr<size_t> skipped = FindHeader(records, options, layout);
  WEFT_RETURN_IF_ERROR(WithContext(lines.name(), skipped.status()));
  keep_from(*skipped);
  layout.most_fields = MostFields(records, layout);
  if (*skipped > 0) {
    const std::string_view top(sample.data(), records[*skipped - 1].text.end());
    WEFT_RETURN_IF_ERROR(
        lines.SkipLines(CountLines(top) + (top.ends_with('\n') ? 0 : 1)));
  }
  return layout;
}

char DecimalMark(const std::vector<std::string_view>& cells) {
  char mark = 0;
  for (const std::string_view cell : cells) {
    const bool as_point = ParseNumber(cell, '.').has_value();
    const bool as_comma = ParseNumber(cell, ',').has_value();
    if (as_point && !as_comma) return '.';
    if (as_comma && !as_point) mark = ',';
  }
  return mark;
}

bool IsNumeric(std::string_view cell) {
  return ParseNumber(cell, '.') || ParseNumber(cell, ',');
}

}  // namespace weft
