#include "io/read/formats/formats.h"

#include "io/read/encoding.h"

namespace weft {
namespace {

// The first that recognises a file reads it.
constexpr const TextFormat* kFormats[] = {
    &kMatrixMarketFormat, &kPajekFormat,    &kJsonLinesFormat,
    &kBagOfWordsFormat,   &kSvmlightFormat, &kIncidenceFormat,
    &kEdgeListFormat,
};

}  // namespace

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const TextFormat* format : kFormats) names.emplace_back(format->name);
  return names;
}

OpenedReader OpenText(Workspace& workspace, InputStream input,
                      const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(InputStream text, DecodeText(std::move(input)));
  LineStream lines(std::move(text));
  WEFT_ASSIGN_OR_RETURN(const std::string sample, lines.Sample());
  const bool picks_columns = !(options.left.empty() && options.right.empty() &&
                               options.weight.empty());
  for (const TextFormat* format : kFormats) {
    if (options.format.empty() ? !format->recognises(sample, options)
                               : options.format != format->name)
      continue;
    if (picks_columns && !format->has_columns) {
      // Picking columns says that a table is an edge list.
      if (format == &kIncidenceFormat && options.format.empty()) continue;
      return UsageError(
          "%s: --left, --right and --weight do not apply to the %s format",
          lines.name(), format->name);
    }
    return format->open(workspace, std::move(lines), options);
  }
  return UsageError("there is no format called %s", Quoted(options.format));
}

}  // namespace weft
