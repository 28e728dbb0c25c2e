#include "tools/cli/descriptions.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "nlohmann/json.hpp"

#include "io/percent.h"
#include "io/printable.h"

namespace weft {
namespace {

using OrderedJson = nlohmann::ordered_json;

std::string OnOneLine(const std::string& text) {
  return absl::StrReplaceAll(Printable(text), {{"\n", " "}, {"\t", " "}});
}

// Empty if the result has no figures.
std::string FiguresOf(const CharacteristicVertex& trait) {
  if (!trait.reach || !trait.lift) return "";
  return Percent(*trait.reach) + " of this cluster, " +
         (std::isinf(*trait.lift)
              ? "none of the rest"
              : absl::StrFormat("%.1f times the rest", *trait.lift));
}

std::string TypicalOf(const ClusterDescription& about, const char* separator) {
  return absl::StrJoin(about.typical, separator,
                       [](std::string* out, const NamedVertex& vertex) {
                         *out += OnOneLine(vertex.name);
                       });
}

std::string NearestOf(const ClusterDescription& about) {
  return absl::StrJoin(about.nearest, ", ",
                       [](std::string* out, NearCluster near) {
                         absl::StrAppendFormat(out, "%d (%s)", near.cluster,
                                               Percent(near.share));
                       });
}

template <typename T>
OrderedJson OrNull(const std::optional<T>& value) {
  return value ? OrderedJson(*value) : OrderedJson();
}

template <typename T>
std::string NumberCell(const std::optional<T>& value) {
  return value ? OrderedJson(*value).dump() : "";
}

// Spreadsheets run a cell that starts with one of these signs, even in quotes.
std::string TextCell(const std::string& text) {
  const size_t start = text.find_first_not_of(' ');
  const bool is_like_formula =
      start != std::string::npos && text.find_first_of("=+-@") == start;
  return (is_like_formula ? "\"'" : "\"") +
         absl::StrReplaceAll(text, {{"\"", "\"\""}}) + "\"";
}

}  // namespace

std::string DescriptionText(const ClusterDescription& about) {
  std::string text = absl::StrFormat(
      "cluster %d%s%s\n  %d members (%s), and %d vertices of the other side\n",
      about.cluster, about.name.empty() ? "" : ": ", OnOneLine(about.name),
      about.size, Percent(about.share), about.other_size);
  if (about.parent)
    absl::StrAppendFormat(&text, "  part of the coarser cluster %d\n",
                          *about.parent);
  if (about.stability)
    absl::StrAppendFormat(
        &text, "  stability %.2f%s\n", *about.stability,
        about.held_out_lift
            ? absl::StrFormat(", held-out lift %.1f", *about.held_out_lift)
            : "");
  for (const CharacteristicVertex& trait : about.characteristic)
    absl::StrAppendFormat(&text, "    %s%s%s\n", OnOneLine(trait.vertex.name),
                          trait.reach ? ": " : "", FiguresOf(trait));
  if (!about.typical.empty())
    text += "  typical members: " + TypicalOf(about, ", ") + "\n";
  if (!about.nearest.empty())
    text += "  nearest clusters: " + NearestOf(about) + "\n";
  return text;
}

std::string DescriptionJson(const ClusterDescription& about) {
  OrderedJson json = {{"cluster", about.cluster},
                      {"name", about.name},
                      {"size", about.size},
                      {"share", about.share},
                      {"other_size", about.other_size},
                      {"stability", OrNull(about.stability)},
                      {"held_out_lift", OrNull(about.held_out_lift)},
                      {"parent", OrNull(about.parent)},
                      {"characteristic", OrderedJson::array()},
                      {"typical", OrderedJson::array()},
                      {"nearest", OrderedJson::array()}};
  for (const auto& [vertex, reach, lift] : about.characteristic)
    json["characteristic"].push_back({{"id", vertex.id},
                                      {"name", vertex.name},
                                      {"reach", OrNull(reach)},
                                      {"lift", OrNull(lift)}});
  for (const auto& [id, name] : about.typical)
    json["typical"].push_back({{"id", id}, {"name", name}});
  for (const auto [cluster, share] : about.nearest)
    json["nearest"].push_back({{"cluster", cluster}, {"share", share}});
  return json.dump(-1, ' ', /*ensure_ascii=*/false,
                   OrderedJson::error_handler_t::replace);
}

std::string DescriptionCsv(const ClusterDescription& about) {
  const std::string traits = absl::StrJoin(
      about.characteristic, " | ",
      [](std::string* out, const CharacteristicVertex& trait) {
        *out += OnOneLine(trait.vertex.name) +
                (trait.reach ? " (" + FiguresOf(trait) + ")" : "");
      });
  return absl::StrFormat(
      "%d,%s,%d,%.6f,%d,%s,%s,%s,%s,%s,%s\n", about.cluster,
      TextCell(OnOneLine(about.name)), about.size, about.share,
      about.other_size, NumberCell(about.stability),
      NumberCell(about.held_out_lift), NumberCell(about.parent),
      TextCell(traits), TextCell(TypicalOf(about, " | ")),
      TextCell(NearestOf(about)));
}

}  // namespace weft
