// weft clusters bipartite graphs that are far larger than memory. This header
// brings the whole library, which does all that the command line does.
//
//   weft::ClusterRequest request;
//   request.k = 8;
//   absl::StatusOr<weft::ResultInfo> result =
//       weft::ClusterGraph("purchases.csv", "result", request);
//
// No call exits, and none prints unless an output is "-". Signal handlers are
// left as they were, but see install.md on METIS. Calls may follow one another
// or overlap. An error's code tells its kind:
//
//   kInvalidArgument    the request makes no sense
//   kDataLoss           an input is missing, malformed or damaged
//   kResourceExhausted  the memory budget or a disk is too small
//   kAborted            `max_moved` or `max_lost` held the result back
//   kCancelled          `is_cancelled` said so
//
// Outputs appear whole or not at all. Later releases may add members at the
// ends of the structs.

#ifndef WEFT_WEFT_H_
#define WEFT_WEFT_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "weft/cluster.h"
#include "weft/describe.h"
#include "weft/embed.h"
#include "weft/evaluate.h"
#include "weft/generate.h"
#include "weft/input.h"
#include "weft/nightly.h"
#include "weft/options.h"
#include "weft/resources.h"
#include "weft/store.h"
#include "weft/table.h"

#pragma GCC visibility push(default)

namespace weft {

// The release and the vector instructions in use, such as "0.3.0 (AVX2)".
std::string VersionText();

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_WEFT_H_
