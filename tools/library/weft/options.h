// Options by name. They are the command line's flags, with underscores for
// dashes, and take the same values:
//
//   request.options = {{"alpha", 0.5}, {"beta", 64}};
//   input.reading = {{"left", "user"}, {"header", true}};

#ifndef WEFT_OPTIONS_H_
#define WEFT_OPTIONS_H_

#include <map>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#pragma GCC visibility push(default)

namespace weft {

// A switch, a number or text. It is held as the text that a user would type.
class OptionValue {
 public:
  OptionValue() = default;
  // NOLINTBEGIN(google-explicit-constructor): a value is written as itself.
  OptionValue(const char* text) : text_(text) {}
  OptionValue(std::string_view text) : text_(text) {}
  OptionValue(std::string text) : text_(std::move(text)) {}
  OptionValue(double number);
  template <typename T, std::enable_if_t<std::is_integral_v<T>, int> = 0>
  OptionValue(T value)
      : text_(!std::is_same_v<T, bool> ? std::to_string(value)
              : value                  ? "true"
                                       : "false") {}
  // NOLINTEND(google-explicit-constructor)

  const std::string& text() const { return text_; }

 private:
  std::string text_;
};

using NamedOptions = std::map<std::string, OptionValue>;

struct OptionInfo {
  enum class Type { kSwitch, kCount, kNumber, kText };

  std::string name;
  Type type = Type::kText;
  std::string help;
  // Empty if there is no fixed default. `otherwise` may then say what happens.
  std::string default_value;
  std::string otherwise;
  std::string range;  // Such as "at least 0 and under 1", or empty.
  std::vector<std::string> choices;  // Empty if any value will do.
  // The methods that take it. Empty if all do, or if it is not a method's.
  std::vector<std::string> methods;
  // For a command line: "--max-k" and "K". `negated_flag` turns a switch off,
  // and is empty if there is no need to.
  std::string flag;
  std::string negated_flag;
  std::string placeholder;
};

enum class OptionSet {
  kReading,     // GraphInput::reading and ConvertRequest::reading
  kClustering,  // ClusterRequest::options
  kEmbedding,   // EmbedRequest::options
  kEvaluation,  // EvaluateRequest::options
};

std::vector<OptionInfo> ListOptions(OptionSet set);

// The values of ClusterRequest::method.
std::vector<std::string> ListMethods();

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_OPTIONS_H_
