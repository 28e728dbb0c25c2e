// The base of the formats that hold a record on each line.

#ifndef WEFT_IO_READ_TEXT_READER_H_
#define WEFT_IO_READ_TEXT_READER_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "io/read/edge_reader.h"
#include "io/read/input_stream.h"
#include "io/read/read_options.h"
#include "io/read/text.h"

namespace weft {

inline constexpr size_t kMaxLineBytes = kMiB;

// The top of a text, in UTF-8.
struct TextSample {
  std::string text;
  bool is_whole = false;
};

// An input that is read by lines, and knows the number of the next one.
class LineStream {
 public:
  explicit LineStream(InputStream input) : input_(std::move(input)) {}

  const std::string& name() const { return input_.name(); }
  uint64_t line() const { return line_; }

  // For a stream that is only the top of a text: no sample of it is whole.
  void set_goes_on(bool goes_on) { goes_on_ = goes_on; }

  // The whole lines among the next `size` bytes, or the next line if it is
  // longer. Empty at the end. They last until the next call.
  absl::StatusOr<std::string_view> PeekLines(size_t size);
  // Moves past the start of what PeekLines() has shown.
  void Skip(std::string_view lines);
  // Moves past `count` lines.
  absl::Status SkipLines(uint64_t count);

  // The next line, trimmed and in UTF-8, or nothing at the end.
  absl::StatusOr<std::optional<std::string>> ReadLine();
  // Enough lines to tell a format by, without moving on.
  absl::StatusOr<TextSample> Sample();

  // Puts the file and the line in front of an error.
  absl::Status At(uint64_t line, const absl::Status& status) const;

 private:
  InputStream input_;
  uint64_t line_ = 1;
  bool goes_on_ = false;
};

class TextReader : public EdgeReader {
 public:
  absl::StatusOr<bool> Next(Chunk& chunk) override;

 protected:
  TextReader(LineStream lines, ReadOptions options)
      : lines_(std::move(lines)),
        options_(std::move(options)),
        first_line_(lines_.line()) {}

  // For formats in which a record depends on those before it. They parse in
  // Next(), by `parse(chunk)`.
  template <typename ParseChunk>
  absl::StatusOr<bool> NextInOrder(Chunk& chunk, ParseChunk parse) {
    WEFT_ASSIGN_OR_RETURN(const bool more, TextReader::Next(chunk));
    if (more) WEFT_RETURN_IF_ERROR(parse(chunk));
    return more;
  }

  // For formats in which a line is a vertex: the number of the line before the
  // chunk, counted on from the earlier inputs.
  uint64_t RowBefore(const Chunk& chunk) const {
    return options_.earlier.rows + chunk.first_line - first_line_;
  }
  uint64_t LastRow() const {
    return options_.earlier.rows + lines_.line() - first_line_;
  }

  // How much of `lines` is whole records, for formats whose records span lines.
  virtual size_t WholeRecords(std::string_view lines) const {
    return lines.size();
  }

  // Calls `parse(rest)`, which takes a record off the front of `rest`, until
  // the chunk is done. A record that fails ends the read, or is counted and
  // skipped.
  template <typename ParseRecord>
  absl::Status ForEachRecord(Chunk& chunk, ParseRecord parse) const {
    WEFT_RETURN_IF_ERROR(CheckEncoding(chunk));
    for (std::string_view rest = chunk.text; !rest.empty();) {
      const size_t offset = chunk.text.size() - rest.size();
      if (const absl::Status status = parse(rest); !status.ok())
        WEFT_RETURN_IF_ERROR(Reject(chunk, offset, status));
    }
    return absl::OkStatus();
  }

  // Of an entry of a sparse matrix. A stored zero is no edge, even under
  // --unweighted.
  absl::StatusOr<float> Weight(std::string_view text) const {
    if (!options_.unweighted) return options_.weight_rule().Parse(text);
    return ParseNumber(text) == 0 ? 0 : 1;
  }

  LineStream& lines() { return lines_; }
  const ReadOptions& options() const { return options_; }

 private:
  absl::Status CheckEncoding(Chunk& chunk) const;
  absl::Status Reject(Chunk& chunk, size_t offset,
                      const absl::Status& status) const;

  LineStream lines_;
  ReadOptions options_;
  uint64_t first_line_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TEXT_READER_H_
