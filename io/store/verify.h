#ifndef WEFT_IO_STORE_VERIFY_H_
#define WEFT_IO_STORE_VERIFY_H_

#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

// Reads every byte of the store. The error names the first damaged file.
absl::Status VerifyStore(Workspace& workspace, const Store& store);

}  // namespace weft

#endif  // WEFT_IO_STORE_VERIFY_H_
