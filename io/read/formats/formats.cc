#include "io/read/formats/formats.h"

namespace weft {

std::span<const TextFormat* const> TextFormats() {
  static constexpr const TextFormat* kFormats[] = {
      &kMatrixMarketFormat, &kPajekFormat,    &kJsonLinesFormat,
      &kBagOfWordsFormat,   &kSvmlightFormat, &kClutoFormat,
      &kHmetisFormat,       &kNetworkXFormat, &kEdgeListFormat,
      &kIncidenceFormat,    &kMatrixFormat,   &kAdjacencyFormat,
      &kBasketsFormat};
  return kFormats;
}

std::vector<std::string> FormatNames() {
  std::vector<std::string> names;
  for (const TextFormat* format : TextFormats())
    names.emplace_back(format->name);
  return names;
}

}  // namespace weft
