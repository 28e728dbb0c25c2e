// What labels a new vertex from its edges alone.

#ifndef WEFT_ALGORITHMS_MODEL_H_
#define WEFT_ALGORITHMS_MODEL_H_

#include <vector>

#include "algorithms/points/alternate.h"
#include "engine/reweigh.h"
#include "engine/tall.h"

namespace weft {

// A vertex's point is the weighted sum of its neighbours' vectors. Its cluster
// is the one that `scoring` picks, under the number that `numbers` gives it.
struct Model {
  bool empty() const { return vectors.rows() == 0; }

  TallMatrix vectors;  // Of the side that was not clustered. Zeros for a vertex
                       // that tells nothing.
  Scoring scoring;
  Weighting weighting;
  bool normalise = false;  // The point gets a length of 1 first.
  std::vector<int32_t> numbers;
};

// A model in which entry c of a point is the score of cluster c.
Model ModelOfScores(TallMatrix scores, Weighting weighting = {});

// A neighbour adds its weight to its own cluster, and takes `shares[c]` of it
// from each cluster c.
absl::StatusOr<Model> ModelOfLabels(Engine& engine, const Labels& labels,
                                    const Vector& shares);

// Labels the vertices of `side`, given a model whose vectors are those of this
// graph's other side. One without a telling neighbour gets kNoCluster. One
// pass.
absl::StatusOr<Labels> ApplyModel(Engine& engine, const Model& model,
                                  Side side);

Demand ModelDemand(const Store& store, const Scoring& scoring);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MODEL_H_
