#include "io/read/read_edges.h"

#include <filesystem>

#include "io/read/decompress.h"
#include "io/read/formats/formats.h"
#include "io/system/pipeline.h"

namespace weft {
namespace {

// A chunk of the shortest possible lines, with its edges.
constexpr uint64_t kChunkFootprint = 3 * kMiB / 2;

}  // namespace

absl::StatusOr<ReadTally> Drain(Workspace& workspace, EdgeReader& reader,
                                const EdgeSink& sink) {
  std::vector<Chunk> chunks(
      workspace.SlotsWithin(workspace.ledger().budget() / 16, kChunkFootprint));
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      workspace.ledger().Reserve(chunks.size() * kChunkFootprint, "parsing"));
  ReadTally tally;
  WEFT_RETURN_IF_ERROR(RunPipeline(
      workspace,
      {.slots = chunks.size(),
       .read =
           [&](size_t slot) {
             chunks[slot].edges.Clear();
             return reader.Next(chunks[slot]);
           },
       .work = [&](size_t slot) { return reader.Parse(chunks[slot]); },
       .finish =
           [&](size_t slot) {
             tally.Add(chunks[slot].edges.tally());
             return sink(chunks[slot].edges);
           }}));
  return tally;
}

absl::Status ReadEdges(Workspace& workspace,
                       const std::vector<std::string>& inputs,
                       const ReadOptions& options, const EdgeSink& sink) {
  workspace.progress().Begin("read");
  for (const std::string& path : inputs) {
    WEFT_ASSIGN_OR_RETURN(InputStream file,
                          InputStream::Open(path, workspace.progress()));
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          Decompress(std::move(file), workspace.ledger()));
    WEFT_ASSIGN_OR_RETURN(const auto reader,
                          OpenText(workspace, std::move(input), options));
    workspace.progress().Notice(path + ": " + reader->Describe());
    WEFT_RETURN_IF_ERROR(Drain(workspace, *reader, sink).status());
  }
  return absl::OkStatus();
}

}  // namespace weft
