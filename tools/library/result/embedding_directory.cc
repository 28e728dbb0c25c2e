#include "tools/library/result/embedding_directory.h"

#include "algorithms/hope/hop_embedding.h"
#include "io/labels/label_table.h"
#include "tools/library/result/saved_result.h"
#include "tools/library/result/vertex_table.h"

namespace weft {
namespace {

constexpr const char* kEmbeddingFormatName = "weft-embedding";
constexpr const char* kVectorsFile = "embedding.npy";
constexpr const char* kIdsFile = "ids.tsv";

// Version 1.0 of NumPy's format, padded so that the data is aligned.
std::string NpyHeader(size_t rows, size_t columns) {
  constexpr std::string_view kMagic("\x93NUMPY\x01\x00", 8);
  constexpr uint16_t kLength = 128 - kMagic.size() - sizeof(uint16_t);
  const std::string fields = absl::StrFormat(
      "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d), }", rows,
      columns);
  return std::string(kMagic).append(ObjectBytes(kLength)) +
         absl::StrFormat("%-*s\n", kLength - 1, fields);
}

}  // namespace

absl::StatusOr<bool> IsEmbeddingDirectory(const std::string& path) {
  return HoldsOnly(path, kEmbeddingFormatName, {kVectorsFile, kIdsFile});
}

absl::Status WriteEmbedding(Engine& engine, const ClusterOptions& options,
                            const Parameters& parameters,
                            const TallMatrix& embedding,
                            const FoundColumns& found, Directory& directory) {
  engine.BeginPhase("write");
  WEFT_ASSIGN_OR_RETURN(const File vectors_file,
                        directory.Create(kVectorsFile));
  WEFT_ASSIGN_OR_RETURN(const File ids_file, directory.Create(kIdsFile));
  FileWriter vectors(vectors_file);
  FileWriter ids(ids_file);
  // Where the graph's rank is under beta, zeros make up the width.
  const size_t columns =
      std::max(HopDimensions(engine.store(), options), embedding.columns());
  const std::string padding((columns - embedding.columns()) * sizeof(float),
                            '\0');
  vectors.Write(NpyHeader(embedding.rows(), columns));
  ids.Write("id\n");
  std::string line;
  WEFT_RETURN_IF_ERROR(
      ForEachNamedRow(engine, embedding, options.side,
                      [&](std::string_view id, std::span<const float> row) {
                        vectors.Write(AsBytes(row));
                        vectors.Write(padding);
                        line.clear();
                        AppendField(id, line);
                        ids.Write(line += '\n');
                      }));
  WEFT_RETURN_IF_ERROR(vectors.Flush());
  WEFT_RETURN_IF_ERROR(ids.Flush());
  WEFT_ASSIGN_OR_RETURN(const File summary, directory.Create(kSummaryFile));
  Summary json = {{"format", kEmbeddingFormatName},
                  {"format_version", 1},
                  {"side", SideName(options.side)},
                  {"seed", options.seed},
                  {"parameters", ToJson(parameters)}};
  AddColumns(found, json);
  AddConvergence(engine, json);
  return summary.Append(ToText(json));
}

}  // namespace weft
