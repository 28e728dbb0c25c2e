#include "io/read/read_edges.h"

#include "io/parallel/pipeline.h"
#include "io/read/input_stream.h"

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

std::string Remarks(const ReadTally& tally,
                    const std::vector<std::string>& passed_over) {
  constexpr size_t kMostNamed = 4;
  std::string text;
  for (size_t i = 0; i < std::min(passed_over.size(), kMostNamed); ++i)
    text += (i == 0 ? "; passed over " : ", ") + Quoted(passed_over[i]);
  if (passed_over.size() > kMostNamed)
    text += " and " + Counted(passed_over.size() - kMostNamed, "more file");
  if (tally.totals > 0)
    text += "; left out " + Counted(tally.totals, "row") + " of totals";
  if (tally.recoded_lines > 0)
    text += "; read " + Counted(tally.recoded_lines, "line") +
            " as Windows-1252 (--encoding names another)";
  if (tally.zero_weights > 0)
    text += "; left out " + Counted(tally.zero_weights, "zero weight");
  return text;
}

}  // namespace

void WarnOfNegativeWeights(Progress& progress, const std::string& input,
                           const ReadTally& tally) {
  if (tally.negative_weights > 0)
    progress.Warn(input + ": left out " +
                  Counted(tally.negative_weights, "edge") +
                  " of negative weight");
}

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

absl::StatusOr<uint64_t> ReadEdges(
    Workspace& workspace, const std::string& path, ReadOptions& options,
    const EdgeSink& sink, const std::function<void(const OpenFile&)>& on_open) {
  ReadTally total;
  std::string understood = "empty";
  std::string doubt;
  uint64_t files = 0;
  const uint64_t rows_before = options.earlier.rows;
  const auto read = [&](const OpenFile& file) -> absl::StatusOr<bool> {
    if (on_open) on_open(file);
    WEFT_ASSIGN_OR_RETURN(const ReadTally tally,
                          Drain(workspace, file.reader, sink));
    if (total.edges == 0) {
      understood = file.reader.Describe();
      doubt = file.reader.Doubt();
    }
    total.Add(tally);
    ++files;
    WEFT_RETURN_IF_ERROR(
        CheckDeclared(file.name, file.reader.declared(), tally.records));
    return true;
  };
  WEFT_ASSIGN_OR_RETURN(const std::vector<std::string> passed_over,
                        ForEachReader(workspace, path, options, read));
  if (options.purpose != Purpose::kGraph) return total.edges;

  if (rows_before > 0 && options.earlier.rows > rows_before)
    understood += absl::StrFormat(", rows numbered from %d", rows_before + 1);
  Progress& progress = workspace.progress();
  progress.Notice(
      absl::StrFormat("%s: %s%s%s", InputName(path), understood,
                      files > 1 ? ", in " + Counted(files, "file") : "",
                      Remarks(total, passed_over)));
  if (total.bad_lines > 0)
    progress.Warn(
        absl::StrFormat("%s: skipped %s, the first at %s; kept %s",
                        InputName(path), Counted(total.bad_lines, "bad line"),
                        total.first_bad_line, Counted(total.edges, "edge")));
  WarnOfNegativeWeights(progress, InputName(path), total);

  if (!doubt.empty()) progress.Warn(InputName(path) + ": " + doubt);
  if (total.doubtful_nulls > 0) {
    progress.Warn(
        absl::StrFormat("%s: %s is read as an id, %s in all; if it stands for "
                        "no value, give %s --skip-bad-lines",
                        InputName(path), Quoted(total.first_doubtful_null),
                        Counted(total.doubtful_nulls, "time"),
                        FlagWith("--nulls", total.first_doubtful_null)));
  }
  return total.edges;
}

absl::StatusOr<Glance> GlanceAt(Workspace& workspace, const std::string& path,
                                ReadOptions& options) {
  constexpr size_t kEdgesShown = 5;
  Glance glance;
  const auto look = [&](const OpenFile& file) -> absl::StatusOr<bool> {
    glance = {file.reader.Describe(), file.reader.Flags()};
    if (!file.format.empty())
      glance.flags.insert(glance.flags.begin(),
                          FlagWith("--format", file.format));
    WEFT_ASSIGN_OR_RETURN(glance.edges, FirstEdges(file.reader, kEdgesShown));
    if (const std::string doubt = file.reader.Doubt(); !doubt.empty())
      workspace.progress().Warn(file.name + ": " + doubt);
    return glance.edges.empty();
  };
  WEFT_RETURN_IF_ERROR(ForEachReader(workspace, path, options, look).status());
  return glance;
}

}  // namespace weft
