#include "io/similarity/similarity_options.h"

#include <cmath>

#include "io/status.h"

namespace weft {

std::vector<std::string> SimilarityKinds() {
  return {"none", "links", "geo", "euclidean", "cosine", "jaccard", "shared"};
}

absl::Status CheckSimilarity(const SimilarityOptions& options, Side side) {
  const std::string& kind = options.kind;
  const std::string flag = absl::StrFormat("--%s-", SideName(side));
  const bool needs_file = kind != "none" && kind != "shared";
  if (needs_file == options.attributes.empty())
    return UsageError("%ssimilarity %s %s %sattributes", flag, kind,
                      needs_file ? "needs" : "takes no", flag);
  const bool needs_limit = kind != "none" && kind != "links";
  if ((options.epsilon ? 1 : 0) + (options.nearest ? 1 : 0) !=
      (needs_limit ? 1 : 0))
    return UsageError("%ssimilarity %s %s %sepsilon or %snearest", flag, kind,
                      needs_limit ? "needs either" : "takes no", flag, flag);
  if (!options.epsilon) return absl::OkStatus();

  const double epsilon = *options.epsilon;
  const auto require = [&](bool holds, const char* range) {
    return holds && std::isfinite(epsilon)
               ? absl::OkStatus()
               : UsageError("%sepsilon for %s must be %s", flag, kind, range);
  };
  if (kind == "cosine") return require(std::abs(epsilon) <= 1, "from -1 to 1");
  if (kind == "jaccard")
    return require(epsilon > 0 && epsilon <= 1, "above 0 and at most 1");
  if (kind == "shared") return require(epsilon >= 1, "at least 1");
  return require(epsilon >= 0, "at least 0");
}

}  // namespace weft
