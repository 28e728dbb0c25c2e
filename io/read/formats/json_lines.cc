// JSON Lines: an object on each line, whose top-level fields are the columns.

#include <algorithm>
#include <tuple>

#include "nlohmann/json.hpp"

#include "io/read/formats/formats.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/null_ids.h"

namespace weft {
namespace {

using Json = nlohmann::json;
using Fields = std::vector<std::pair<std::string, std::string>>;

// Keeps the text of each value, so that a number of 22 digits stays an id. Null
// and nested values are empty.
class FieldCollector final : public nlohmann::json_sax<Json> {
 public:
  explicit FieldCollector(Fields& fields) : fields_(fields) {}

  bool null() override { return depth_ > 0; }
  bool boolean(bool value) override { return Value(value ? "true" : "false"); }
  bool number_integer(int64_t value) override {
    return Value(std::to_string(value));
  }
  bool number_unsigned(uint64_t value) override {
    return Value(std::to_string(value));
  }
  bool number_float(double /*value*/, const std::string& text) override {
    return Value(text);
  }
  bool string(std::string& text) override { return Value(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(size_t /*size*/) override { return ++depth_ > 0; }
  bool end_object() override { return depth_-- > 0; }
  bool start_array(size_t /*size*/) override { return depth_++ > 0; }
  bool end_array() override { return depth_-- > 0; }
  bool key(std::string& name) override {
    if (depth_ == 1) fields_.emplace_back(std::move(name), "");
    return true;
  }
  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;
  }

 private:
  bool Value(std::string text) {
    if (depth_ == 1) fields_.back().second = std::move(text);
    return depth_ > 0;
  }

  Fields& fields_;
  int depth_ = 0;
};

// Python writes NaN and Infinity, and text that was cut can hold half a
// surrogate pair. Neither is JSON.
std::string Mended(std::string_view line) {
  const auto is_surrogate = [](std::string_view text, std::string_view third) {
    return text.size() >= 6 && text.starts_with("\\u") &&
           (text[2] | ' ') == 'd' &&
           third.find(static_cast<char>(text[3] | ' ')) !=
               std::string_view::npos;
  };
  std::string mended;
  for (bool in_string = false; !line.empty();) {
    size_t size = in_string && line[0] == '\\' ? 2 : 1;
    std::string_view text;
    if (in_string && is_surrogate(line, "89abcdef")) {
      size = is_surrogate(line, "89ab") && is_surrogate(line.substr(6), "cdef")
                 ? 12
                 : 6;
      if (size == 6) text = "\\ufffd";
    }
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!in_string && line.starts_with(word))
        std::tie(text, size) = std::pair("null", word.size());
    }
    in_string = in_string != (line[0] == '"');
    mended += text.empty() ? line.substr(0, size) : text;
    line.remove_prefix(std::min(size, line.size()));
  }
  return mended;
}

bool ParseObject(std::string_view line, Fields& fields) {
  const auto parse = [&](std::string_view text) {
    fields.clear();
    FieldCollector collector(fields);
    return Json::sax_parse(text.begin(), text.end(), &collector);
  };
  return parse(line) || parse(Mended(line));
}

bool IsJsonLines(const TextSample& text) {
  std::string_view sample = text.text;
  std::string_view line;
  while (line.empty() && !sample.empty()) line = TakeLine(sample);
  return line.starts_with('{') && Trim(line.substr(1)).starts_with('"');
}

// The sample as a table, so that columns are chosen as they are in one.
absl::StatusOr<TableLayout> Tabulate(const TextSample& text) {
  std::string_view sample = text.text;
  constexpr size_t kMostRows = 500;
  TableLayout table = {.is_ordered = false};
  Fields fields;
  while (!sample.empty() && table.sample.size() < kMostRows) {
    if (!ParseObject(TakeLine(sample), fields)) continue;
    TableRow& row = table.sample.emplace_back();
    for (auto& [name, value] : fields) {
      const size_t column =
          std::ranges::find(table.header, name) - table.header.begin();
      if (column == TableLayout::kMostProfiles) continue;
      if (column == table.header.size()) table.header.push_back(name);
      row.resize(table.header.size());
      row[column] = std::move(value);
    }
  }
  table.width = table.header.size();
  if (table.width < 2)
    return InputError(
        "expected a JSON object with two or more fields on each line");
  table.is_whole = text.is_whole && sample.empty();
  table.Profile();
  return table;
}

class JsonLinesReader final : public TextReader {
 public:
  JsonLinesReader(LineStream lines, const ReadOptions& options,
                  TableLayout table, EdgeColumns columns)
      : TextReader(std::move(lines), options),
        table_(std::move(table)),
        columns_(std::move(columns)),
        nulls_{NullIds(table_, columns_.ids.left, options),
               NullIds(table_, columns_.ids.right, options)} {}

  std::string Describe() const override {
    return "JSON Lines, " + DescribeColumns(table_, columns_);
  }
  std::vector<std::string> Flags() const override {
    return ColumnFlags(table_, columns_);
  }
  std::optional<TableColumns> Columns() const override {
    return ColumnsOf(table_, columns_);
  }
  void HandOn(EarlierInputs& earlier) const override {
    HandOnNames(table_, columns_, earlier);
  }

  absl::Status Parse(Chunk& chunk) const override {
    Fields fields;
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      const std::string_view line = TakeLine(rest);
      if (line.empty()) return absl::OkStatus();
      if (!ParseObject(line, fields))
        return InputError("the line is not a JSON object");
      WEFT_ASSIGN_OR_RETURN(const std::string_view left,
                            Field(fields, columns_.ids.left));
      WEFT_ASSIGN_OR_RETURN(const std::string_view right,
                            Field(fields, columns_.ids.right));
      for (const auto& [side, id] :
           {std::pair(Side::kLeft, left), {Side::kRight, right}}) {
        if (nulls_[side].Has(id, /*was_quoted=*/true, chunk.edges.tally()))
          return NullIds::Error(side, id);
      }
      float weight = 1;
      if (columns_.weight) {
        WEFT_ASSIGN_OR_RETURN(const std::string_view text,
                              Field(fields, *columns_.weight));
        WEFT_ASSIGN_OR_RETURN(weight, ParseWeight(text, columns_.decimal_mark));
      }
      return chunk.edges.Add(left, right, weight);
    });
  }

 private:
  absl::StatusOr<std::string_view> Field(const Fields& fields,
                                         size_t column) const {
    const auto found = std::ranges::find(fields, table_.header[column],
                                         &Fields::value_type::first);
    if (found == fields.end() || found->second.empty())
      return InputError(
          "field %s is missing, or is not a string or a number (%s)",
          Quoted(table_.header[column]),
          column == columns_.weight ? "--unweighted ignores weights"
                                    : "--skip-bad-lines goes on");
    if (found->second.find('\0') != std::string::npos)
      return InputError("field %s holds a NUL character",
                        Quoted(table_.header[column]));
    return found->second;
  }

  const TableLayout table_;
  const EdgeColumns columns_;
  const PerSide<NullIds> nulls_;
};

OpenedReader OpenJsonLines(Workspace& /*workspace*/, LineStream lines,
                           const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const TextSample sample, lines.Sample());
  WEFT_ASSIGN_OR_RETURN(TableLayout table, Tabulate(sample));
  EdgeColumns columns = options.columns.value_or(EdgeColumns{.ids = {0, 1}});
  WEFT_RETURN_IF_ERROR(SettleDecimalMark(table, options, columns));
  return std::make_unique<JsonLinesReader>(
      std::move(lines), options, std::move(table), std::move(columns));
}

}  // namespace

const TextFormat kJsonLinesFormat = {.name = "jsonl",
                                     .recognises = IsJsonLines,
                                     .tabulate = Tabulate,
                                     .open = OpenJsonLines,
                                     .has_columns = true};

}  // namespace weft
