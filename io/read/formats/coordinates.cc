#include "io/read/formats/coordinates.h"

namespace weft {

std::string CoordinateHeader::Describe() const {
  return absl::StrFormat("%s, %d rows (left) by %d columns (right)",
                         description, shape.left, shape.right);
}

absl::Status CoordinateHeader::AddEntry(PerSide<uint64_t> at, float weight,
                                        EdgeBatch& edges) const {
  const auto add = [&](uint64_t row, uint64_t column) {
    Digits left;
    Digits right;
    return edges.Add(names.left.Of(row, 1, left),
                     names.right.Of(column, 1, right), weight);
  };
  WEFT_RETURN_IF_ERROR(add(at.left, at.right));
  return !symmetric || at.left == at.right ? absl::OkStatus()
                                           : add(at.right, at.left);
}

absl::Status CoordinateReader::Parse(Chunk& chunk) const {
  return ForEachRecord(chunk, [&](std::string_view& rest) {
    const std::string_view line = TakeLine(rest);
    return line.empty() || HasCommentMark(line) ? absl::OkStatus()
                                                : ParseEntry(line, chunk.edges);
  });
}

absl::Status CoordinateReader::ParseEntry(std::string_view line,
                                          EdgeBatch& edges) const {
  ++edges.tally().records;
  PerSide<uint64_t> at;
  for (const Side side : kSides) {
    const std::string_view word = TakeWord(line);
    at[side] = ParseCount(word).value_or(0);
    if (at[side] == 0 || at[side] > header_.shape[side]) {
      return InputError("%s %s is not a number from 1 to %d",
                        side == Side::kLeft ? "row" : "column", Quoted(word),
                        header_.shape[side]);
    }
  }
  float weight = 1;
  if (header_.has_values) {
    if (line.empty()) return InputError("the value is missing");
    WEFT_ASSIGN_OR_RETURN(weight, Weight(TakeWord(line)));
  }
  if (!line.empty())
    return InputError("%s follows the entry", Quoted(Trim(line)));

  return header_.AddEntry(at, weight, edges);
}

}  // namespace weft
