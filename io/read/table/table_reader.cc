#include "io/read/table/table_reader.h"

#include "io/read/reading.h"

namespace weft {

void TableReader::PinOptions(ReadOptions& options) const {
  options.separator = layout_.dialect.separator;
  if (!layout_.has_size_line) options.header = !layout_.header.empty();
}

std::vector<std::string> TableReader::GivenFlags() const {
  std::vector<std::string> flags = layout_.Flags();
  if (!options().left.empty())
    flags.push_back(FlagWith("--left", options().left));
  if (!options().right.empty())
    flags.push_back(FlagWith("--right", options().right));
  return flags;
}

absl::Status TableReader::CheckOrder(const Fields& fields) const {
  return fields == names_
             ? absl::OkStatus()
             : InputError(
                   "the header comes again with its columns in another order; "
                   "give the joined files as separate inputs");
}

size_t TableReader::WholeRecords(std::string_view lines) const {
  return WholeRecordsOf(layout_.dialect, lines);
}

absl::Status TableReader::CheckShape(const FieldSplitter& splitter,
                                     FieldSplitter::Outcome outcome) const {
  if (!layout_.dialect.is_blank_separated()) {
    if (outcome != FieldSplitter::Outcome::kWhole)
      return InputError(
          "a quote is never closed (--no-quotes reads quotes as part of the "
          "ids)");
  } else if (!options().quotes &&
             splitter.separators_across_lines() + 1 >= layout_.width) {
    return InputError(
        "the quotes here could enclose one field of several lines, or be part "
        "of the ids (--quotes or --no-quotes decides)");
  }
  if (splitter.fields().size() > TableLayout::kMostFields)
    return TooManyFields(splitter.fields().size());
  if (splitter.fields().size() <= layout_.most_fields) return absl::OkStatus();
  return InputError(
      "there are %d fields where other lines have %d; an id with a separator "
      "in it needs quotes%s",
      splitter.fields().size(), layout_.width,
      options().purpose == Purpose::kDescriptions
          ? ""
          : " (--skip-bad-lines goes on; --format adjacency and --format "
            "baskets read lists)");
}

}  // namespace weft
