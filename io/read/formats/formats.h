// The formats. A text format is one file in this folder and one line in
// formats.cc.

#ifndef WEFT_IO_READ_FORMATS_FORMATS_H_
#define WEFT_IO_READ_FORMATS_FORMATS_H_

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/text_reader.h"
#include "io/system/workspace.h"

namespace weft {

class ArchiveReader;

using OpenedReader = absl::StatusOr<std::unique_ptr<EdgeReader>>;

struct TextFormat {
  const char* name;
  // Whether a sample from the top of a file is in this format.
  bool (*recognises)(std::string_view sample, const ReadOptions& options);
  OpenedReader (*open)(Workspace& workspace, LineStream lines,
                       const ReadOptions& options);
  // Whether --left, --right and --weight mean anything in it.
  bool has_columns;
};

extern const TextFormat kBagOfWordsFormat;
extern const TextFormat kEdgeListFormat;
extern const TextFormat kIncidenceFormat;
extern const TextFormat kJsonLinesFormat;
extern const TextFormat kMatrixMarketFormat;
extern const TextFormat kPajekFormat;
extern const TextFormat kSvmlightFormat;

std::vector<std::string> FormatNames();

// Opens the text format that `options` name, or else the one that the content
// shows.
OpenedReader OpenText(Workspace& workspace, InputStream input,
                      const ReadOptions& options);

// The archive stands at its first member.
OpenedReader OpenNpz(Workspace& workspace, ArchiveReader& archive,
                     const ReadOptions& options);

bool IsTenXFolder(const std::string& path);
OpenedReader OpenTenXFolder(Workspace& workspace, const std::string& path,
                            const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_FORMATS_H_
