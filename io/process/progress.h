// How a job tells its caller what it is doing. The library never prints.

#ifndef WEFT_IO_PROCESS_PROGRESS_H_
#define WEFT_IO_PROCESS_PROGRESS_H_

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_set.h"

namespace weft {

struct Phase {
  std::string name;
  double seconds = 0;
  uint64_t done = 0;
  uint64_t total = 0;                // 0 if unknown.
  uint64_t peak_resident_bytes = 0;  // Of the process, when the phase ended.
  uint64_t moved_bytes = 0;
};

// Any may be empty. They are called from any thread, one call at a time.
struct ProgressListener {
  std::function<void(const Phase&)> on_progress;
  std::function<void(const std::string&)> on_notice;
  std::function<void()> on_end;
  // If empty, warnings go to `on_notice`, after "warning: ".
  std::function<void(const std::string&)> on_warning;
};

// Thread-safe.
class Progress {
 public:
  // While one lives, the current phase goes on: Begin() does nothing, and
  // Advance() counts no work.
  class Pause {
   public:
    explicit Pause(Progress& progress) : progress_(progress) {
      ++progress_.pauses_;
    }
    Pause(const Pause&) = delete;
    Pause& operator=(const Pause&) = delete;
    ~Pause() { --progress_.pauses_; }

   private:
    Progress& progress_;
  };

  explicit Progress(ProgressListener listener)
      : listener_(std::move(listener)) {}

  // Ends the current phase and starts one of `total` units of work.
  void Begin(std::string name, uint64_t total = 0);
  void Advance(uint64_t units);
  // The phase has turned out to need an unknown amount of work.
  void ForgetTotal();
  // No more progress will come, and data may follow on the same terminal.
  void End();
  // Something that the user should know, though the job goes on. It is said
  // once.
  void Notice(const std::string& text);

  // A notice that the result may be wrong.
  void Warn(const std::string& text);

  // The phases so far, in order. Those of one name are added up.
  std::vector<Phase> Phases();
  // Past the first thousand, a last one says how many more there were.
  std::vector<std::string> Notices();  // With the warnings.
  std::vector<std::string> Warnings();

 private:
  class Messages {
   public:
    // False if it has been added before.
    bool Add(const std::string& text);
    std::vector<std::string> List() const;

   private:
    absl::flat_hash_set<uint64_t> hashes_;
    std::vector<std::string> first_;
  };

  double SecondsInPhase() const;
  // Adds the current phase, as far as it has come, to `phases`.
  void AddCurrentTo(std::vector<Phase>& phases) const;

  std::atomic<int> pauses_ = 0;
  std::mutex mutex_;
  ProgressListener listener_;
  std::vector<Phase> ended_;
  std::optional<Phase> current_;
  Messages notices_;
  Messages warnings_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace weft

#endif  // WEFT_IO_PROCESS_PROGRESS_H_
