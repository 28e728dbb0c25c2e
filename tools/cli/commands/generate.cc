#include "tools/cli/command.h"

namespace weft {
namespace {

class GenerateCommand final : public Command {
 public:
  About about() const override {
    return {
        "generate", "Write a synthetic graph and its true classes",
        "weft generate mid --truth classes.tsv | weft convert - -o mid.weft"};
  }

  Flags flags() override {
    return {
        {"KIND", &request_.kind, "", "The kind of graph", true,
         ListGraphKinds()},
        {"-o,--output", &request_.edges, "FILE",
         "Where the edges go (default: standard output)"},
        {"--truth", &request_.left_truth, "FILE",
         "Write the classes of the left side here"},
        {"--right-truth", &request_.right_truth, "FILE",
         "Write the classes of the right side here"},
        {"--left-links", &request_.left_links, "FILE",
         "Write pairs of similar left vertices here, for the ABC methods"},
        {"--right-links", &request_.right_links, "FILE",
         "Write pairs of similar right vertices here"},
        {"--links", &request_.links, "N",
         "The links that each vertex draws, except in lfr (default: 5)"},
        {"--force", &request_.force, "", "Replace files that exist"},
        {"--seed", &request_.seed, "N",
         "The same seed gives the same graph (default: 0)"},
        {"-k", &request_.k, "K", "The number of classes"},
        {"--left", &request_.left, "N",
         "Left vertices; for bicliques, in each"},
        {"--right", &request_.right, "N",
         "Right vertices; for bicliques, in each"},
        {"--edges", &request_.edge_count, "N",
         "Distinct edges, in expectation"},
        {"--cluster-size", &request_.cluster_size, "N",
         "blocks: the size of a right cluster (default: 8)"},
        {"--p", &request_.p, "X",
         "blocks: the chance of an edge inside a co-cluster (default: 0.4)"},
        {"--q", &request_.q, "X",
         "blocks: the chance of any other edge (default: 0.03)"},
    };
  }

  absl::Status Run(const Resources& resources, Console& /*console*/) override {
    return GenerateGraph(request_, resources);
  }

 private:
  GenerateRequest request_ = {.edges = "-"};
};

}  // namespace

std::unique_ptr<Command> MakeGenerateCommand() {
  return std::make_unique<GenerateCommand>();
}

}  // namespace weft
