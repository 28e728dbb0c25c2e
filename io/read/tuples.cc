#include "io/read/tuples.h"

#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "nlohmann/json.hpp"

#include "io/read/text_reader.h"

namespace weft {
namespace {

struct TupleItem {
  std::string name;
  std::string value;
  bool is_quoted = false;
};

// Nested tuples and lists are flattened.
class TupleParser {
 public:
  static std::optional<std::vector<TupleItem>> Parse(std::string_view line) {
    if (line.ends_with(',')) line.remove_suffix(1);
    TupleParser parser(line);
    const size_t name = parser.WordLength();
    const bool is_class = name > 0 && absl::ascii_isupper(line[0]) &&
                          line.substr(name).starts_with('(');
    if (is_class) parser.rest_.remove_prefix(name);
    if (!parser.TakeGroup(0) || !parser.rest_.empty()) return std::nullopt;
    return std::move(parser.items_);
  }

 private:
  static constexpr int kMostDepth = 4;

  explicit TupleParser(std::string_view line) : rest_(line) {}

  bool Take(std::string_view any_of) {
    rest_ = Trim(rest_);
    if (rest_.empty() || any_of.find(rest_[0]) == std::string_view::npos)
      return false;
    rest_.remove_prefix(1);
    return true;
  }
  size_t WordLength() const {
    return std::ranges::find_if_not(rest_,
                                    [](char c) {
                                      return absl::ascii_isalnum(c) ||
                                             c == '_' || c == '.';
                                    }) -
           rest_.begin();
  }

  bool TakeGroup(int depth) {
    if (depth == kMostDepth || !Take("([")) return false;
    while (!Take(")]")) {
      if (!TakeItem(depth)) return false;
      if (!Take(",")) return Take(")]");
    }
    return true;
  }

  bool TakeItem(int depth) {
    rest_ = Trim(rest_);
    TupleItem item;
    if (const size_t size = WordLength();
        size > 0 && rest_.substr(size).starts_with('=')) {
      item.name = rest_.substr(0, size);
      rest_.remove_prefix(size + 1);
    }
    const std::string word(rest_.substr(0, WordLength()));
    constexpr std::string_view kWrappers =
        " CompactBuffer ArrayBuffer WrappedArray List Set Vector Some Decimal ";
    if (word.starts_with("np.") ||
        kWrappers.find(" " + word + " ") != std::string_view::npos) {
      if (rest_.substr(word.size()).starts_with('('))
        rest_.remove_prefix(word.size());
    }
    if (item.name.empty() && (rest_.starts_with('(') || rest_.starts_with('[')))
      return TakeGroup(depth + 1);
    if (rest_.starts_with("u'") || rest_.starts_with("b'"))
      rest_.remove_prefix(1);
    item.is_quoted = rest_.starts_with('\'') || rest_.starts_with('"');
    if (!(item.is_quoted ? TakeString(item.value) : TakeBare(item.value)))
      return false;
    items_.push_back(std::move(item));
    return true;
  }

  bool TakeString(std::string& value) {
    size_t end = 1;
    while (end < rest_.size() && rest_[end] != rest_[0])
      end += rest_[end] == '\\' ? 2 : 1;
    if (end >= rest_.size()) return false;
    const std::string_view text = rest_.substr(0, end + 1);
    rest_.remove_prefix(end + 1);
    value = text.substr(1, end - 1);
    if (value.find('\\') == std::string::npos) return true;
    // JSON's escapes include pairs of surrogates.
    if (const auto json =
            nlohmann::json::parse(text, nullptr, /*allow_exceptions=*/false);
        json.is_string()) {
      value = json;
      return true;
    }
    return absl::CUnescape(std::string(value), &value);
  }

  bool TakeBare(std::string& value) {
    size_t end = 0;
    for (int open = 0; end < rest_.size(); ++end) {
      const char c = rest_[end];
      open += c == '(' || c == '[' ? 1 : c == ')' || c == ']' ? -1 : 0;
      if (open < 0 || (open == 0 && c == ',')) break;
    }
    value = Trim(rest_.substr(0, end));
    if (value == "None" || value == "null") value.clear();
    rest_.remove_prefix(end);
    return !rest_.empty();
  }

  std::string_view rest_;
  std::vector<TupleItem> items_;
};

// Appends one line.
void AppendTuple(const std::vector<TupleItem>& items, std::string& text) {
  if (!items.empty() && !items[0].name.empty()) {
    const auto json = [](const std::string& value) {
      return nlohmann::json(value).dump(
          -1, ' ', false, nlohmann::json::error_handler_t::replace);
    };
    text += "{" +
            absl::StrJoin(items, ",",
                          [&](std::string* out, const TupleItem& item) {
                            *out += json(item.name) + ":" + json(item.value);
                          }) +
            "}";
    return;
  }
  text +=
      absl::StrJoin(items, ",", [](std::string* out, const TupleItem& item) {
        const bool is_plain =
            !item.is_quoted &&
            item.value.find_first_of(",\"") == std::string::npos;
        *out +=
            is_plain
                ? item.value
                : '"' + absl::StrReplaceAll(item.value, {{"\"", "\"\""}}) + '"';
      });
}

class TupleSource final : public ByteSource {
 public:
  explicit TupleSource(InputStream input) : lines_(std::move(input)) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    while (text_.size() < size) {
      const uint64_t number = lines_.line();
      WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                            lines_.ReadLine());
      if (!line) break;
      const auto items = TupleParser::Parse(*line);
      if (!items && !line->empty())
        return lines_.At(
            number,
            InputError("the line is not a tuple, as those before it are"));
      if (items) AppendTuple(*items, text_);
      text_ += '\n';
    }
    const size_t count = text_.copy(data, size);
    text_.erase(0, count);
    return count;
  }

 private:
  LineStream lines_;
  std::string text_;
};

bool HasTuples(std::string_view head) {
  if (const size_t end = head.rfind('\n'); end != std::string_view::npos)
    head = head.substr(0, end);
  size_t tuples = 0;
  while (!head.empty() && tuples < 4) {
    const std::string_view line = TakeLine(head);
    if (line.empty()) continue;
    const auto items = TupleParser::Parse(line);
    if (!items || (tuples++ == 0 && items->size() < 2)) return false;
  }
  return tuples > 0;
}

}  // namespace

absl::StatusOr<InputStream> UnwrapTuples(InputStream input,
                                         std::string& separator) {
  WEFT_ASSIGN_OR_RETURN(const std::string_view head, input.Peek(64 * kKiB));
  if ((!separator.empty() && separator != ",") || !HasTuples(head))
    return input;
  separator = ",";
  std::string name = input.name();
  return InputStream(std::move(name),
                     std::make_unique<TupleSource>(std::move(input)));
}

}  // namespace weft
