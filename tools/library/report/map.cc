// A map of the first clusters, on which those that share weight lie close.

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

#include "engine/tall/small_matrix.h"
#include "tools/library/report/html.h"
#include "tools/library/report/sections.h"

namespace weft {
namespace {

using Spot = std::complex<double>;

constexpr double kMapWidth = 700;
constexpr double kMapHeight = 460;
constexpr double kLargestRadius = 34;

// The weight between two clusters, both ways, over the roots of their totals.
Matrix Closeness(const Summary& picture, const std::vector<size_t>& shown) {
  const size_t width = picture.at("flow_clusters").get<size_t>() + 1;
  const auto size = std::ssize(shown);
  Matrix flows(size, size);
  for (Eigen::Index a = 0; a < size; ++a) {
    for (Eigen::Index b = 0; b < size; ++b)
      flows(a, b) = picture.at("flows").at(shown[a] * width + shown[b]);
  }
  flows += flows.transpose().eval();
  const Vector scale =
      flows.rowwise().sum().cwiseMax(1e-300).cwiseSqrt().cwiseInverse();
  Matrix closeness = scale.asDiagonal() * flows * scale.asDiagonal();
  closeness.diagonal().setZero();
  return closeness / std::max(closeness.maxCoeff(), 1e-300);
}

// Stress majorisation (Gansner, Koren and North 2004), from a spiral. The
// closest pair wants a distance of 1, and strangers one of 3.
std::vector<Spot> LayOut(const Matrix& closeness) {
  std::vector<Spot> spots(closeness.rows());
  for (int a = 0; a < std::ssize(spots); ++a)
    spots[a] = std::polar(std::sqrt(a + 1), 2.4 * a);
  for (int round = 0; round < 300; ++round) {
    for (int a = 0; a < std::ssize(spots); ++a) {
      Spot sum;
      double weights = 0;
      for (int b = 0; b < std::ssize(spots); ++b) {
        if (a == b) continue;
        const double wanted = 3 - 2 * std::sqrt(std::max(closeness(a, b), 0.0));
        const Spot away = spots[a] - spots[b];
        // Clusters that would cover each other push much harder.
        const double weight = std::abs(away) < 1 ? 3 : 1 / (wanted * wanted);
        sum += weight *
               (spots[b] + wanted * away / std::max(std::abs(away), 1e-9));
        weights += weight;
      }
      spots[a] = (spots[a] + sum / weights) / 2.0;
    }
  }
  const auto [left, right] =
      std::ranges::minmax(spots, {}, [](Spot spot) { return spot.real(); });
  const auto [top, bottom] =
      std::ranges::minmax(spots, {}, [](Spot spot) { return spot.imag(); });
  for (Spot& spot : spots) {
    spot = {80 + (kMapWidth - 160) * (spot - left).real() /
                     std::max((right - left).real(), 1e-9),
            40 + (kMapHeight - 100) * (spot - top).imag() /
                     std::max((bottom - top).imag(), 1e-9)};
  }
  return spots;
}

}  // namespace

std::string MapSection(const Subject& subject, const Summary& picture) {
  const std::vector<uint64_t>& sizes = subject.clusters.sizes();
  const uint64_t largest = sizes.empty() ? 0 : std::ranges::max(sizes);
  std::vector<size_t> shown(
      std::min(picture.at("flow_clusters").get<size_t>(), sizes.size()));
  std::iota(shown.begin(), shown.end(), 0);
  std::erase_if(shown, [&](size_t c) { return IsTiny(sizes[c], largest); });
  if (shown.size() < 3) return "";
  const Matrix closeness = Closeness(picture, shown);
  const std::vector<Spot> spots = LayOut(closeness);

  std::string lines;
  std::string circles;
  std::string names;
  for (int a = 0; a < std::ssize(shown); ++a) {
    Vector ties = closeness.row(a);
    for (int line = 0, b = 0; line < 2 && ties.maxCoeff(&b) > 0; ++line)
      absl::StrAppendFormat(
          &lines,
          R"(<line x1="%.0f" y1="%.0f" x2="%.0f" y2="%.0f" stroke-width="%.1f"/>)",
          spots[a].real(), spots[a].imag(), spots[b].real(), spots[b].imag(),
          0.5 + 7 * std::exchange(ties[b], 0));
    const double radius =
        std::max(11.0, kLargestRadius *
                           std::sqrt(static_cast<double>(sizes[shown[a]]) /
                                     static_cast<double>(largest)) /
                           (shown.size() > 12 ? 1.4 : 1));
    const std::string name = subject.clusters.NameOf(shown[a]);
    absl::StrAppendFormat(
        &circles,
        R"(<circle cx="%.0f" cy="%.0f" r="%.0f"><title>%s</title></circle>)",
        spots[a].real(), spots[a].imag(), radius, Escaped(name));
    absl::StrAppendFormat(
        &names,
        R"(<text x="%1$.0f" y="%2$.0f">%3$d</text><text x="%1$.0f" y="%4$.0f">%5$s</text>)",
        spots[a].real(), spots[a].imag() + 5, shown[a],
        spots[a].imag() + radius + 14,
        Escaped(name.substr(0, name.find(", ")), 18));
  }
  return absl::StrFormat(
      R"(<h2>How the clusters relate</h2><p class=note>A line joins each of %d clusters to the two of them that it shares most with. A thicker line means more, and a larger circle more %s.</p><svg class=map viewBox="0 0 %.0f %.0f" role="img" aria-label="A map of the clusters">%s%s%s</svg>)",
      shown.size(), subject.members, kMapWidth, kMapHeight, lines, circles,
      names);
}

}  // namespace weft
