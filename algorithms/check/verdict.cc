#include "algorithms/check/verdict.h"

#include <algorithm>

namespace weft {

bool IsDoubtful(const Check& check) {
  const Verdict verdict = check.held_out.verdict;
  return verdict == Verdict::kNone ||
         (verdict == Verdict::kStructure &&
          std::ranges::none_of(check.stability, [](float each) {
            return each >= kLeastStability;
          }));
}

std::string Explain(const Check& check, bool is_weighted) {
  const HeldOutScore& held_out = check.held_out;
  if (held_out.verdict == Verdict::kTooSmall)
    return "too few edges can be held out to tell whether the clusters are "
           "real";
  const std::string score = absl::StrFormat("(score %.3f ± %.3f; chance is 0)",
                                            held_out.score, held_out.error);
  if (held_out.verdict == Verdict::kNone)
    return absl::StrFormat(
        "the clusters may be noise%s: found without a tenth of the edges, they "
        "predict those hardly better than chance %s",
        OrInTheWeights(is_weighted), score);
  if (IsDoubtful(check))
    return absl::StrFormat(
        "the graph has real clusters %s, but perhaps not these: a run without "
        "a tenth of the edges found none of them again",
        score);
  return "the clusters are real: found without a tenth of the edges, they "
         "predict those " +
         score;
}

}  // namespace weft
