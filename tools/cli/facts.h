// Short answers on standard output, for people or as JSON.

#ifndef WEFT_TOOLS_CLI_FACTS_H_
#define WEFT_TOOLS_CLI_FACTS_H_

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "weft/evaluate.h"

namespace weft {

using Facts = std::vector<
    std::pair<std::string, std::variant<uint64_t, double, bool, std::string>>>;

// The scores that apply.
Facts FactsOf(const Evaluation& scores);

absl::Status PrintFacts(const Facts& facts, bool as_json);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_FACTS_H_
