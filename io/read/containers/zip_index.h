// The index at the end of a zip file. Some valid files can be read only by it,
// because their members' own headers mislead.
#ifndef WEFT_IO_READ_CONTAINERS_ZIP_INDEX_H_
#define WEFT_IO_READ_CONTAINERS_ZIP_INDEX_H_

#include <string>

#include "io/file/file.h"

namespace weft {

// Not open unless `path` is a regular file that holds one zip archive and
// nothing else.
File OpenIfIndexedZip(const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_ZIP_INDEX_H_
