#include <map>

#include "io/system/output_file.h"
#include "tools/cli/command.h"
#include "tools/generate/bicliques.h"
#include "tools/generate/block_model.h"
#include "tools/generate/planted.h"
#include "tools/generate/shoppers.h"

namespace weft {
namespace {

const std::map<std::string, PlantedShape>& BenchmarkShapes() {
  static const std::map<std::string, PlantedShape> shapes = {
      {"mid", {{400'000, 106'000}, 45'000'000, 8}},
      {"mag", {{10'500'000, 2'780'000}, 1'100'000'000, 8}},
      {"wide", {{94'000, 711'000}, 16'500'000, 18}},
      {"many", {{359'000, 160'000}, 17'600'000, 239}},
      {"planted", {{10'000, 3'000}, 1'000'000, 8}},
  };
  return shapes;
}

uint64_t Or(uint64_t given, uint64_t usual) {
  return given > 0 ? given : usual;
}

class GenerateCommand final : public Command {
 public:
  About about() const override {
    return {
        "generate", "Write a synthetic graph and its true classes",
        "weft generate mid --truth classes.tsv | weft convert - -o mid.weft"};
  }

  Flags flags() override {
    return {
        {"KIND",
         &kind_,
         "",
         "The kind of graph",
         true,
         {"mid", "mag", "wide", "many", "planted", "shoppers", "bicliques",
          "blocks"}},
        {"-o,--output", &output_, "FILE",
         "Where the edges go (default: standard output)"},
        {"--truth", &truth_.left, "FILE",
         "Write the classes of the left side here"},
        {"--right-truth", &truth_.right, "FILE",
         "Write the classes of the right side here"},
        {"--left-links", &links_.left, "FILE",
         "Write pairs of similar left vertices here, for the ABC methods"},
        {"--right-links", &links_.right, "FILE",
         "Write pairs of similar right vertices here"},
        {"--links", &links_each_, "N",
         "The links that each vertex draws (default: 5)"},
        {"--force", &force_, "", "Replace files that exist"},
        {"--seed", &seed_, "N",
         "The same seed gives the same graph (default: 0)"},
        {"-k", &k_, "K", "The number of classes"},
        {"--left", &vertices_.left, "N",
         "Left vertices; for bicliques, in each"},
        {"--right", &vertices_.right, "N",
         "Right vertices; for bicliques, in each"},
        {"--edges", &edges_, "N", "Distinct edges, in expectation"},
        {"--cluster-size", &blocks_.right_cluster_size, "N",
         "blocks: the size of a right cluster (default: 8)"},
        {"--p", &blocks_.p, "X",
         "blocks: the chance of an edge inside a co-cluster (default: 0.4)"},
        {"--q", &blocks_.q, "X",
         "blocks: the chance of any other edge (default: 0.03)"},
    };
  }

  absl::Status Run(Workspace& workspace, Console& /*console*/) override {
    WEFT_ASSIGN_OR_RETURN(const auto graph, MakeGraph());
    std::vector<std::unique_ptr<OutputFile>> outputs;
    const auto begin = [&](const std::string& path) -> absl::StatusOr<File> {
      WEFT_ASSIGN_OR_RETURN(outputs.emplace_back(),
                            OutputFile::Begin(path, force_));
      return outputs.back()->file();
    };
    WEFT_ASSIGN_OR_RETURN(const File edges, begin(output_));
    for (const Side side : kSides) {
      if (truth_[side].empty()) continue;
      WEFT_ASSIGN_OR_RETURN(const File file, begin(truth_[side]));
      WEFT_RETURN_IF_ERROR(WriteTruth(*graph, side, file));
    }
    for (const Side side : kSides) {
      if (links_[side].empty()) continue;
      WEFT_ASSIGN_OR_RETURN(const File file, begin(links_[side]));
      WEFT_RETURN_IF_ERROR(WriteLinks(
          *graph, side, std::min(links_each_, graph->vertices(side)), file));
    }
    WEFT_RETURN_IF_ERROR(WriteEdges(workspace, *graph, edges));
    for (const auto& output : outputs) WEFT_RETURN_IF_ERROR(output->Publish());
    return absl::OkStatus();
  }

 private:
  absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeGraph() const {
    if (kind_ == "shoppers") {
      if (k_ + vertices_.left + vertices_.right + edges_ > 0)
        return UsageError("shoppers has one size; planted has any");
      return MakeShoppers(seed_);
    }
    if (kind_ == "bicliques")
      return MakeRingOfBicliques(
          Or(k_, 8), {Or(vertices_.left, 3), Or(vertices_.right, 2)});
    if (kind_ == "blocks") {
      if (links_ != PerSide<std::string>())
        return UsageError("blocks has no links");
      BlockModel model = blocks_;
      model.k = Or(k_, model.k);
      model.vertices = {Or(vertices_.left, 70 * model.k),
                        Or(vertices_.right, model.vertices.right)};
      return MakeBlockModel(model, seed_);
    }
    PlantedShape shape = BenchmarkShapes().at(kind_);
    shape.edges =
        Or(edges_, shape.edges * Or(vertices_.left, shape.vertices.left) /
                       shape.vertices.left);
    shape.k = Or(k_, shape.k);
    for (const Side side : kSides)
      shape.vertices[side] = Or(vertices_[side], shape.vertices[side]);
    WEFT_RETURN_IF_ERROR(PlantedGraph::Check(shape));
    return std::make_unique<PlantedGraph>(shape, seed_);
  }

  std::string kind_;
  std::string output_ = "-";
  PerSide<std::string> truth_;
  PerSide<std::string> links_;
  uint64_t links_each_ = 5;
  bool force_ = false;
  uint64_t seed_ = 0;
  uint64_t k_ = 0;
  PerSide<uint64_t> vertices_;
  uint64_t edges_ = 0;
  BlockModel blocks_;
};

}  // namespace

std::unique_ptr<Command> MakeGenerateCommand() {
  return std::make_unique<GenerateCommand>();
}

}  // namespace weft
