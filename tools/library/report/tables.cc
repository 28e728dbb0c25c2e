#include <bit>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_join.h"

#include "algorithms/check/verdict.h"
#include "io/memory/byte_size.h"
#include "tools/library/report/html.h"
#include "tools/library/report/sections.h"

namespace weft {
namespace {

constexpr size_t kMostNotices = 20;

std::string Shown(const Summary& value) {
  if (value.is_number_float())
    return absl::StrFormat("%.4g", value.get<double>());
  return Escaped(value.is_string() ? value.get<std::string>() : value.dump());
}

std::string Fact(const std::string& value, const std::string& name) {
  return absl::StrFormat("<div><b>%s</b>%s</div>", value, name);
}

std::string VerdictNote(const Summary& summary) {
  if (!summary.contains("check"))
    return "<p class=verdict>No check against chance was made, and clusters "
           "appear even in pure noise. --check makes one.</p>";
  const Summary& saved = summary["check"];
  Check check = {{.score = saved.at("score"), .error = saved.at("error")}};
  for (const Verdict verdict : {Verdict::kNone, Verdict::kStructure}) {
    if (saved.at("verdict") == VerdictName(verdict))
      check.held_out.verdict = verdict;
  }
  for (const Summary& each : saved.at("stability")) {
    if (!each.is_null()) check.stability.push_back(each);
  }
  const Summary& graph = summary.at("graph");
  std::string text =
      Explain(check, graph.at("total_weight") != graph.at("edges"));
  text.front() = absl::ascii_toupper(text.front());
  return absl::StrFormat(
      "<p class='verdict %s'>%s.</p>",
      VerdictName(IsDoubtful(check) ? Verdict::kNone : check.held_out.verdict),
      text);
}

}  // namespace

std::string OverviewSection(const Subject& subject) {
  const Summary& summary = subject.summary;
  const Summary& graph = summary.at("graph");
  const Side side = SideNamed(summary.at("side").get<std::string>());
  std::string html =
      "<div class=facts>" +
      Fact(Grouped(graph.at(SideName(side))), subject.members) +
      Fact(Grouped(graph.at(SideName(Other(side)))), subject.others) +
      Fact(Grouped(graph.at("edges")), "edges") +
      Fact(Grouped(summary.at("k")), "clusters") + "</div>" +
      VerdictNote(summary);
  const Summary warnings = summary.value("warnings", Summary::array());
  for (size_t i = 0; i < std::min(warnings.size(), kMostNotices); ++i) {
    if (!absl::StrContains(warnings.at(i).get<std::string>(),
                           "a tenth of the edges"))
      html +=
          "<p class='note shaky'>Warning: " + Shown(warnings.at(i)) + "</p>";
  }
  return html;
}

std::string MethodSection(const Summary& summary) {
  std::vector<std::string> settings = {"method " + Shown(summary.at("method")),
                                       "side " + Shown(summary.at("side")),
                                       "seed " + Shown(summary.at("seed"))};
  const Summary& parameters = summary.at("parameters");
  // A summary lists these even where they played no part.
  const bool has_no_svd = summary.at("method") == "auto" &&
                          (parameters.value("route", "") == "multilevel" ||
                           !summary.contains("svd"));
  for (const auto& [name, value] : parameters.items()) {
    const bool is_of_svd = name == "alpha" || name == "beta" ||
                           name == "dimensions" || name == "power_iterations";
    if (value != false && !(is_of_svd && has_no_svd))
      settings.push_back(Escaped(name) + " " + Shown(value));
  }
  for (const char* key : {"within", "modularity", "ebmd"}) {
    if (summary.contains(key))
      settings.push_back(key + (" " + Shown(summary[key])));
  }
  std::string html =
      "<h2>How it was made</h2><p>" + absl::StrJoin(settings, " · ") + "</p>";
  const Summary& notices = summary.at("notices");
  for (size_t i = 0; i < std::min(notices.size(), kMostNotices); ++i)
    html += "<p class=note>" + Shown(notices.at(i)) + "</p>";
  return html;
}

std::string SizesSection(const Summary& summary) {
  constexpr size_t kFewestClusters = 30;
  const std::vector<uint64_t> left = summary.at("cluster_sizes").at("left");
  const std::vector<uint64_t> right = summary.at("cluster_sizes").at("right");
  if (left.size() < kFewestClusters || left.size() != right.size()) return "";
  // Band b has the clusters of 2^b to 2^(b + 1) - 1 vertices.
  std::map<int, std::pair<uint64_t, uint64_t>> bands;
  double all = 0;
  for (size_t c = 0; c < left.size(); ++c) {
    const uint64_t size = left[c] + right[c];
    if (size == 0) continue;
    auto& [clusters, vertices] =
        bands[static_cast<int>(std::bit_width(size)) - 1];
    ++clusters;
    vertices += size;
    all += static_cast<double>(size);
  }
  std::string html =
      "<h2>Sizes</h2><p class=note>Vertices of both sides. Sizes, and the bars "
      "of the clusters, are on a "
      "log scale.</p><table class=wide><tr><th class=n>size<th "
      "class=n>clusters<th "
      "class=bars><th class=n>share of the vertices<th class=bars>";
  for (const auto& [band, counts] : bands) {
    const double share = static_cast<double>(counts.second) / all;
    absl::StrAppendFormat(
        &html,
        "\n<tr><td class=n>%s – %s<td class=n>%s<td>%s<td class=n>%.1f%%<td>%s",
        Grouped(uint64_t{1} << band), Grouped((uint64_t{2} << band) - 1),
        Grouped(counts.first),
        Bar(std::log1p(counts.first) / std::log1p(left.size())), 100 * share,
        Bar(share));
  }
  return html + "</table>";
}

std::string LevelsSection(const Summary& summary) {
  if (!summary.contains("levels")) return "";
  const std::vector<uint64_t> levels = summary.at("levels");
  std::string html =
      "<h2>Levels</h2><p class=note>Each level's clusters are made of the "
      "level before. The last is the "
      "result. The bars are on a log scale.</p><table class=wide><tr><th "
      "class=n>level<th "
      "class=n>clusters<th class=bars>";
  for (size_t i = 0; i < levels.size(); ++i)
    absl::StrAppendFormat(
        &html, "<tr><td class=n>%d<td class=n>%s<td>%s", i + 1,
        Grouped(levels[i]),
        Bar(std::log1p(levels[i]) / std::log1p(levels.front())));
  return html + "</table>";
}

std::string ChangesSection(const Summary& summary) {
  if (!summary.contains("previous")) return "";
  const Summary& changes = summary.at("previous");
  std::string html = "<h2>Since the previous result</h2><div class=facts>";
  for (const char* name : {"kept", "moved", "came", "went"})
    html += Fact(Grouped(changes.at(name)), name);
  html += "</div>";
  const Summary& moves = changes.at("largest_moves");
  if (moves.empty()) return html;
  html +=
      "<table><tr><th class=n>from<th class=n>to<th class=n>vertices<th "
      "class=bars>";
  for (const Summary& move : moves) {
    absl::StrAppendFormat(
        &html, "<tr><td class=n>%s<td class=n>%s<td class=n>%s<td>%s",
        Shown(move.at("from")), Shown(move.at("to")),
        Grouped(move.at("vertices")),
        Bar(move.at("vertices").get<double>() /
            moves.at(0).at("vertices").get<double>()));
  }
  return html + "</table>";
}

std::string CostsSection(const Summary& summary) {
  double total = 0;
  for (const Summary& seconds : summary.at("seconds"))
    total += seconds.get<double>();
  const auto peak = summary.at("peak_memory_bytes").get<uint64_t>();
  std::string html = absl::StrFormat(
      "<h2>Time and memory</h2><p class=note>%.3g s, %s and %s; at most %s of "
      "a budget of %s. Plan: %s.</p><table class=wide><tr><th>phase<th "
      "class=n>seconds<th "
      "class=bars><th class=n>peak so far<th class=bars>",
      total, Counted(summary.at("passes"), "pass", "passes"),
      Counted(summary.at("threads"), "thread"), FormatByteSize(peak),
      FormatByteSize(summary.at("memory_budget_bytes")),
      Shown(summary.at("plan")));
  for (const auto& [phase, seconds] : summary.at("seconds").items()) {
    const uint64_t bytes = summary.at("peak_memory_bytes_after").at(phase);
    absl::StrAppendFormat(
        &html, "<tr><td>%s<td class=n>%.2f<td>%s<td class=n>%s<td>%s",
        Escaped(phase), seconds.get<double>(),
        Bar(seconds.get<double>() / total), FormatByteSize(bytes),
        Bar(static_cast<double>(bytes) / static_cast<double>(peak)));
  }
  return html + "</table>";
}

}  // namespace weft
