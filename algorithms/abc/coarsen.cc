#include "algorithms/abc/coarsen.h"

#include <numeric>

#include "engine/random.h"

namespace weft {
namespace {

constexpr size_t kMostLevels = 16;
constexpr size_t kPropagationPasses = 12;
constexpr double kLargestPart = 1.5;  // Times the mean.
constexpr uint32_t kNobody = ~0U;

// The most frequent of a stream of choices, in constant space: a miss wears the
// weakest entry down.
class Votes {
 public:
  struct Entry {
    uint32_t choice = kNobody;
    uint32_t count = 0;
  };

  void Add(uint32_t choice) {
    if (auto* const same = std::ranges::find(entries_, choice, &Entry::choice);
        same != std::end(entries_)) {
      ++same->count;
      return;
    }
    Entry& weakest = *std::ranges::min_element(entries_, {}, &Entry::count);
    weakest = weakest.count > 1 ? Entry{weakest.choice, weakest.count - 1}
                                : Entry{choice, 1};
  }

  Entry Winner() const { return std::ranges::max(entries_, {}, &Entry::count); }

 private:
  Entry entries_[4];
};

// Each coarse vertex joins its favourite neighbour. If that has no room, it
// joins others with the same favourite.
void Contract(const std::vector<Votes>& votes, uint64_t heaviest,
              Coarsening& graph) {
  const size_t count = graph.weights.size();
  std::vector<uint32_t> merged(count, kNobody);
  std::vector<uint32_t> waiting(count + 1, kNobody);
  std::vector<uint32_t> weights;
  const auto join = [&](uint32_t vertex, uint32_t group) {
    if (group == kNobody) {
      group = weights.size();
      weights.push_back(0);
    }
    weights[merged[vertex] = group] += graph.weights[vertex];
  };
  for (uint32_t vertex = 0; vertex < count; ++vertex) {
    if (merged[vertex] != kNobody) continue;
    const auto has_room = [&](uint32_t group) {
      return group != kNobody &&
             weights[group] + graph.weights[vertex] <= heaviest;
    };
    const size_t favourite =
        std::min<size_t>(votes[vertex].Winner().choice, count);
    if (favourite < count && merged[favourite] == kNobody)
      join(favourite, kNobody);
    if (favourite < count && has_room(merged[favourite])) {
      join(vertex, merged[favourite]);
    } else {
      join(vertex, has_room(waiting[favourite]) ? waiting[favourite] : kNobody);
      waiting[favourite] = merged[vertex];
    }
  }
  for (uint32_t& coarse : graph.coarse_of) coarse = merged[coarse];
  graph.weights = std::move(weights);
}

}  // namespace

absl::StatusOr<Coarsening> Coarsen(const LinkStream& links, size_t vertices,
                                   size_t target) {
  Coarsening graph = {std::vector<uint32_t>(vertices),
                      std::vector<uint32_t>(vertices, 1)};
  std::iota(graph.coarse_of.begin(), graph.coarse_of.end(), 0);
  for (size_t level = 1; level <= kMostLevels && graph.weights.size() > target;
       ++level) {
    std::vector<Votes> votes(graph.weights.size());
    WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
      for (const Link link : batch) {
        const uint32_t a = graph.coarse_of[link.a];
        const uint32_t b = graph.coarse_of[link.b];
        if (a == b) continue;
        votes[a].Add(b);
        votes[b].Add(a);
      }
    }));
    Contract(votes,
             std::min(uint64_t{1} << 2 * level, 4 * CeilDiv(vertices, target)),
             graph);
  }
  return graph;
}

absl::Status Propagate(const LinkStream& links, size_t parts, Groups& groups) {
  const auto largest = static_cast<size_t>(
      kLargestPart * static_cast<double>(CeilDiv(groups.size(), parts)));
  std::vector<size_t> sizes(parts);
  for (const int32_t part : groups) ++sizes[part];
  for (size_t pass = 0; pass < kPropagationPasses; ++pass) {
    std::vector<Votes> votes(groups.size());
    std::vector<uint32_t> inside(groups.size());
    WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
      for (const auto [a, b] : batch) {
        if (groups[a] == groups[b]) {
          ++inside[a];
          ++inside[b];
        } else {
          votes[a].Add(groups[b]);
          votes[b].Add(groups[a]);
        }
      }
    }));
    size_t moved = 0;
    for (size_t vertex = 0; vertex < groups.size(); ++vertex) {
      const auto [part, count] = votes[vertex].Winner();
      // Some sit each pass out, or neighbours would trade places for ever.
      if (count <= inside[vertex] || sizes[part] >= largest ||
          Random(pass, vertex).Below(4) == 0)
        continue;
      --sizes[groups[vertex]];
      ++sizes[groups[vertex] = static_cast<int32_t>(part)];
      ++moved;
    }
    if (moved <= groups.size() / 200) break;
  }
  return absl::OkStatus();
}

}  // namespace weft
