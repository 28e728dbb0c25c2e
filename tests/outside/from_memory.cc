// from_memory EDGES: reads lines of "left right weight" by itself, hands them
// to weft in batches, and prints the left labels of two clusters.

#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "weft/weft.h"

namespace {

absl::Status FeedEdges(std::istream& lines, const weft::AddEdges& add) {
  constexpr size_t kBatch = 4096;
  while (lines) {
    std::vector<std::string> left;
    std::vector<std::string> right;
    std::vector<double> weights;
    std::string from;
    std::string to;
    for (double weight = 0;
         left.size() < kBatch && lines >> from >> to >> weight;) {
      left.push_back(from);
      right.push_back(to);
      weights.push_back(weight);
    }
    if (absl::Status status = add({left, right, weights}); !status.ok())
      return status;
  }
  return lines.eof() ? absl::OkStatus()
                     : absl::DataLossError("cannot read the edges");
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  std::ifstream lines(argv[1]);
  weft::GraphInput input;
  input.edges = [&](const weft::AddEdges& add) {
    return FeedEdges(lines, add);
  };

  weft::ClusterRequest request;
  request.k = 2;
  request.method = "hope-snem";
  request.options["alpha"] = 0.5;

  weft::ClusterOutput output;
  output.arrays = true;

  const absl::StatusOr<weft::ResultInfo> result =
      weft::RunClustering(input, request, output);
  if (!result.ok()) {
    std::cerr << result.status() << '\n';
    return 1;
  }
  for (size_t i = 0; i < result->left.ids.size(); ++i)
    std::cout << result->left.ids[i] << ' ' << result->left.clusters[i] << '\n';
  return 0;
}
