#ifndef WEFT_WEFT_H_
#define WEFT_WEFT_H_

// weft clusters bipartite graphs that are far larger than memory.
//
//   weft::ClusterRequest request;
//   request.k = 8;
//   absl::StatusOr<weft::ResultInfo> result =
//       weft::ClusterGraph("purchases.csv", "result", request);
//
// No call prints, exits or handles a signal. Calls may follow one another or
// overlap. An error's code tells its kind:
//
//   kInvalidArgument    the request makes no sense
//   kDataLoss           an input is missing, malformed or damaged
//   kResourceExhausted  the memory budget or a disk is too small
//   kCancelled          `is_cancelled` said so
//
// Outputs appear whole or not at all. Later releases may add members at the
// ends of these structs.

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

#pragma GCC visibility push(default)

namespace weft {

// Left is the first column of an edge list, or a matrix's rows.
enum class GraphSide { kLeft, kRight };

// What one call may use, and how it reports. Zero or empty means the program's
// default.
struct Resources {
  uint64_t memory_bytes = 0;
  int threads = 0;
  std::string scratch_directory;

  // These two are called from any thread, one call at a time. `total` is 0 if
  // it is not known.
  std::function<void(std::string_view phase, uint64_t done, uint64_t total)>
      on_progress;
  std::function<void(std::string_view text)> on_notice;
  // Asked often, from any thread.
  std::function<bool()> is_cancelled;
};

struct StoreInfo {
  uint64_t left = 0;
  uint64_t right = 0;
  uint64_t edges = 0;
  double total_weight = 0;
};

struct ConvertRequest {
  std::vector<std::string> inputs;    // Files of edges, or stores.
  std::vector<std::string> removals;  // Files of edges to leave out.
  bool force = false;                 // Replace an earlier store.
};

struct ClusterRequest {
  uint64_t k = 0;  // 0 lets a method that can choose it do so.
  std::string method = "auto";
  GraphSide side = GraphSide::kLeft;
  uint64_t seed = 0;
  std::string previous;  // An earlier result, to start from and to take cluster
                         // numbers from.
  bool force = false;    // Replace an earlier result.
};

struct ResultInfo {
  uint64_t k = 0;
  std::string summary_json;
};

// As `weft convert`.
absl::StatusOr<StoreInfo> ConvertGraph(const ConvertRequest& request,
                                       const std::string& store,
                                       const Resources& resources = {});

// Opens a store, and checks its manifest and its index.
absl::StatusOr<StoreInfo> InspectStore(const std::string& store,
                                       const Resources& resources = {});

// As `weft cluster INPUT -o RESULT`. `input` is a store or a file of edges.
absl::StatusOr<ResultInfo> ClusterGraph(const std::string& input,
                                        const std::string& result,
                                        const ClusterRequest& request,
                                        const Resources& resources = {});

// Visits the vertices of one side of a result, in the order of their ids. A
// vertex in no cluster has -1, and one in several is visited for each.
absl::Status ReadLabels(
    const std::string& result, GraphSide side,
    const std::function<void(std::string_view id, int32_t cluster)>& visit,
    const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_WEFT_H_
