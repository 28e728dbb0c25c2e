// What labels a new vertex from its edges alone.

#ifndef WEFT_ALGORITHMS_LABELS_MODEL_H_
#define WEFT_ALGORITHMS_LABELS_MODEL_H_

#include <vector>

#include "algorithms/points/alternate.h"
#include "engine/lists/terms.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/tall.h"

namespace weft {

// A vertex gets the cluster that scores best, under the number that `numbers`
// gives it. A model knows the side that was not clustered in one of three ways:
//
// By `vectors`: a vertex's point is the weighted sum of its neighbours'
// vectors, and `scoring` scores that.
//
// By `terms`, which are sparse vectors whose entry c is the score of cluster c.
//
// By `labels`: each cluster c that
// a vertex neighbours scores its weight to c, plus `scoring.bias[c]` times its
// weight to all.
//
// In the last two, `scoring.directions` has no rows.
struct Model {
  enum class Kind : uint8_t { kByVectors, kByTerms, kByLabels };

  bool empty() const {
    return vectors.rows() + terms.counts.rows() + labels.rows() == 0;
  }
  Kind kind() const {
    if (scoring.directions.rows() > 0) return Kind::kByVectors;
    return terms.k > 0 ? Kind::kByTerms : Kind::kByLabels;
  }

  TallMatrix vectors;  // Zeros for a vertex that tells nothing.
  Scoring scoring;
  Weighting weighting;
  bool normalise = false;  // The point gets a length of 1 first.
  std::vector<int32_t> numbers;
  Labels labels;  // kNoCluster for a vertex that tells nothing.
  TermLists terms;
};

// A model in which entry c of a point is the score of cluster c.
Model ModelOfScores(TallMatrix scores, Weighting weighting = {});

Model ModelOfTerms(TermLists terms, Weighting weighting);

// A neighbour adds its weight to its own cluster, and takes `shares[c]` of it
// from each cluster c.
absl::StatusOr<Model> ModelOfLabels(Engine& engine, const Labels& labels,
                                    const Vector& shares);

// A model by labels, which gives a vertex the community that raises the
// modularity most. `labels` are those of `side`, and under `k`.
absl::StatusOr<Model> ModelOfCommunities(Engine& engine, Side side,
                                         const Labels& labels, size_t k,
                                         double resolution);

// Labels the vertices of `side`, given a model that knows this graph's other
// side. One without a telling neighbour gets kNoCluster. One pass.
absl::StatusOr<Labels> ApplyModel(Engine& engine, const Model& model,
                                  Side side);

// The model needs no vertices yet.
Demand ModelDemand(const Store& store, const Model& model, Side side);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_MODEL_H_
