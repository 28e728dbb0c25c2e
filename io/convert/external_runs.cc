#include "io/convert/external_runs.h"

#include <bit>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <iostream>
#include <mutex>
#include <optional>

// STXXL's singletons are templates. With hidden visibility, this file would get
// copies of them that STXXL's library never sees.
#pragma GCC visibility push(default)
#include "stxxl/bits/io/disk_queues.h"
#include "stxxl/bits/io/serving_request.h"
#include "stxxl/io"
#include "stxxl/stream"
#pragma GCC visibility pop

#include "io/memory/byte_size.h"

namespace weft {

// STXXL prints an edge when one of its own checks fails.
std::ostream& operator<<(std::ostream& out, const Edge& edge) {
  return out << edge.row << ' ' << edge.column;
}

namespace {

struct EdgeLess {
  static __uint128_t Key(const Edge& edge) {
    return __uint128_t{uint64_t{edge.row} << 32 | edge.column} << 64 |
           std::bit_cast<uint32_t>(edge.weight);
  }
  bool operator()(const Edge& a, const Edge& b) const {
    return Key(a) < Key(b);
  }
  static Edge min_value() { return {0, 0, 0}; }
  static Edge max_value() { return {~0U, ~0U, std::bit_cast<float>(~0U)}; }
};

constexpr size_t kBlockEdges = 32768;
constexpr size_t kBlockBytes = kBlockEdges * sizeof(Edge);
// A merge holds a block for each run, and these for read-ahead and output.
constexpr size_t kSpareBlocks = 6;
constexpr size_t kFewestRuns = 4;

using Trigger =
    stxxl::sort_helper::trigger_entry<stxxl::typed_block<kBlockBytes, Edge>>;
using SortedRuns = stxxl::stream::sorted_runs<Trigger, EdgeLess>;
using Merger =
    stxxl::stream::runs_merger<stxxl::counting_ptr<SortedRuns>, EdgeLess>;

// The index of the blocks, which STXXL copies and sorts.
uint64_t IndexBytes(uint64_t edges) {
  return 4 * sizeof(Trigger) * CeilDiv(edges, kBlockEdges);
}

// STXXL's own disks belong to the process, and their errors end it. So it gets
// a token disk, and reads the runs through ScratchDisk.
void StartStxxlQuietly() {
  static std::once_flag once;
  std::call_once(once, [] {
    setenv("STXXLLOGFILE", "/dev/null", 0);
    setenv("STXXLERRLOGFILE", "/dev/null", 0);
    std::streambuf* const out = std::cout.rdbuf(nullptr);
    stxxl::config::get_instance()->add_disk(
        stxxl::disk_config("token", kBlockBytes, "memory"));
    stxxl::block_manager::get_instance();
    stxxl::SETTINGS::native_merge = true;  // Not on OpenMP's threads.
    // STXXL would warn on standard error whenever realloc() moved a block.
    stxxl::aligned_alloc_settings<int>::may_use_realloc = false;
    std::cout.rdbuf(out);
  });
}

// A request whose serve() is public, so that it can be carried out without
// STXXL's thread.
struct BlockRequest final : stxxl::serving_request {
  using serving_request::serve;
  using serving_request::serving_request;
};

// Serves STXXL's read-ahead thread, each block once.
class ScratchDisk final : public stxxl::disk_queued_file {
 public:
  explicit ScratchDisk(File scratch)
      : stxxl::file(0),
        disk_queued_file(DEFAULT_QUEUE, NO_ALLOCATOR),
        scratch_(std::move(scratch)) {}

  absl::StatusOr<Trigger> Write(std::span<const Edge> block) {
    const Trigger trigger = {{this, static_cast<int64_t>(size_)},
                             block.front()};
    size_ += kBlockBytes;
    WEFT_RETURN_IF_ERROR(scratch_.WriteAt(trigger.bid.offset, AsBytes(block)));
    return trigger;
  }

  absl::Status status() {
    const std::scoped_lock lock(mutex_);
    return status_;
  }

  // STXXL starts its thread at the first request, and throws if the system
  // refuses. The block is then read at once, on this thread.
  stxxl::request_ptr aread(void* buffer, offset_type offset, size_type bytes,
                           const stxxl::completion_handler& on_done) override {
    auto* const request = new BlockRequest(on_done, this, buffer, offset, bytes,
                                           stxxl::request::READ);
    stxxl::request_ptr owner(request);
    try {
      static std::mutex queues_mutex;  // Jobs share STXXL's table of queues.
      const std::scoped_lock lock(queues_mutex);
      stxxl::disk_queues::get_instance()->add_request(owner, get_queue_id());
    } catch (const std::runtime_error&) {
      request->serve();
    }
    return owner;
  }

  void serve(void* buffer, offset_type offset, size_type bytes,
             stxxl::request::request_type /*type*/) override {
    const absl::Status read = scratch_.ReadAt(offset, buffer, bytes);
    if (read.ok()) return scratch_.WillNeverRead(offset, bytes);
    // The merge gets a block of sentinels, and learns of the error by status().
    std::memset(buffer, 0xFF, bytes);
    const std::scoped_lock lock(mutex_);
    status_.Update(read);
  }
  offset_type size() override { return size_; }
  void set_size(offset_type /*size*/) override {}
  void lock() override {}
  const char* io_type() const override { return "weft"; }

 private:
  File scratch_;
  uint64_t size_ = 0;
  std::mutex mutex_;
  absl::Status status_;
};

struct Run {
  std::vector<Trigger> blocks;
  uint64_t edges = 0;
};

}  // namespace

struct ExternalRuns::State {
  State(Workspace& workspace, File scratch)
      : workspace(workspace), disk(std::move(scratch)) {}

  // Only a run's last block may be short.
  absl::Status Extend(Run& run, std::span<const Edge> edges) {
    run.edges += edges.size();
    if (edges.size() < kBlockEdges) {
      std::memmove(block.data(), edges.data(), edges.size_bytes());
      std::fill(block.begin() + static_cast<ptrdiff_t>(edges.size()),
                block.end(), EdgeLess::max_value());
      edges = block;
    }
    WEFT_ASSIGN_OR_RETURN(run.blocks.emplace_back(), disk.Write(edges));
    return absl::OkStatus();
  }

  // Starts to merge the first `count` runs.
  void Merge(size_t count) {
    stxxl::counting_ptr<SortedRuns> group(new SortedRuns);
    for (size_t i = 0; i < count; ++i, runs.pop_front())
      group->add_run(runs.front().blocks, runs.front().edges);
    merger.emplace(group, EdgeLess(), (count + kSpareBlocks - 1) * kBlockBytes);
  }

  Workspace& workspace;
  Reservation index;
  Reservation buffers;
  ScratchDisk disk;
  std::vector<Edge> block = std::vector<Edge>(kBlockEdges);
  std::deque<Run> runs;
  std::optional<Merger> merger;
};

uint64_t ExternalRuns::Footprint(uint64_t edges) {
  return IndexBytes(edges) + (1 + kSpareBlocks + kFewestRuns) * kBlockBytes;
}

absl::StatusOr<std::unique_ptr<ExternalRuns>> ExternalRuns::Create(
    Workspace& workspace, uint64_t edges) {
  StartStxxlQuietly();
  WEFT_ASSIGN_OR_RETURN(File scratch, workspace.NewScratchFile());
  auto state = std::make_unique<State>(workspace, std::move(scratch));
  WEFT_ASSIGN_OR_RETURN(
      state->index, workspace.ledger().Reserve(IndexBytes(edges) + kBlockBytes,
                                               "sorting the edges"));
  return std::unique_ptr<ExternalRuns>(new ExternalRuns(std::move(state)));
}

ExternalRuns::ExternalRuns(std::unique_ptr<State> state)
    : state_(std::move(state)) {}
ExternalRuns::~ExternalRuns() = default;

absl::Status ExternalRuns::Append(std::span<const Edge> edges) {
  Run& run = state_->runs.emplace_back();
  for (size_t i = 0; i < edges.size(); i += kBlockEdges) {
    WEFT_RETURN_IF_ERROR(state_->Extend(
        run, edges.subspan(i, std::min(kBlockEdges, edges.size() - i))));
  }
  return absl::OkStatus();
}

absl::Status ExternalRuns::StartMerge(uint64_t memory) {
  State& state = *state_;
  const size_t fan_in =
      std::min(state.runs.size(),
               std::max(memory / kBlockBytes, kSpareBlocks + kFewestRuns) -
                   kSpareBlocks);
  WEFT_ASSIGN_OR_RETURN(
      state.buffers,
      state.workspace.ledger().Reserve((fan_in + kSpareBlocks) * kBlockBytes,
                                       "merging the edges"));
  while (state.runs.size() > fan_in) {
    state.Merge(std::min(fan_in, state.runs.size() - fan_in + 1));
    Run& run = state.runs.emplace_back();
    while (!state.merger->empty()) {
      const std::span edges(
          state.block.data(),
          std::min<uint64_t>(kBlockEdges, state.merger->size()));
      WEFT_RETURN_IF_ERROR(Read(edges));
      WEFT_RETURN_IF_ERROR(state.Extend(run, edges));
    }
  }
  state.Merge(state.runs.size());
  return absl::OkStatus();
}

absl::Status ExternalRuns::Read(std::span<Edge> edges) {
  Merger& merger = *state_->merger;
  for (Edge& edge : edges) {
    edge = *merger;
    ++merger;
  }
  return state_->disk.status();
}

}  // namespace weft
