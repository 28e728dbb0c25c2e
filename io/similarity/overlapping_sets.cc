#include "io/similarity/overlapping_sets.h"

#include <bit>
#include <numeric>

#include "io/memory/paged_array.h"

namespace weft {
namespace {

// Steps that the exact part of a search may take: this many, and some for each
// member.
constexpr double kExactSteps = 4e9;
constexpr double kExactStepsPerMember = 64;

// Lists of numbers, end to end. Count() every entry, Allocate(), then Add()
// each list from its back.
class Lists {
 public:
  explicit Lists(size_t count) : starts_(count + 1) {}

  void Count(size_t list) { ++starts_[list]; }
  absl::Status Allocate(Workspace& workspace, uint64_t max_bytes) {
    std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
    WEFT_ASSIGN_OR_RETURN(
        entries_, PagedArray<uint32_t>::Create(workspace, starts_.back(),
                                               max_bytes, Access::kScattered));
    return absl::OkStatus();
  }
  void Add(size_t list, uint32_t value) {
    entries_.Mutable(--starts_[list]) = value;
  }

  size_t size(size_t list) const { return starts_[list + 1] - starts_[list]; }
  uint32_t At(size_t list, size_t index) {
    return entries_.Get(starts_[list] + index);
  }
  template <typename Visit>
  void ForEach(size_t list, Visit visit) {
    for (size_t i = starts_[list], end = starts_[list + 1]; i < end; ++i)
      visit(entries_.Get(i));
  }
  const absl::Status& status() const { return entries_.status(); }

 private:
  std::vector<uint64_t> starts_;
  PagedArray<uint32_t> entries_;
};

class SetIndex {
 public:
  explicit SetIndex(const SetSearch& search)
      : search_(search),
        sets_(search.vertices),
        holders_(search.items),
        common_(search.vertices),
        held_by_(search.items, kNoVertex) {}

  absl::Status Fill(Workspace& workspace, const LinkStream& members) {
    WEFT_RETURN_IF_ERROR(members.for_each([&](std::span<const Link> links) {
      for (const auto [vertex, item] : links) {
        sets_.Count(vertex);
        holders_.Count(item);
      }
    }));
    const uint64_t share = workspace.ledger().available() / 4;
    for (Lists* lists : {&sets_, &holders_})
      WEFT_RETURN_IF_ERROR(lists->Allocate(workspace, share));
    WEFT_RETURN_IF_ERROR(members.for_each([&](std::span<const Link> links) {
      for (const auto [vertex, item] : links) sets_.Add(vertex, item);
    }));
    for (uint32_t vertex = search_.vertices; vertex-- > 0 && status().ok();) {
      WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
      sets_.ForEach(vertex, [&](uint32_t item) { holders_.Add(item, vertex); });
    }
    longest_exact_ = LongestExactList(members.size);
    return status();
  }

  // Returns whether the links are all that the vertex has.
  bool Search(uint32_t vertex, std::vector<Link>& links) {
    std::vector<uint32_t> crowded;
    met_.clear();
    sets_.ForEach(vertex, [&](uint32_t item) {
      if (holders_.size(item) > longest_exact_) return crowded.push_back(item);
      holders_.ForEach(item, [&](uint32_t other) {
        if (other != vertex && common_[other]++ == 0) met_.push_back(other);
      });
    });
    if (!crowded.empty()) MeetInCrowds(vertex, crowded);

    // Ties go to the vertices that follow, so that equal sets form a ring and
    // not a star.
    std::vector<std::pair<double, uint32_t>> ranked;
    for (const uint32_t other : met_) {
      const double common = std::exchange(common_[other], 0);
      const double similarity =
          search_.jaccard ? common / (static_cast<double>(sets_.size(vertex) +
                                                          sets_.size(other)) -
                                      common)
                          : common;
      if (similarity >= search_.least)
        ranked.emplace_back(-similarity, other - vertex);
    }
    const size_t count = std::min(ranked.size(), search_.most);
    std::ranges::nth_element(ranked,
                             ranked.begin() + static_cast<ptrdiff_t>(count));
    for (size_t i = 0; i < count; ++i)
      links.push_back({vertex, vertex + ranked[i].second});
    return crowded.empty() && count == ranked.size();
  }

  const absl::Status& status() const {
    return sets_.status().ok() ? holders_.status() : sets_.status();
  }

 private:
  size_t LongestExactList(uint64_t members) const {
    std::array<double, 34> steps{};
    for (size_t item = 0; item < search_.items; ++item) {
      const size_t size = holders_.size(item);
      steps[std::bit_width(size)] += static_cast<double>(size * size);
    }
    double left =
        kExactSteps + kExactStepsPerMember * static_cast<double>(members);
    size_t bits = 0;
    while (bits + 1 < steps.size() && (left -= steps[bits + 1]) >= 0) ++bits;
    return std::max((size_t{1} << bits) - 1, 2 * search_.most);
  }

  // Keeps the best of those met so far, adds the next holders of the least
  // crowded items, and compares their whole sets.
  void MeetInCrowds(uint32_t vertex, std::vector<uint32_t>& crowded) {
    if (met_.size() > search_.most) {
      std::ranges::nth_element(
          met_, met_.begin() + static_cast<ptrdiff_t>(search_.most),
          std::greater<>(),
          [&](uint32_t other) { return std::pair(common_[other], other); });
      for (; met_.size() > search_.most; met_.pop_back())
        common_[met_.back()] = 0;
    }

    std::ranges::sort(crowded, {}, [&](uint32_t item) {
      return std::pair(holders_.size(item), item);
    });

    for (const uint32_t item :
         std::span(crowded).first(std::min<size_t>(crowded.size(), 2))) {
      const size_t size = holders_.size(item);
      size_t place = 0;
      for (size_t step = std::bit_floor(size); step > 0; step /= 2) {
        if (place + step < size && holders_.At(item, place + step) <= vertex)
          place += step;
      }
      for (size_t i = 1; i <= search_.most; ++i) {
        const uint32_t other = holders_.At(item, (place + i) % size);
        if (common_[other] > 0) continue;
        common_[other] = 1;
        met_.push_back(other);
      }
    }

    sets_.ForEach(vertex, [&](uint32_t item) { held_by_[item] = vertex; });
    for (const uint32_t other : met_) {
      common_[other] = 0;
      sets_.ForEach(other, [&](uint32_t item) {
        common_[other] += held_by_[item] == vertex ? 1 : 0;
      });
    }
  }

  const SetSearch search_;
  Lists sets_;
  Lists holders_;  // Rising.
  size_t longest_exact_ = 0;
  std::vector<uint32_t> met_;
  std::vector<uint32_t>
      common_;  // With the vertex being searched; 0 unless in `met_`.
  std::vector<uint32_t>
      held_by_;  // The last vertex with crowded items to hold each item.
};

}  // namespace

absl::StatusOr<uint64_t> LinkOverlappingSets(Workspace& workspace,
                                             const LinkStream& members,
                                             const SetSearch& search,
                                             LinkSink sink) {
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      workspace.ledger().Reserve(search.vertices * 32 + search.items * 12,
                                 "the inverted index"));
  SetIndex index(search);
  WEFT_RETURN_IF_ERROR(index.Fill(workspace, members));
  workspace.progress().Begin("find similar", search.vertices);
  uint64_t crowded = 0;
  std::vector<Link> links;
  for (uint32_t vertex = 0; vertex < search.vertices; ++vertex) {
    links.clear();
    crowded += index.Search(vertex, links) ? 0 : 1;
    WEFT_RETURN_IF_ERROR(index.status());
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    WEFT_RETURN_IF_ERROR(sink(links));
    workspace.progress().Advance(1);
  }
  return crowded;
}

}  // namespace weft
