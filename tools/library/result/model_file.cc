#include "tools/library/result/model_file.h"

#include <cstdlib>

#include "algorithms/labels/labels.h"
#include "engine/tall/dense.h"
#include "engine/tall/paged_rows.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "io/format_version.h"
#include "io/store/checksum.h"
#include "io/store/id_runs.h"
#include "io/store/layout.h"
#include "tools/library/result/vertex_table.h"

namespace weft {
namespace {

// Each kind of model is written in the first version that had it, so that as
// many releases as possible can read it.
constexpr uint32_t kModelFormatVersion = 3;

uint32_t VersionFor(Model::Kind kind) {
  if (kind == Model::Kind::kByVectors) return 1;
  return kind == Model::Kind::kByLabels ? 2 : 3;
}

struct ModelHeader {
  uint32_t version;
  uint32_t side;
  uint32_t dimensions;
  uint32_t clusters;
  uint32_t normalise;
  Weighting weighting;
};
static_assert(sizeof(ModelHeader) == 28);

// Where a vertex's terms lie among all.
struct TermRange {
  uint64_t first;
  uint64_t count;
};

// Writes the id and the bytes of each vertex for which `read(vertex, bytes)`
// leaves any. See IdWalk for `in_order`.
template <typename Read>
absl::Status WriteByIds(Engine& engine, Side side, bool in_order,
                        size_t usual_bytes, Read read, RecordWriter& writer) {
  const auto format = [&](IdRun& run) {
    std::string plain;
    TextWriter out = {plain};
    std::string bytes;
    absl::Status status;
    run.ForEach([&](size_t i, std::string_view id) {
      if (status.ok()) status = read(run.numbers[i], bytes);
      if (bytes.empty()) return;
      WriteId(out, id);
      out.Write(bytes);
    });
    WEFT_RETURN_IF_ERROR(status);
    return CompressRecords(plain, run.output);
  };
  return WalkIds(engine.store(), {side, usual_bytes, in_order, format,
                                  [&](std::string_view frames) {
                                    writer.WriteFrames(frames);
                                    return absl::OkStatus();
                                  }});
}

absl::Status WriteTerms(Engine& engine, const TermLists& lists, Side side,
                        RecordWriter& writer) {
  WEFT_ASSIGN_OR_RETURN(const auto starts,
                        ChunkStarts::Of(engine, std::identity(), lists.counts));
  WEFT_ASSIGN_OR_RETURN(auto ranges,
                        NewPaged<TermRange>(engine, lists.counts.rows()));
  const RowRuns::Step locate = [&](size_t /*slot*/, Range chunk,
                                   char* /*room*/) {
    uint64_t next = starts.ItemsAround(chunk.begin).begin;
    return VisitRange(
        chunk,
        [&](size_t vertex, uint32_t count) {
          ranges.Mutable(vertex) = {std::exchange(next, next + count), count};
        },
        lists.counts);
  };
  WEFT_RETURN_IF_ERROR(RowRuns(engine, {0, ranges.size()}, kChunkRows, 0)
                           .Visit(ranges.is_paged(), locate));
  writer.Write(ObjectBytes(starts.total()));

  WEFT_ASSIGN_OR_RETURN(PagedRows all,
                        PagedRows::ForReading(engine, lists.terms));
  return WriteByIds(
      engine, side, ranges.is_paged() || all.is_paged(),
      sizeof(Term) * (1 + starts.total() / ranges.size()),
      [&](size_t vertex, std::string& bytes) {
        const auto [first, count] = ranges.Get(vertex);
        bytes.clear();
        if (count == 0) return ranges.status();
        bytes.append(ObjectBytes(static_cast<uint32_t>(count)))
            .append(count * sizeof(Term), 0);
        return all.Read({first, first + count}, &bytes[sizeof(uint32_t)]);
      },
      writer);
}

absl::Status WriteVertices(Engine& engine, const Model& model, Side side,
                           RecordWriter& writer) {
  if (model.kind() == Model::Kind::kByTerms)
    return WriteTerms(engine, model.terms, side, writer);
  const bool has_labels = model.kind() == Model::Kind::kByLabels;
  const TallBytes& array =
      has_labels ? static_cast<const TallBytes&>(model.labels) : model.vectors;
  WEFT_ASSIGN_OR_RETURN(PagedRows rows, PagedRows::ForReading(engine, array));
  return WriteByIds(
      engine, side, rows.is_paged(), array.row_bytes() + 8,
      [&](size_t vertex, std::string& bytes) {
        bytes.resize(array.row_bytes());
        WEFT_RETURN_IF_ERROR(rows.Read({vertex, vertex + 1}, bytes.data()));
        if (!has_labels &&
            AsVector({reinterpret_cast<const float*>(bytes.data()),
                      model.vectors.columns()})
                .isZero(0))
          bytes.clear();
        return absl::OkStatus();
      },
      writer);
}

// Walks the file's vertices, and calls `read()` for what follows each id. Then
// it calls `keep(vertex)` if the engine's graph has that id on `side`.
absl::Status JoinById(Engine& engine, Side side, RecordReader& records,
                      absl::FunctionRef<absl::Status()> read,
                      absl::FunctionRef<absl::Status(size_t vertex)> keep) {
  std::string id;  // Empty after the last.
  absl::Status status;
  const auto next = [&] {
    status.Update(records.ReadId(id));
    if (!id.empty()) status.Update(read());
    if (!status.ok()) id.clear();
  };
  next();
  // Both lists of ids are sorted, so one walk joins them.
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(
      side, [&](std::string_view wanted, uint32_t vertex) {
        while (!id.empty() && IdLess(id, wanted)) next();
        if (id == wanted) status.Update(keep(vertex));
      }));
  while (!id.empty()) next();  // The last frame vouches for the whole file.
  return status;
}

absl::Status ReadRows(Engine& engine, Side side, RecordReader& records,
                      TallBytes& rows) {
  const size_t bytes = rows.row_bytes();
  std::string row(bytes, '\0');
  WEFT_ASSIGN_OR_RETURN(PagedRows paged, PagedRows::ForWriting(engine, rows));
  WEFT_RETURN_IF_ERROR(JoinById(
      engine, side, records, [&] { return records.Read(row.data(), bytes); },
      [&](size_t vertex) {
        return paged.Write({vertex, vertex + 1}, row.data());
      }));
  return paged.Finish(engine);
}

absl::Status ReadTerms(Engine& engine, Side side, RecordReader& records,
                       TermLists& lists) {
  uint64_t unread = 0;
  WEFT_RETURN_IF_ERROR(records.Read(unread));
  WEFT_ASSIGN_OR_RETURN(auto by_id, TallVector<Term>::Create(engine, unread));
  WEFT_ASSIGN_OR_RETURN(auto ranges,
                        NewPaged<TermRange>(engine, engine.vertices(side)));
  std::vector<Term> terms;
  const auto read = [&] {
    uint32_t count = 0;
    WEFT_RETURN_IF_ERROR(records.Read(count));
    terms.resize(std::min<uint64_t>({count, lists.k, unread}));
    unread -= terms.size();
    WEFT_RETURN_IF_ERROR(
        records.Read(terms.data(), terms.size() * sizeof(Term)));
    const auto is_known = [&](Term term) {
      return Range{0, lists.k}.contains(term.cluster);
    };
    return terms.size() == count && std::ranges::all_of(terms, is_known)
               ? absl::OkStatus()
               : InputError("the model is damaged");
  };
  TallWriter<Term> writer(by_id);
  WEFT_RETURN_IF_ERROR(
      JoinById(engine, side, records, read, [&](size_t vertex) {
        ranges.Mutable(vertex).count = terms.size();
        for (const Term term : terms) writer.Append(term);
        return ranges.status();
      }));
  WEFT_RETURN_IF_ERROR(writer.Finish());

  uint64_t kept = 0;
  for (size_t vertex = 0; vertex < ranges.size(); ++vertex) {
    TermRange& range = ranges.Mutable(vertex);
    range.first = std::exchange(kept, kept + range.count);
  }
  WEFT_ASSIGN_OR_RETURN(lists.counts,
                        FromPaged(engine, ranges, [](TermRange range) {
                          return static_cast<uint32_t>(range.count);
                        }));
  WEFT_ASSIGN_OR_RETURN(lists.terms, TallVector<Term>::Create(engine, kept));
  WEFT_ASSIGN_OR_RETURN(PagedRows by_vertex,
                        PagedRows::ForWriting(engine, lists.terms));
  TallReader<Term> reader(by_id);
  WEFT_RETURN_IF_ERROR(engine.store().ForEachNumber(side, [&](uint32_t vertex) {
    const auto [first, count] = ranges.Get(vertex);
    if (count == 0) return ranges.status();
    terms.resize(count);
    for (Term& term : terms) term = reader.Next();
    return by_vertex.Write({first, first + count}, terms.data());
  }));
  WEFT_RETURN_IF_ERROR(reader.status());
  return by_vertex.Finish(engine);
}

}  // namespace

absl::StatusOr<Summary> WriteModel(Engine& engine, const Model& model,
                                   Side side, Directory& directory) {
  const auto& [directions, bias] = model.scoring;
  const uint32_t version = VersionFor(model.kind());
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
  if (header.version == VersionFor(Model::Kind::kByTerms))
    model.terms.k = header.clusters;
  const auto read = [&](auto& array) {
    // A model may have no directions, and an empty array has no address.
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
  const Side side = Other(side_);
  if (model_.kind() == Model::Kind::kByTerms) {
    WEFT_RETURN_IF_ERROR(ReadTerms(engine, side, records_, model_.terms));
  } else if (model_.kind() == Model::Kind::kByLabels) {
    WEFT_ASSIGN_OR_RETURN(model_.labels, Unlabelled(engine, side));
    WEFT_RETURN_IF_ERROR(ReadRows(engine, side, records_, model_.labels));
  } else {
    WEFT_ASSIGN_OR_RETURN(model_.vectors,
                          TallMatrix::Create(engine, engine.vertices(side),
                                             model_.scoring.directions.rows()));
    WEFT_RETURN_IF_ERROR(ReadRows(engine, side, records_, model_.vectors));
  }
  return std::move(model_);
}

}  // namespace weft
