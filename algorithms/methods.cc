#include "algorithms/methods.h"

#include <algorithm>

#include "absl/strings/str_join.h"

namespace weft {
namespace {

constexpr const Method* kMethods[] = {&kAuto,   &kHope,  &kHopeFnem, &kHopeSnem,
                                      &kPcv,    &kBrim,  &kSre,      &kAbcBua,
                                      &kAbcGma, &kAbcTda};

// An option that the chosen method would ignore is a mistake.
absl::Status CheckOwners(const ClusterOptions& options) {
  const ClusterOptions usual;
  const struct {
    bool is_set;
    const char* flags;
    const char* method;
  } groups[] = {
      {options.alpha != usual.alpha || options.beta > 0, "--alpha and --beta",
       "hope"},
      {options.p || options.q || options.theta || options.rank > 0 ||
           options.min_size,
       "--p, --q, --theta, --rank and --min-size", "pcv"},
      {options.max_k > 0 || options.polish != usual.polish,
       "--max-k and --no-polish", "brim"},
      {options.cut != usual.cut || options.max_weight, "--cut and --max-weight",
       "sre"},
      {options.similarity != usual.similarity || options.mu,
       "--mu and the similarity flags", "abc"},
      {options.parts > 0 || !options.objective.empty(),
       "--parts and --objective", "abc"},
      {!options.centrality.empty(), "the values of --centrality", "abc-bua"},
  };
  const std::string family =
      options.method == kAuto.name ? "hope" : options.method;
  for (const auto& group : groups) {
    if (group.is_set && !family.starts_with(group.method))
      return UsageError("%s are for --method %s, not %s", group.flags,
                        group.method, options.method);
  }
  return absl::OkStatus();
}

}  // namespace

std::vector<std::string> MethodNames() {
  std::vector<std::string> names;
  for (const Method* method : kMethods) names.emplace_back(method->name);
  return names;
}

absl::StatusOr<const Method*> ChooseMethod(const ClusterOptions& options) {
  const auto* const found =
      std::ranges::find(kMethods, options.method, &Method::name);
  if (found == std::end(kMethods)) {
    return UsageError("there is no method \"%s\"; the methods are %s",
                      options.method, absl::StrJoin(MethodNames(), ", "));
  }
  if (options.k == 0 && !(*found)->can_choose_k)
    return UsageError(
        "%s needs -k, the number of clusters (--method brim can choose it)",
        options.method);
  WEFT_RETURN_IF_ERROR(CheckOwners(options));
  WEFT_RETURN_IF_ERROR((*found)->check(options));
  return *found;
}

}  // namespace weft
