#include "io/read/read_edges.h"

#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/system/pipeline.h"

namespace weft {
namespace {

// A chunk of the shortest possible lines, with its edges.
constexpr uint64_t kChunkFootprint = 3 * kMiB / 2;

absl::Status CheckDeclared(const std::string& name,
                           const std::optional<Declared>& declared,
                           uint64_t found) {
  if (!declared || found == declared->records ||
      (found > declared->records && !declared->exactly))
    return absl::OkStatus();
  return InputError(
      "%s: the header declares %d entries, and there are %d; the file is %s, "
      "or its header is wrong",
      name, declared->records, found,
      found < declared->records ? "truncated" : "too long");
}

std::string Remarks(const ReadTally& tally) {
  std::string text;
  if (tally.recoded_lines > 0)
    text +=
        "; read " + Counted(tally.recoded_lines, "line") + " as Windows-1252";
  if (tally.zero_weights > 0)
    text += "; left out " + Counted(tally.zero_weights, "zero weight");
  if (tally.bad_lines > 0)
    text += "; skipped " + Counted(tally.bad_lines, "bad line") +
            ", the first at " + tally.first_bad_line;
  return text;
}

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
             tally.edges += chunks[slot].edges.size();
             return sink(chunks[slot].edges);
           }}));
  return tally;
}

absl::StatusOr<uint64_t> ReadEdges(Workspace& workspace,
                                   const std::string& path,
                                   const ReadOptions& options,
                                   const EdgeSink& sink) {
  ReadTally total;
  std::string understood = "empty";
  uint64_t files = 0;
  WEFT_RETURN_IF_ERROR(ForEachReader(
      workspace, path, options,
      [&](const std::string& name, EdgeReader& reader) {
        WEFT_ASSIGN_OR_RETURN(const ReadTally tally,
                              Drain(workspace, reader, sink));
        if (total.edges == 0) understood = reader.Describe();
        total.Add(tally);
        ++files;
        return CheckDeclared(name, reader.declared(), tally.records);
      }));
  if (!options.is_label_table) {
    workspace.progress().Notice(absl::StrFormat(
        "%s: %s%s%s", InputName(path), understood,
        files > 1 ? ", in " + Counted(files, "file") : "", Remarks(total)));
  }
  return total.edges;
}

}  // namespace weft
