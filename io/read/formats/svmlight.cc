// svmlight and LIBSVM: a label, then "feature:value" pairs. A line's left id is
// its place in the file, from 1; the label is not used.

#include <algorithm>

#include "io/read/formats/formats.h"
#include "io/read/formats/vertex_names.h"

namespace weft {
namespace {

// A line's pairs, without its label, query id and comment.
std::string_view Pairs(std::string_view line) {
  line = line.substr(0, line.find('#'));
  std::string_view rest = line;
  if (TakeWord(rest).find(':') == std::string_view::npos) line = rest;
  rest = line;
  return Trim(TakeWord(rest).starts_with("qid:") ? rest : line);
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

bool IsSvmlight(std::string_view sample, const ReadOptions& /*options*/) {
  constexpr size_t kEnough = 16;
  size_t pairs = 0;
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
  SvmlightReader(LineStream lines, const ReadOptions& options)
      : TextReader(std::move(lines), options),
        first_line_(this->lines().line()) {}

  std::string Describe() const override {
    return "svmlight, lines (left) by features (right)";
  }

  absl::Status Parse(Chunk& chunk) const override {
    uint64_t row = chunk.first_line - first_line_;
    std::vector<std::pair<std::string_view, float>> entries;
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      ++row;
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
  const uint64_t first_line_;
};

OpenedReader OpenSvmlight(Workspace& /*workspace*/, LineStream lines,
                          const ReadOptions& options) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::string_view text, lines.PeekLines(1));
    if (!text.starts_with('#'))
      return std::make_unique<SvmlightReader>(std::move(lines), options);
    WEFT_RETURN_IF_ERROR(lines.SkipLines(1));
  }
}

}  // namespace

const TextFormat kSvmlightFormat = {"svmlight", IsSvmlight, OpenSvmlight,
                                    /*has_columns=*/false};

}  // namespace weft
