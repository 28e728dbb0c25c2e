#include "io/read/formats/formats.h"

#include "io/read/encoding.h"

namespace weft {
namespace {

// The first that recognises a file reads it.
constexpr const TextFormat* kFormats[] = {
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
  for (const TextFormat* format : kFormats) {
    if (options.format.empty() ? format->recognises(sample)
                               : options.format == format->name) {
      return format->open(workspace, std::move(lines), options);
    }
  }
  return UsageError("there is no format called %s", Quoted(options.format));
}

}  // namespace weft
