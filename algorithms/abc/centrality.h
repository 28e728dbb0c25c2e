// The four edge centralities of Kim et al. (2022, definition 12). An edge with
// a low one is likely to lie inside a co-cluster.

#ifndef WEFT_ALGORITHMS_ABC_CENTRALITY_H_
#define WEFT_ALGORITHMS_ABC_CENTRALITY_H_

#include <string>

#include "algorithms/abc/subgraph.h"

namespace weft {

std::vector<std::string> CentralityNames();

// One for each of `edges`. `neighbours` is their adjacency, and `similar` that
// of the links.
std::vector<double> EdgeCentralities(const std::string& name,
                                     std::span<const Link> edges,
                                     const Adjacency& neighbours,
                                     const Adjacency& similar);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_CENTRALITY_H_
