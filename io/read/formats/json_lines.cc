// JSON Lines: an object on each line, whose top-level fields are the columns.

#include <algorithm>

#include "rapidjson/encodedstream.h"
#include "rapidjson/reader.h"
#include "utf8cpp/utf8.h"

#include "io/read/formats/formats.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/null_ids.h"

namespace weft {
namespace {

using Fields = std::vector<std::pair<std::string, std::string>>;

// Keeps the text of each value, so that a number of 22 digits stays an id.
// Null, NaN, infinite and nested values are empty.
class FieldCollector
    : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, FieldCollector> {
 public:
  explicit FieldCollector(Fields& fields) : fields_(fields) {}

  bool Null() { return Value(""); }
  bool Bool(bool value) { return Value(value ? "true" : "false"); }
  bool RawNumber(const char* text, size_t size, bool /*is_copy*/) {
    const std::string_view number(text, size);
    if (number.find_first_of("NI") != std::string_view::npos) return Value("");
    return Value(number == "-0" ? "0" : number);
  }
  bool String(const char* text, size_t size, bool /*is_copy*/) {
    return Value({text, size});
  }
  bool Key(const char* text, size_t size, bool /*is_copy*/) {
    if (depth_ == 1) fields_.emplace_back(AsUtf8({text, size}), "");
    return true;
  }
  bool StartObject() { return ++depth_ > 0; }
  bool EndObject(size_t /*members*/) { return depth_-- > 0; }
  bool StartArray() { return depth_++ > 0; }
  bool EndArray(size_t /*elements*/) { return depth_-- > 0; }

 private:
  // The parser lets the second half of a surrogate pair through alone.
  static std::string AsUtf8(std::string_view text) {
    std::string valid;
    utf8::replace_invalid(text.begin(), text.end(), std::back_inserter(valid));
    return valid;
  }

  bool Value(std::string_view text) {
    if (depth_ == 1) fields_.back().second = AsUtf8(text);
    return depth_ > 0;
  }

  Fields& fields_;
  int depth_ = 0;
};

// Python writes NaN and Infinity, and text that was cut can hold half a
// surrogate pair. Neither is JSON, but both are read.
bool ParseObject(std::string line, Fields& fields) {
  constexpr unsigned kFlags = rapidjson::kParseIterativeFlag |
                              rapidjson::kParseNanAndInfFlag |
                              rapidjson::kParseNumbersAsStringsFlag;
  constexpr std::string_view kReplacement = "\\ufffd";
  // Each replacement parses the line again.
  constexpr size_t kMostReplacements = 1024;
  for (size_t i = 0; i <= kMostReplacements; ++i) {
    fields.clear();
    FieldCollector collector(fields);
    rapidjson::MemoryStream bytes(line.data(), line.size());
    rapidjson::EncodedInputStream<rapidjson::UTF8<>, rapidjson::MemoryStream>
        stream(bytes);
    const rapidjson::ParseResult result =
        rapidjson::Reader().Parse<kFlags>(stream, collector);
    if (result.Code() != rapidjson::kParseErrorStringUnicodeSurrogateInvalid)
      return !result.IsError();
    line.replace(result.Offset(), kReplacement.size(), kReplacement);
  }
  return false;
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
    if (!ParseObject(std::string(TakeLine(sample)), fields)) continue;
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
  std::string Doubt() const override { return columns_.doubt; }

  void HandOn(EarlierInputs& earlier) const override {
    HandOnNames(table_, columns_, earlier);
  }

  absl::Status Parse(Chunk& chunk) const override {
    Fields fields;
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      const std::string_view line = TakeLine(rest);
      if (line.empty()) return absl::OkStatus();
      if (!ParseObject(std::string(line), fields))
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
