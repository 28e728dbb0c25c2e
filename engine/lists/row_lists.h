// The lists of a store's rows, each of which lies in one block.

#ifndef WEFT_ENGINE_LISTS_ROW_LISTS_H_
#define WEFT_ENGINE_LISTS_ROW_LISTS_H_

#include "engine/lists/arc_lists.h"
#include "engine/pass/sweep.h"
#include "engine/tall/tall.h"

namespace weft {

// EdgeLists::Visit() for the rows, whose lists have so many arcs as `counts`
// says.
absl::Status VisitRowLists(Engine& engine, const TallVector<uint32_t>& counts,
                           const Labels& heads, const Reweigh& reweigh,
                           const ListVisitor& visitor);

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_ROW_LISTS_H_
