#include "tools/cli/method_flags.h"

#include "algorithms/abc/centrality.h"

namespace weft {

void AddEmbeddingFlags(Flags& flags, ClusterOptions& options) {
  flags.insert(flags.end(),
               {
                   {"--side",
                    &options.side,
                    "SIDE",
                    "The side to work on (default: left)",
                    false,
                    {"left", "right"}},
                   {"--seed", &options.seed, "N",
                    "The same seed gives the same answer (default: 0)"},
                   {"--power-iterations", &options.power_iterations, "N",
                    "Iterations of the SVD (default: 5, or fewer once it has "
                    "converged)"},
                   {"--alpha", &options.alpha, "X",
                    "HOPE: the decay of the random walks (default: 0.3)"},
                   {"--beta", &options.beta, "N",
                    "HOPE: the dimensions of the embedding (default: 5 k)"},
               });
}

void AddSimilarityFlags(Flags& flags, ClusterOptions& options) {
  flags.push_back({"--mu", &options.mu, "N",
                   "ABC: the similar vertices that each must have in its "
                   "co-cluster (default: 1)"});
  for (const Side side : kSides) {
    SimilarityOptions& similarity = options.similarity[side];
    const std::string prefix = absl::StrFormat("--%s-", SideName(side));
    flags.insert(flags.end(),
                 {
                     {prefix + "similarity", &similarity.kind, "KIND",
                      absl::StrFormat(
                          "ABC: what makes %s vertices similar (default: none)",
                          SideName(side)),
                      false, SimilarityKinds()},
                     {prefix + "attributes", &similarity.attributes, "FILE",
                      "ABC: their links, places, vectors or tags"},
                     {prefix + "epsilon", &similarity.epsilon, "X",
                      "ABC: the greatest distance (geo: in km), or the least "
                      "similarity"},
                     {prefix + "nearest", &similarity.nearest, "N",
                      "ABC: in place of epsilon, link each to so many nearest"},
                 });
  }
}

void AddMethodFlags(Flags& flags, ClusterOptions& options) {
  AddEmbeddingFlags(flags, options);
  flags.insert(
      flags.end(),
      {
          {"--p", &options.p, "X",
           "pcv: the chance of an edge inside a co-cluster (default: "
           "estimated)"},
          {"--q", &options.q, "X", "pcv: the chance of any other edge"},
          {"--theta", &options.theta, "X",
           "pcv: the share of a cluster that a vertex must neighbour, in place "
           "of --p and --q"},
          {"--rank", &options.rank, "N",
           "pcv: the rank of the projection (default: k)"},
          {"--min-size", &options.min_size, "N",
           "pcv: drop smaller clusters (default: 10)"},
          {"--max-k", &options.max_k, "K",
           "brim: without -k, try every k up to this (default: 32)"},
          {"--polish,!--no-polish", &options.polish, "",
           "brim: whether to merge communities too (default: yes)"},
          {"--cut",
           &options.cut,
           "RULE",
           "sre: where to cut (default: zero)",
           false,
           {"zero", "ncut"}},
          {"--max-weight", &options.max_weight, "X",
           "sre: trim larger weights to this"},
          {"--centrality", &options.centrality, "NAME",
           "abc-bua: what ranks the edges (default: attributed)", false,
           CentralityNames()},
          {"--parts", &options.parts, "N",
           "abc-gma, abc-tda: the parts of the first cut (default: by the "
           "graph's size)"},
          {"--objective",
           &options.objective,
           "NAME",
           "abc-gma, abc-tda: what to raise (default: ebmd)",
           false,
           {"ebmd", "modularity"}},
      });
  AddSimilarityFlags(flags, options);
}

}  // namespace weft
