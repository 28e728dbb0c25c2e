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
#include "io/store/id_runs.h"

namespace weft {
namespace {

// Appends a line to a table's text.
class TableLine {
 public:
  TableLine(std::string_view id, std::string& text) : text_(text) {
    AppendField(id, text);
  }

  // The arguments of std::to_chars.
  template <typename... Number>
  TableLine& Field(Number... number) {
    char digits[40] = {'\t'};
    text_.append(
        digits,
        std::to_chars(digits + 1, std::end(digits), number...).ptr - digits);
    return *this;
  }
  // Four decimals of a number from 0 to 1, several times faster than Field().
  TableLine& Fraction(float number) {
    char digits[] = "\t0.0000";
    auto rest = std::lrint(number * 1e4);
    for (const int place : {6, 5, 4, 3, 1})
      digits[place] =
          static_cast<char>('0' + std::exchange(rest, rest / 10) % 10);
    text_.append(digits, sizeof(digits) - 1);
    return *this;
  }
  void End() { text_ += '\n'; }

 private:
  std::string& text_;
};

// Reads an array that has `width` entries for each vertex of a side, in the
// order of the ids. That is not the order of the store's columns, so their
// entries are looked up at random.
template <typename T>
class InOrderOfIds {
 public:
  // Without `values`, it reads nothing.
  static absl::StatusOr<InOrderOfIds> Of(Engine& engine, Side side,
                                         const TallVector<T>* values,
                                         size_t width = 1) {
    InOrderOfIds result;
    result.width_ = values == nullptr ? 0 : width;
    if (side == engine.store().row_side()) {
      result.rows_ = values;
    } else if (values != nullptr) {
      WEFT_ASSIGN_OR_RETURN(result.columns_, ToPaged(engine, *values));
    }
    return result;
  }

  // Unless it is paged, calls of Read() may overlap.
  bool is_paged() const { return columns_.is_paged(); }

  absl::StatusOr<std::vector<T>> Read(const IdRun& run) {
    std::vector<T> entries(run.numbers.size() * width_);
    if (rows_ != nullptr) {
      WEFT_RETURN_IF_ERROR(rows_->Get(run.numbers.front() * width_, entries));
      return entries;
    }
    for (T* out = entries.data(); const size_t vertex : run.numbers) {
      for (size_t i = 0; i < width_; ++i)
        *out++ = columns_.Get(vertex * width_ + i);
    }
    WEFT_RETURN_IF_ERROR(columns_.status());
    return entries;
  }

 private:
  size_t width_ = 0;
  const TallVector<T>* rows_ = nullptr;
  PagedArray<T> columns_;
};

// The three below complete `walk`, to call `visit(run, id, cluster, optional
// fraction)` for each line of a table.
template <typename Visit>
absl::Status WalkMemberships(Engine& engine, const SideLabels& labels,
                             IdWalk walk, Visit visit) {
  const size_t k = labels.memberships->columns();
  const size_t words = CeilDiv(k, 8);
  WEFT_ASSIGN_OR_RETURN(
      auto bits, NewPaged<uint8_t>(engine, labels.memberships->rows() * words));
  WEFT_RETURN_IF_ERROR(VisitRows(
      engine, bits.is_paged(),
      [&](size_t vertex, std::span<const float> row) {
        for (size_t c = 0; c < k; ++c) {
          if (row[c] > 0) bits.Mutable(vertex * words + c / 8) |= 1 << c % 8;
        }
      },
      *labels.memberships));

  walk.output_bytes *= k;
  walk.in_order |= bits.is_paged();
  walk.work = [&](IdRun& run) {
    std::vector<int32_t> clusters;
    run.ForEach([&](size_t i, std::string_view id) {
      clusters.clear();
      for (size_t c = 0; c < k; ++c) {
        if ((bits.Get(run.numbers[i] * words + c / 8) >> c % 8 & 1) != 0)
          clusters.push_back(labels.numbering->numbers[c]);
      }
      if (!bits.status().ok()) return;
      if (clusters.empty()) clusters.push_back(kNoCluster);
      std::ranges::sort(clusters);
      for (const int32_t cluster : clusters)
        visit(run, id, cluster, std::nullopt);
    });
    return bits.status();
  };
  return WalkIds(engine.store(), walk);
}

template <typename Visit>
absl::Status WalkShares(Engine& engine, const TopShares& top, IdWalk walk,
                        Visit visit) {
  WEFT_ASSIGN_OR_RETURN(
      auto shares,
      InOrderOfIds<Arc>::Of(engine, walk.side, &top.shares, top.width));
  walk.output_bytes *= top.width;
  walk.in_order |= shares.is_paged();
  walk.work = [&](IdRun& run) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<Arc> all, shares.Read(run));
    run.ForEach([&](size_t vertex, std::string_view id) {
      for (size_t i = 0; i < top.width; ++i) {
        const auto [cluster, share] = all[vertex * top.width + i];
        // A table would show a smaller share as 0.
        if (i == 0 || share >= 1e-4) visit(run, id, cluster, share);
      }
    });
    return absl::OkStatus();
  };
  return WalkIds(engine.store(), walk);
}

template <typename Visit>
absl::Status WalkLabels(Engine& engine, const SideLabels& labels, IdWalk walk,
                        Visit visit) {
  if (labels.top != nullptr)
    return WalkShares(engine, *labels.top, walk, visit);
  if (labels.labels == nullptr)
    return WalkMemberships(engine, labels, walk, visit);
  WEFT_ASSIGN_OR_RETURN(auto clusters, InOrderOfIds<int32_t>::Of(
                                           engine, labels.side, labels.labels));
  WEFT_ASSIGN_OR_RETURN(
      auto confidence,
      InOrderOfIds<float>::Of(engine, labels.side, labels.confidence));
  walk.in_order |= clusters.is_paged() || confidence.is_paged();
  walk.work = [&](IdRun& run) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<int32_t> own, clusters.Read(run));
    WEFT_ASSIGN_OR_RETURN(const std::vector<float> fits, confidence.Read(run));
    run.ForEach([&](size_t i, std::string_view id) {
      visit(run, id, own[i],
            fits.empty() ? std::nullopt : std::optional(fits[i]));
    });
    return absl::OkStatus();
  };
  return WalkIds(engine.store(), walk);
}

IdWalk WalkInto(const File& file, Side side) {
  return {.side = side, .finish = [&file](std::string_view text) {
            return file.Append(text);
          }};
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
  return WalkLabels(
      engine, labels, {.side = labels.side, .in_order = true},
      [&](IdRun&, std::string_view id, int32_t cluster,
          std::optional<float> fraction) { visit(id, cluster, fraction); });
}

absl::Status WriteLabels(Engine& engine, const SideLabels& labels,
                         const File& file) {
  WEFT_RETURN_IF_ERROR(file.Append(labels.top != nullptr ? kSharesHeader
                                   : labels.confidence != nullptr
                                       ? kConfidenceHeader
                                       : kLabelsHeader));
  return WalkLabels(engine, labels, WalkInto(file, labels.side),
                    [](IdRun& run, std::string_view id, int32_t cluster,
                       std::optional<float> fraction) {
                      TableLine line(id, run.output);
                      line.Field(cluster);
                      if (fraction) line.Fraction(*fraction);
                      line.End();
                    });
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
    WEFT_RETURN_IF_ERROR(VisitRows(
        engine, values.is_paged(),
        [&](size_t vertex, double value) {
          values.Mutable(vertex * width + i) =
              columns[i].holds_clusters ? numbering(static_cast<int32_t>(value))
                                        : value;
        },
        columns[i].values));
  }
  WEFT_RETURN_IF_ERROR(file.Append(header + "\n"));
  IdWalk walk = WalkInto(file, side);
  walk.output_bytes *= width;
  walk.in_order = values.is_paged();
  walk.work = [&](IdRun& run) {
    run.ForEach([&](size_t vertex, std::string_view id) {
      TableLine line(id, run.output);
      for (size_t i = 0; i < width; ++i)
        line.Field(values.Get(run.numbers[vertex] * width + i),
                   std::chars_format::fixed, columns[i].decimals);
      line.End();
    });
    return values.status();
  };
  return WalkIds(engine.store(), walk);
}

}  // namespace weft
