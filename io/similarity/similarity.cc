#include "io/similarity/similarity.h"

#include <cmath>
#include <numbers>

#include "io/similarity/attributes.h"
#include "io/similarity/nearby_points.h"
#include "io/similarity/overlapping_sets.h"

namespace weft {
namespace {

constexpr double kEarthRadiusKm = 6371.0088;

// The straight distance between the points of two vertices that are just
// similar.
double Reach(const SimilarityOptions& options) {
  if (!options.epsilon) return std::numeric_limits<double>::infinity();
  if (options.kind == "geo")
    return 2 * std::sin(std::min(*options.epsilon / kEarthRadiusKm,
                                 std::numbers::pi) /
                        2);
  if (options.kind == "cosine")
    return std::sqrt(2 - 2 * *options.epsilon + 1e-15);
  return *options.epsilon;
}

// Returns how many vertices lost links.
absl::StatusOr<uint64_t> FindSimilar(Workspace& workspace, const Store& store,
                                     Side side,
                                     const SimilarityOptions& options,
                                     size_t most, LinkSink sink) {
  SetSearch search = {store.vertices(side), store.vertices(Other(side)),
                      options.kind == "jaccard", options.epsilon.value_or(0),
                      most};
  if (options.kind == "shared") {
    const auto from_side = [side](Link& link) {
      if (side == Side::kRight) std::swap(link.a, link.b);
      return true;
    };
    return LinkOverlappingSets(
        workspace, Transformed(StreamEdges(workspace, store), from_side),
        search, sink);
  }
  WEFT_ASSIGN_OR_RETURN(
      AttributeReader reader,
      AttributeReader::Create(workspace, store, side, options.attributes));
  if (search.jaccard) {
    WEFT_ASSIGN_OR_RETURN(const LinkStore tags, reader.ReadTags(search.items));
    return LinkOverlappingSets(workspace, tags.Stream(workspace), search, sink);
  }
  WEFT_ASSIGN_OR_RETURN(
      const Points points,
      options.kind == "geo"
          ? reader.ReadPlaces()
          : reader.ReadVectors(/*unit=*/options.kind == "cosine"));
  return LinkNearbyPoints(workspace, points, Reach(options), most, sink);
}

}  // namespace

absl::StatusOr<LinkStore> BuildSimilarity(Workspace& workspace,
                                          const Store& store, Side side,
                                          const SimilarityOptions& options,
                                          size_t least_degree) {
  workspace.progress().Begin("read attributes");
  if (options.kind == "links") {
    WEFT_ASSIGN_OR_RETURN(
        AttributeReader reader,
        AttributeReader::Create(workspace, store, side, options.attributes));
    return reader.ReadLinks();
  }
  const size_t vertices = store.vertices(side);
  const size_t most = std::min(
      vertices,
      options.nearest.value_or(std::max(
          {(size_t{1} << 25) / vertices, size_t{32}, 2 * least_degree})));
  return LinkStore::OfNumbers(workspace, [&](LinkSink sink) {
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t crowded,
        FindSimilar(workspace, store, side, options, most, sink));
    if (crowded > 0 && options.epsilon)
      workspace.progress().Notice(
          absl::StrFormat("%d of the %s vertices are in crowds, and keep at "
                          "most %d similar vertices each",
                          crowded, SideName(side), most));
    return absl::OkStatus();
  });
}

}  // namespace weft
