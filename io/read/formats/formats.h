// The text formats. Each is one file in this folder and one line in formats.cc.

#ifndef WEFT_IO_READ_FORMATS_FORMATS_H_
#define WEFT_IO_READ_FORMATS_FORMATS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/process/workspace.h"
#include "io/read/reading.h"
#include "io/read/table/table_layout.h"
#include "io/read/text_reader.h"

namespace weft {

struct TextFormat {
  const char* name;
  // For a format that has a mark or a syntax of its own: whether the top of a
  // file is in it.
  bool (*recognises)(const TextSample& sample) = nullptr;
  // If such a format has columns: the sample as a table.
  absl::StatusOr<TableLayout> (*tabulate)(const TextSample& sample) = nullptr;
  // For any other: how likely it is that a table is in it, if it can be at all.
  // The edge list has none, because EdgeReadings() scores it.
  std::optional<double> (*score)(const TableLayout& table) = nullptr;
  // If it has columns, `options.columns` are set.
  OpenedReader (*open)(Workspace& workspace, LineStream lines,
                       const ReadOptions& options);
  // Whether --left, --right and --weight mean anything in it.
  bool has_columns = false;
};

extern const TextFormat kAdjacencyFormat;
extern const TextFormat kBagOfWordsFormat;
extern const TextFormat kBasketsFormat;
extern const TextFormat kClutoFormat;
extern const TextFormat kEdgeListFormat;
extern const TextFormat kHmetisFormat;
extern const TextFormat kIncidenceFormat;
extern const TextFormat kJsonLinesFormat;
extern const TextFormat kMatrixFormat;
extern const TextFormat kMatrixMarketFormat;
extern const TextFormat kNetworkXFormat;
extern const TextFormat kPajekFormat;
extern const TextFormat kSvmlightFormat;

// If several recognise a file, the first reads it.
std::span<const TextFormat* const> TextFormats();
std::vector<std::string> FormatNames();

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_FORMATS_H_
