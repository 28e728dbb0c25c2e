#include "io/convert/removals.h"

#include "io/read/read_edges.h"
#include "io/system/buffered_file.h"

namespace weft {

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
  for (const std::string& path : paths)
    WEFT_RETURN_IF_ERROR(ReadEdges(workspace, path, options, spool).status());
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
