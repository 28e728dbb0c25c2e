#include "algorithms/check/trial.h"

namespace weft {

std::string Explain(const HeldOutScore& held_out) {
  if (held_out.verdict == Verdict::kTooSmall)
    return "the graph has too few edges to tell whether the clusters are real";
  return absl::StrFormat(
      "%s (score %.3f ± %.3f; chance is 0)",
      held_out.verdict == Verdict::kStructure
          ? "the clusters are real: found without a tenth of the edges, they "
            "predict those"
          : "the clusters may be noise: found without a tenth of the edges, "
            "they predict those hardly better than chance",
      held_out.score, held_out.error);
}

}  // namespace weft
