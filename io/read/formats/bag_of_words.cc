// The UCI bag-of-words format: three counts, then "document word count" lines.

#include "io/read/formats/coordinates.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

bool IsBagOfWords(const TextSample& text) {
  std::string_view sample = text.text;
  for (int i = 0; i < 3; ++i) {
    if (!ParseCount(TakeLine(sample))) return false;
  }
  return !ParseCount(TakeLine(sample));
}

OpenedReader OpenBagOfWords(Workspace& /*workspace*/, LineStream lines,
                            const ReadOptions& options) {
  CoordinateHeader header = {.description = "UCI bag of words"};
  for (uint64_t* const count :
       {&header.shape.left, &header.shape.right, &header.entries}) {
    const uint64_t number = lines.line();
    WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                          lines.ReadLine());
    const std::optional<uint64_t> value = ParseCount(line.value_or(""));
    if (!value)
      return lines.At(number, InputError("expected the numbers of documents, "
                                         "words and entries, a line each"));
    *count = *value;
  }
  return std::make_unique<CoordinateReader>(std::move(lines), options,
                                            std::move(header));
}

}  // namespace

const TextFormat kBagOfWordsFormat = {
    .name = "uci", .recognises = IsBagOfWords, .open = OpenBagOfWords};

}  // namespace weft
