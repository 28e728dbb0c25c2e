// A 10x Genomics folder: a MatrixMarket file of features (left) by barcodes
// (right), and a list of each.

#include <filesystem>

#include "io/read/decompress.h"
#include "io/read/encoding.h"
#include "io/read/formats/coordinates.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

// The path of the first of `names` that is in the folder, plain or under gzip.
std::optional<std::string> Find(const std::string& folder,
                                std::initializer_list<const char*> names) {
  for (const char* name : names) {
    for (const char* suffix : {"", ".gz"}) {
      const std::filesystem::path path =
          (std::filesystem::path(folder) / name) += suffix;
      if (std::error_code ignored; std::filesystem::exists(path, ignored))
        return path;
    }
  }
  return std::nullopt;
}

absl::StatusOr<LineStream> OpenLines(Workspace& workspace,
                                     const std::string& folder,
                                     std::initializer_list<const char*> names) {
  const std::optional<std::string> path = Find(folder, names);
  if (!path)
    return InputError("%s: a 10x folder needs %s", folder, *names.begin());
  WEFT_ASSIGN_OR_RETURN(InputStream input,
                        InputStream::Open(*path, workspace.progress()));
  WEFT_ASSIGN_OR_RETURN(input,
                        Decompress(std::move(input), workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(input, DecodeText(std::move(input)));
  return LineStream(std::move(input));
}

// The first column of each line.
absl::Status ReadNames(MemoryLedger& ledger, absl::StatusOr<LineStream> lines,
                       uint64_t count, VertexNames& names) {
  WEFT_RETURN_IF_ERROR(lines.status());
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                          lines->ReadLine());
    if (!line) break;
    if (!line->empty())
      WEFT_RETURN_IF_ERROR(names.Add(ledger, names.size() + 1,
                                     line->substr(0, line->find('\t'))));
  }
  return names.size() == count
             ? absl::OkStatus()
             : InputError("%s: there are %d names, and the matrix declares %d",
                          lines->name(), names.size(), count);
}

}  // namespace

bool IsTenXFolder(const std::string& path) {
  return Find(path, {"matrix.mtx"}).has_value();
}

OpenedReader OpenTenXFolder(Workspace& workspace, const std::string& path,
                            const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(LineStream lines,
                        OpenLines(workspace, path, {"matrix.mtx"}));
  WEFT_ASSIGN_OR_RETURN(CoordinateHeader header, ReadMatrixMarketHeader(lines));
  header.description = "10x Genomics features by barcodes";
  WEFT_RETURN_IF_ERROR(
      ReadNames(workspace.ledger(),
                OpenLines(workspace, path, {"features.tsv", "genes.tsv"}),
                header.shape.left, header.names.left));
  WEFT_RETURN_IF_ERROR(ReadNames(workspace.ledger(),
                                 OpenLines(workspace, path, {"barcodes.tsv"}),
                                 header.shape.right, header.names.right));
  return std::make_unique<CoordinateReader>(std::move(lines), options,
                                            std::move(header));
}

}  // namespace weft
