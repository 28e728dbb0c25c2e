// A store, and a plan for working on it.

#ifndef WEFT_ENGINE_ENGINE_H_
#define WEFT_ENGINE_ENGINE_H_

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "engine/plan.h"
#include "io/store/store.h"
#include "io/system/workspace.h"

namespace weft {

class Checkpoints;

// Every operation of the engine takes one of these. Call them from one thread:
// they spread the work themselves. `workspace` and `store` must outlive the
// engine.
class Engine {
 public:
  static absl::StatusOr<Engine> Create(Workspace& workspace, const Store& store,
                                       const Plan& plan) {
    WEFT_ASSIGN_OR_RETURN(
        Reservation memory,
        workspace.ledger().Reserve(plan.small_matrix_bytes + plan.mapped_bytes,
                                   "this job"));
    return Engine(workspace, store, plan, std::move(memory));
  }

  Workspace& workspace() const { return *workspace_; }
  const Store& store() const { return *store_; }
  const Plan& plan() const { return plan_; }
  size_t vertices(Side side) const { return store_->vertices(side); }

  // For BlockReader::KeepMappedIn().
  std::span<Mapping> mappings() { return mappings_; }

  // Starts a phase of about `passes` passes over the edges.
  void BeginPhase(std::string name, size_t passes = 0) const {
    workspace_->progress().Begin(std::move(name),
                                 passes * store_->manifest().edges);
  }
  void Notice(const std::string& text) const {
    workspace_->progress().Notice(text);
  }

  // Products with the graph so far, however many sweeps the plan made of each.
  size_t passes() const { return passes_; }
  void CountPass() { ++passes_; }
  // A resumed job counts the passes that it did not have to make again.
  void SkipToPass(size_t passes) { passes_ = passes; }

  // Null if the job keeps none.
  Checkpoints* checkpoints() const { return checkpoints_; }
  void set_checkpoints(Checkpoints* checkpoints) { checkpoints_ = checkpoints; }

 private:
  Engine(Workspace& workspace, const Store& store, const Plan& plan,
         Reservation memory)
      : workspace_(&workspace),
        store_(&store),
        plan_(plan),
        memory_(std::move(memory)),
        mappings_(plan.mapped_bytes > 0 ? store.blocks().size() : 0) {}

  Workspace* workspace_;
  const Store* store_;
  Plan plan_;
  Reservation memory_;
  std::vector<Mapping> mappings_;
  size_t passes_ = 0;
  Checkpoints* checkpoints_ = nullptr;
};

}  // namespace weft

#endif  // WEFT_ENGINE_ENGINE_H_
