// A store, and a plan for working on it.

#ifndef WEFT_ENGINE_ENGINE_H_
#define WEFT_ENGINE_ENGINE_H_

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "engine/plan/plan.h"
#include "engine/spectral/convergence.h"
#include "io/memory/byte_size.h"
#include "io/process/workspace.h"
#include "io/store/shard_cache.h"
#include "io/store/store.h"

namespace weft {

class Checkpoints;
class Spool;
class TallBytes;

// The address of each tall array that was made in memory. An entry expires when
// its array dies or moves to scratch space.
using TallRegistry = std::vector<std::weak_ptr<const TallBytes*>>;

// What a job has done so far.
struct Effort {
  // Products with the graph, however many sweeps the plan made of each.
  uint64_t passes = 0;
  uint64_t svds = 0;
  Convergence worst_svd;  // The most iterations, and the largest residual.
};

// Every operation of the engine takes one of these. Call them from one thread:
// they spread the work themselves. Only reading tall arrays is safe from
// several. `workspace` and `store` must outlive the engine.
class Engine {
 public:
  static absl::StatusOr<Engine> Create(Workspace& workspace, const Store& store,
                                       const Plan& plan) {
    Engine engine(workspace, store, plan);
    MemoryLedger& ledger = workspace.ledger();
    WEFT_ASSIGN_OR_RETURN(engine.small_matrices_,
                          ledger.Reserve(plan.small_matrix_bytes, "this job"));
    WEFT_ASSIGN_OR_RETURN(
        engine.shard_cache_,
        ShardCache::Create(store, ledger, plan.mapped_bytes, plan.plane_bytes));
    return engine;
  }

  // With a plan for `demand`.
  static absl::StatusOr<Engine> Create(Workspace& workspace, const Store& store,
                                       const Demand& demand) {
    WEFT_ASSIGN_OR_RETURN(const Plan plan, MakePlan(workspace, store, demand));
    return Create(workspace, store, plan);
  }

  Workspace& workspace() const { return *workspace_; }
  const Store& store() const { return *store_; }
  const Plan& plan() const { return plan_; }
  const Regime& regime() const { return plan_.regime; }
  size_t vertices(Side side) const { return store_->vertices(side); }

  // The memory that a step may take for a while to sort edges in.
  uint64_t sorting_bytes() const {
    const uint64_t available = workspace_->ledger().available();
    // `scan_bytes` includes 2 MiB of slack, of which sorting may always use
    // one.
    return kMiB + available - std::min(available, plan_.scan_bytes);
  }
  // Whether `bytes` are available beside the plan's work.
  bool HasRoomFor(uint64_t bytes) const {
    return bytes + plan_.work_bytes <= workspace_->ledger().available();
  }
  TallRegistry& tall_arrays() { return tall_arrays_; }
  std::vector<std::weak_ptr<Spool>>& spools() { return spools_; }
  ShardCache& shard_cache() const { return *shard_cache_; }

  // Starts a phase of about `passes` passes over the edges.
  void BeginPhase(std::string name, size_t passes = 0) const {
    workspace_->progress().Begin(std::move(name),
                                 passes * store_->manifest().edges);
  }
  void Notice(const std::string& text) const {
    if (!is_silent_) workspace_->progress().Notice(text);
  }
  void Warn(const std::string& text) const {
    if (!is_silent_) workspace_->progress().Warn(text);
  }
  // For a run whose labels the user never sees.
  bool is_silent() const { return is_silent_; }
  void set_silent(bool is_silent) { is_silent_ = is_silent; }

  const Effort& effort() const { return effort_; }
  size_t passes() const { return effort_.passes; }
  void CountPass() { ++effort_.passes; }
  void RecordSvd(const Convergence& svd) {
    Convergence& worst = effort_.worst_svd;
    const uint64_t iterations = std::max(worst.iterations, svd.iterations);
    if (svd.residual >= worst.residual) worst = svd;
    worst.iterations = iterations;
    ++effort_.svds;
  }
  // A resumed job counts the work that it did not have to do again.
  void SkipTo(const Effort& effort) { effort_ = effort; }

  // Null if the job keeps none.
  Checkpoints* checkpoints() const { return checkpoints_; }
  void set_checkpoints(Checkpoints* checkpoints) { checkpoints_ = checkpoints; }

 private:
  Engine(Workspace& workspace, const Store& store, const Plan& plan)
      : workspace_(&workspace), store_(&store), plan_(plan) {}

  Workspace* workspace_;
  const Store* store_;
  Plan plan_;
  Reservation small_matrices_;
  TallRegistry tall_arrays_;
  std::vector<std::weak_ptr<Spool>> spools_;  // The oldest first.
  std::unique_ptr<ShardCache> shard_cache_;
  Effort effort_;
  Checkpoints* checkpoints_ = nullptr;
  bool is_silent_ = false;
};

}  // namespace weft

#endif  // WEFT_ENGINE_ENGINE_H_
