#include "io/parallel/pipeline.h"

#include <oneapi/tbb/concurrent_queue.h>
#include <oneapi/tbb/flow_graph.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <vector>

#include "io/parallel/earliest_error.h"
#include "io/parallel/work_meter.h"
#include "io/status.h"

namespace weft {
namespace {

absl::Status RunOneAtATime(const Workspace& workspace,
                           const Pipeline& pipeline) {
  while (true) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    WEFT_ASSIGN_OR_RETURN(const bool more, pipeline.read(0));
    if (!more) return absl::OkStatus();
    if (pipeline.work) WEFT_RETURN_IF_ERROR(pipeline.work(0));
    for (size_t lane = 0; lane < pipeline.lanes; ++lane)
      WEFT_RETURN_IF_ERROR(pipeline.lane(0, lane));
    if (pipeline.finish) WEFT_RETURN_IF_ERROR(pipeline.finish(0));
  }
}

// The messages are slots. One that is done goes back to be read into, so no
// queue can grow.
class PipelineGraph {
 public:
  PipelineGraph(const Workspace& workspace, const Pipeline& pipeline,
                ParallelStep& step)
      : workspace_(workspace),
        pipeline_(pipeline),
        step_(step),
        items_(pipeline.slots),
        read_(graph_, tbb::flow::serial, [this](size_t slot) { Read(slot); }),
        work_(graph_, tbb::flow::unlimited,
              [this](size_t) { WorkOnOldest(); }) {
    for (size_t lane = 0; lane < pipeline.lanes; ++lane)
      AddInOrder([this, lane](size_t slot) { TakeLane(slot, lane); });
    if (pipeline.finish) AddInOrder([this](size_t slot) { Finish(slot); });
  }

  absl::Status Run() {
    if (in_order_.empty()) step_.LimitTo(items_.size());
    for (size_t slot = 0; slot < items_.size(); ++slot) read_.try_put(slot);
    graph_.wait_for_all();
    return error_.status();
  }

 private:
  using Node = tbb::flow::function_node<size_t>;

  // The times are those of ParallelStep::Run().
  struct Item {
    size_t number = 0;
    Nanoseconds ready = 0;  // For its next stage.
    std::atomic<Nanoseconds> lanes_end = 0;
    std::atomic<size_t> lanes_left = 0;
  };

  struct InOrder {
    InOrder(PipelineGraph& owner, const std::function<void(size_t)>& body)
        : order(owner.graph_,
                [&owner](size_t slot) { return owner.items_[slot].number; }),
          node(owner.graph_, tbb::flow::serial, body) {
      tbb::flow::make_edge(order, node);
    }

    tbb::flow::sequencer_node<size_t> order;
    Node node;
    Nanoseconds free = 0;
  };

  void AddInOrder(const std::function<void(size_t)>& body) {
    in_order_.emplace_back(*this, body);
  }

  Nanoseconds Stage(const Item& item, Nanoseconds start,
                    absl::FunctionRef<absl::Status()> body) {
    if (error_.IsAtOrBefore(item.number)) return start;
    return step_.Run(start, [&] { error_.Note(item.number, body()); });
  }

  void Read(size_t slot) {
    if (has_ended_) return;
    Item& item = items_[slot];
    item.number = count_++;
    has_ended_ = true;
    item.ready = reader_free_ =
        Stage(item, std::max(item.ready, reader_free_), [&] {
          WEFT_RETURN_IF_ERROR(workspace_.CheckCancelled());
          WEFT_ASSIGN_OR_RETURN(const bool more, pipeline_.read(slot));
          has_ended_ = !more;
          return absl::OkStatus();
        });
    if (has_ended_) return;
    unworked_.push(slot);
    work_.try_put(slot);
  }

  // A thread runs its newest task first. If tasks were tied to items, the
  // oldest item would wait until the later ones had filled every slot.
  void WorkOnOldest() {
    size_t slot = 0;
    unworked_.try_pop(slot);  // It cannot fail: the slot came before the task.
    Item& item = items_[slot];
    if (pipeline_.work)
      item.ready =
          Stage(item, item.ready, [&] { return pipeline_.work(slot); });
    // Without an order any free slot will do, so the next item need not wait
    // for this one.
    if (in_order_.empty()) item.ready = 0;
    item.lanes_left = pipeline_.lanes;
    if (pipeline_.lanes == 0) return PassOn(slot);
    for (size_t lane = 0; lane < pipeline_.lanes; ++lane)
      in_order_[lane].order.try_put(slot);
  }

  void TakeLane(size_t slot, size_t lane) {
    Item& item = items_[slot];
    Nanoseconds& free = in_order_[lane].free;
    free = Stage(item, std::max(item.ready, free),
                 [&] { return pipeline_.lane(slot, lane); });
    RaiseTo(item.lanes_end, free);
    if (--item.lanes_left > 0) return;
    item.ready = item.lanes_end;
    PassOn(slot);
  }

  void PassOn(size_t slot) {
    if (pipeline_.finish) {
      in_order_.back().order.try_put(slot);
    } else {
      read_.try_put(slot);
    }
  }

  void Finish(size_t slot) {
    Item& item = items_[slot];
    Nanoseconds& free = in_order_.back().free;
    item.ready = free = Stage(item, std::max(item.ready, free),
                              [&] { return pipeline_.finish(slot); });
    read_.try_put(slot);
  }

  const Workspace& workspace_;
  const Pipeline& pipeline_;
  ParallelStep& step_;
  std::vector<Item> items_;
  tbb::concurrent_queue<size_t> unworked_;  // A slot for each task of `work_`.
  size_t count_ = 0;
  bool has_ended_ = false;
  Nanoseconds reader_free_ = 0;
  EarliestError error_;
  tbb::flow::graph graph_;
  Node read_;
  Node work_;
  std::deque<InOrder> in_order_;  // The lanes, and then `finish`.
};

}  // namespace

absl::Status RunPipeline(Workspace& workspace, const Pipeline& pipeline) {
  if (workspace.threads() == 1 || (pipeline.slots == 1 && pipeline.lanes <= 1))
    return RunOneAtATime(workspace, pipeline);
  ParallelStep step(workspace.threads());
  absl::Status status;
  workspace.Execute(
      [&] { status = PipelineGraph(workspace, pipeline, step).Run(); });
  return status;
}

}  // namespace weft
