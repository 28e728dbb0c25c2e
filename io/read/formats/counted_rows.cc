#include "io/read/formats/counted_rows.h"

#include "io/read/formats/vertex_names.h"

namespace weft {
namespace {

class CountedRowsReader final : public TextReader {
 public:
  CountedRowsReader(LineStream lines, const ReadOptions& options,
                    const RowsHeader& header)
      : TextReader(std::move(lines), options), header_(header) {}

  std::string Describe() const override {
    return absl::StrFormat("%s, %d rows (left) by %d columns (right)",
                           header_.format, header_.shape.left,
                           header_.shape.right);
  }
  std::optional<Declared> declared() const override {
    return Declared{header_.entries.value_or(header_.shape.left),
                    /*exactly=*/true};
  }
  void HandOn(EarlierInputs& earlier) const override {
    earlier.rows = options().earlier.rows + header_.shape.left;
  }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    return NextInOrder(chunk, [&](Chunk& text) {
      return ForEachRecord(text, [&](std::string_view& rest) {
        return ParseRow(TakeLine(rest), text.edges);
      });
    });
  }

 private:
  absl::Status ParseRow(std::string_view line, EdgeBatch& edges) {
    if (line.starts_with('%')) return absl::OkStatus();
    if (++row_ > header_.shape.left) {
      return line.empty() || row_ - header_.shape.left <= header_.trailing_lines
                 ? absl::OkStatus()
                 : InputError(
                       "there are more than the %d rows that the header "
                       "declares",
                       header_.shape.left);
    }
    if (!header_.entries) ++edges.tally().records;
    float weight = 1;
    if (header_.has_row_weights && !line.empty()) {
      WEFT_ASSIGN_OR_RETURN(weight, Weight(TakeWord(line)));
    }
    Digits digits;
    const std::string_view left = Spell(options().earlier.rows + row_, digits);
    while (!line.empty()) {
      if (header_.entries) ++edges.tally().records;
      const std::string_view word = TakeWord(line);
      const uint64_t column = ParseCount(word).value_or(0);
      if (column == 0 || column > header_.shape.right)
        return InputError("column %s is not a number from 1 to %d",
                          Quoted(word), header_.shape.right);
      if (header_.has_entry_weights) {
        WEFT_ASSIGN_OR_RETURN(weight, Weight(TakeWord(line)));
      }
      Digits right;
      WEFT_RETURN_IF_ERROR(edges.Add(left, Spell(column, right), weight));
    }
    return absl::OkStatus();
  }

  const RowsHeader header_;
  uint64_t row_ = 0;
};

}  // namespace

CountedSample::CountedSample(const TextSample& sample) {
  std::string_view text = sample.text;
  std::string_view line;
  while (!text.empty() && (line.empty() || line.starts_with('%')))
    line = TakeLine(text);
  sizes = ParseCounts(line.substr(0, 80));
  if (sizes.size() < 2 || sizes.size() > 3) return;
  while (!text.empty()) {
    if ((line = TakeLine(text)).starts_with('%')) continue;
    for (auto& words = rows.emplace_back(); !line.empty();)
      words.push_back(TakeWord(line));
  }
  while (rows.size() > sizes[0] && rows.back().empty()) rows.pop_back();
}

absl::StatusOr<std::vector<uint64_t>> ReadSizes(LineStream& lines) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                          lines.ReadLine());
    if (!line || !(line->empty() || line->starts_with('%')))
      return ParseCounts(line.value_or(""));
  }
}

OpenedReader OpenCountedRows(LineStream lines, ReadOptions options,
                             const RowsHeader& header) {
  options.chunk_bytes =
      CeilDiv(options.chunk_bytes, 2);  // An edge can take two bytes.
  return std::make_unique<CountedRowsReader>(std::move(lines), options, header);
}

}  // namespace weft
