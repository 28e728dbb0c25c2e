// svmlight and LIBSVM: a label, then "feature:value" pairs. A line's left id is
// its place in the file, from 1; the label is not used.

#include <algorithm>

#include "io/read/formats/formats.h"
#include "io/read/formats/vertex_names.h"

namespace weft {
namespace {

// A line's pairs, without its label, query id, cost and comment.
std::string_view Pairs(std::string_view line) {
  line = line.substr(0, line.find('#'));
  std::string_view rest = line;
  if (TakeWord(rest).find(':') == std::string_view::npos) line = rest;
  while (true) {
    rest = line;
    const std::string_view word = TakeWord(rest);
    if (!word.starts_with("qid:") && !word.starts_with("cost:") &&
        !word.starts_with("sid:"))
      return Trim(line);
    line = rest;
  }
}

struct Pair {
  std::string_view feature;
  std::string_view value;
};

std::optional<Pair> SplitPair(std::string_view word) {
  const size_t colon = word.find(':');
  if (colon == std::string_view::npos || !ParseCount(word.substr(0, colon)))
    return std::nullopt;
  return Pair{word.substr(0, colon), word.substr(colon + 1)};
}

// The Extreme Classification Repository puts the numbers of rows and features,
// and perhaps of labels, on the first line.
std::optional<uint64_t> DeclaredRows(std::string_view line) {
  const std::vector<uint64_t> sizes =
      ParseCounts(line.substr(0, line.find('\n')));
  return sizes.size() == 2 || sizes.size() == 3 ? std::optional(sizes[0])
                                                : std::nullopt;
}

bool IsSvmlight(const TextSample& text) {
  std::string_view sample = text.text;
  if (DeclaredRows(sample)) TakeLine(sample);
  constexpr size_t kEnough = 16;
  size_t pairs = 0;
  // Lines of one pair and no label are an edge list with colons.
  if (sample.find_first_of(" \t") == std::string_view::npos) return false;
  while (!sample.empty() && pairs < kEnough) {
    const std::string_view line = TakeLine(sample);
    std::string_view start = line;
    const std::string_view label = TakeWord(start);
    if (!line.starts_with('#') &&
        label.find_first_not_of("0123456789+-.,:eE") != std::string_view::npos)
      return false;
    for (std::string_view rest = Pairs(line); !rest.empty() && pairs < kEnough;
         ++pairs) {
      const std::optional<Pair> pair = SplitPair(TakeWord(rest));
      if (!pair || !ParseNumber(pair->value)) return false;
    }
  }
  return pairs > 0;
}

class SvmlightReader final : public TextReader {
 public:
  SvmlightReader(LineStream lines, const ReadOptions& options,
                 std::optional<uint64_t> rows)
      : TextReader(std::move(lines), options), rows_(rows) {}

  std::string Describe() const override {
    return "svmlight, lines (left) by features (right)";
  }

  std::optional<Declared> declared() const override {
    return rows_ ? std::optional(Declared{*rows_, /*exactly=*/false})
                 : std::nullopt;
  }
  void HandOn(EarlierInputs& earlier) const override {
    earlier.rows = LastRow();
  }

  absl::Status Parse(Chunk& chunk) const override {
    uint64_t row = RowBefore(chunk);
    std::vector<std::pair<std::string_view, float>> entries;
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      ++row;
      ++chunk.edges.tally().records;
      entries.clear();
      for (std::string_view pairs = Pairs(TakeLine(rest)); !pairs.empty();) {
        const std::string_view word = TakeWord(pairs);
        const std::optional<Pair> pair = SplitPair(word);
        if (!pair) return InputError("%s is not feature:value", Quoted(word));
        WEFT_ASSIGN_OR_RETURN(const float weight, Weight(pair->value));
        entries.emplace_back(pair->feature, weight);
      }
      Digits digits;
      const std::string_view left = Spell(row, digits);
      for (const auto& [feature, weight] : entries)
        WEFT_RETURN_IF_ERROR(chunk.edges.Add(left, feature, weight));
      return absl::OkStatus();
    });
  }

 private:
  const std::optional<uint64_t> rows_;
};

OpenedReader OpenSvmlight(Workspace& /*workspace*/, LineStream lines,
                          const ReadOptions& options) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::string_view text, lines.PeekLines(1));
    const std::optional<uint64_t> rows = DeclaredRows(text);
    const bool is_comment = text.starts_with('#');
    if (is_comment || rows) WEFT_RETURN_IF_ERROR(lines.SkipLines(1));
    if (!is_comment)
      return std::make_unique<SvmlightReader>(std::move(lines), options, rows);
  }
}

}  // namespace

const TextFormat kSvmlightFormat = {
    .name = "svmlight", .recognises = IsSvmlight, .open = OpenSvmlight};

}  // namespace weft
