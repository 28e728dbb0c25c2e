// MatrixMarket's coordinate format.

#include "io/read/formats/coordinates.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

bool IsMatrixMarket(std::string_view sample, const ReadOptions& /*options*/) {
  return Lowercase(Trim(sample).substr(0, 14)) == "%%matrixmarket";
}

absl::Status ParseBanner(const std::string& banner, CoordinateHeader& header) {
  std::string_view rest = banner;
  const std::string_view words[] = {TakeWord(rest), TakeWord(rest),
                                    TakeWord(rest), TakeWord(rest),
                                    TakeWord(rest)};
  const auto& [mark, object, layout, field, symmetry] = words;
  if (mark != "%%matrixmarket" || object != "matrix")
    return InputError(
        "the file does not start with \"%%%%MatrixMarket matrix\"");
  if (layout != "coordinate")
    return InputError(
        "only the coordinate layout is read, not %s; save the matrix as a "
        "sparse one",
        Quoted(layout));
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
  return std::make_unique<CoordinateReader>(std::move(lines), options,
                                            std::move(header));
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
  std::string_view rest = line ? *line : std::string_view();
  const std::optional<uint64_t> sizes[] = {ParseCount(TakeWord(rest)),
                                           ParseCount(TakeWord(rest)),
                                           ParseCount(TakeWord(rest))};
  if (!sizes[0] || !sizes[1] || !sizes[2] || !rest.empty() ||
      (header.symmetric && sizes[0] != sizes[1])) {
    return lines.At(
        lines.line() - 1,
        InputError("expected the numbers of rows, columns and entries%s",
                   header.symmetric ? " of a square matrix" : ""));
  }
  header.shape = {*sizes[0], *sizes[1]};
  header.entries = *sizes[2];
  return header;
}

const TextFormat kMatrixMarketFormat = {"mtx", IsMatrixMarket, OpenMatrixMarket,
                                        /*has_columns=*/false};

}  // namespace weft
