#include "tools/python/native/requests.h"

#include <charconv>

#include "nanobind/ndarray.h"
#include "nanobind/stl/variant.h"

#include "io/convert/found_columns.h"
#include "io/status.h"
#include "tools/cli/facts.h"

namespace weft {
namespace {

template <typename T>
using Entries =
    nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <typename T>
absl::Span<const T> SpanOf(const Entries<T>& entries) {
  return {entries.data(), entries.size()};
}

// `matrices` gives the rows, the columns and the values of one batch at a time.
absl::Status FeedMatrices(nb::handle matrices, const AddEdges& add) {
  return CallPython([&] {
    for (const nb::handle batch : matrices) {
      const auto [rows, columns, values] = nb::cast<
          std::tuple<Entries<int64_t>, Entries<int64_t>, Entries<double>>>(
          batch);
      const nb::gil_scoped_release released;
      WEFT_RETURN_IF_ERROR(
          add({SpanOf(rows), SpanOf(columns), SpanOf(values)}));
    }
    return absl::OkStatus();
  });
}

template <typename T>
nb::object ToArray(std::vector<T> values) {
  auto* const held = new std::vector<T>(std::move(values));
  const nb::capsule owner(held, [](void* vector) noexcept {
    delete static_cast<std::vector<T>*>(vector);
  });
  return nb::cast(
      nb::ndarray<nb::numpy, T>(held->data(), {held->size()}, owner));
}

std::optional<std::vector<int64_t>> ToWholes(
    const std::vector<std::string>& ids) {
  std::vector<int64_t> wholes(ids.size());
  for (size_t i = 0; i < ids.size(); ++i) {
    const std::string_view id = ids[i];
    const auto [end, error] = std::from_chars(id.begin(), id.end(), wholes[i]);
    if (error != std::errc() || end != id.end()) return std::nullopt;
  }
  return wholes;
}

}  // namespace

NamedOptions ToOptions(nb::handle options) {
  NamedOptions named;
  for (const auto [name, value] : nb::cast<nb::dict>(options))
    named[FromPath(name)] = FromPath(value);
  return named;
}

GraphSide ToGraphSide(nb::handle name) {
  const std::string side = FromPath(nb::str(name));
  if (side != "left" && side != "right")
    RaiseIfFailed(
        UsageError("side is \"left\" or \"right\", not \"%s\"", side));
  return side == "left" ? GraphSide::kLeft : GraphSide::kRight;
}

GraphInput ToGraphInput(nb::handle graph) {
  const std::vector<std::string> types = FromPaths(graph.attr("id_types"));
  const std::vector<std::string> usual = FromPaths(graph.attr("usual_columns"));
  GraphInput input = {.paths = FromPaths(graph.attr("paths")),
                      .reading = ToOptions(graph.attr("reading")),
                      .removals = FromPaths(graph.attr("removals")),
                      .id_types = {types.at(0), types.at(1)},
                      .usual_columns = {usual.at(0), usual.at(1), usual.at(2)}};
  if (const nb::object matrices = graph.attr("matrices"); !matrices.is_none())
    input.edges = std::bind_front(FeedMatrices, nb::handle(matrices));
  return input;
}

ClusterRequest ToClusterRequest(const nb::dict& request) {
  const auto share = [&](const char* name) {
    return nb::cast<std::optional<double>>(request[name]);
  };
  return {.k = nb::cast<uint64_t>(request["k"]),
          .method = FromPath(request["method"]),
          .side = ToGraphSide(request["side"]),
          .seed = nb::cast<uint64_t>(request["seed"]),
          .previous = FromPath(request["previous"]),
          .force = nb::cast<bool>(request["force"]),
          .options = ToOptions(request["options"]),
          .confidence = nb::cast<bool>(request["confidence"]),
          .checkpoints = nb::cast<bool>(request["checkpoints"]),
          .max_moved = share("max_moved"),
          .max_lost = share("max_lost"),
          .choose_k = nb::cast<bool>(request["choose_k"]),
          .check = nb::cast<std::optional<bool>>(request["check"]),
          .top = nb::cast<uint64_t>(request["top"]),
          .within = FromPath(request["within"]),
          .left_names = FromPath(request["left_names"]),
          .right_names = FromPath(request["right_names"])};
}

nb::tuple FromLabels(LabelArrays labels) {
  std::vector<float>& numbers =
      labels.shares.empty() ? labels.confidence : labels.shares;
  auto wholes =
      IsNumberType(labels.id_type) ? ToWholes(labels.ids) : std::nullopt;
  return nb::make_tuple(
      wholes ? ToArray(*std::move(wholes)) : nb::cast(labels.ids),
      labels.id_type, ToArray(std::move(labels.clusters)),
      numbers.empty() ? nb::none() : ToArray(std::move(numbers)));
}

nb::dict FromEvaluation(const Evaluation& scores) {
  nb::dict named;
  for (const auto& [name, score] : FactsOf(scores)) named[name.c_str()] = score;
  return named;
}

}  // namespace weft
