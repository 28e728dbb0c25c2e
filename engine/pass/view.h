// Views: stores that read another's shards through a Lens, and have counts of
// their own in scratch space. Any method runs on one. Vertices keep their
// numbers, so some may have no edge.

#ifndef WEFT_ENGINE_PASS_VIEW_H_
#define WEFT_ENGINE_PASS_VIEW_H_

#include "engine/pass/reweigh.h"

namespace weft {

struct DampedStore {
  Store store;
  Weighting weighting;
};

// One pass.
absl::StatusOr<DampedStore> DampedView(Workspace& workspace,
                                       const Store& store);

// Gives a view its own degrees and components. Two passes.
absl::StatusOr<Store> Recounted(Workspace& workspace, Store view);
Demand RecountDemand(const Store& store);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_VIEW_H_
