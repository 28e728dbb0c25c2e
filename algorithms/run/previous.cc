#include "algorithms/run/previous.h"

#include "absl/container/btree_map.h"
#include "absl/container/btree_set.h"

#include "algorithms/quality/matching.h"
#include "engine/random.h"
#include "engine/tall/best_few.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kLargestMoves = 20;

// How many vertices have each pair of an earlier label and a present one.
using Transitions = absl::btree_map<std::pair<int32_t, int32_t>, uint64_t>;

absl::StatusOr<Transitions> CountTransitions(Engine& engine,
                                             const Previous& previous,
                                             const Labels& labels) {
  Transitions counts;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t from, int32_t to) {
        ++counts[{from, to}];
      },
      previous.labels, labels));
  return counts;
}

std::vector<int32_t> NumbersAfter(const Transitions& counts, size_t k) {
  std::vector<WeightedPair> overlaps;
  for (const auto& [pair, count] : counts) {
    if (pair.first >= 0 && pair.second >= 0)
      overlaps.push_back({static_cast<uint32_t>(pair.first),
                          static_cast<uint32_t>(pair.second),
                          static_cast<int64_t>(count)});
  }
  std::vector<int32_t> numbers(k, kNoCluster);
  absl::btree_set<int32_t> taken;
  for (const size_t i : HeaviestMatching(overlaps))
    taken.insert(numbers[overlaps[i].b] = static_cast<int32_t>(overlaps[i].a));
  for (int32_t next = 0; int32_t & number : numbers) {
    while (taken.contains(next)) ++next;
    if (number == kNoCluster) number = next++;
  }
  return numbers;
}

Changes CountChanges(const Transitions& counts, const Numbering& numbering,
                     uint64_t earlier_vertices) {
  Transitions renumbered;
  for (const auto& [pair, count] : counts)
    renumbered[{pair.first, numbering(pair.second)}] = count;
  Changes changes;
  BestFew<Changes::Move> largest(1, kLargestMoves);
  for (uint32_t place = 0; const auto& [pair, count] : renumbered) {
    const auto [from, to] = pair;
    (from == kUnlisted ? changes.came
     : from == to      ? changes.kept
                       : changes.moved) += count;
    if (from != kUnlisted && from != to)
      largest.Offer(0, static_cast<double>(count), place++, {from, to, count});
  }
  changes.went = earlier_vertices - changes.kept - changes.moved;
  changes.largest_moves = largest.Winners().front();
  return changes;
}

}  // namespace

absl::StatusOr<uint64_t> FingerprintOf(Engine& engine, const Labels& labels) {
  uint64_t fingerprint = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, int32_t label) {
        fingerprint = Mix(fingerprint + label + vertex);
      },
      labels));
  return fingerprint;
}

absl::StatusOr<Comparison> Compare(Engine& engine, const Previous& previous,
                                   const Labels& labels, size_t k) {
  WEFT_ASSIGN_OR_RETURN(const Transitions counts,
                        CountTransitions(engine, previous, labels));
  Comparison comparison = {NumbersAfter(counts, k)};
  comparison.changes =
      CountChanges(counts, {comparison.numbers}, previous.vertices);
  return comparison;
}

}  // namespace weft
