#include "tools/library/result/vertex_table.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <memory>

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
    line_.append(
        digits,
        std::to_chars(digits + 1, std::end(digits), number...).ptr - digits);
    return *this;
  }
  // Four decimals of a number from 0 to 1, several times faster than Field().
  TableWriter& Fraction(float number) {
    char digits[] = "\t0.0000";
    auto rest = std::lrint(number * 1e4);
    for (const int place : {6, 5, 4, 3, 1})
      digits[place] =
          static_cast<char>('0' + std::exchange(rest, rest / 10) % 10);
    line_.append(digits, sizeof(digits) - 1);
    return *this;
  }
  void End() { writer_.Write(line_ += '\n'); }
  absl::Status Finish() { return writer_.Flush(); }

 private:
  FileWriter writer_;
  std::string line_;
};

// Reads an array that has the same number of entries for each vertex of a side.
// Each is read once, in the order of the ids.
template <typename T>
class InOrderOfIds {
 public:
  static absl::StatusOr<InOrderOfIds> Of(Engine& engine, Side side,
                                         const TallVector<T>& values) {
    InOrderOfIds result;
    if (side == engine.store().row_side()) {
      result.rows_ = std::make_unique<TallReader<T>>(values);
    } else {
      WEFT_ASSIGN_OR_RETURN(result.columns_, ToPaged(engine, values));
    }
    return result;
  }

  T Get(size_t index) { return rows_ ? rows_->Next() : columns_.Get(index); }
  const absl::Status& status() const {
    return rows_ ? rows_->status() : columns_.status();
  }

 private:
  std::unique_ptr<TallReader<T>> rows_;
  PagedArray<T> columns_;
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
  WEFT_ASSIGN_OR_RETURN(auto shares,
                        InOrderOfIds<Arc>::Of(engine, side, top.shares));
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        for (size_t i = 0; i < top.width; ++i) {
          const auto [cluster, share] = shares.Get(vertex * top.width + i);
          // A table would show a smaller share as 0.
          if (shares.status().ok() && (i == 0 || share >= 1e-4))
            visit(id, cluster, share);
        }
      }));
  return shares.status();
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
  WEFT_ASSIGN_OR_RETURN(
      auto clusters,
      InOrderOfIds<int32_t>::Of(engine, labels.side, *labels.labels));
  WEFT_ASSIGN_OR_RETURN(
      auto confidence,
      labels.confidence != nullptr
          ? InOrderOfIds<float>::Of(engine, labels.side, *labels.confidence)
          : InOrderOfIds<float>());
  WEFT_RETURN_IF_ERROR(engine.store().ForEachId(
      labels.side, [&](std::string_view id, uint32_t vertex) {
        const int32_t cluster = clusters.Get(vertex);
        std::optional<float> fit;
        if (labels.confidence != nullptr) fit = confidence.Get(vertex);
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
  WEFT_RETURN_IF_ERROR(ForEachLabel(engine, labels,
                                    [&](std::string_view id, int32_t cluster,
                                        std::optional<float> confidence) {
                                      table.Id(id).Field(cluster);
                                      if (confidence)
                                        table.Fraction(*confidence);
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
