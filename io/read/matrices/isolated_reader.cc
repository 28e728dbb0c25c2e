#include "io/read/matrices/isolated_reader.h"

#include <deque>
#include <memory>

#include "io/process/child_process.h"
#include "io/read/matrices/cell_names.h"
#include "io/read/matrices/single_cell.h"

namespace weft {
namespace {

// The child sends warnings and the hashes of its cells, then kOpened, then
// batches of edges, and then kEnded. kFailed ends it at any point.
enum MessageKind : char {
  kWarned,
  kSawCell,    // Its hash.
  kOpened,     // The bytes that the child holds, and its description.
  kGaveEdges,  // The count of zeros, and for each edge a PackedEdge and its
               // ids.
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

absl::Status SendFile(Workspace& workspace, const File& file,
                      const std::string& name, ReadOptions options,
                      ChildProcess::Send send) {
  workspace.progress().Redirect(
      {.on_warning = [&](const std::string& text) { send(kWarned, text); }});
  options.earlier.cells = std::make_shared<SeenCells>();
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
  auto child = ChildProcess::Start([&](ChildProcess::Send send) {
    const absl::Status status = SendFile(workspace, file, name, options, send);
    send(status.ok() ? kEnded : kFailed,
         std::string(ObjectBytes(status.code())) +
             std::string(status.message()));
  });
  if (!child) return OpenSingleCell(workspace, file, name, options);
  auto reader =
      std::make_unique<IsolatedReader>(workspace, name, std::move(child));
  WEFT_RETURN_IF_ERROR(reader->Open(*options.earlier.cells));
  return reader;
}

}  // namespace weft
