#include "io/read/matrices/isolated_reader.h"

#include <dlfcn.h>

#include <cstdlib>
#include <deque>
#include <filesystem>
#include <memory>

#include "io/process/child_process.h"
#include "io/read/matrices/cell_names.h"
#include "io/read/matrices/single_cell.h"
#include "io/read/text.h"

namespace weft {
namespace {

// The child sends kStarted, warnings and the hashes of its cells, then kOpened,
// then batches of edges, and then kEnded. kFailed ends it at any point.
enum MessageKind : char {
  kStarted,  // Its version.
  kWarned,
  kSawCell,    // Its hash.
  kOpened,     // The bytes that the child holds, and its description.
  kGaveEdges,  // The counts of zeros and of negative weights, and for each edge
               // a PackedEdge and its ids.
  kEnded,
  kFailed,  // The code and the message.
};

struct PackedEdge {
  float weight;
  uint16_t left_size;
  uint16_t right_size;
};

// Takes a value off the front of `bytes`. What is missing of it is zero.
template <typename T>
T TakeValue(std::string_view& bytes) {
  T value = {};
  bytes.remove_prefix(
      bytes.copy(reinterpret_cast<char*>(&value), sizeof value));
  return value;
}

std::string PackEdges(EdgeBatch& edges) {
  std::string bytes(ObjectBytes(edges.tally().zero_weights));
  bytes.append(ObjectBytes(edges.tally().negative_weights));
  edges
      .ForEach(
          [&](std::string_view left, std::string_view right, float weight) {
            const PackedEdge edge = {weight, static_cast<uint16_t>(left.size()),
                                     static_cast<uint16_t>(right.size())};
            bytes.append(ObjectBytes(edge)).append(left).append(right);
            return absl::OkStatus();
          })
      .IgnoreError();
  return bytes;
}

constexpr const char* kHelperName = "weft-hdf5";
bool is_own_helper = false;

std::string HelperProgram() {
  if (is_own_helper) return "/proc/self/exe";
  Dl_info module = {};
  if (dladdr(&is_own_helper, &module) == 0) return "";
  std::error_code ignored;
  return std::filesystem::canonical(module.dli_fname, ignored)
      .replace_filename(kHelperName);
}

// The helper's arguments: what OpenSingleCell() needs of a job and its options.
std::vector<std::string> HelperArguments(Workspace& workspace,
                                         const std::string& name,
                                         const ReadOptions& options) {
  const MemoryLedger& ledger = workspace.ledger();
  return {kHelperName,
          name,
          options.layer,
          options.unweighted ? "unweighted" : "",
          options.skip_bad_lines ? "skip-bad-lines" : "",
          options.separate_cells ? "separate-cells" : "",
          std::to_string(ledger.budget()),
          std::to_string(ledger.budget() - ledger.available())};
}

absl::Status SendFile(const std::vector<std::string>& arguments) {
  const auto send = ChildProcess::Send;
  if (arguments.size() != 8) return UsageError("this is a helper of weft's");
  const std::string& name = arguments[1];
  const ReadOptions options = {
      .unweighted = !arguments[3].empty(),
      .skip_bad_lines = !arguments[4].empty(),
      .layer = arguments[2],
      .separate_cells = !arguments[5].empty(),
      .earlier = {.cells = std::make_shared<SeenCells>()}};
  WEFT_ASSIGN_OR_RETURN(
      const auto owned,
      Workspace::Create(
          {.memory = ParseCount(arguments[6]).value_or(0),
           .threads = 1,
           .listener = {.on_warning = [&](const std::string& text) {
             send(kWarned, text);
           }}}));
  Workspace& workspace = *owned;
  const uint64_t of_parent = ParseCount(arguments[7]).value_or(0);
  WEFT_ASSIGN_OR_RETURN(
      const Reservation parents_memory,
      workspace.ledger().Reserve(
          of_parent - std::min(of_parent, workspace.ledger().used()),
          "reading HDF5"));
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open("-"));

  const uint64_t before = workspace.ledger().used();
  WEFT_ASSIGN_OR_RETURN(const auto reader,
                        OpenSingleCell(workspace, file, name, options));
  for (const uint64_t hash : options.earlier.cells->hashes())
    send(kSawCell, ObjectBytes(hash));
  send(kOpened, std::string(ObjectBytes(workspace.ledger().used() - before)) +
                    reader->Describe());
  for (Chunk chunk;; chunk.edges.Clear()) {
    WEFT_ASSIGN_OR_RETURN(const bool more, reader->Next(chunk));
    if (!more) return absl::OkStatus();
    send(kGaveEdges, PackEdges(chunk.edges));
  }
}

class IsolatedReader final : public EdgeReader {
 public:
  IsolatedReader(Workspace& workspace, std::string name,
                 std::unique_ptr<ChildProcess> child)
      : workspace_(workspace),
        name_(std::move(name)),
        child_(std::move(child)) {}

  absl::Status Open(SeenCells& seen) {
    std::deque<uint64_t> cells;
    while (true) {
      WEFT_ASSIGN_OR_RETURN(const ChildProcess::Message message, Receive());
      std::string_view bytes = message.bytes;
      if (message.kind == kSawCell) {
        cells.push_back(TakeValue<uint64_t>(bytes));
        continue;
      }
      if (message.kind != kOpened) return Crashed();
      WEFT_ASSIGN_OR_RETURN(childs_memory_,
                            workspace_.ledger().Reserve(
                                TakeValue<uint64_t>(bytes), "reading HDF5"));
      description_ = bytes;
      return seen.AddHashes(workspace_, name_, cells);
    }
  }

  std::string Describe() const override { return description_; }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    WEFT_ASSIGN_OR_RETURN(ChildProcess::Message message, Receive());
    if (message.kind != kGaveEdges && message.kind != kEnded) return Crashed();
    chunk.text = std::move(message.bytes);
    return message.kind == kGaveEdges;
  }

  absl::Status Parse(Chunk& chunk) const override {
    std::string_view bytes = chunk.text;
    chunk.edges.tally().zero_weights = TakeValue<uint64_t>(bytes);
    chunk.edges.tally().negative_weights = TakeValue<uint64_t>(bytes);
    while (!bytes.empty()) {
      const auto [weight, left_size, right_size] = TakeValue<PackedEdge>(bytes);
      if (bytes.size() < size_t{left_size} + right_size || !(weight > 0))
        return Crashed();
      WEFT_RETURN_IF_ERROR(chunk.edges.Add(bytes.substr(0, left_size),
                                           bytes.substr(left_size, right_size),
                                           weight));
      bytes.remove_prefix(left_size + right_size);
    }
    return absl::OkStatus();
  }

 private:
  absl::Status Crashed() const {
    return InputError("%s: the file is damaged: the HDF5 library crashes on it",
                      name_);
  }

  // The next message that is neither a warning nor a failure.
  absl::StatusOr<ChildProcess::Message> Receive() {
    while (true) {
      WEFT_ASSIGN_OR_RETURN(auto message, child_->Receive(workspace_));
      if (!message) return Crashed();
      if (std::string_view bytes = message->bytes; message->kind == kFailed) {
        const auto code = TakeValue<absl::StatusCode>(bytes);
        return code == absl::StatusCode::kOk
                   ? Crashed()
                   : absl::Status(code, std::string(bytes));
      }
      if (message->kind != kWarned) return *std::move(message);
      workspace_.progress().Warn(message->bytes);
    }
  }

  Workspace& workspace_;
  const std::string name_;
  const std::unique_ptr<ChildProcess> child_;
  Reservation childs_memory_;
  std::string description_;
};

}  // namespace

OpenedReader OpenSingleCellApart(Workspace& workspace, const File& file,
                                 const std::string& name,
                                 const ReadOptions& options) {
  auto child = ChildProcess::Start(
      HelperProgram(), HelperArguments(workspace, name, options), file);
  WEFT_ASSIGN_OR_RETURN(const auto greeting,
                        child ? child->Receive(workspace)
                              : std::optional<ChildProcess::Message>());
  if (!greeting || greeting->bytes != WEFT_VERSION)
    return OpenSingleCell(workspace, file, name, options);

  auto reader =
      std::make_unique<IsolatedReader>(workspace, name, std::move(child));
  WEFT_RETURN_IF_ERROR(reader->Open(*options.earlier.cells));
  return reader;
}

void ServeIfHdf5Helper(int argc, const char* const* argv) {
  is_own_helper = true;
  if (argc == 0 || argv[0] != std::string_view(kHelperName)) return;
  ChildProcess::PrepareToCrash();
  ChildProcess::Send(kStarted, WEFT_VERSION);
  const absl::Status status = SendFile({argv, argv + argc});
  ChildProcess::Send(
      status.ok() ? kEnded : kFailed,
      std::string(ObjectBytes(status.code())) + std::string(status.message()));
  std::_Exit(0);
}

}  // namespace weft
