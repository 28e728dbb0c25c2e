#include "io/read/formats/coordinates.h"

namespace weft {

std::string CoordinateReader::Describe() const {
  return absl::StrFormat("%s, %d rows (left) by %d columns (right)",
                         header_.description, header_.shape.left,
                         header_.shape.right);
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

  Digits left;
  Digits right;
  WEFT_RETURN_IF_ERROR(edges.Add(header_.names.left.Of(at.left, left),
                                 header_.names.right.Of(at.right, right),
                                 weight));
  if (!header_.symmetric || at.left == at.right) return absl::OkStatus();
  return edges.Add(header_.names.left.Of(at.right, left),
                   header_.names.right.Of(at.left, right), weight);
}

}  // namespace weft
