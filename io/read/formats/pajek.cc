// Pajek networks. The first mode is the left side. A one-mode network is read
// as sources by targets.

#include "io/read/formats/formats.h"
#include "io/read/formats/vertex_names.h"

namespace weft {
namespace {

bool IsPajek(const TextSample& text) {
  for (std::string_view sample = text.text; !sample.empty();) {
    std::string_view line = TakeLine(sample);
    const std::string keyword = Lowercase(TakeWord(line));
    if (!keyword.empty() && !keyword.starts_with('%') && keyword != "*network")
      return keyword == "*vertices";
  }
  return false;
}

// Sections can follow one another, so the lines are parsed in order, in Next().
class PajekReader final : public EdgeReader {
 public:
  PajekReader(MemoryLedger& ledger, LineStream lines, ReadOptions options)
      : ledger_(ledger),
        lines_(std::move(lines)),
        options_(std::move(options)) {}

  std::string Describe() const override { return "Pajek"; }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    ReadTally& tally = chunk.edges.tally();
    for (size_t bytes = 0;
         bytes < options_.chunk_bytes && chunk.edges.bytes() < kMiB;) {
      const uint64_t number = lines_.line();
      WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                            lines_.ReadLine());
      if (!line) {
        WEFT_RETURN_IF_ERROR(WithContext(lines_.name(), EndSection()));
        return bytes > 0;
      }
      bytes += line->size() + 1;
      const absl::Status status =
          lines_.At(number, ParseLine(*line, chunk.edges));
      if (status.ok()) continue;
      if (!options_.skip_bad_lines || line->starts_with('*') ||
          section_ == "*matrix" || !absl::IsDataLoss(status))
        return status;
      tally.Add(
          {.bad_lines = 1, .first_bad_line = std::string(status.message())});
    }
    return true;
  }

 private:
  bool two_mode() const { return first_mode_ > 0; }
  PerSide<uint64_t> Shape() const {
    return two_mode() ? PerSide<uint64_t>{first_mode_, vertices_ - first_mode_}
                      : PerSide<uint64_t>{vertices_, vertices_};
  }

  absl::Status ParseLine(std::string_view line, EdgeBatch& edges) {
    if (line.empty() || line.starts_with('%')) return absl::OkStatus();
    if (line.starts_with('*')) return BeginSection(line);
    if (section_ == "*matrix") return ParseCells(line, edges);
    // A line may start with the number of its relation, as in "2: 1 3".
    if (const size_t colon = line.find(':');
        colon != std::string_view::npos &&
        ParseCount(Trim(line.substr(0, colon))))
      line.remove_prefix(colon + 1);
    WEFT_ASSIGN_OR_RETURN(const uint64_t from, TakeVertex(line));
    if (section_ == "*vertices") return ParseName(from, Trim(line));
    do {
      WEFT_ASSIGN_OR_RETURN(const uint64_t to, TakeVertex(line));
      // A weight is optional, and drawing attributes may follow.
      const std::string_view value =
          section_.ends_with("list") ? "" : TakeWord(line);
      float weight = 1;
      if (!options_.unweighted && !value.empty() &&
          (ParseNumber(value) ||
           std::isalpha(static_cast<uint8_t>(value[0])) == 0)) {
        WEFT_ASSIGN_OR_RETURN(weight, ParseWeight(value));
      }
      WEFT_RETURN_IF_ERROR(Add(from, to, weight, edges));
      if (!two_mode() && from != to && section_.starts_with("*edges"))
        WEFT_RETURN_IF_ERROR(Add(to, from, weight, edges));
    } while (section_.ends_with("list") && !line.empty());
    return absl::OkStatus();
  }

  absl::Status BeginSection(std::string_view line) {
    WEFT_RETURN_IF_ERROR(EndSection());
    section_ = Lowercase(TakeWord(line));
    cells_ = 0;
    if (section_ == "*vertices" && vertices_ == 0) {
      vertices_ = ParseCount(TakeWord(line)).value_or(0);
      first_mode_ = ParseCount(TakeWord(line)).value_or(0);
      return first_mode_ < vertices_
                 ? absl::OkStatus()
                 : InputError(
                       "expected the number of vertices, and how many of them "
                       "are in the first mode");
    }
    for (const char* known : {"*network", "*edges", "*arcs", "*edgeslist",
                              "*arcslist", "*matrix"}) {
      if (section_ == known && (vertices_ == 0) == (section_ == "*network"))
        return absl::OkStatus();
    }
    return InputError("section %s is not expected here; weft reads one network",
                      Quoted(section_));
  }

  absl::Status EndSection() const {
    if (section_ != "*matrix" || cells_ / Shape().right == Shape().left)
      return absl::OkStatus();
    return InputError("the matrix has %d of its %d rows",
                      cells_ / Shape().right, Shape().left);
  }

  absl::StatusOr<uint64_t> TakeVertex(std::string_view& line) const {
    const std::string_view word = TakeWord(line);
    const uint64_t vertex = ParseCount(word).value_or(0);
    if (vertex == 0 || vertex > vertices_)
      return InputError("vertex %s is not a number from 1 to %d", Quoted(word),
                        vertices_);
    return vertex;
  }

  absl::Status ParseName(uint64_t vertex, std::string_view rest) {
    const std::string_view name = rest.starts_with('"')
                                      ? rest.substr(1, rest.find('"', 1) - 1)
                                      : TakeWord(rest);
    return name.empty()
               ? absl::OkStatus()
               : NamesOf(vertex).Add(ledger_, vertex, std::string(name));
  }

  absl::Status ParseCells(std::string_view line, EdgeBatch& edges) {
    for (; !line.empty(); ++cells_) {
      if (cells_ / Shape().right == Shape().left)
        return InputError("the matrix has more than its %d rows", Shape().left);
      WEFT_ASSIGN_OR_RETURN(const float weight,
                            options_.weight_rule().Parse(TakeWord(line)));
      if (weight != 0)
        WEFT_RETURN_IF_ERROR(Add(1 + cells_ / Shape().right,
                                 1 + first_mode_ + cells_ % Shape().right,
                                 weight, edges));
    }
    return absl::OkStatus();
  }

  absl::Status Add(uint64_t from, uint64_t to, float weight, EdgeBatch& edges) {
    if (two_mode()) {
      if (from > to) std::swap(from, to);
      if (from > first_mode_ || to <= first_mode_)
        return InputError("vertices %d and %d are in the same mode", from, to);
    }
    std::string left;
    std::string right;
    return edges.Add(NamesOf(from).Of(from, left), NamesOf(to).Of(to, right),
                     weight);
  }

  VertexNames& NamesOf(uint64_t vertex) {
    return vertex <= first_mode_ ? names_.left : names_.right;
  }

  MemoryLedger& ledger_;
  LineStream lines_;
  const ReadOptions options_;
  std::string section_;
  uint64_t vertices_ = 0;
  uint64_t first_mode_ = 0;
  uint64_t cells_ = 0;
  PerSide<VertexNames> names_;
};

OpenedReader OpenPajek(Workspace& workspace, LineStream lines,
                       const ReadOptions& options) {
  return std::make_unique<PajekReader>(workspace.ledger(), std::move(lines),
                                       options);
}

}  // namespace

const TextFormat kPajekFormat = {
    .name = "pajek", .recognises = IsPajek, .open = OpenPajek};

}  // namespace weft
