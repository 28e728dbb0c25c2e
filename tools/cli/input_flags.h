// The flags that say how to read edges, which several commands share.

#ifndef WEFT_TOOLS_CLI_INPUT_FLAGS_H_
#define WEFT_TOOLS_CLI_INPUT_FLAGS_H_

#include <string>

#include "io/convert/convert.h"
#include "tools/cli/command.h"

namespace weft {

class InputFlags {
 public:
  // Adds them to `flags`, the positional INPUT included.
  void AddTo(Flags& flags);
  absl::StatusOr<ConvertOptions> Options() const;

 private:
  ConvertOptions options_;
  std::string decimal_;
  std::string duplicates_;
};

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_INPUT_FLAGS_H_
