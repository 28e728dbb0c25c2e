// A clustering in brief: summary.json.

#ifndef WEFT_TOOLS_LIBRARY_RESULT_SUMMARY_H_
#define WEFT_TOOLS_LIBRARY_RESULT_SUMMARY_H_

#include <cstdint>
#include <optional>
#include <string>

#include "nlohmann/json.hpp"

#include "algorithms/check/choose_k.h"
#include "algorithms/run/cluster.h"
#include "algorithms/run/method.h"
#include "io/convert/found_columns.h"

namespace weft {

inline constexpr const char* kResultFormatName = "weft-result";
inline constexpr uint64_t kResultFormatVersion = 1;

using Summary = nlohmann::ordered_json;

// Where a result came from.
struct Provenance {
  // Of a job that starts now.
  static Provenance Of(std::vector<std::string> inputs);

  std::vector<std::string> inputs;
  std::string run_id;
  std::string time;
  FoundColumns columns;
  uint64_t earlier_inputs = 0;    // Those that `inputs` leaves out.
  std::optional<KChoice> choice;  // For -k auto.
  std::string within;
  PerSide<std::string> names;  // Tables of names for the ids, or empty.
};

// `run` has a description. AddMessagesAndCosts() completes the summary.
absl::StatusOr<Summary> Summarise(Engine& engine, const Method& method,
                                  const ClusterOptions& options,
                                  const Provenance& provenance,
                                  const ClusterRun& run);

// Adds the notices, warnings, time and memory of the job so far.
void AddMessagesAndCosts(const Engine& engine, Summary& summary);

// Adds the key "svd", if the job took one.
void AddConvergence(const Engine& engine, Summary& summary);

// Adds the keys "reading" and "id_types", if there is anything to say.
void AddColumns(const FoundColumns& columns, Summary& summary);

Summary ToJson(const Setting& setting);
Summary ToJson(const Parameters& parameters);

std::string ToText(const Summary& summary);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_SUMMARY_H_
