#ifndef WEFT_TOOLS_LIBRARY_GENERATE_SHOPPERS_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_SHOPPERS_H_

#include <cstdint>
#include <memory>

#include "tools/library/generate/synthetic_graph.h"

namespace weft {

// The demo: a small planted graph of shoppers and products with readable names.
std::unique_ptr<SyntheticGraph> MakeShoppers(uint64_t seed);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_SHOPPERS_H_
