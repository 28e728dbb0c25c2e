#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <span>

#include "absl/strings/str_join.h"

#include "algorithms/check/verdict.h"
#include "io/largest.h"
#include "io/percent.h"
#include "tools/library/report/html.h"
#include "tools/library/report/sections.h"

namespace weft {
namespace {

constexpr size_t kMostCards = 48;
constexpr size_t kTraitsOnCard = 6;
constexpr size_t kMembersOnCard = 3;

// Users' text, which may run in either direction.
std::string Isolated(const std::string& text) {
  constexpr size_t kMostBytes = 160;
  return "<bdi>" + Escaped(text, kMostBytes) + "</bdi>";
}

std::string Heading(const Describer& clusters, size_t cluster) {
  return absl::StrFormat("<span class=number>#%d</span> %s", cluster,
                         Isolated(clusters.NameOf(cluster)));
}

// The bars of all cards have one scale: a lift of 100 fills one.
std::string TraitRow(const CharacteristicVertex& trait) {
  std::string row = "\n<tr><td>" + Isolated(trait.vertex.name);
  if (!trait.reach || !trait.lift) return row;
  const double lift = *trait.lift;
  return absl::StrFormat(
      "%s<td class=n>%s<td class=bars>%s<td class=n>%s", row,
      Percent(*trait.reach), Bar(std::log10(lift) / 2),
      std::isinf(lift) ? "only"
      : lift >= 1000   ? "999+"
                       : absl::StrFormat("%.*f×", lift < 9.95 ? 1 : 0, lift));
}

std::string Card(const Subject& subject, const ClusterDescription& about) {
  std::string html = absl::StrFormat(
      "\n<div class=card><h3>%s</h3><p class=note><b>%s</b> · %s %s",
      Heading(subject.clusters, about.cluster), Percent(about.share),
      Grouped(about.size), subject.members);
  if (about.stability)
    absl::StrAppendFormat(
        &html, " · <span%s>stability %.2f</span>",
        *about.stability < kLeastStability ? " class=shaky" : "",
        *about.stability);
  if (about.held_out_lift)
    absl::StrAppendFormat(&html, " · <span>held-out lift %.1f</span>",
                          *about.held_out_lift);
  html += "</p><div class=share>" + Bar(about.share) + "</div><table>";
  const auto traits =
      std::span(about.characteristic)
          .first(std::min(about.characteristic.size(), kTraitsOnCard));
  if (!traits.empty() && traits.front().reach)
    html += "<tr><th><th class=n>reach<th class=bars><th class=n>lift";
  for (const CharacteristicVertex& trait : traits) html += TraitRow(trait);
  html += "</table>";
  if (!about.typical.empty())
    html += "<p class=note>Typical: " +
            absl::StrJoin(
                std::span(about.typical)
                    .first(std::min(about.typical.size(), kMembersOnCard)),
                ", ",
                [](std::string* out, const NamedVertex& member) {
                  *out += Isolated(member.name);
                }) +
            "</p>";
  if (!about.nearest.empty())
    html += "<p class=note>Nearest: " +
            Heading(subject.clusters, about.nearest.front().cluster) + "</p>";
  return html + "</div>";
}

// The clusters that have a member, the largest first.
std::vector<size_t> Listed(const std::vector<uint64_t>& sizes) {
  std::vector<size_t> listed = LargestOf(sizes, kMostListedClusters);
  std::ranges::stable_sort(listed, std::greater<>(),
                           [&](size_t c) { return sizes[c]; });
  std::erase_if(listed, [&](size_t c) { return sizes[c] == 0; });
  return listed;
}

}  // namespace

std::string ClustersSection(const Subject& subject) {
  const std::vector<uint64_t>& sizes = subject.clusters.sizes();
  const std::vector<size_t> listed = Listed(sizes);
  if (listed.empty()) return "";
  std::string html = absl::StrFormat(
      "<p class=note>Each cluster is shown by the %s that set it apart. Reach "
      "is the share of the cluster that has one, and lift is how many times "
      "that of the rest.%s</p><div class=cards>",
      subject.others,
      subject.summary.contains("check")
          ? " Stability, from 0 to 1, is how well a second run found the "
            "cluster again. Held-out lift is how many times more unseen edges "
            "it holds than chance would give it."
          : "");
  size_t cards = 0;
  auto others = static_cast<size_t>(
      std::ranges::count_if(sizes, [](uint64_t size) { return size > 0; }));
  uint64_t in_others = std::reduce(sizes.begin(), sizes.end());
  for (; cards < std::min(listed.size(), kMostCards) &&
         !IsTiny(sizes[listed[cards]], sizes[listed[0]]);
       ++cards) {
    html += Card(subject, subject.clusters.Describe(listed[cards]));
    --others;
    in_others -= sizes[listed[cards]];
  }
  html += "</div>";
  if (others == 0) return html;
  absl::StrAppendFormat(
      &html,
      "<details><summary>%s smaller %s, with %s %s in all</summary><table>",
      Grouped(others), others == 1 ? "cluster" : "clusters", Grouped(in_others),
      subject.members);
  for (const size_t c : std::span(listed).subspan(cards))
    absl::StrAppendFormat(&html, "\n<tr><td class=n>%s<td>%s",
                          Grouped(sizes[c]), Heading(subject.clusters, c));
  html += "</table>";
  if (cards + others > listed.size())
    html += "<p class=note>And " + Grouped(cards + others - listed.size()) +
            " more, in summary.json.</p>";
  return html + "</details>";
}

std::string NestingSection(const Subject& subject) {
  if (!subject.summary.contains("nesting")) return "";
  const Summary& nesting = subject.summary["nesting"];
  std::map<int32_t, std::string> children;
  for (const size_t c : Listed(subject.clusters.sizes()))
    absl::StrAppendFormat(&children[nesting.at("parents").at(c)],
                          "\n<li>%s <span class=number>(%s)</span>",
                          Heading(subject.clusters, c),
                          Grouped(subject.clusters.sizes()[c]));
  std::string html =
      absl::StrFormat("<h2>How they nest in the %s</h2><div class=cards>",
                      Counted(nesting.at("k"), "coarser cluster"));
  for (const auto& [parent, items] : children)
    absl::StrAppendFormat(&html,
                          "<div class=card><h3>Coarse cluster %d</h3><ul "
                          "class=tree>%s</ul></div>",
                          parent, items);
  return html + "</div>";
}

}  // namespace weft
