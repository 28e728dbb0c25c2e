#include "algorithms/run/methods.h"

#include <algorithm>

#include "absl/strings/str_join.h"

#include "io/store/checksum.h"
#include "io/suggest.h"

namespace weft {

// A new method is one more line here.
#define WEFT_FOR_EACH_METHOD(ENTRY) \
  ENTRY(kAuto)                      \
  ENTRY(kLeiden)                    \
  ENTRY(kHope)                      \
  ENTRY(kHopeFnem)                  \
  ENTRY(kHopeSnem)                  \
  ENTRY(kPcv)                       \
  ENTRY(kBrim)                      \
  ENTRY(kSre)                       \
  ENTRY(kAbcBua)                    \
  ENTRY(kAbcGma)                    \
  ENTRY(kAbcTda)

#define WEFT_DECLARE_METHOD(name) extern const Method name;
WEFT_FOR_EACH_METHOD(WEFT_DECLARE_METHOD)

namespace {

std::vector<const Method*>& MethodTable() {
#define WEFT_LIST_METHOD(name) &(name),
  static std::vector<const Method*> table = {
      WEFT_FOR_EACH_METHOD(WEFT_LIST_METHOD)};
  return table;
}

bool HasName(const OptionList& options, std::string_view name) {
  return std::ranges::any_of(
      options, [&](const OptionSpec* option) { return option->name == name; });
}

// `options`, followed by those of all methods that have other names.
OptionList WithEveryOther(OptionList options) {
  for (const Method* method : Methods()) {
    for (const OptionSpec* option : OptionsOf(*method)) {
      if (!HasName(options, option->name)) options.push_back(option);
    }
  }
  return options;
}

}  // namespace

const std::vector<const Method*>& Methods() { return MethodTable(); }

ScopedMethod::ScopedMethod(const Method& method) {
  MethodTable().push_back(&method);
}
ScopedMethod::~ScopedMethod() { MethodTable().pop_back(); }

Words MethodNames() {
  Words names;
  for (const Method* method : Methods()) names.emplace_back(method->name);
  return names;
}

std::string MethodMeant(const std::string& name, size_t k) {
  return name == kAuto.name && k == 0 ? kLeiden.name : name;
}

absl::StatusOr<const Method*> FindMethod(const std::string& name) {
  const auto found = std::ranges::find(Methods(), name, &Method::name);
  if (found != Methods().end()) return *found;
  return UsageError("--method: %s", NotOneOf(name, MethodNames()));
}

OptionList OptionsOf(const Method& method) {
  OptionList options =
      method.options == nullptr ? OptionList() : method.options();
  if (method.use_of_weights != UseOfWeights::kIgnored)
    options.push_back(&kDamp);
  options.push_back(&kPowerIterations);
  return options;
}

OptionList AllMethodOptions() { return WithEveryOther({}); }

Words OwnersOf(const OptionSpec& option) {
  Words owners;
  for (const Method* method : Methods()) {
    if (HasName(OptionsOf(*method), option.name))
      owners.emplace_back(method->name);
  }
  return owners;
}

absl::StatusOr<Settings> ParseMethodOptions(
    const std::string& method,
    const std::map<std::string, std::string>& given) {
  WEFT_ASSIGN_OR_RETURN(const Method* chosen, FindMethod(method));
  const OptionList own = OptionsOf(*chosen);
  const OptionList known = WithEveryOther(own);
  WEFT_ASSIGN_OR_RETURN(Settings settings, Settings::Parse(known, given));
  for (const OptionSpec* other : std::span(known).subspan(own.size())) {
    const std::optional<Setting> value = settings.Find(*other);
    if (value != other->Default())
      return UsageError(
          "%s is for --method %s, not %s",
          value == Setting(false) ? other->NegatedFlag() : other->Flag(),
          absl::StrJoin(OwnersOf(*other), " or "), method);
  }
  return settings;
}

absl::Status RequirePartition(const Method& method, const char* flag) {
  if (method.confidence != nullptr) return absl::OkStatus();
  return UsageError(
      "%s does not apply to %s, whose clusters may overlap or leave vertices "
      "out",
      flag, method.name);
}

absl::StatusOr<const Method*> ChooseMethod(const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  if (options.k == 0 && method->use_of_k == UseOfK::kRequired)
    return UsageError(
        "%s needs -k, the number of clusters (--method leiden needs none)",
        options.method);
  if (options.k > 0 && method->use_of_k == UseOfK::kRefused)
    return UsageError(
        "%s chooses the number of clusters, and takes no -k (--resolution "
        "changes their size)",
        options.method);
  if (options.confidence)
    WEFT_RETURN_IF_ERROR(RequirePartition(*method, "--confidence"));
  if (options.top > 0) WEFT_RETURN_IF_ERROR(RequirePartition(*method, "--top"));
  if (method->check != nullptr) WEFT_RETURN_IF_ERROR(method->check(options));
  return method;
}

size_t MostClusters(const Method& method, const ClusterOptions& options) {
  return options.k == 0 && method.use_of_k == UseOfK::kLimit
             ? method.most_without_k(options)
             : options.k;
}

Parameters ParametersOf(const OptionList& declared, const Settings& settings,
                        const Parameters& worked_out) {
  Parameters parameters;
  for (const OptionSpec* option : declared) {
    if (std::ranges::count(worked_out, option->name,
                           &Parameters::value_type::first) > 0)
      continue;
    if (const std::optional<Setting> value = settings.Find(*option))
      parameters.emplace_back(option->name, *value);
  }
  parameters.insert(parameters.end(), worked_out.begin(), worked_out.end());
  return parameters;
}

uint64_t OptionsFingerprint(const Method& method,
                            const ClusterOptions& options) {
  // A structured binding stops compiling when a field is added.
  const auto& [name, k, side, seed, settings, profile, confidence, top] =
      options;
  const uint64_t values[] = {k,       static_cast<uint64_t>(side),
                             seed,    settings.Fingerprint(OptionsOf(method)),
                             profile, confidence,
                             top};
  return Checksum(ObjectBytes(values), Checksum(name));
}

}  // namespace weft
