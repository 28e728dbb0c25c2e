#include "io/read/text_reader.h"

#include "io/read/encoding.h"

namespace weft {
namespace {

constexpr size_t kSampleBytes = 128 * kKiB;

absl::Status NulError() {
  return InputError(
      "there is a NUL byte, so this is not text in a format that weft reads");
}

}  // namespace

absl::StatusOr<std::string_view> LineStream::PeekLines(size_t size) {
  WEFT_ASSIGN_OR_RETURN(std::string_view text, input_.Peek(size));
  if (text.size() < size) return text;
  if (const size_t end = text.rfind('\n'); end != std::string_view::npos)
    return text.substr(0, end + 1);

  WEFT_ASSIGN_OR_RETURN(text, input_.Peek(kMaxLineBytes + 1));
  if (const size_t end = text.find('\n'); end != std::string_view::npos)
    return text.substr(0, end + 1);
  if (text.size() <= kMaxLineBytes) return text;
  return At(line_, InputError("the line is longer than the limit of %d bytes",
                              kMaxLineBytes));
}

void LineStream::Skip(std::string_view lines) {
  line_ += CountLines(lines) + (lines.empty() || lines.ends_with('\n') ? 0 : 1);
  input_.Skip(lines.size());
}

absl::Status LineStream::SkipLines(uint64_t count) {
  for (; count > 0; --count) WEFT_RETURN_IF_ERROR(ReadLine().status());
  return absl::OkStatus();
}

absl::StatusOr<std::optional<std::string>> LineStream::ReadLine() {
  WEFT_ASSIGN_OR_RETURN(const std::string_view text, PeekLines(kKiB));
  if (text.empty()) return std::nullopt;
  std::string_view rest = text;
  std::string line(TakeLine(rest));
  if (line.find('\0') != std::string::npos) return At(line_, NulError());
  input_.Skip(text.size() - rest.size());
  ++line_;
  RecodeLegacyLines(line);
  return line;
}

absl::StatusOr<TextSample> LineStream::Sample() {
  WEFT_ASSIGN_OR_RETURN(std::string_view text, PeekLines(kSampleBytes));
  if (constexpr uint64_t kFewLines = 8; CountLines(text) < kFewLines) {
    WEFT_ASSIGN_OR_RETURN(text, PeekLines(kMaxLineBytes));
  }
  if (const size_t nul = text.find('\0'); nul != std::string_view::npos)
    return At(line_ + CountLines(text.substr(0, nul)), NulError());
  TextSample sample = {std::string(text)};
  WEFT_ASSIGN_OR_RETURN(text, input_.Peek(sample.text.size() + 1));
  sample.is_whole = !goes_on_ && text.size() == sample.text.size();
  RecodeLegacyLines(sample.text);
  return sample;
}

absl::Status LineStream::At(uint64_t line, const absl::Status& status) const {
  return status.ok()
             ? status
             : WithContext(absl::StrFormat("%s:%d", name(), line), status);
}

absl::StatusOr<bool> TextReader::Next(Chunk& chunk) {
  WEFT_ASSIGN_OR_RETURN(std::string_view text,
                        lines_.PeekLines(options_.chunk_bytes));
  if (text.empty()) return false;
  size_t size = WholeRecords(text);
  if (size == 0) {
    WEFT_ASSIGN_OR_RETURN(text, lines_.PeekLines(kMaxLineBytes));
    // A record that never ends is for Parse() to reject or to take by the line.
    const size_t first_line = std::min(text.find('\n'), text.size() - 1) + 1;
    size = std::max(WholeRecords(text), first_line);
  }
  chunk.text = text.substr(0, size);
  chunk.first_line = lines_.line();
  lines_.Skip(chunk.text);
  return true;
}

absl::Status TextReader::CheckEncoding(Chunk& chunk) const {
  if (const size_t nul = chunk.text.find('\0'); nul != std::string::npos) {
    return lines_.At(chunk.first_line + CountLines({chunk.text.data(), nul}),
                     NulError());
  }
  chunk.edges.tally().recoded_lines = RecodeLegacyLines(chunk.text);
  return absl::OkStatus();
}

absl::Status TextReader::Reject(Chunk& chunk, size_t offset,
                                const absl::Status& status) const {
  ReadTally& tally = chunk.edges.tally();
  if (tally.bad_lines++ > 0) return absl::OkStatus();
  absl::Status located = lines_.At(
      chunk.first_line + CountLines({chunk.text.data(), offset}), status);
  tally.first_bad_line = std::string(located.message());
  return options_.skip_bad_lines ? absl::OkStatus()
                                 : WithAdvice(located, options_.other_readings);
}

}  // namespace weft
