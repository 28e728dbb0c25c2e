// Runs code that may crash in a forked copy of the process.

#ifndef WEFT_IO_PROCESS_CHILD_PROCESS_H_
#define WEFT_IO_PROCESS_CHILD_PROCESS_H_

#include <sys/types.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/functional/function_ref.h"

#include "io/process/workspace.h"

namespace weft {

class ChildProcess {
 public:
  struct Message {
    char kind;
    std::string bytes;
  };
  using Send = absl::FunctionRef<void(char kind, std::string_view bytes)>;

  // The child runs `body` and ends. It must start no thread and write no file.
  // Null if the system refuses. The calling thread must outlive the result.
  static std::unique_ptr<ChildProcess> Start(
      absl::FunctionRef<void(Send send)> body);

  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();  // Kills it.

  // The next message, or nothing if the child has ended or makes no sense.
  absl::StatusOr<std::optional<Message>> Receive(const Workspace& workspace);

 private:
  ChildProcess(pid_t id, int pipe) : id_(id), pipe_(pipe) {}

  absl::StatusOr<bool> ReadAll(const Workspace& workspace, char* data,
                               size_t size);

  const pid_t id_;
  const int pipe_;
  bool has_ended_ = false;
};

}  // namespace weft

#endif  // WEFT_IO_PROCESS_CHILD_PROCESS_H_
