// Tries code that may crash, without risk to this process.

#ifndef WEFT_IO_SYSTEM_TRIAL_H_
#define WEFT_IO_SYSTEM_TRIAL_H_

#include "absl/functional/function_ref.h"

#include "io/system/workspace.h"

namespace weft {

// Runs `body` in a forked copy of the process, and tells whether it came to its
// end. It must start no thread and write no file. If the system refuses to
// fork, the answer is yes.
absl::StatusOr<bool> SurvivesTrial(Workspace& workspace,
                                   absl::FunctionRef<void()> body);

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_TRIAL_H_
