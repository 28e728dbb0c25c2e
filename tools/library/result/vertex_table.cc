#include "tools/library/result/vertex_table.h"

#include <algorithm>
#include <charconv>

#include "engine/tall/paged_rows.h"
#include "engine/tall/rows.h"
#include "io/labels/label_table.h"
#include "io/labels/own_table.h"
#include "io/memory/paged_array.h"

namespace weft {
namespace {

class TableWriter {
 public:
  TableWriter(const File& file, std::string_view header) : writer_(file) {
    writer_.Write(header);
  }

  TableWriter& Id(std::string_view id) {
    line_.clear();
    AppendField(id, line_);
    return *this;
  }
  // The arguments of std::to_chars.
  template <typename... Number>
  TableWriter& Field(Number... number) {
    char digits[40] = {'\t'};
    line_.append(digits,
                 std::to_chars(digits + 1, std::end(digits), number...).ptr);
    return *this;
  }
  void End() { writer_.Write(line_ += '\n'); }
  absl::Status Finish() { return writer_.Flush(); }

 private:
  FileWriter writer_;
  std::string line_;
};

// The order of the ids is not that of the store's columns, so all that follows
// looks its values up at random. Nothing is visited after a look-up has failed.
absl::Status ForEachMembership(Engine& engine, const SideLabels& labels,
                               const LabelVisit& visit) {
  const size_t k = labels.memberships->columns();
  const size_t words = CeilDiv(k, 8);
  WEFT_ASSIGN_OR_RETURN(
      auto bits, NewPaged<uint8_t>(engine, labels.memberships->rows() * words));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, std::span<const float> row) {
        for (size_t c = 0; c < k; ++c) {
          if (row[c] > 0) bits.Mutable(vertex * words + c / 8) |= 1 << c % 8;
        }
      },
      *labels.memberships));
  std::vector<int32_t> clusters;
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(
      labels.side, [&](std::string_view id, uint32_t vertex) {
        clusters.clear();
        for (size_t c = 0; c < k; ++c) {
          if ((bits.Get(vertex * words + c / 8) >> c % 8 & 1) != 0)
            clusters.push_back(labels.numbering->numbers[c]);
        }
        if (!bits.status().ok()) return;
        if (clusters.empty()) clusters.push_back(kNoCluster);
        std::ranges::sort(clusters);
        for (const int32_t cluster : clusters) visit(id, cluster, std::nullopt);
      }));
  return bits.status();
}

absl::Status ForEachShare(Engine& engine, Side side, const TopShares& top,
                          const LabelVisit& visit) {
  WEFT_ASSIGN_OR_RETURN(PagedRows rows,
                        PagedRows::ForReading(engine, top.shares));
  std::vector<Arc> row(top.width);
  absl::Status status;
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(side, [&](std::string_view id,
                                                          uint32_t vertex) {
    if (status.ok())
      status = rows.Read({vertex * top.width, (vertex + size_t{1}) * top.width},
                         row.data());
    // A table would show a smaller share as 0.
    for (size_t i = 0;
         status.ok() && i < row.size() && (i == 0 || row[i].weight >= 1e-4);
         ++i)
      visit(id, row[i].head, row[i].weight);
  }));
  return status;
}

}  // namespace

SideLabels LabelsOf(const ClusterRun& run, Side side) {
  if (run.clustering.labels[side].rows() == 0)
    return {.side = side,
            .memberships = &run.clustering.memberships,
            .numbering = &run.numbering};
  return {side, &run.clustering.labels[side],
          run.confidence[side].rows() > 0 ? &run.confidence[side] : nullptr};
}

absl::Status ForEachLabel(Engine& engine, const SideLabels& labels,
                          const LabelVisit& visit) {
  if (labels.top != nullptr)
    return ForEachShare(engine, labels.side, *labels.top, visit);
  if (labels.labels == nullptr) return ForEachMembership(engine, labels, visit);
  WEFT_ASSIGN_OR_RETURN(auto clusters, ToPaged(engine, *labels.labels));
  WEFT_ASSIGN_OR_RETURN(auto confidence,
                        labels.confidence != nullptr
                            ? ToPaged(engine, *labels.confidence)
                            : PagedArray<float>());
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(
      labels.side, [&](std::string_view id, uint32_t vertex) {
        const int32_t cluster = clusters.Get(vertex);
        std::optional<float> fit;
        if (confidence.size() > 0) fit = confidence.Get(vertex);
        if (clusters.status().ok() && confidence.status().ok())
          visit(id, cluster, fit);
      }));
  WEFT_RETURN_IF_ERROR(clusters.status());
  return confidence.status();
}

absl::Status WriteLabels(Engine& engine, const SideLabels& labels,
                         const File& file) {
  TableWriter table(file, labels.top != nullptr          ? kSharesHeader
                          : labels.confidence != nullptr ? kConfidenceHeader
                                                         : kLabelsHeader);
  WEFT_RETURN_IF_ERROR(
      ForEachLabel(engine, labels,
                   [&](std::string_view id, int32_t cluster,
                       std::optional<float> confidence) {
                     table.Id(id).Field(cluster);
                     if (confidence)
                       table.Field(*confidence, std::chars_format::fixed, 4);
                     table.End();
                   }));
  return table.Finish();
}

absl::Status PublishLabels(Engine& engine, const SideLabels& labels,
                           OutputFile& output) {
  engine.workspace().progress().End();
  WEFT_RETURN_IF_ERROR(WriteLabels(engine, labels, output.file()));
  return output.Publish();
}

absl::Status ForEachNamedRow(
    Engine& engine, const TallMatrix& matrix, Side side,
    absl::FunctionRef<void(std::string_view id, std::span<const float> row)>
        visit) {
  WEFT_ASSIGN_OR_RETURN(PagedRows rows, PagedRows::ForReading(engine, matrix));
  std::vector<float> row(matrix.columns());
  absl::Status status;
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        if (status.ok()) status = engine.workspace().CheckCancelled();
        if (status.ok())
          status = rows.Read({vertex, vertex + size_t{1}}, row.data());
        if (status.ok()) visit(id, row);
      }));
  return status;
}

absl::Status WriteColumns(Engine& engine,
                          const std::vector<VertexColumn>& columns,
                          const Numbering& numbering, Side side,
                          const File& file) {
  const size_t width = columns.size();
  WEFT_ASSIGN_OR_RETURN(
      auto values, NewPaged<double>(engine, engine.vertices(side) * width));
  std::string header = "id";
  for (size_t i = 0; i < width; ++i) {
    header += "\t" + columns[i].name;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t vertex, double value) {
          values.Mutable(vertex * width + i) =
              columns[i].holds_clusters ? numbering(static_cast<int32_t>(value))
                                        : value;
        },
        columns[i].values));
  }
  TableWriter table(file, header + "\n");
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        table.Id(id);
        for (size_t i = 0; i < width; ++i)
          table.Field(values.Get(vertex * width + i), std::chars_format::fixed,
                      columns[i].decimals);
        table.End();
      }));
  WEFT_RETURN_IF_ERROR(values.status());
  return table.Finish();
}

}  // namespace weft
