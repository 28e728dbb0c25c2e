#ifndef WEFT_IO_STORE_VERIFY_H_
#define WEFT_IO_STORE_VERIFY_H_

#include "io/store/store.h"
#include "io/system/workspace.h"

namespace weft {

// Reads every byte of the store. The error names the first damaged file.
absl::Status VerifyStore(Workspace& workspace, const Store& store);

}  // namespace weft

#endif  // WEFT_IO_STORE_VERIFY_H_
