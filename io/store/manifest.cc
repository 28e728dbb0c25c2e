#include "io/store/manifest.h"

#include "nlohmann/json.hpp"

#include "io/format_version.h"
#include "io/json_file.h"
#include "io/store/checksum.h"
#include "io/store/layout.h"

namespace weft {
namespace {

using Json = nlohmann::json;

constexpr const char* kFormatName = "weft-store";
// Throws if a field is missing or of the wrong type.
Manifest FromJson(const Json& json) {
  Manifest manifest;
  for (const Side side : kSides)
    json.at(SideName(side)).get_to(manifest.vertices[side]);
  json.at("edges").get_to(manifest.edges);
  json.at("total_weight").get_to(manifest.total_weight);
  json.at("components").get_to(manifest.components);
  json.at("stripes").get_to(manifest.stripes);
  json.at("blocks").get_to(manifest.blocks);
  json.at("block_edge_limit").get_to(manifest.block_edge_limit);
  for (const auto& [name, seal] : json.at("files").items()) {
    manifest.files[name] = {
        seal.at("bytes"),
        std::stoull(seal.at("xxh3").get<std::string>(), nullptr, 16)};
  }
  return manifest;
}

bool IsPlausible(const Manifest& manifest) {
  const uint64_t rows = manifest.vertices[manifest.row_side()];
  const uint64_t columns = manifest.vertices[manifest.column_side()];
  return columns > 0 && rows <= kMaxVertices &&
         manifest.components <= columns && manifest.stripes <= columns &&
         manifest.blocks <= rows && manifest.block_edge_limit <= kMaxTileEdges;
}

}  // namespace

std::string FormatManifest(const Manifest& manifest) {
  nlohmann::ordered_json json = {
      {"format", kFormatName},
      {"format_version", kStoreFormatVersion},
      {"left", manifest.vertices.left},
      {"right", manifest.vertices.right},
      {"edges", manifest.edges},
      {"total_weight", manifest.total_weight},
      {"components", manifest.components},
      {"stripes", manifest.stripes},
      {"blocks", manifest.blocks},
      {"block_edge_limit", manifest.block_edge_limit},
  };
  for (const auto& [name, seal] : manifest.files) {
    json["files"][name] = {{"bytes", seal.bytes},
                           {"xxh3", FingerprintText(seal.checksum)}};
  }
  return SealedJson(json);
}

uint64_t StoreBytes(const Manifest& manifest) {
  uint64_t bytes = FormatManifest(manifest).size();
  for (const auto& [name, seal] : manifest.files) bytes += seal.bytes;
  return bytes;
}

uint64_t StoreFingerprint(const Manifest& manifest) {
  return Checksum(FormatManifest(manifest));
}

absl::StatusOr<Manifest> ParseManifest(const std::string& text) {
  try {
    const Json json = Json::parse(text);
    if (json.at("format") != kFormatName)
      return InputError("this is not the manifest of a weft store");
    WEFT_RETURN_IF_ERROR(
        CheckFormatVersion(json.at("format_version"), kStoreFormatVersion));
    Manifest manifest = FromJson(json);
    if (HasIntactSeal(text) && IsPlausible(manifest)) return manifest;
  } catch (const std::exception&) {
    // Reported below, like any other damage.
  }
  return InputError("the manifest is damaged");
}

}  // namespace weft
