// The text formats. Each is one file in this folder and one line in formats.cc.

#ifndef WEFT_IO_READ_FORMATS_FORMATS_H_
#define WEFT_IO_READ_FORMATS_FORMATS_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/text_reader.h"
#include "io/system/workspace.h"

namespace weft {

using OpenedReader = absl::StatusOr<std::unique_ptr<EdgeReader>>;

struct TextFormat {
  const char* name;
  // Whether a sample from the top of a file is in this format.
  bool (*recognises)(std::string_view sample);
  OpenedReader (*open)(Workspace& workspace, LineStream lines,
                       const ReadOptions& options);
};

extern const TextFormat kEdgeListFormat;

std::vector<std::string> FormatNames();

// Opens the format that `options` name, or else the one that the content shows.
OpenedReader OpenText(Workspace& workspace, InputStream input,
                      const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_FORMATS_H_
