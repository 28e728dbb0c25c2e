#include "io/convert/reading_options.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "absl/strings/escaping.h"
#include "absl/strings/str_split.h"

#include "io/read/encoding.h"
#include "io/read/formats/formats.h"
#include "io/read/text.h"

namespace weft {
namespace {

constexpr Optional<std::string> kFormat(
    {.name = "format",
     .help = "The format, if the content does not show it",
     .placeholder = "NAME",
     .choices = FormatNames});
constexpr Optional<std::string> kEncoding(
    {.name = "encoding",
     .help = "The encoding of the text, by a name that iconv -l lists",
     .placeholder = "NAME",
     .otherwise = "UTF-8, UTF-16 or Windows-1252"});
constexpr Optional<std::string> kSeparator(
    {.name = "separator",
     .help = "What separates fields: tab, space, \\x01, or the characters "
             "themselves"});
constexpr Optional<bool> kHeader(
    {.name = "header", .help = "Whether the first line names the columns"});
constexpr Optional<bool> kQuotes(
    {.name = "quotes", .help = "Whether double quotes enclose fields"});
constexpr Optional<std::string> kDecimal(
    {.name = "decimal",
     .help = "The decimal mark of the weights",
     .placeholder = "MARK",
     .choices = [] {
       return Words{"point", "comma"};
     }});
constexpr Optional<std::string> kLeftColumn(
    {.name = "left",
     .help = "The column of left ids, by name or by number from 1",
     .placeholder = "COLUMN"});
constexpr Optional<std::string> kRightColumn({.name = "right",
                                              .help = "The column of right ids",
                                              .placeholder = "COLUMN"});
constexpr Optional<std::string> kWeightColumn({.name = "weight",
                                               .help = "The column of weights",
                                               .placeholder = "COLUMN"});
constexpr Option<bool> kUnweighted({.name = "unweighted",
                                    .help = "Give every record a weight of 1",
                                    .fallback = "false",
                                    .is_one_way = true});
constexpr Option<std::string> kDuplicates(
    {.name = "duplicates",
     .help = "What repeats of an edge come to",
     .placeholder = "RULE",
     .fallback = "sum",
     .choices = [] {
       return Words{"sum", "max", "once"};
     }});
constexpr Optional<std::string> kMinDegree(
    {.name = "min_degree",
     .help = "Drop the vertices that have fewer neighbours in the input; 5,2 "
             "is 5 on the left and 2 on the right",
     .placeholder = "N"});
constexpr Optional<double> kMaxShare(
    {.name = "max_share",
     .help = "Drop the vertices that neighbour over this share of the other "
             "side, such as stop words and bots",
     .range = {.above = 0, .at_most = 1}});
constexpr Optional<std::string> kDropLeft(
    {.name = "drop_left",
     .help = "Drop the left vertices that this file lists, one on each line",
     .placeholder = "FILE"});
constexpr Optional<std::string> kDropRight(
    {.name = "drop_right",
     .help = "The same for right vertices",
     .placeholder = "FILE"});
constexpr Option<bool> kSkipBadLines({.name = "skip_bad_lines",
                                      .help = "Count bad lines and go on",
                                      .fallback = "false",
                                      .is_one_way = true});

constexpr Optional<std::string> kNulls(
    {.name = "nulls",
     .help = "The ids that stand for no value, with commas between them",
     .placeholder = "IDS",
     .otherwise = R"(\N, NULL, NA, NaN and the like)"});
constexpr Option<bool> kKeepNulls(
    {.name = "keep_nulls",
     .help = "Read NULL, NA and the like as ordinary ids",
     .fallback = "false",
     .is_one_way = true});
constexpr Optional<std::string> kLayer(
    {.name = "layer",
     .help = "The layer of an .h5ad file to read, or raw",
     .placeholder = "NAME",
     .otherwise = "X"});
constexpr Option<bool> kSeparateCells(
    {.name = "separate_cells",
     .help = "Put its sample's name in front of each cell's barcode",
     .fallback = "false",
     .is_one_way = true});

// The characters that --separator stands for.
absl::StatusOr<std::string> SeparatorOf(const std::string& given) {
  const std::map<std::string, std::string> names = {{"tab", "\t"},
                                                    {"\\t", "\t"},
                                                    {"space", " "},
                                                    {"comma", ","},
                                                    {"semicolon", ";"}};
  if (names.contains(given)) return names.at(given);
  if (given == "^A") return "\x01";
  if (std::string character; given.size() > 1 && given[0] == '\\' &&
                             absl::CUnescape(given, &character) &&
                             character.size() == 1 && character[0] != '\0')
    return SeparatorOf(character);
  if (given.find_first_of("\"\r\n") != std::string::npos ||
      (given.size() > 1 && given.find_first_of(" \t") != std::string::npos)) {
    return UsageError(
        "--separator cannot hold a quote or a line break, or a blank beside "
        "other characters");
  }
  return given;
}

absl::StatusOr<Pruning> PruningOf(const Settings& settings) {
  const std::string degrees = settings[kMinDegree].value_or("0");
  const size_t comma = degrees.find(',');
  const std::optional<uint64_t> left = ParseCount(degrees.substr(0, comma));
  const std::optional<uint64_t> right = ParseCount(degrees.substr(comma + 1));
  if (!left || !right)
    return UsageError(
        "--min-degree: %s is not a whole number of 0 or more, or two such as "
        "5,2",
        Quoted(degrees));
  return Pruning{
      {*left, *right},
      settings[kMaxShare].value_or(1),
      {settings[kDropLeft].value_or(""), settings[kDropRight].value_or("")}};
}

}  // namespace

OptionList ReadingOptions() {
  return {&kFormat,       &kEncoding,   &kSeparator,  &kHeader,
          &kQuotes,       &kDecimal,    &kLeftColumn, &kRightColumn,
          &kWeightColumn, &kUnweighted, &kDuplicates, &kMinDegree,
          &kMaxShare,     &kDropLeft,   &kDropRight,  &kSkipBadLines,
          &kNulls,        &kKeepNulls,  &kLayer,      &kSeparateCells};
}

absl::StatusOr<ConvertOptions> WithReadingOptions(
    const std::map<std::string, std::string>& values, ConvertOptions options) {
  WEFT_ASSIGN_OR_RETURN(const Settings settings,
                        Settings::Parse(ReadingOptions(), values));
  ReadOptions& read = options.read;
  read = {.format = settings[kFormat].value_or(""),
          .encoding = settings[kEncoding].value_or(""),
          .header = settings[kHeader],
          .quotes = settings[kQuotes],
          .left = settings[kLeftColumn].value_or(""),
          .right = settings[kRightColumn].value_or(""),
          .weight = settings[kWeightColumn].value_or(""),
          .unweighted = settings[kUnweighted],
          .skip_bad_lines = settings[kSkipBadLines],
          .nulls = absl::StrSplit(settings[kNulls].value_or(""), ',',
                                  absl::SkipEmpty()),
          .keep_nulls = settings[kKeepNulls],
          .layer = settings[kLayer].value_or(""),
          .separate_cells = settings[kSeparateCells]};
  WEFT_ASSIGN_OR_RETURN(read.separator,
                        SeparatorOf(settings[kSeparator].value_or("")));
  if (const auto mark = settings[kDecimal])
    read.decimal_mark = mark == "comma" ? ',' : '.';
  const std::string rule = settings[kDuplicates];
  options.duplicates = rule == "max"    ? Duplicates::kMax
                       : rule == "once" ? Duplicates::kOnce
                                        : Duplicates::kSum;
  WEFT_ASSIGN_OR_RETURN(options.pruning, PruningOf(settings));

  if (read.keep_nulls && !read.nulls.empty())
    return UsageError("--nulls and --keep-nulls contradict each other");
  if (read.unweighted && !read.weight.empty())
    return UsageError("--weight and --unweighted contradict each other");
  if (std::ranges::count(options.inputs, "-") +
          std::ranges::count(options.removals, "-") +
          std::ranges::count(std::array{options.pruning.lists.left,
                                        options.pruning.lists.right},
                             "-") >
      1)
    return UsageError("standard input can be read only once");
  if (!read.encoding.empty())
    WEFT_RETURN_IF_ERROR(CheckEncodingName(read.encoding));
  return options;
}

}  // namespace weft
