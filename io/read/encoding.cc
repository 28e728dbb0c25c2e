#include "io/read/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <span>

#include "utf8cpp/utf8.h"

#include "io/memory/byte_size.h"
#include "io/read/text.h"

namespace weft {
namespace {

using namespace std::string_view_literals;

constexpr size_t kWindowBytes = 64 * kKiB;

class Converter {
 public:
  explicit Converter(const char* from) : handle_(iconv_open("UTF-8", from)) {}
  ~Converter() {
    if (is_open()) iconv_close(handle_);
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  // Moves both forward. Returns 0 if all of `in` is done, or else an errno
  // value. With an empty `in`, it gives out what it has held back.
  int Convert(std::string_view& in, std::span<char>& out) {
    if (!is_open()) return EILSEQ;
    char* from = in.empty() ? nullptr : const_cast<char*>(in.data());
    char* to = out.data();
    size_t unread = in.size();
    size_t room = out.size();
    const int error =
        iconv(handle_, &from, &unread, &to, &room) == static_cast<size_t>(-1)
            ? errno
            : 0;
    in.remove_prefix(in.size() - unread);
    out = out.last(room);
    return error;
  }

  bool is_open() const { return reinterpret_cast<intptr_t>(handle_) != -1; }

 private:
  iconv_t handle_;
};

class DecodedSource final : public ByteSource {
 public:
  DecodedSource(InputStream input, const std::string& encoding)
      : input_(std::move(input)),
        encoding_(encoding),
        converter_(encoding.c_str()) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    while (pending_.empty()) {
      WEFT_ASSIGN_OR_RETURN(const std::string_view window,
                            input_.Peek(kWindowBytes));
      std::string_view in = window;
      std::span out(decoded_);
      converter_.Convert(in, out);
      pending_ = {decoded_.data(), decoded_.size() - out.size()};
      if (window.empty()) break;
      if (in.size() == window.size())
        return InputError(
            "%s:%d: the %s text is damaged or truncated, or has another "
            "encoding",
            input_.name(), line_, encoding_);
      input_.Skip(window.size() - in.size());
      line_ += CountLines(pending_);
    }
    const size_t count = pending_.copy(data, size);
    pending_.remove_prefix(count);
    return count;
  }

 private:
  InputStream input_;
  const std::string encoding_;
  Converter converter_;
  std::string decoded_ = std::string(2 * kWindowBytes, '\0');
  std::string_view pending_;
  uint64_t line_ = 1;
};

class LoneCrSource final : public ByteSource {
 public:
  explicit LoneCrSource(InputStream input) : input_(std::move(input)) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    WEFT_ASSIGN_OR_RETURN(const std::string_view window, input_.Peek(size + 1));
    const size_t count = std::min(size, window.size());
    for (size_t i = 0; i < count; ++i)
      data[i] =
          window[i] == '\r' && window.substr(i, 2) != "\r\n" ? '\n' : window[i];
    input_.Skip(count);
    return count;
  }

 private:
  InputStream input_;
};

// The encoding if it is UTF-16 or UTF-32, and otherwise empty.
const char* WideEncoding(std::string_view head) {
  if (head.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (head.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (head.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, separators and digits leave a zero in every other byte.
  size_t zeros[2] = {};
  for (size_t i = 0; i < head.size(); ++i)
    zeros[i % 2] += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 8 + 8 * zeros[0]) return "UTF-16LE";
  if (zeros[0] > head.size() / 8 + 8 * zeros[1]) return "UTF-16BE";
  return "";
}

bool EndsLinesWithCr(std::string_view head) {
  // In other files a lone CR can only be part of an id, so there are fewer.
  size_t lone = 0;
  for (size_t i = head.find('\r'); i != std::string_view::npos;
       i = head.find('\r', i + 1)) {
    lone += head.substr(i).starts_with("\r\n") ||
                    head.substr(i).starts_with("\r\r\n")
                ? 0
                : 1;
  }
  return lone > static_cast<size_t>(std::ranges::count(head, '\n'));
}

void AppendRecoded(std::string_view line, std::string& text) {
  thread_local Converter converter("WINDOWS-1252");
  std::string recoded(3 * line.size(), '\0');
  std::span out(recoded);
  while (converter.Convert(line, out) != 0) {
    // Windows maps its five unassigned bytes to the same code points.
    const char* const end =
        utf8::append(static_cast<uint8_t>(line.front()), out.data());
    out = out.subspan(end - out.data());
    line.remove_prefix(1);
  }
  text.append(recoded, 0, recoded.size() - out.size());
}

}  // namespace

absl::StatusOr<InputStream> DecodeText(InputStream input,
                                       std::string encoding) {
  const std::string name = input.name();
  WEFT_ASSIGN_OR_RETURN(std::string_view head, input.Peek(kWindowBytes));
  if (encoding.empty()) encoding = WideEncoding(head);
  if (!encoding.empty()) {
    input = InputStream(
        name, std::make_unique<DecodedSource>(std::move(input), encoding));
    WEFT_ASSIGN_OR_RETURN(head, input.Peek(kWindowBytes));
  }
  for (constexpr std::string_view kMark = "\xEF\xBB\xBF";
       head.starts_with(kMark); head.remove_prefix(kMark.size())) {
    input.Skip(kMark.size());
  }
  if (!EndsLinesWithCr(head)) return input;
  return InputStream(name, std::make_unique<LoneCrSource>(std::move(input)));
}

absl::Status CheckEncodingName(const std::string& encoding) {
  return Converter(encoding.c_str()).is_open()
             ? absl::OkStatus()
             : UsageError(
                   "--encoding: %s is not known; iconv -l lists the names",
                   Quoted(encoding));
}

bool IsUtf8(std::string_view text) {
  // Most text is ASCII, which this tells at the speed of memory.
  uint8_t bits = 0;
  for (const char c : text) bits |= static_cast<uint8_t>(c);
  return bits < 0x80 || utf8::is_valid(text.begin(), text.end());
}

absl::Status CheckIdText(std::string_view id) {
  if (id.find('\0') != std::string_view::npos)
    return InputError("the id %s holds a NUL byte", Quoted(id));
  return IsUtf8(id) ? absl::OkStatus() : InputError("an id is not UTF-8");
}

uint64_t RecodeLegacyLines(std::string& text) {
  if (IsUtf8(text)) return 0;
  uint64_t count = 0;
  std::string recoded;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line =
        rest.substr(0, std::min(rest.find('\n'), rest.size() - 1) + 1);
    rest.remove_prefix(line.size());
    if (IsUtf8(line)) {
      recoded.append(line);
    } else {
      AppendRecoded(line, recoded);
      ++count;
    }
  }
  text = std::move(recoded);
  return count;
}

}  // namespace weft
