// A delimited table with a name for each row (left) and column (right), and a
// weight in each cell. Empty cells and zeros are not edges.

#include <set>

#include "io/read/formats/formats.h"
#include "io/read/table/column_names.h"
#include "io/read/table/table_reader.h"

namespace weft {
namespace {

std::vector<std::string_view> Values(const TableLayout& layout) {
  std::vector<std::string_view> values;
  for (const TableRow& row : layout.sample) {
    std::copy_if(row.begin() + 1, row.end(), std::back_inserter(values),
                 [](const std::string& cell) { return !cell.empty(); });
  }
  return values;
}

// An edge list with a header can be all numbers too. But its left ids repeat,
// its columns have telling names, and it has few zeros.
bool IsIncidence(std::string_view sample, const ReadOptions& options) {
  LineStream lines(InputStream::FromString("", std::string(sample)));
  const absl::StatusOr<TableLayout> layout = ReadTableLayout(lines, options);
  if (!layout.ok() || layout->header.size() < 3 || layout->sample.empty())
    return false;
  const TableRow& header = layout->header;
  const std::vector<std::string_view> names = layout->Cells(0);
  const std::vector<std::string_view> values = Values(*layout);
  constexpr size_t kWiderThanEdgeLists = 12;
  const bool is_wide = header.size() > kWiderThanEdgeLists;
  if (!is_wide && (NamesAVertex(header[1]) ||
                   std::set(names.begin(), names.end()).size() < names.size()))
    return false;
  if (static_cast<size_t>(std::ranges::count_if(values, IsNumeric)) * 10 <
      values.size() * 9)
    return false;

  const size_t cells = layout->sample.size() * (header.size() - 1);
  const size_t edges = std::ranges::count_if(
      values, [](std::string_view cell) { return ParseNumber(cell) != 0; });
  const bool is_sparse = edges * 5 <= cells * 4;
  if (layout->HasIndexColumn())
    return is_sparse || is_wide || !std::ranges::all_of(names, IsNumeric);
  return is_sparse && header.size() > 3;
}

class IncidenceReader final : public TableReader {
 public:
  IncidenceReader(LineStream lines, const ReadOptions& options,
                  TableLayout layout, char decimal_mark)
      : TableReader(std::move(lines), options, std::move(layout)),
        decimal_mark_(decimal_mark) {}

  std::string Describe() const override {
    return "incidence table, " + layout().Describe() +
           ", rows (left) by columns (right)";
  }

  absl::Status Parse(Chunk& chunk) const override {
    const TableRow& header = layout().header;
    std::vector<float> weights;
    return ForEachRow(chunk, [&](const Fields& fields) {
      if (fields.size() > header.size())
        return InputError("the row has %d fields, and the header names %d",
                          fields.size(), header.size());
      weights.assign(fields.size(), 0);
      for (size_t i = 1; i < fields.size(); ++i) {
        if (fields[i].empty()) continue;
        WEFT_ASSIGN_OR_RETURN(
            weights[i],
            ParseCell(fields[i], options().unweighted, decimal_mark_));
      }
      for (size_t i = 1; i < fields.size(); ++i) {
        if (weights[i] > 0)
          WEFT_RETURN_IF_ERROR(
              chunk.edges.Add(fields[0], header[i], weights[i]));
      }
      return absl::OkStatus();
    });
  }

 private:
  const char decimal_mark_;
};

OpenedReader OpenIncidence(Workspace& /*workspace*/, LineStream lines,
                           const ReadOptions& given) {
  ReadOptions options = given;
  options.header = true;
  WEFT_ASSIGN_OR_RETURN(TableLayout layout, ReadTableLayout(lines, options));
  // A cell of two bytes brings its column's name into the batch.
  size_t name_bytes = 0;
  for (const std::string& name : layout.header) name_bytes += name.size();
  options.chunk_bytes /=
      2 + name_bytes / std::max<size_t>(layout.header.size(), 1) / 8;
  const char decimal_mark =
      options.decimal_mark.value_or(DecimalMark(Values(layout)));
  return std::make_unique<IncidenceReader>(std::move(lines), options,
                                           std::move(layout), decimal_mark);
}

}  // namespace

const TextFormat kIncidenceFormat = {"incidence", IsIncidence, OpenIncidence,
                                     /*has_columns=*/false};

}  // namespace weft
