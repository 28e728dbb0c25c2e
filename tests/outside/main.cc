// outside EDGES RESULT: splits a graph in two, and prints its left labels.

#include <iostream>

#include "weft/weft.h"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  weft::ClusterRequest request;
  request.k = 2;
  absl::Status status = weft::ClusterGraph(argv[1], argv[2], request).status();
  if (status.ok()) {
    status = weft::ReadLabels(argv[2], weft::GraphSide::kLeft,
                              [](std::string_view id, int32_t cluster) {
                                std::cout << id << ' ' << cluster << '\n';
                              });
  }
  if (!status.ok()) std::cerr << status << '\n';
  return status.ok() ? 0 : 1;
}
