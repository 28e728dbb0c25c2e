#include "engine/checkpoints/checkpoints.h"

#include "io/file/buffered_file.h"
#include "io/store/checksum.h"

namespace weft {
namespace {

// A checkpoint file is a header, then the state. A loop writes to two files in
// turn, so one is always whole. They are not synced: after a power cut, a torn
// one fails its checksum.
constexpr size_t kPieceBytes = 256 * kKiB;
constexpr const char* kTurns[] = {"a", "b"};
// A job saves at most this many bytes for each second that it runs. That is
// about a twentieth of the speed of a write to the page cache.
constexpr double kSavedBytesPerSecond = 100e6;

struct Seal {
  uint64_t bytes = 0;
  uint64_t checksum = 0;  // Chained over pieces of kPieceBytes.
};

class SealingWriter {
 public:
  SealingWriter(File file, uint64_t seed)
      : file_(std::move(file)), seal_{0, seed} {}

  absl::Status Write(std::string_view bytes) {
    while (pending_.size() + bytes.size() >= kPieceBytes) {
      const size_t part = kPieceBytes - pending_.size();
      pending_.append(bytes.substr(0, part));
      bytes.remove_prefix(part);
      WEFT_RETURN_IF_ERROR(WritePiece());
    }
    pending_.append(bytes);
    return absl::OkStatus();
  }

  absl::Status Finish() {
    if (!pending_.empty()) WEFT_RETURN_IF_ERROR(WritePiece());
    return file_.WriteAt(0, ObjectBytes(seal_));
  }

 private:
  absl::Status WritePiece() {
    WEFT_RETURN_IF_ERROR(file_.WriteAt(sizeof seal_ + seal_.bytes, pending_));
    seal_ = {seal_.bytes + pending_.size(), Checksum(pending_, seal_.checksum)};
    pending_.clear();
    return absl::OkStatus();
  }

  File file_;
  Seal seal_;
  std::string pending_;
};

// Nothing if the file is torn or damaged, or was sealed with another seed.
absl::StatusOr<std::optional<FileReader>> OpenSealed(Workspace& workspace,
                                                     const File& file,
                                                     uint64_t seed) {
  Seal seal;
  WEFT_ASSIGN_OR_RETURN(const uint64_t size, file.Size());
  if (size < sizeof seal) return std::nullopt;
  WEFT_RETURN_IF_ERROR(file.ReadAt(0, &seal, sizeof seal));
  if (seal.bytes == 0 || seal.bytes > size - sizeof seal) return std::nullopt;
  std::string piece;
  for (uint64_t done = 0; done < seal.bytes; done += piece.size()) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    piece.resize(Slice(done, kPieceBytes, seal.bytes).size());
    WEFT_RETURN_IF_ERROR(
        file.ReadAt(sizeof seal + done, piece.data(), piece.size()));
    seed = Checksum(piece, seed);
  }
  if (seed != seal.checksum) return std::nullopt;
  return FileReader(file, sizeof seal, sizeof seal + seal.bytes);
}

}  // namespace

void Checkpoints::DependOn(uint64_t fingerprint) {
  seed_ = Checksum(ObjectBytes(fingerprint), seed_);
}

absl::Status Checkpoints::Run(Engine& engine, LoopStep step, Walk state) {
  const std::string loop = absl::StrFormat("%s%d", scope_.name, scope_.loops++);
  const Scope outer = scope_;
  WEFT_ASSIGN_OR_RETURN(Position position, Restore(engine, loop, state));
  while (position.done == 0) {
    scope_ = {absl::StrFormat("%s.%d-", loop, position.steps)};
    WEFT_ASSIGN_OR_RETURN(const bool more, step(position.steps++));
    position.done = more ? 0 : 1;
    WEFT_RETURN_IF_ERROR(
        WithContext("saving a checkpoint (--no-checkpoints does without)",
                    SaveIfDue(engine, loop, position, state)));
  }
  scope_ = outer;
  return absl::OkStatus();
}

absl::StatusOr<Checkpoints::Position> Checkpoints::Restore(
    Engine& engine, const std::string& loop, Walk state) {
  Position latest;
  std::optional<FileReader> source;
  for (const char* turn : kTurns) {
    if (!directory_.Has(loop + turn)) continue;
    WEFT_ASSIGN_OR_RETURN(const File file, directory_.OpenFile(loop + turn));
    WEFT_ASSIGN_OR_RETURN(std::optional<FileReader> reader,
                          OpenSealed(engine.workspace(), file, seed_));
    Position position;
    if (reader) WEFT_RETURN_IF_ERROR(reader->Read(position));
    if (position.steps <= latest.steps) continue;
    latest = position;
    source = std::move(reader);
  }
  if (!source) return latest;

  StateWalker walker(
      engine, StateWalker::Purpose::kLoad,
      [&](void* data, size_t size) { return source->Read(data, size); });
  state(walker);
  WEFT_RETURN_IF_ERROR(walker.status());
  engine.SkipTo(latest.effort);
  if (!std::exchange(has_resumed_, true))
    engine.workspace().progress().Notice(
        "resumed from the checkpoint of an earlier run");
  return latest;
}

absl::Status Checkpoints::SaveIfDue(Engine& engine, const std::string& loop,
                                    Position& position, Walk state) {
  const double seconds = std::chrono::duration<double>(
                             std::chrono::steady_clock::now() - saved_at_)
                             .count();
  if (seconds < seconds_) return absl::OkStatus();
  StateWalker measure(engine, StateWalker::Purpose::kMeasure);
  state(measure);
  if (seconds_ > 0 &&
      static_cast<double>(measure.bytes()) > seconds * kSavedBytesPerSecond)
    return absl::OkStatus();
  // A checkpoint is skipped if it would leave the job too little scratch space.
  WEFT_ASSIGN_OR_RETURN(const uint64_t room,
                        FreeSpace(engine.workspace().scratch()));
  if (measure.bytes() + engine.plan().scratch_bytes > room)
    return absl::OkStatus();

  WEFT_ASSIGN_OR_RETURN(
      const File file,
      directory_.OpenFile(loop + kTurns[position.saves++ % 2]));
  if (!file.is_open()) return absl::OkStatus();
  position.effort = engine.effort();
  SealingWriter writer(file, seed_);
  StateWalker walker(engine, StateWalker::Purpose::kSave,
                     [&](void* data, size_t size) {
                       return writer.Write({static_cast<char*>(data), size});
                     });
  walker(position);
  state(walker);
  WEFT_RETURN_IF_ERROR(walker.status());
  WEFT_RETURN_IF_ERROR(writer.Finish());

  directory_.RemoveFilesStartingWith(loop + ".");
  if (position.done != 0)
    directory_.RemoveFilesStartingWith(loop + kTurns[position.saves % 2]);
  saved_at_ = std::chrono::steady_clock::now();
  return absl::OkStatus();
}

}  // namespace weft
