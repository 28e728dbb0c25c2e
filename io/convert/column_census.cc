#include "io/convert/column_census.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "io/convert/store_geometry.h"
#include "io/parallel/share_out.h"
#include "io/process/machine.h"
#include "io/status.h"

namespace weft {
namespace {

constexpr size_t kEdgesAhead = 96;
constexpr size_t kPostponedBatch = 16384;

}  // namespace

absl::StatusOr<PagedArray<uint32_t>> ArrayForEdges(Workspace& workspace,
                                                   size_t columns) {
  const MemoryLedger& ledger = workspace.ledger();
  const uint64_t most = ledger.available() / 4 * 3;
  WEFT_ASSIGN_OR_RETURN(auto array,
                        PagedArray<uint32_t>::Create(workspace, columns, most,
                                                     Access::kScattered));
  if (array.is_paged())
    workspace.progress().Notice(absl::StrFormat(
        "this budget cannot hold 4 bytes for each vertex of the smaller side, "
        "which makes conversion slow; use --memory %s or more",
        FormatByteSize(kSmallestBudget + 4 * columns * sizeof(uint32_t))));
  return array;
}

absl::StatusOr<ColumnCensus> ColumnCensus::Create(Workspace& workspace,
                                                  size_t columns) {
  ColumnCensus census;
  census.workspace_ = &workspace;
  WEFT_ASSIGN_OR_RETURN(
      census.totals_,
      PagedArray<Totals>::Create(workspace, columns,
                                 workspace.ledger().available() / 4 * 3));
  return census;
}

absl::Status ColumnCensus::AddUnder(size_t end, std::span<const Edge> edges) {
  std::vector<Edge> later;
  for (size_t i = 0; i < edges.size(); ++i) {
    if (i + kEdgesAhead < edges.size())
      totals_.Prefetch(edges[i + kEdgesAhead].column);
    const Edge& edge = edges[i];
    if (edge.column < end) {
      Totals& totals = totals_.Mutable(edge.column);
      totals = {totals.degree + edge.weight, totals.neighbours + 1};
    } else {
      later.push_back(edge);
    }
    if (later.empty() ||
        (later.size() < kPostponedBatch && i + 1 < edges.size()))
      continue;
    if (!postponed_) {
      WEFT_ASSIGN_OR_RETURN(File file, workspace_->NewScratchFile());
      postponed_.emplace(std::move(file), /*row_mask=*/0);
    }
    WEFT_RETURN_IF_ERROR(postponed_->Append(later));
    later.clear();
  }
  return totals_.status();
}

absl::Status ColumnCensus::AddPostponed() {
  for (size_t first = totals_.held(); postponed_; first += totals_.held()) {
    EdgeSpool spool = *std::move(postponed_);
    postponed_.reset();
    for (uint64_t done = 0; done < spool.size();) {
      WEFT_ASSIGN_OR_RETURN(const std::span<Edge> edges, spool.Next());
      WEFT_RETURN_IF_ERROR(AddUnder(first + totals_.held(), edges));
      done += edges.size();
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<ColumnOrder> ColumnCensus::Write(ColumnForest forest,
                                                ColumnPlaces places,
                                                Directory& directory,
                                                Manifest& manifest) && {
  ColumnCensus census = std::move(*this);
  census.places_ = std::move(places);
  const bool is_paged =
      census.is_paged() || census.places_.is_paged() || forest.is_paged();
  WEFT_RETURN_IF_ERROR(census.CountDegrees(
      is_paged ? 1
               : std::min(census.workspace_->most_slots(),
                          CeilDiv(census.totals_.size(), kRunIndices))));
  ColumnOrder order;
  WEFT_RETURN_IF_ERROR(census.WriteRecords(std::move(forest), order.stripes,
                                           directory, manifest));
  WEFT_ASSIGN_OR_RETURN(order.numbers,
                        census.WriteNumbers(directory, manifest));
  return order;
}

Range ColumnCensus::RanksOf(size_t part) const {
  return {totals_.size() * part / first_numbers_.size(),
          totals_.size() * (part + 1) / first_numbers_.size()};
}

absl::Status ColumnCensus::CountDegrees(size_t parts) {
  first_numbers_.resize(parts);
  ForEachRun(
      *workspace_, parts,
      [&](Range part) {
        ByDegree& counts = first_numbers_[part.begin];
        const Range ranks = RanksOf(part.begin);
        // A single part may go by place, which suits a paged array.
        for (size_t i = ranks.begin; i < ranks.end; ++i)
          ++counts[totals_.Get(parts == 1 ? i : places_.Of(i)).neighbours];
      },
      1);

  // By falling degree, and then by part.
  std::vector<std::pair<int64_t, uint32_t>> counters;
  for (uint32_t part = 0; part < parts; ++part) {
    const auto& [of_few, of_many] = first_numbers_[part];
    for (int64_t degree = 0; degree < std::ssize(of_few); ++degree) {
      if (of_few[degree] > 0) counters.emplace_back(-degree, part);
    }
    for (const auto& [degree, count] : of_many)
      counters.emplace_back(-int64_t{degree}, part);
  }
  std::ranges::sort(counters);
  for (uint32_t first = 0; const auto& [degree, part] : counters) {
    uint32_t& counter = first_numbers_[part][-degree];
    counter = std::exchange(first, first + counter);
  }
  return totals_.status();
}

template <typename Visit>
absl::Status ColumnCensus::ForEachNumber(bool in_order, Visit visit) {
  const size_t parts = first_numbers_.size();
  return ShareOut(*workspace_, in_order ? 1 : parts, parts,
                  [&](size_t /*worker*/, size_t part) {
                    ByDegree next = first_numbers_[part];
                    const Range ranks = RanksOf(part);
                    for (size_t rank = ranks.begin; rank < ranks.end; ++rank) {
                      const uint32_t place = places_.Of(rank);
                      const Totals totals = totals_.Get(place);
                      visit(place, next[totals.neighbours]++, totals);
                    }
                    WEFT_RETURN_IF_ERROR(places_.status());
                    return totals_.status();
                  });
}

absl::Status ColumnCensus::WriteRecords(ColumnForest forest,
                                        std::vector<StripeRecord>& stripes,
                                        Directory& directory,
                                        Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(auto by_number,
                        PagedArray<VertexRecord>::Create(
                            *workspace_, totals_.size(),
                            workspace_->ledger().available() / 4 * 3));
  WEFT_RETURN_IF_ERROR(ForEachNumber(
      by_number.is_paged(),
      [&](uint32_t place, uint32_t number, Totals totals) {
        by_number.Mutable(number) = {totals.degree, totals.neighbours,
                                     forest.ComponentOf(place)};
      }));

  RecordWriter column_file(directory, VerticesFile(manifest.column_side()),
                           workspace_);
  by_number.ForEachRun(
      kStripeGrain, [&](uint32_t first, std::span<const VertexRecord> columns) {
        column_file.Write(AsBytes(columns));
        if (first == 0 || IsFull(stripes.back(), manifest.edges))
          stripes.push_back({.first_column = first});
        stripes.back().columns += columns.size();
        stripes.back().edges +=
            std::transform_reduce(columns.begin(), columns.end(), uint64_t{0},
                                  std::plus(), [](const VertexRecord& column) {
                                    return uint64_t{column.neighbours};
                                  });
      });
  RecordWriter stripe_file(directory, kStripesFile);
  stripe_file.Write(AsBytes(std::span(stripes)));
  manifest.stripes = stripes.size();
  for (const absl::Status& status :
       {forest.status(), by_number.status(), column_file.Finish(manifest),
        stripe_file.Finish(manifest)})
    WEFT_RETURN_IF_ERROR(status);
  return absl::OkStatus();
}

absl::StatusOr<PagedArray<uint32_t>> ColumnCensus::WriteNumbers(
    Directory& directory, Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(auto numbers,
                        ArrayForEdges(*workspace_, totals_.size()));
  RecordWriter file(directory, kColumnNumbersFile, workspace_);
  // The file is in the order of the ranks.
  const bool in_order = numbers.is_paged() || !places_.are_ranks();
  WEFT_RETURN_IF_ERROR(
      ForEachNumber(in_order, [&](uint32_t place, uint32_t number, Totals) {
        numbers.Mutable(place) = number;
        if (in_order) file.Write(ObjectBytes(number));
      }));
  if (!in_order)
    numbers.ForEachRun(kRunIndices, [&](size_t, std::span<const uint32_t> run) {
      file.Write(AsBytes(run));
    });
  WEFT_RETURN_IF_ERROR(numbers.status());
  WEFT_RETURN_IF_ERROR(file.Finish(manifest));
  return numbers;
}

}  // namespace weft
