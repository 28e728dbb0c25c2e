#include "algorithms/multilevel/search.h"

#include <algorithm>

#include "engine/checkpoints/checkpoints.h"

namespace weft {
namespace {

// Cycles end with one that raises the modularity by less than this.
constexpr double kLeastCycleGain = 2e-5;

// TryOneCycle() stops moving nodes at this gain. Later sweeps would double its
// time.
constexpr double kLeastRoughSweepGain = 3e-3;

// The first two cycles give nearly all the gain. More are run while their work
// adds up to a few tenths of a second.
size_t MostCycles(uint64_t work) {
  return std::clamp<uint64_t>(2'500'000 / (work + 1), 2, 12);
}

// On a tiny graph, one start often ends a few thousandths under the best.
size_t Starts(uint64_t work) {
  return std::clamp<uint64_t>(50'000 / (work + 1), 1, 32);
}

}  // namespace

LeidenSearch::LeidenSearch(Engine& engine, Multilevel& multilevel,
                           uint64_t seed)
    : engine_(engine), multilevel_(multilevel), seeds_(seed) {}

absl::Status LeidenSearch::TrySingletons() {
  for (size_t start = 0; start < Starts(multilevel_.work()); ++start)
    WEFT_RETURN_IF_ERROR(Climb("singletons", [&](Random random) {
      return multilevel_.FromSingletons(multilevel_.folded().graph, random);
    }));
  return absl::OkStatus();
}

absl::Status LeidenSearch::TryOneCycle() {
  multilevel_.set_least_sweep_gain(kLeastRoughSweepGain);
  const Random random(seeds_.Bits());
  WEFT_ASSIGN_OR_RETURN(best_, Remembered(engine_, [&] {
                          return multilevel_.FromSingletons(
                              multilevel_.folded().graph, random);
                        }));
  return absl::OkStatus();
}

absl::Status LeidenSearch::TryLabels(const char* name,
                                     const PerSide<const Labels*>& labels,
                                     size_t k) {
  return Climb(
      name, [&](Random random) { return multilevel_.From(labels, k, random); });
}

absl::Status LeidenSearch::Adjust(const PerSide<const Labels*>& labels,
                                  size_t k, double inertia) {
  const Random random(seeds_.Bits());
  WEFT_ASSIGN_OR_RETURN(best_, Remembered(engine_, [&] {
                          return multilevel_.From(labels, k, random, inertia);
                        }));
  best_start_ = "previous";
  return absl::OkStatus();
}

absl::Status LeidenSearch::Climb(
    const char* name,
    absl::FunctionRef<absl::StatusOr<Hierarchy>(Random)> first_cycle) {
  const uint64_t seed = seeds_.Bits();
  Hierarchy reached;
  const auto cycle = [&](size_t step) -> absl::StatusOr<bool> {
    const Random random(seed, step);
    WEFT_ASSIGN_OR_RETURN(
        Hierarchy found,
        step == 0 ? first_cycle(random) : multilevel_.From(reached, random));
    const double gain = found.modularity() - reached.modularity();
    if (gain > 0) reached = std::move(found);
    return gain >= kLeastCycleGain && step + 1 < MostCycles(multilevel_.work());
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine_, cycle, reached));
  if (reached.modularity() > best_.modularity()) {
    best_ = std::move(reached);
    best_start_ = name;
  }
  return absl::OkStatus();
}

}  // namespace weft
