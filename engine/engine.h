// A store, and a plan for working on it.

#ifndef WEFT_ENGINE_ENGINE_H_
#define WEFT_ENGINE_ENGINE_H_

#include <cstddef>
#include <string>

#include "engine/plan.h"
#include "io/store/store.h"
#include "io/system/workspace.h"

namespace weft {

// Every operation of the engine takes one of these. Call them from one thread:
// they spread the work themselves. `workspace` and `store` must outlive the
// engine.
class Engine {
 public:
  static absl::StatusOr<Engine> Create(Workspace& workspace, const Store& store,
                                       const Plan& plan) {
    WEFT_ASSIGN_OR_RETURN(
        Reservation small_matrices,
        workspace.ledger().Reserve(plan.small_matrix_bytes, "small matrices"));
    return Engine(workspace, store, plan, std::move(small_matrices));
  }

  Workspace& workspace() const { return *workspace_; }
  const Store& store() const { return *store_; }
  const Plan& plan() const { return plan_; }
  size_t vertices(Side side) const { return store_->vertices(side); }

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

 private:
  Engine(Workspace& workspace, const Store& store, const Plan& plan,
         Reservation small_matrices)
      : workspace_(&workspace),
        store_(&store),
        plan_(plan),
        small_matrices_(std::move(small_matrices)) {}

  Workspace* workspace_;
  const Store* store_;
  Plan plan_;
  Reservation small_matrices_;
  size_t passes_ = 0;
};

}  // namespace weft

#endif  // WEFT_ENGINE_ENGINE_H_
