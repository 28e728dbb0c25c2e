#include "weft/generate.h"

#include "io/file/output_file.h"
#include "io/suggest.h"
#include "tools/library/calls/call.h"
#include "tools/library/generate/bicliques.h"
#include "tools/library/generate/block_model.h"
#include "tools/library/generate/heavy_tail.h"
#include "tools/library/generate/lfr.h"
#include "tools/library/generate/planted.h"
#include "tools/library/generate/shoppers.h"

namespace weft {
namespace {

using MadeGraph = absl::StatusOr<std::unique_ptr<SyntheticGraph>>;

uint64_t Or(uint64_t given, uint64_t usual) {
  return given > 0 ? given : usual;
}

MadeGraph Planted(const GenerateRequest& request, PlantedShape shape) {
  const uint64_t left = Or(request.left, shape.vertices.left);
  shape.edges =
      Or(request.edge_count, shape.edges * left / shape.vertices.left);
  shape.k = Or(request.k, shape.k);
  shape.vertices = {left, Or(request.right, shape.vertices.right)};
  WEFT_RETURN_IF_ERROR(PlantedGraph::Check(shape));
  return std::make_unique<PlantedGraph>(shape, request.seed);
}

MadeGraph Shoppers(const GenerateRequest& request) {
  if (request.k + request.left + request.right + request.edge_count > 0)
    return UsageError("shoppers has one size; planted has any");
  return MakeShoppers(request.seed);
}

MadeGraph Bicliques(const GenerateRequest& request) {
  return MakeRingOfBicliques(Or(request.k, 8),
                             {Or(request.left, 3), Or(request.right, 2)});
}

MadeGraph Blocks(const GenerateRequest& request) {
  if (!request.left_links.empty() || !request.right_links.empty())
    return UsageError("blocks has no links");
  BlockModel model;
  model.k = Or(request.k, model.k);
  model.vertices = {Or(request.left, 70 * model.k),
                    Or(request.right, model.vertices.right)};
  model.right_cluster_size =
      request.cluster_size.value_or(model.right_cluster_size);
  model.p = request.p.value_or(model.p);
  model.q = request.q.value_or(model.q);
  return MakeBlockModel(model, request.seed);
}

MadeGraph Tail(const GenerateRequest& request, uint64_t right) {
  if (request.left + request.edge_count > 0 || !request.left_links.empty() ||
      !request.right_links.empty())
    return UsageError("%s takes its size from --right alone, and has no links",
                      request.kind);
  return MakeHeavyTail(Or(request.right, right), Or(request.k, 12),
                       request.seed);
}

MadeGraph LfrCopies(const GenerateRequest& request) {
  if (request.left + request.right + request.edge_count > 0)
    return UsageError("lfr takes its size from -k alone");
  return MakeLfr(Or(request.k, 1300), request.seed);
}

struct GraphKind {
  const char* name;
  std::function<MadeGraph(const GenerateRequest&)> make;
};

std::vector<GraphKind> GraphKinds() {
  const auto planted = [](PlantedShape shape) {
    return [shape](const GenerateRequest& request) {
      return Planted(request, shape);
    };
  };
  return {
      {"mid", planted({{400'000, 106'000}, 45'000'000, 8})},
      {"mag", planted({{10'500'000, 2'780'000}, 1'100'000'000, 8})},
      {"wide", planted({{94'000, 711'000}, 16'500'000, 18})},
      {"many", planted({{359'000, 160'000}, 17'600'000, 239})},
      {"tail",
       [](const GenerateRequest& request) { return Tail(request, 1'000'000); }},
      {"tail10",
       [](const GenerateRequest& request) {
         return Tail(request, 10'000'000);
       }},
      {"planted", planted({{10'000, 3'000}, 1'000'000, 8})},
      {"shoppers", Shoppers},
      {"bicliques", Bicliques},
      {"blocks", Blocks},
      {"lfr", LfrCopies}};
}

absl::Status WriteFiles(Workspace& workspace, const SyntheticGraph& graph,
                        const GenerateRequest& request) {
  std::vector<std::unique_ptr<OutputFile>> outputs;
  const auto begin = [&](const std::string& path) -> absl::StatusOr<File> {
    WEFT_ASSIGN_OR_RETURN(outputs.emplace_back(),
                          OutputFile::Begin(path, request.force));
    return outputs.back()->file();
  };
  WEFT_ASSIGN_OR_RETURN(const File edges, begin(request.edges));
  const PerSide<std::string> truth = {request.left_truth, request.right_truth};
  const PerSide<std::string> links = {request.left_links, request.right_links};
  for (const Side side : kSides) {
    if (truth[side].empty()) continue;
    WEFT_ASSIGN_OR_RETURN(const File file, begin(truth[side]));
    WEFT_RETURN_IF_ERROR(WriteTruth(graph, side, file));
  }
  for (const Side side : kSides) {
    if (links[side].empty()) continue;
    WEFT_ASSIGN_OR_RETURN(const File file, begin(links[side]));
    WEFT_RETURN_IF_ERROR(WriteLinks(
        graph, side, std::min(request.links, graph.vertices(side)), file));
  }
  WEFT_RETURN_IF_ERROR(WriteEdges(workspace, graph, edges));
  for (const auto& output : outputs) WEFT_RETURN_IF_ERROR(output->Publish());
  return absl::OkStatus();
}

}  // namespace

std::vector<std::string> ListGraphKinds() {
  std::vector<std::string> names;
  for (const GraphKind& kind : GraphKinds()) names.emplace_back(kind.name);
  return names;
}

absl::Status GenerateGraph(const GenerateRequest& request,
                           const Resources& resources) {
  const std::vector<GraphKind> kinds = GraphKinds();
  const auto kind = std::ranges::find(kinds, request.kind, &GraphKind::name);
  if (kind == kinds.end())
    return UsageError("the kind of graph %s",
                      NotOneOf(request.kind, ListGraphKinds()));
  return Call(resources, [&](Workspace& workspace) -> absl::Status {
    WEFT_ASSIGN_OR_RETURN(const auto graph, kind->make(request));
    return WriteFiles(workspace, *graph, request);
  });
}

}  // namespace weft
