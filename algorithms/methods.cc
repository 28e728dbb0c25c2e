#include "algorithms/methods.h"

#include <algorithm>

#include "absl/strings/str_join.h"

namespace weft {
namespace {

constexpr const Method* kMethods[] = {&kAuto, &kHope, &kHopeFnem, &kHopeSnem};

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
  if (options.k == 0)
    return UsageError("%s needs -k, the number of clusters", options.method);
  if (!(options.alpha >= 0 && options.alpha < 1))
    return UsageError("--alpha must be at least 0 and under 1");
  if (options.beta > 0 && options.beta < options.k)
    return UsageError("--beta must be at least k");
  return *found;
}

}  // namespace weft
