// JSON Lines: an object on each line, whose top-level fields are the columns.

#include <algorithm>

#include "absl/strings/str_join.h"
#include "nlohmann/json.hpp"

#include "io/read/formats/formats.h"
#include "io/read/table/column_names.h"
#include "io/read/table/edge_columns.h"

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

bool ParseObject(std::string_view line, Fields& fields) {
  fields.clear();
  FieldCollector collector(fields);
  return Json::sax_parse(line.begin(), line.end(), &collector);
}

bool IsJsonLines(std::string_view sample, const ReadOptions& /*options*/) {
  std::string_view line;
  while (line.empty() && !sample.empty()) line = TakeLine(sample);
  return line.starts_with('{') && Trim(line.substr(1)).starts_with('"');
}

// The sample as a table, so that columns are chosen as they are in one.
TableLayout Tabulate(std::string_view sample) {
  constexpr size_t kMostRows = 500;
  constexpr size_t kMostColumns = 200;
  TableLayout table;
  Fields fields;
  while (!sample.empty() && table.sample.size() < kMostRows) {
    if (!ParseObject(TakeLine(sample), fields)) continue;
    TableRow& row = table.sample.emplace_back();
    for (auto& [name, value] : fields) {
      const size_t column =
          std::ranges::find(table.header, name) - table.header.begin();
      if (column == kMostColumns) continue;
      if (column == table.header.size()) table.header.push_back(name);
      row.resize(table.header.size());
      row[column] = std::move(value);
    }
  }
  table.width = table.header.size();
  return table;
}

// The order of fields means little in JSON, so their names have to show the
// ids.
absl::Status NameIdFields(const TableRow& names, ReadOptions& options) {
  const size_t wanted =
      (options.left.empty() ? 1 : 0) + (options.right.empty() ? 1 : 0);
  TableRow free;
  std::ranges::copy_if(names, std::back_inserter(free),
                       [&](const std::string& name) {
                         return name != options.left && name != options.right &&
                                name != options.weight;
                       });
  if (free.size() > wanted)
    std::erase_if(free, [](const std::string& name) {
      return NamesAWeight(name) || NamesATime(name);
    });
  if (free.size() > wanted)
    std::erase_if(free,
                  [](const std::string& name) { return !NamesAVertex(name); });
  if (wanted > 0 && free.size() != wanted) {
    return InputError(
        "it is not clear which of the fields %s hold the ids (--left and "
        "--right decide)",
        absl::StrJoin(names, ", "));
  }
  for (const char* first : {"left", "source", "src", "from"}) {
    if (wanted == 2 && Lowercase(free[1]) == first) std::swap(free[0], free[1]);
  }
  if (options.left.empty()) options.left = free.front();
  if (options.right.empty()) options.right = free.back();
  return absl::OkStatus();
}

class JsonLinesReader final : public TextReader {
 public:
  JsonLinesReader(LineStream lines, const ReadOptions& options, TableRow names,
                  EdgeColumns columns)
      : TextReader(std::move(lines), options),
        names_(std::move(names)),
        columns_(std::move(columns)) {}

  std::string Describe() const override {
    return "JSON Lines, " + columns_.description;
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
    const auto found =
        std::ranges::find(fields, names_[column], &Fields::value_type::first);
    if (found == fields.end() || found->second.empty())
      return InputError("field %s is missing, or is not a string or a number",
                        Quoted(names_[column]));
    if (found->second.find('\0') != std::string::npos)
      return InputError("field %s holds a NUL character",
                        Quoted(names_[column]));
    return found->second;
  }

  const TableRow names_;
  const EdgeColumns columns_;
};

OpenedReader OpenJsonLines(Workspace& /*workspace*/, LineStream lines,
                           const ReadOptions& given) {
  WEFT_ASSIGN_OR_RETURN(const std::string sample, lines.Sample());
  TableLayout table = Tabulate(sample);
  if (table.width < 2)
    return lines.At(
        1, InputError(
               "expected a JSON object with two or more fields on each line"));
  ReadOptions options = given;
  WEFT_RETURN_IF_ERROR(
      WithContext(lines.name(), NameIdFields(table.header, options)));
  absl::StatusOr<EdgeColumns> columns = ChooseEdgeColumns(table, options);
  WEFT_RETURN_IF_ERROR(WithContext(lines.name(), columns.status()));
  return std::make_unique<JsonLinesReader>(
      std::move(lines), options, std::move(table.header), *std::move(columns));
}

}  // namespace

const TextFormat kJsonLinesFormat = {"jsonl", IsJsonLines, OpenJsonLines,
                                     /*has_columns=*/true};

}  // namespace weft
