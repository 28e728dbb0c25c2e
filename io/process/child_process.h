// Runs code that may crash in a helper program. The host is not forked, because
// that would run the fork handlers of its other libraries.
#ifndef WEFT_IO_PROCESS_CHILD_PROCESS_H_
#define WEFT_IO_PROCESS_CHILD_PROCESS_H_

#include <sys/types.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/file/file.h"
#include "io/process/workspace.h"

namespace weft {

class ChildProcess {
 public:
  struct Message {
    char kind;
    std::string bytes;
  };

  // Starts `program` with `input` for its standard input. The first of the
  // `arguments` is the name that it goes by. Null if the system refuses. The
  // calling thread must outlive the result.
  static std::unique_ptr<ChildProcess> Start(const std::string& program,
                                             std::vector<std::string> arguments,
                                             const File& input);

  // For the child: first, so that it ends with its parent and dumps no core.
  static void PrepareToCrash();
  // For the child, which ends if the parent no longer listens.
  static void Send(char kind, std::string_view bytes);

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
