// Reads what a saved summary says of each cluster.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_DESCRIBER_H_
#define WEFT_TOOLS_LIBRARY_RESULT_DESCRIBER_H_

#include <vector>

#include "weft/describe.h"

#include "tools/library/result/names.h"
#include "tools/library/result/saved_result.h"

namespace weft {

// Its functions throw a Summary::exception if the JSON is not as weft wrote it.
class Describer {
 public:
  // `result` keeps its lists, and must outlive this.
  static absl::StatusOr<Describer> Create(Workspace& workspace,
                                          const SavedResult& result,
                                          const DescribeRequest& request);

  // Of the clustered side, by cluster.
  const std::vector<uint64_t>& sizes() const { return sizes_; }
  std::string NameOf(size_t cluster) const;
  ClusterDescription Describe(size_t cluster) const;

 private:
  explicit Describer(const SavedResult& result) : result_(&result) {}

  // Null if the summary has no such list, or that is too short.
  const Summary& Entry(const char* list, size_t cluster) const;
  NamedVertex Named(Side side, const std::string& id) const;

  const SavedResult* result_;
  std::vector<uint64_t> sizes_;
  PerSide<Names> names_;
  Names cluster_names_;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_DESCRIBER_H_
