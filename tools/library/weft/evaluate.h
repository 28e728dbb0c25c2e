// Judging a result: scores, and a report to look at.

#ifndef WEFT_EVALUATE_H_
#define WEFT_EVALUATE_H_

#include <cstdint>
#include <optional>
#include <string>

#include "absl/status/statusor.h"
#include "weft/input.h"
#include "weft/resources.h"

#pragma GCC visibility push(default)

namespace weft {

// Give `truth`, `graph` or both.
struct EvaluateRequest {
  std::string labels;  // A table of ids and clusters, or a result directory.
  std::string truth;   // A table of ids and classes.
  GraphInput graph;
  // The side that `labels` is for. If unset, left, or right for right.tsv.
  std::optional<GraphSide> side;
  NamedOptions options;  // A constraint to check. See OptionSet::kEvaluation.
};

// A score is unset if it does not apply.
struct Evaluation {
  // Against the truth. If clusters or classes overlap, there are only
  // `vertices` and `jaccard`.
  std::optional<uint64_t> vertices;
  std::optional<double> accuracy;
  std::optional<double> f1;
  std::optional<double> nmi;
  std::optional<double> ari;
  std::optional<double> rand;
  std::optional<double> jaccard;
  // On the graph.
  std::optional<double> modularity;
  std::optional<double> ncut;
  std::optional<double> ebmd;
  std::optional<uint64_t>
      violations;  // The clusters that break the constraint.
};

// As `weft evaluate`.
absl::StatusOr<Evaluation> EvaluateLabels(const EvaluateRequest& request,
                                          const Resources& resources = {});

struct ReportRequest {
  std::string result;  // A result directory.
  // Tables of ids and the names to show, or empty.
  std::string left_names;
  std::string right_names;
  bool force = false;  // Replace an earlier report.
  std::string page;    // Where to write it, if not in the result's directory.
  std::string title;
  // What the left and the right vertices are, such as "users,artists".
  std::string sides;
  std::string cluster_names;  // A table of clusters' numbers and names.
};

// As `weft report`. Returns the path of the page.
absl::StatusOr<std::string> WriteReport(const ReportRequest& request,
                                        const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_EVALUATE_H_
