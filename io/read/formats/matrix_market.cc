// MatrixMarket's coordinate and array layouts.

#include "io/read/formats/coordinates.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

// Some writers start it with one percent sign.
bool IsBannerMark(std::string_view word) {
  return word == "%%matrixmarket" || word == "%matrixmarket";
}

bool IsMatrixMarket(const TextSample& sample) {
  std::string_view top = std::string_view(sample.text).substr(0, 32);
  return Lowercase(TakeLine(top)).find("%matrixmarket") != std::string::npos;
}

// A symmetric array has each column from the diagonal down.
class ArrayReader final : public TextReader {
 public:
  ArrayReader(LineStream lines, const ReadOptions& options,
              CoordinateHeader header)
      : TextReader(std::move(lines), options), header_(std::move(header)) {}

  std::string Describe() const override { return header_.Describe(); }
  std::optional<Declared> declared() const override {
    return Declared{header_.entries, /*exactly=*/true};
  }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    return NextInOrder(chunk, [&](Chunk& text) {
      return ForEachRecord(text, [&](std::string_view& rest) {
        std::string_view line = TakeLine(rest);
        while (!line.empty() && !HasCommentMark(line))
          WEFT_RETURN_IF_ERROR(ParseValue(TakeWord(line), text.edges));
        return absl::OkStatus();
      });
    });
  }

 private:
  absl::Status ParseValue(std::string_view word, EdgeBatch& edges) {
    ++edges.tally().records;
    const PerSide<uint64_t> at = next_;
    if (++next_.left > header_.shape.left)
      next_ = {header_.symmetric ? at.right + 1 : 1, at.right + 1};
    // The count of the entries will tell that there are too many.
    if (at.right > header_.shape.right || header_.entries == 0)
      return absl::OkStatus();
    WEFT_ASSIGN_OR_RETURN(const float weight,
                          options().weight_rule().Parse(word));
    return weight == 0 ? absl::OkStatus() : header_.AddEntry(at, weight, edges);
  }

  const CoordinateHeader header_;
  PerSide<uint64_t> next_ = {1, 1};
};

absl::Status ParseBanner(const std::string& banner, CoordinateHeader& header) {
  std::string_view rest = banner;
  const std::string_view words[] = {TakeWord(rest), TakeWord(rest),
                                    TakeWord(rest), TakeWord(rest),
                                    TakeWord(rest)};
  const auto& [mark, object, layout, field, symmetry] = words;
  if (!IsBannerMark(mark) || object != "matrix")
    return InputError(
        "the file does not start with \"%%%%MatrixMarket matrix\"");
  if (layout != "coordinate" && layout != "array")
    return InputError("the layout is %s, not coordinate or array",
                      Quoted(layout));
  header.is_array = layout == "array";
  if (field != "pattern" && field != "integer" && field != "real" &&
      field != "double" && field != "unsigned-integer") {
    return InputError("%s values cannot be weights", Quoted(field));
  }
  if (symmetry != "general" && symmetry != "symmetric")
    return InputError("a %s matrix cannot hold weights", Quoted(symmetry));
  header.description = absl::StrFormat("MatrixMarket, %s, %s", field, symmetry);
  header.has_values = field != "pattern";
  header.symmetric = symmetry == "symmetric";
  return absl::OkStatus();
}

OpenedReader OpenMatrixMarket(Workspace& /*workspace*/, LineStream lines,
                              const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(CoordinateHeader header, ReadMatrixMarketHeader(lines));
  return OpenEntries(std::move(lines), options, std::move(header));
}

}  // namespace

absl::StatusOr<CoordinateHeader> ReadMatrixMarketHeader(LineStream& lines) {
  CoordinateHeader header;
  WEFT_ASSIGN_OR_RETURN(std::optional<std::string> line, lines.ReadLine());
  WEFT_RETURN_IF_ERROR(
      lines.At(1, ParseBanner(Lowercase(line.value_or("")), header)));
  while (line && (line->empty() || line->starts_with('%'))) {
    WEFT_ASSIGN_OR_RETURN(line, lines.ReadLine());
  }
  const std::vector<uint64_t> sizes = ParseCounts(line.value_or(""));
  if (sizes.size() != (header.is_array ? 2 : 3) ||
      (header.symmetric && sizes[0] != sizes[1]) ||
      (header.is_array && std::max(sizes[0], sizes[1]) > UINT32_MAX)) {
    return lines.At(lines.line() - 1,
                    InputError("expected the numbers of %s%s",
                               header.is_array ? "rows and columns"
                                               : "rows, columns and entries",
                               header.symmetric ? " of a square matrix" : ""));
  }
  header.shape = {sizes[0], sizes[1]};
  header.entries = !header.is_array   ? sizes[2]
                   : header.symmetric ? sizes[0] * (sizes[0] + 1) / 2
                                      : sizes[0] * sizes[1];
  return header;
}

OpenedReader OpenEntries(LineStream lines, const ReadOptions& options,
                         CoordinateHeader header) {
  if (header.is_array)
    return std::make_unique<ArrayReader>(std::move(lines), options,
                                         std::move(header));
  return std::make_unique<CoordinateReader>(std::move(lines), options,
                                            std::move(header));
}

const TextFormat kMatrixMarketFormat = {
    .name = "mtx", .recognises = IsMatrixMarket, .open = OpenMatrixMarket};

}  // namespace weft
