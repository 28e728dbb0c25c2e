// Stores: graphs that are parsed once, and can be clustered many times.

#ifndef WEFT_STORE_H_
#define WEFT_STORE_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "weft/input.h"
#include "weft/resources.h"
#include "weft/table.h"

#pragma GCC visibility push(default)

namespace weft {

struct StoreInfo {
  uint64_t left = 0;
  uint64_t right = 0;
  uint64_t edges = 0;
  double total_weight = 0;
  uint64_t components = 0;
  uint64_t bytes = 0;
  uint64_t format_version = 0;
  std::string fingerprint;  // Stores of the same graph have the same.
  IdTypes id_types;         // Only a conversion knows them: a store holds text.
};

struct ConvertRequest {
  std::vector<std::string> inputs;    // Files of edges, or stores.
  std::vector<std::string> removals;  // Files or folders of edges to leave out.
  bool force = false;                 // Replace an earlier store.
  EdgeFeed edges;                     // Edges from memory, beside the `inputs`.
  NamedOptions reading;               // See OptionSet::kReading.
  IdTypes id_types;                   // See GraphInput.
};

// As `weft convert`.
absl::StatusOr<StoreInfo> ConvertGraph(const ConvertRequest& request,
                                       const std::string& store,
                                       const Resources& resources = {});

// How one input would be read.
struct InputPreview {
  struct Edge {
    std::string left;
    std::string right;
    double weight = 1;
  };

  std::string input;
  std::string reading;      // For a person.
  std::string flags;        // They pin the reading, and are quoted for a shell.
  std::vector<Edge> edges;  // The first few.
};

// As `weft convert --preview`, for the request's `inputs`. It reads only the
// top of each.
absl::StatusOr<std::vector<InputPreview>> PreviewGraph(
    const ConvertRequest& request, const Resources& resources = {});

// As `weft info`. It checks the manifest and the index.
absl::StatusOr<StoreInfo> InspectStore(const std::string& store,
                                       const Resources& resources = {});

// As `weft verify`. It checks every byte.
absl::Status CheckStore(const std::string& store,
                        const Resources& resources = {});

// As `weft export`. `table` is a file, or "-" for standard output.
absl::Status ExportStore(const std::string& store, const std::string& table,
                         bool force = false, const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_STORE_H_
