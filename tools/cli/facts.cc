#include "tools/cli/facts.h"

#include <algorithm>
#include <cmath>

#include "nlohmann/json.hpp"

#include "io/file/file.h"

namespace weft {

Facts FactsOf(const Evaluation& scores) {
  Facts facts;
  const auto add = [&](const char* name, const auto& score) {
    if (score) facts.emplace_back(name, *score);
  };
  add("vertices", scores.vertices);
  add("accuracy", scores.accuracy);
  add("f1", scores.f1);
  add("nmi", scores.nmi);
  add("ari", scores.ari);
  add("rand", scores.rand);
  add("jaccard", scores.jaccard);
  add("modularity", scores.modularity);
  add("ncut", scores.ncut);
  add("ebmd", scores.ebmd);
  if (scores.violations)
    facts.emplace_back("constraint_met", scores.violations == 0);
  add("violations", scores.violations);
  return facts;
}

absl::Status PrintFacts(const Facts& facts, bool as_json) {
  nlohmann::ordered_json json;
  int width = 0;
  for (const auto& [name, value] : facts) {
    std::visit([&, &key = name](const auto& held) { json[key] = held; }, value);
    width = std::max(width, static_cast<int>(name.size()));
  }
  if (as_json) return File::StandardOutput().Append(json.dump(2) + "\n");

  std::string text;
  for (const auto& [name, value] : json.items()) {
    std::string shown =
        value.is_string() ? value.get<std::string>() : value.dump();
    if (value.is_number_float())
      shown =
          absl::StrFormat("%.*g", std::abs(value.get<double>()) < 1e3 ? 6 : 15,
                          value.get<double>());
    absl::StrAppendFormat(&text, "%-*s  %s\n", width, name, shown);
  }
  return File::StandardOutput().Append(text);
}

}  // namespace weft
