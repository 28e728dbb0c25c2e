// The family of the benchmark graphs.

#ifndef WEFT_TOOLS_LIBRARY_GENERATE_PLANTED_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_PLANTED_H_

#include <cstdint>
#include <vector>

#include "tools/library/generate/shuffle.h"
#include "tools/library/generate/synthetic_graph.h"

namespace weft {

struct PlantedShape {
  PerSide<uint64_t> vertices;
  uint64_t edges;  // Distinct ones, in expectation.
  uint64_t k;
  // The share of a vertex's draws that go to its own class's part of the right
  // side.
  double affinity = 0.25;
};

// Left vertices draw right ones. The number of draws is log-normal (sigma 0.6),
// the chance of popularity rank r goes as 1 / (r + 10), and class c has a share
// of the left side that goes as 1 / (c + 3). Every k-th rank belongs to one
// class. An edge weighs as many as the times it was drawn.
class PlantedGraph : public SyntheticGraph {
 public:
  static absl::Status Check(const PlantedShape& shape);
  PlantedGraph(const PlantedShape& shape, uint64_t seed);

  uint64_t vertices(Side side) const override { return shape_.vertices[side]; }
  uint64_t parts() const override;
  void MakePart(uint64_t part, std::vector<Edge>& edges) const override;
  std::vector<std::string> Classes(Side side, uint32_t vertex) const override;
  // Nine in ten stay inside the class.
  std::vector<uint32_t> Links(Side side, uint32_t vertex,
                              size_t count) const override;
  char* WriteName(Side side, uint32_t vertex, char* out) const override;

 protected:
  // Right vertices are numbered by rank.
  uint32_t ClassOf(Side side, uint32_t vertex) const;

 private:
  uint64_t bands() const { return band_starts_.size() - 1; }
  void DrawCell(uint64_t cell, std::vector<uint32_t>& ranks) const;

  PlantedShape shape_;
  uint64_t seed_;
  double mean_draws_;
  std::vector<double> class_ends_;
  // The ranks are cut into bands, and a cell is one vertex's draws from one
  // band. No edge is in two cells, so cells can be made in a shuffled order.
  std::vector<uint64_t> band_starts_;
  Shuffle cells_;
  PerSide<Shuffle> names_;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_PLANTED_H_
