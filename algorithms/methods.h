// The methods. Each is one folder here and one line in methods.cc.

#ifndef WEFT_ALGORITHMS_METHODS_H_
#define WEFT_ALGORITHMS_METHODS_H_

#include <string>
#include <vector>

#include "algorithms/clustering.h"

namespace weft {

struct Method {
  const char* name;
  Demand (*demand)(const Store& store, const ClusterOptions& options);
  // Labels `options.side` at least. Vertices that are kNoCluster in `members`
  // stay so. A method is free to ignore `start`.
  absl::StatusOr<Clustering> (*run)(Engine& engine,
                                    const ClusterOptions& options,
                                    const PerSide<Labels>& members,
                                    const Start& start);
  // Fails if the method's own options make no sense.
  absl::Status (*check)(const ClusterOptions& options);
  bool can_choose_k = false;
  // Its co-clusters are many and small, so nothing may be as wide as their
  // number. Small components are as good to it as any.
  bool is_sparse = false;
};

extern const Method kAbcBua;
extern const Method kAbcGma;
extern const Method kAbcTda;
extern const Method kAuto;
extern const Method kBrim;
extern const Method kHope;
extern const Method kHopeFnem;
extern const Method kHopeSnem;
extern const Method kPcv;
extern const Method kSre;

std::vector<std::string> MethodNames();

// Fails if there is no such method, or if the options make no sense on any
// graph.
absl::StatusOr<const Method*> ChooseMethod(const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_METHODS_H_
