#include "io/read/table/table_layout.h"

#include <algorithm>

#include "io/read/reading.h"
#include "io/read/table/cell_type.h"
#include "io/read/table/header_line.h"
#include "io/read/table/separator.h"
#include "io/read/table/size_line.h"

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
        layout.declared = {*records, /*exactly=*/false};
      std::string_view words = line;
      const std::string_view kind =
          TakeWord(words) == "%" ? TakeWord(words) : "";
      konect = kind == "bip" || kind == "sym" || kind == "asym";
      layout.is_konect = layout.is_konect || konect;
      layout.is_symmetric = layout.is_symmetric || kind == "sym";
    } else if (!line.empty()) {
      return absl::OkStatus();
    }
    WEFT_RETURN_IF_ERROR(lines.SkipLines(1));
  }
}

bool IsRule(std::string_view line) {
  return line.find("--") != std::string_view::npos &&
         line.find_first_not_of("-+=|:;, \t") == std::string_view::npos;
}

// "(18 rows)", as psql and sqlcmd end a table.
bool IsFooter(std::string_view line) {
  return line.starts_with('(') && line.ends_with(')') &&
         ParseCount(TakeWord(line).substr(1)) &&
         TakeWord(line).starts_with("row");
}

// `uniq -c` puts a count of seven characters and one space in front of each
// line.
bool StartsWithCount(const SampleRecord& record) {
  const std::string_view line = record.text;
  return line.size() > 8 && line[0] == ' ' && line[7] == ' ' &&
         line[6] != ' ' && !IsBlank(line[8]) &&
         ParseCount(Trim(line.substr(0, 7)));
}

bool StartsWithRule(std::string_view text) { return IsRule(TakeLine(text)); }

// Finds the size line or the header among the first records, and returns how
// many records it ends.
size_t FindHeader(const std::vector<SampleRecord>& records,
                  std::string_view sample, const ReadOptions& options,
                  TableLayout& layout) {
  if (options.header == false) return 0;
  for (size_t first = 0; first < std::min(records.size(), kMostTitleLines);
       ++first) {
    layout.sample.erase(layout.sample.begin());
    TableRow row = records[first].fields;
    if (const auto declared =
            first == 0 ? ReadSizeLine(row, layout) : std::nullopt) {
      layout.has_size_line = true;
      layout.declared = declared;
      return 1;
    }
    const bool is_ruled =
        StartsWithRule({records[first].text.end(), sample.end()});
    const HeaderVerdict verdict = JudgeTopRow(row, layout, options, is_ruled);
    if (verdict == HeaderVerdict::kTitle) continue;
    layout.may_have_header = verdict == HeaderVerdict::kDoubtful;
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
    return TableLayout::kMostFields;
  size_t most = layout.width;
  for (const SampleRecord& record : records) {
    if (record.fields.size() == layout.width && layout.width > 2)
      most = std::max(most, record.fields_with_empty);
  }
  return most;
}

}  // namespace

absl::Status TooManyFields(size_t fields) {
  return InputError("the line has %d fields, and the limit is %d", fields,
                    TableLayout::kMostFields);
}

void TableLayout::Profile() {
  columns.clear();
  for (size_t i = 0; i < std::clamp<size_t>(width, 2, kMostProfiles); ++i)
    columns.push_back(
        ColumnProfile::Of(sample, i, i < header.size() ? header[i] : ""));
}

std::vector<std::string_view> TableLayout::Cells(size_t column) const {
  std::vector<std::string_view> cells;
  for (const TableRow& row : sample) {
    if (column < row.size() && !IsNull(row[column]))
      cells.emplace_back(row[column]);
  }
  return cells;
}

std::string TableLayout::ColumnName(size_t column) const {
  return column < header.size() && !header[column].empty()
             ? Quoted(header[column])
             : absl::StrFormat("column %d", column + 1);
}

size_t TableLayout::IndexColumns() const {
  size_t count = 0;
  while (count + 2 < header.size() && ((count == 0 && header[0].empty()) ||
                                       header[count].starts_with("Unnamed: 0")))
    ++count;
  return count;
}

bool TableLayout::IsDecoration(std::string_view text, size_t fields) const {
  if (std::string_view rest = text; has_rules) {
    const std::string_view line = TakeLine(rest);
    // MySQL ends with "18 rows in set".
    if (IsRule(line) ||
        (fields == 1 && line.find(" in set") != std::string_view::npos))
      return true;
  }

  if (text.starts_with('(')) return IsFooter(TakeLine(text));
  return HasCommentMark(text) &&
         (fields < 2 ||
          (LooksLikeComment(text) &&
           (has_comments || dialect.is_spaces() || fields != width)));
}

std::string TableLayout::Describe() const {
  std::string text = SeparatorName(dialect.separator) + "-separated, " +
                     (has_size_line    ? "a line of sizes"
                      : header.empty() ? "no header"
                                       : "header");
  if (title_lines > 0) text += " under " + Counted(title_lines, "title line");
  return text;
}

std::vector<std::string> TableLayout::Flags() const {
  return {FlagWith("--separator", SeparatorArgument(dialect.separator)),
          has_size_line || !header.empty() ? "--header" : "--no-header"};
}

absl::StatusOr<TableLayout> ReadTableLayout(LineStream& lines,
                                            const ReadOptions& options) {
  TableLayout layout;
  layout.dialect.separator = options.separator;
  layout.dialect.quotes = options.quotes.value_or(true);
  WEFT_RETURN_IF_ERROR(ReadPreamble(lines, layout, layout.dialect.separator));
  WEFT_ASSIGN_OR_RETURN(const TextSample sample, lines.Sample());
  WEFT_RETURN_IF_ERROR(
      WithContext(lines.name(), ChooseDialect(sample.text, layout.dialect)));

  std::vector<SampleRecord> records = SplitSample(sample.text, layout.dialect);
  layout.is_whole = sample.is_whole && !IsFullSample(records);
  for (size_t i = 0; i < std::min<size_t>(records.size(), 3); ++i)
    layout.has_rules = layout.has_rules || StartsWithRule(records[i].text);
  layout.width = UsualWidth(records);
  std::erase_if(records, [&](const SampleRecord& record) {
    return layout.IsDecoration(record.text, record.fields.size());
  });
  layout.width = UsualWidth(records);
  if (layout.width > TableLayout::kMostFields)
    return lines.At(lines.line(), TooManyFields(layout.width));
  const auto keep_from = [&](size_t first) {
    layout.sample.clear();
    for (size_t i = first; i < records.size(); ++i)
      layout.sample.push_back(records[i].fields);
  };
  keep_from(0);
  const size_t skipped = FindHeader(records, sample.text, options, layout);
  keep_from(skipped);
  if (skipped == 0 && !options.column_names.empty()) {
    layout.header = options.column_names;
    layout.width = layout.header.size();
  }
  layout.most_fields = MostFields(records, layout);
  layout.Profile();
  if (!records.empty() && options.purpose == Purpose::kGraph &&
      std::ranges::all_of(records, StartsWithCount)) {
    if (!layout.dialect.is_spaces() && options.separator.empty() &&
        !ParseCount(records[0].fields[0]))
      return InputError(
          "%s: each line starts with a count, as uniq -c writes it; make that "
          "a column of its own",
          lines.name());
    if (layout.dialect.is_spaces() && layout.width > 2 &&
        !layout.columns[2].is_like_weights())
      layout.columns[0].role = NameRole::kWeight;
  }
  if (skipped > 0) {
    const std::string_view top(sample.text.data(),
                               records[skipped - 1].text.end());
    WEFT_RETURN_IF_ERROR(
        lines.SkipLines(CountLines(top) + (top.ends_with('\n') ? 0 : 1)));
  }
  return layout;
}

}  // namespace weft
