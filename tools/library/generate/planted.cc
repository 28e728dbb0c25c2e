#include "tools/library/generate/planted.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace weft {
namespace {

constexpr double kSigma = 0.6;
constexpr double kDrawsPerCell = 8;
constexpr uint64_t kCellsPerPart = 4096;
// Rank i from 0 covers [i, i + 1) of a density 1 / (x + kOffset).
constexpr double kOffset = 10.5;

enum Stream : uint64_t {
  kCellOrder,
  kLeftNames,
  kRightNames,
  kVertex,
  kClass,
  kCell,
  kPart,
  kLinks
};

Random StreamFor(uint64_t seed, Stream stream, uint64_t index = 0) {
  return Random(Mix(seed) + stream, index);
}

double LogSpan(double from, double to) {
  return std::log((to + kOffset) / (from + kOffset));
}

// With a mean of 1.
double LogNormal(double z) {
  return std::exp(kSigma * z - kSigma * kSigma / 2);
}

double ExpectedNeighbours(const PlantedShape& shape, double mean_draws) {
  const auto right = static_cast<double>(shape.vertices.right);
  const auto k = static_cast<double>(shape.k);
  double sum = 0;
  for (int step = -16; step <= 16; ++step) {
    const double z = step / 4.0;
    const double density =
        std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi) / 4;
    for (uint64_t rank = 0, count = 1; rank < shape.vertices.right;
         rank += count) {
      count = std::min(1 + rank / 16, shape.vertices.right - rank);
      const auto from = static_cast<double>(rank);
      const auto width = static_cast<double>(count);
      const double rate = mean_draws * LogNormal(z) *
                          LogSpan(from, from + width) / LogSpan(0, right) /
                          width;
      const double other = -std::expm1(-rate * (1 - shape.affinity));
      const double own =
          -std::expm1(-rate * (1 - shape.affinity + shape.affinity * k));
      sum += density * width * (own + (k - 1) * other) / k;
    }
  }
  return sum;
}

// Repeated draws merge, so it takes more draws than edges.
double MeanDraws(const PlantedShape& shape) {
  const double degree = static_cast<double>(shape.edges) /
                        static_cast<double>(shape.vertices.left);
  double draws = degree;
  for (int i = 0; i < 30; ++i)
    draws *= degree / ExpectedNeighbours(shape, draws);
  return draws;
}

// Bands are about equally likely, and start at multiples of k so that a draw
// can move to its own class without leaving the band.
std::vector<uint64_t> CutBands(const PlantedShape& shape, double mean_draws) {
  const auto bands =
      static_cast<uint64_t>(std::ceil(mean_draws / kDrawsPerCell));
  const double span = LogSpan(0, static_cast<double>(shape.vertices.right)) /
                      static_cast<double>(bands);
  std::vector<uint64_t> starts = {0};
  for (uint64_t band = 1; band < bands; ++band) {
    const uint64_t start =
        static_cast<uint64_t>(kOffset *
                              std::expm1(span * static_cast<double>(band))) /
        shape.k * shape.k;
    if (start > starts.back()) starts.push_back(start);
  }
  starts.push_back(shape.vertices.right);
  return starts;
}

}  // namespace

absl::Status PlantedGraph::Check(const PlantedShape& shape) {
  const auto [fewer, more] =
      std::minmax(shape.vertices.left, shape.vertices.right);
  if (shape.k == 0 || shape.k > fewer || more > kMaxVertices)
    return UsageError(
        "-k must be at least 1, and each side must have from k to %d vertices",
        kMaxVertices);
  if (shape.edges < shape.vertices.left ||
      shape.edges / shape.vertices.left > shape.vertices.right / 2) {
    return UsageError(
        "--edges must give a left vertex at least one neighbour, and at most "
        "half of the right side");
  }
  return absl::OkStatus();
}

PlantedGraph::PlantedGraph(const PlantedShape& shape, uint64_t seed)
    : shape_(shape),
      seed_(seed),
      mean_draws_(MeanDraws(shape)),
      band_starts_(CutBands(shape, mean_draws_)),
      cells_(shape.vertices.left * bands(), StreamFor(seed, kCellOrder)),
      names_{{shape.vertices.left, StreamFor(seed, kLeftNames)},
             {shape.vertices.right, StreamFor(seed, kRightNames)}} {
  double sum = 0;
  for (uint64_t c = 0; c < shape.k; ++c)
    class_ends_.push_back(sum += 1 / static_cast<double>(c + 3));
}

uint64_t PlantedGraph::parts() const {
  return CeilDiv(shape_.vertices.left * bands(), kCellsPerPart);
}

void PlantedGraph::MakePart(uint64_t part, std::vector<Edge>& edges) const {
  const Range places = Slice(part * kCellsPerPart, kCellsPerPart,
                             shape_.vertices.left * bands());
  std::vector<uint32_t> ranks;
  for (uint64_t place = places.begin; place < places.end; ++place) {
    const uint64_t cell = cells_(place);
    DrawCell(cell, ranks);
    std::ranges::sort(ranks);
    for (size_t i = 0; i < ranks.size(); ++i) {
      if (i == 0 || ranks[i] != ranks[i - 1])
        edges.push_back({static_cast<uint32_t>(cell / bands()), ranks[i], 0});
      ++edges.back().weight;
    }
  }
  ShuffleAll(std::span(edges), StreamFor(seed_, kPart, part));
}

void PlantedGraph::DrawCell(uint64_t cell, std::vector<uint32_t>& ranks) const {
  const uint32_t vertex = cell / bands();
  const uint64_t first = band_starts_[cell % bands()];
  const uint64_t end = band_starts_[cell % bands() + 1];
  const double span =
      LogSpan(static_cast<double>(first), static_cast<double>(end));

  Random traits = StreamFor(seed_, kVertex, vertex);
  const double radius = std::sqrt(-2 * std::log(1 - traits.Uniform()));
  const double draws =
      mean_draws_ *
      LogNormal(radius * std::cos(2 * std::numbers::pi * traits.Uniform()));
  const uint32_t own = ClassOf(Side::kLeft, vertex);
  const auto k = static_cast<uint32_t>(shape_.k);

  Random random = StreamFor(seed_, kCell, cell);
  ranks.resize(static_cast<size_t>(
      draws * span / LogSpan(0, static_cast<double>(shape_.vertices.right)) +
      random.Uniform()));
  for (uint32_t& rank : ranks) {
    const double position = (static_cast<double>(first) + kOffset) *
                                std::exp(span * random.Uniform()) -
                            kOffset;
    rank = std::clamp<uint64_t>(static_cast<int64_t>(position), first, end - 1);
    const uint32_t in_class = rank - rank % k + own;
    rank =
        random.Uniform() < shape_.affinity && in_class < end ? in_class : rank;
  }
}

uint32_t PlantedGraph::ClassOf(Side side, uint32_t vertex) const {
  if (side == Side::kRight) return vertex % shape_.k;
  return std::ranges::lower_bound(
             class_ends_,
             StreamFor(seed_, kClass, vertex).Uniform() * class_ends_.back()) -
         class_ends_.begin();
}

std::vector<std::string> PlantedGraph::Classes(Side side,
                                               uint32_t vertex) const {
  return {std::to_string(ClassOf(side, vertex))};
}

std::vector<uint32_t> PlantedGraph::Links(Side side, uint32_t vertex,
                                          size_t count) const {
  Random random = StreamFor(seed_, kLinks,
                            2 * uint64_t{vertex} + static_cast<uint64_t>(side));
  const uint32_t own = ClassOf(side, vertex);
  std::vector<uint32_t> links(count);
  for (uint32_t& other : links) {
    const bool stays_inside = random.Below(10) > 0;
    do {
      other = random.Below(vertices(side));
    } while (stays_inside && ClassOf(side, other) != own);
  }
  std::erase(links, vertex);
  return links;
}

char* PlantedGraph::WriteName(Side side, uint32_t vertex, char* out) const {
  return SyntheticGraph::WriteName(side, names_[side](vertex), out);
}

}  // namespace weft
