#include "io/convert/removals.h"

#include <algorithm>
#include <filesystem>

#include "io/file/buffered_file.h"
#include "io/read/containers/commit_logs.h"
#include "io/read/containers/listing.h"
#include "io/read/containers/parts.h"
#include "io/read/matrices/ten_x.h"
#include "io/read/read_edges.h"
#include "io/store/store_edges.h"

namespace weft {
namespace {

// A folder's files are each read alone, unless they make up one input.
absl::StatusOr<std::vector<std::string>> InputsAt(Workspace& workspace,
                                                  const std::string& path) {
  const std::vector<std::string> itself = {path};
  if (std::error_code ignored; !std::filesystem::is_directory(path, ignored))
    return itself;
  WEFT_ASSIGN_OR_RETURN(const Listing listing,
                        Listing::OfFolder(workspace, path));
  std::vector<std::string> files = listing.Paths();
  if (std::ranges::any_of(files, IsCommitMark)) return itself;
  if (!files.empty() && (std::ranges::all_of(files, MayBeTenXFile) ||
                         CheckParts(path, /*is_folder=*/true, files).ok()))
    return itself;
  for (std::string& file : files) file = path + "/" + file;
  return files;
}

absl::Status ReadListed(Workspace& workspace, const std::string& path,
                        ReadOptions& options, const EdgeSink& sink) {
  if (Store::IsAt(path)) {
    WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, workspace));
    return ReadStore(workspace, store, /*unweighted=*/true, /*screen=*/{}, sink)
        .status();
  }
  WEFT_ASSIGN_OR_RETURN(const auto inputs, InputsAt(workspace, path));
  for (const std::string& input : inputs)
    WEFT_RETURN_IF_ERROR(ReadEdges(workspace, input, options, sink).status());
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Removals> Removals::Read(Workspace& workspace,
                                        const std::vector<std::string>& paths,
                                        ReadOptions options) {
  workspace.progress().Begin("read removals");
  options.weight.clear();
  options.unweighted = true;

  // The table's size is known only at the end, so the fingerprints wait in a
  // file.
  WEFT_ASSIGN_OR_RETURN(const File file, workspace.NewScratchFile());
  FileWriter writer(file);
  const auto spool = [&](const EdgeBatch& batch) {
    return batch.ForEach(
        [&](std::string_view left, std::string_view right, float) {
          writer.Write(ObjectBytes(Fingerprint::OfPair(left, right)));
          return writer.status();
        });
  };
  for (const std::string& path : paths) {
    const absl::Status read = ReadListed(workspace, path, options, spool);
    WEFT_RETURN_IF_ERROR(
        absl::IsDataLoss(read)
            ? WithContext("--remove takes edges, each as a pair of ids", read)
            : read);
  }
  WEFT_RETURN_IF_ERROR(writer.Flush());

  const size_t count = writer.written() / sizeof(Fingerprint);
  Removals removals;
  WEFT_ASSIGN_OR_RETURN(
      removals.fates_,
      FingerprintMap::Create(workspace, count,
                             workspace.ledger().available() / 3));
  FileReader reader(file, 0, writer.written());
  for (size_t i = 0; i < count; ++i) {
    Fingerprint edge{};
    WEFT_RETURN_IF_ERROR(reader.Read(edge));
    removals.fates_.Set(edge, kListed);
  }
  WEFT_RETURN_IF_ERROR(removals.fates_.status());
  return removals;
}

absl::Status Removals::Filter(const EdgeBatch& batch, const EdgeSink& sink) {
  kept_.Clear();
  WEFT_RETURN_IF_ERROR(batch.ForEach(
      [&](std::string_view left, std::string_view right, float weight) {
        const Fingerprint edge = Fingerprint::OfPair(left, right);
        const std::optional<uint32_t> fate = fates_.Find(edge);
        if (!fate) return kept_.Add(left, right, weight);
        removed_ += *fate == kListed ? 1 : 0;
        fates_.Set(edge, kRemoved);
        return absl::OkStatus();
      }));
  WEFT_RETURN_IF_ERROR(fates_.status());
  return sink(kept_);
}

std::string Removals::Describe() const {
  std::string text = "removed " + Counted(removed_, "edge");
  if (removed_ < fates_.size())
    absl::StrAppendFormat(
        &text, "; --remove lists %d more that the graph does not have",
        fates_.size() - removed_);
  return text;
}

}  // namespace weft
