#include <numeric>

#include "tools/library/report/density_image.h"
#include "tools/library/report/html.h"
#include "tools/library/report/sections.h"

namespace weft {
namespace {

// `room` is how many more nodes may be drawn.
std::string Branch(const Summary& node, const Summary& sizes, size_t& room) {
  if (room == 0) return "<li>…</li>";
  --room;
  if (node.contains("cluster")) {
    const size_t cluster = node.at("cluster");
    return absl::StrFormat("<li><b>cluster %d</b> %s × %s</li>", cluster,
                           Grouped(sizes.at("left").at(cluster)),
                           Grouped(sizes.at("right").at(cluster)));
  }
  std::string html = absl::StrFormat("<li>σ₂ = %.3f<ul>",
                                     node.at("singular_value").get<double>());
  for (const Summary& child : node.at("children"))
    html += Branch(child, sizes, room);
  return html + "</ul></li>";
}

std::string ChartOverK(const char* title, const Summary& sweep, const char* key,
                       size_t chosen) {
  if (sweep.size() < 2) return "";
  constexpr double kLeft = 50;
  constexpr double kWidth = 560;
  constexpr double kBottom = 180;
  constexpr double kHeight = 170;
  double highest = 1e-9;
  double lowest = 0;
  for (const Summary& point : sweep) {
    highest = std::max(highest, point.at(key).get<double>());
    lowest = std::min(lowest, point.at(key).get<double>());
  }
  std::string line;
  std::string marks;
  for (size_t i = 0; i < sweep.size(); ++i) {
    const size_t k = sweep.at(i).at("k");
    const double value = sweep.at(i).at(key);
    const double x = kLeft + kWidth * static_cast<double>(i) /
                                 static_cast<double>(sweep.size() - 1);
    const double y = kBottom - kHeight * (value - lowest) / (highest - lowest);
    absl::StrAppendFormat(&line, "%.1f,%.1f ", x, y);
    absl::StrAppendFormat(
        &marks,
        R"(<circle cx="%.1f" cy="%.1f" r="%d"><title>k = %d: %.5f</title></circle>)",
        x, y, k == chosen ? 7 : 3, k, value);
    if (i % CeilDiv(sweep.size(), 16) == 0)
      absl::StrAppendFormat(&marks, R"(<text x="%.1f" y="198">%d</text>)", x,
                            k);
  }
  return absl::StrFormat(
      R"(<h2>%1$s</h2><svg viewBox="0 0 630 205" role="img" aria-label="%1$s"><path d="M50 10V180H610"/><text x="24" y="14">%2$.3f</text><text x="24" y="184">%3$.3f</text><polyline points="%4$s"/>%5$s</svg>)",
      title, highest, lowest, line, marks);
}

}  // namespace

std::string MatrixSection(const Summary& picture) {
  const size_t width = std::max(picture.at("columns").get<size_t>(), size_t{1});
  const uint64_t darkest = DarkestCount(picture.at("after"));
  std::string html = "<h2>The adjacency matrix</h2><div class=pictures>";
  for (const auto& [key, caption] :
       {std::pair("before", "Before: in the order of the ids"),
        {"after", "After: in the order of the clusters"}}) {
    absl::StrAppendFormat(
        &html,
        R"(<figure><img alt="%2$s" src="%1$s"><figcaption>%2$s</figcaption></figure>)",
        DensityImage(picture.at(key), width, darkest), caption);
  }
  return html +
         "</div><p class=note>Rows are left vertices, and columns right ones. "
         "A darker cell has more edges. Vertices in no cluster come last.</p>";
}

std::string FlowsSection(const Summary& picture) {
  const size_t clusters = picture.at("flow_clusters");
  const Summary& flows = picture.at("flows");
  const auto flow = [&](size_t left, size_t right) {
    return flows.at(left * (clusters + 1) + right).get<double>();
  };
  double rest = 0;
  for (size_t c = 0; c <= clusters; ++c)
    rest += flow(c, clusters) + flow(clusters, c);
  const size_t shown = rest > 0 ? clusters + 1 : clusters;
  const auto name = [&](size_t c) {
    return c < clusters ? std::to_string(c) : "rest";
  };

  std::string html =
      "<h2>Flow of weight</h2><p class=note>The percentage of each left "
      "cluster's weight (row) that goes to each right cluster "
      "(column).</p><table class=flows><tr><th>";
  for (size_t right = 0; right < shown; ++right) html += "<th>" + name(right);
  for (size_t left = 0; left < shown; ++left) {
    html += "\n<tr><th>" + name(left);
    double total = 0;
    for (size_t right = 0; right < shown; ++right) total += flow(left, right);
    for (size_t right = 0; right < shown; ++right) {
      const double share = total > 0 ? flow(left, right) / total : 0;
      absl::StrAppendFormat(
          &html, R"(<td style="background:rgba(8,48,107,%.2f)%s">%s)", share,
          share > 0.5 ? ";color:#fff" : "",
          share > 0 ? absl::StrFormat("%.0f", 100 * share) : "");
    }
  }
  return html + "</table>";
}

std::string SweepSection(const Summary& summary) {
  return ChartOverK("Modularity against k",
                    summary.value("modularity_by_k", Summary()), "modularity",
                    summary.at("k"));
}

std::string ChoiceSection(const Summary& summary) {
  if (!summary.contains("k_auto") || summary["k_auto"].at("curve").empty())
    return "";
  const Summary& knee = summary["k_auto"].at("knee");
  return ChartOverK("The choice of k", summary["k_auto"].at("curve"), "gain",
                    knee.is_null() ? 0 : knee.get<size_t>()) +
         "<p class=note>How much better than chance k clusters predict "
         "held-out edges. " +
         (knee.is_null() ? "No k clearly does."
                         : "Beyond the large dot, more clusters gain little. "
                           "To overrule it, give -k a number.") +
         "</p>";
}

std::string TreeSection(const Summary& summary) {
  if (!summary.contains("tree")) return "";
  size_t room = 2 * kMostListedClusters;
  return "<h2>Tree of splits</h2><p class=note>The nearer the second singular "
         "value σ₂ is to 1, the cleaner the split.</p><ul class=tree>" +
         Branch(summary.at("tree"), summary.at("cluster_sizes"), room) +
         "</ul>";
}

}  // namespace weft
