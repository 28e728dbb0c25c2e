// The table of methods, and what follows from their declarations.

#ifndef WEFT_ALGORITHMS_RUN_METHODS_H_
#define WEFT_ALGORITHMS_RUN_METHODS_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "algorithms/run/method.h"

namespace weft {

// In the order of the help.
const std::vector<const Method*>& Methods();

// For tests: `method` is in the table while this object lives. Make and destroy
// it only while no job runs.
class ScopedMethod {
 public:
  explicit ScopedMethod(const Method& method);
  ~ScopedMethod();
  ScopedMethod(const ScopedMethod&) = delete;
  ScopedMethod& operator=(const ScopedMethod&) = delete;
};

Words MethodNames();

// Without k, "auto" stands for "leiden". Any other name stands for itself.
std::string MethodMeant(const std::string& name, size_t k);

absl::StatusOr<const Method*> FindMethod(const std::string& name);

// The options of every method, each name once.
OptionList AllMethodOptions();

// The names of the methods that take an option.
Words OwnersOf(const OptionSpec& option);

// Reads the text given for each option. Fails if one that `method` would ignore
// is set to anything but its default.
absl::StatusOr<Settings> ParseMethodOptions(
    const std::string& method, const std::map<std::string, std::string>& given);

// Fails if there is no such method, or if the options make no sense on any
// graph.
absl::StatusOr<const Method*> ChooseMethod(const ClusterOptions& options);

// The most clusters that the method can return, or 0 if only the graph limits
// them.
size_t MostClusters(const Method& method, const ClusterOptions& options);

// The values of `declared`, with those that the method worked out added or put
// in their place.
Parameters ParametersOf(const OptionList& declared, const Settings& settings,
                        const Parameters& worked_out);

// The options that `method` takes.
OptionList OptionsOf(const Method& method);

// Differs if any option does.
uint64_t OptionsFingerprint(const Method& method,
                            const ClusterOptions& options);

// Refuses `flag` unless each vertex has one cluster.
absl::Status RequirePartition(const Method& method, const char* flag);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_METHODS_H_
