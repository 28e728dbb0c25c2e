#include "tools/result/model_file.h"

#include <cstdlib>

#include "engine/dense.h"
#include "engine/rows.h"
#include "io/format_version.h"
#include "io/store/checksum.h"
#include "io/store/layout.h"
#include "tools/result/vertex_table.h"

namespace weft {
namespace {

// Version 2 added models by labels. Any other model is written as version 1,
// which earlier releases can read.
constexpr uint32_t kModelFormatVersion = 2;

struct ModelHeader {
  uint32_t version;
  uint32_t side;
  uint32_t dimensions;
  uint32_t clusters;
  uint32_t normalise;
  Weighting weighting;
};
static_assert(sizeof(ModelHeader) == 28);

absl::Status WriteVertices(Engine& engine, const Model& model, Side side,
                           RecordWriter& writer) {
  if (model.is_by_labels()) {
    return ForEachLabel(
        engine, {side, &model.labels},
        [&](std::string_view id, int32_t cluster, std::optional<float>) {
          WriteId(writer, id);
          writer.Write(ObjectBytes(cluster));
        });
  }
  return ForEachNamedRow(engine, model.vectors, side,
                         [&](std::string_view id, std::span<const float> row) {
                           if (AsVector(row).isZero(0)) return;
                           WriteId(writer, id);
                           writer.Write(AsBytes(row));
                         });
}

}  // namespace

absl::StatusOr<Summary> WriteModel(Engine& engine, const Model& model,
                                   Side side, Directory& directory) {
  const auto& [directions, bias] = model.scoring;
  const uint32_t version = model.is_by_labels() ? 2 : 1;
  RecordWriter writer(directory, kModelFile);
  writer.Write(
      ObjectBytes(ModelHeader{version, static_cast<uint32_t>(side),
                              static_cast<uint32_t>(directions.rows()),
                              static_cast<uint32_t>(directions.cols()),
                              model.normalise ? 1U : 0U, model.weighting}));
  writer.Write(AsBytes(std::span(directions.data(), directions.size())));
  writer.Write(AsBytes(std::span(bias.data(), bias.size())));
  writer.Write(AsBytes(std::span(model.numbers)));
  WEFT_RETURN_IF_ERROR(WriteVertices(engine, model, Other(side), writer));
  WriteId(writer, "");
  WEFT_ASSIGN_OR_RETURN(const FileSeal seal, writer.Finish());
  return Summary{{"format_version", version},
                 {"bytes", seal.bytes},
                 {"xxh3", FingerprintText(seal.checksum)}};
}

absl::StatusOr<ModelReader> ModelReader::Open(const SavedResult& result,
                                              MemoryLedger& ledger) {
  if (!result.summary().contains("model"))
    return UsageError(
        "%s keeps no model; weft assign works with auto, leiden, the HOPE "
        "methods, pcv and brim",
        result.method());
  FileSeal seal;
  WEFT_RETURN_IF_ERROR(result.Interpret(kSummaryFile, [&] {
    const Summary& entry = result.summary().at("model");
    seal = {entry.at("bytes"),
            std::strtoull(entry.at("xxh3").get<std::string>().c_str(), nullptr,
                          16)};
    return WithContext(
        result.PathOf(kModelFile),
        CheckFormatVersion(entry.at("format_version"), kModelFormatVersion));
  }));
  WEFT_ASSIGN_OR_RETURN(const File file, result.OpenFile(kModelFile));
  WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
  if (size != seal.bytes)
    return InputError("%s: the file has %d bytes, and should have %d",
                      file.name(), size, seal.bytes);

  ModelReader reader({file, seal});
  ModelHeader header{};
  WEFT_RETURN_IF_ERROR(reader.records_.Read(header));
  WEFT_RETURN_IF_ERROR(WithContext(
      file.name(), CheckFormatVersion(header.version, kModelFormatVersion)));
  WEFT_RETURN_IF_ERROR(ledger.Require(
      (header.dimensions + uint64_t{2}) * header.clusters * sizeof(double),
      "the model"));
  reader.side_ = header.side == 0 ? Side::kLeft : Side::kRight;
  Model& model = reader.model_;
  model = {.scoring = {Matrix(header.dimensions, header.clusters),
                       Vector(header.clusters)},
           .weighting = header.weighting,
           .normalise = header.normalise != 0,
           .numbers = std::vector<int32_t>(header.clusters)};
  const auto read = [&](auto& array) {
    // A model by labels has no directions, and an empty array has no address.
    if (array.data() == nullptr) return absl::OkStatus();
    return reader.records_.Read(array.data(),
                                array.size() * sizeof *array.data());
  };
  WEFT_RETURN_IF_ERROR(read(model.scoring.directions));
  WEFT_RETURN_IF_ERROR(read(model.scoring.bias));
  WEFT_RETURN_IF_ERROR(read(model.numbers));
  return reader;
}

absl::StatusOr<Model> ModelReader::Load(Engine& engine) {
  engine.BeginPhase("read model");
  const size_t vertices = engine.vertices(Other(side_));
  if (model_.is_by_labels()) {
    WEFT_ASSIGN_OR_RETURN(model_.labels, Labels::Create(engine, vertices));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine, [](size_t, int32_t& label) { label = kNoCluster; },
        model_.labels));
  } else {
    WEFT_ASSIGN_OR_RETURN(
        model_.vectors,
        TallMatrix::Create(engine, vertices, model_.scoring.directions.rows()));
  }
  TallBytes& known = model_.is_by_labels()
                         ? static_cast<TallBytes&>(model_.labels)
                         : model_.vectors;
  const size_t bytes = known.row_bytes();
  std::string row(bytes, '\0');
  std::string id;  // Empty after the last.
  absl::Status status;
  const auto next = [&] {
    status.Update(records_.ReadId(id));
    if (!id.empty()) status.Update(records_.Read(row.data(), bytes));
    if (!status.ok()) id.clear();
  };
  next();
  // Both lists of ids are sorted, so one walk joins them.
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(
      Other(side_), [&](std::string_view wanted, uint32_t vertex) {
        while (!id.empty() && IdLess(id, wanted)) next();
        if (id == wanted)
          status.Update(known.Write({vertex, vertex + size_t{1}}, {0, bytes},
                                    row.data(), bytes));
      }));
  while (!id.empty()) next();  // The last frame vouches for the whole file.
  WEFT_RETURN_IF_ERROR(status);
  return std::move(model_);
}

}  // namespace weft
