// Options that are declared once, as data:
//
//   inline constexpr Option<double> kAlpha(
//       {.name = "alpha", .help = "The decay", .fallback = "0.3",
//        .range = {.at_least = 0, .under = 1}});
//   double alpha = settings[kAlpha];
//
// The flag, the help, the checks and the library's option of that name all
// follow from the declaration.

#ifndef WEFT_IO_OPTION_H_
#define WEFT_IO_OPTION_H_

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "io/status.h"

namespace weft {

using Words = std::vector<std::string>;

// The value of an option: a switch, a count, a number or text.
using Setting = std::variant<bool, uint64_t, double, std::string>;

// The limits of a count or a number. Unset ones do not apply.
struct Bounds {
  bool Admits(double value) const;
  // Such as "at least 0 and under 1". Empty if there is no limit.
  std::string Describe() const;

  std::optional<double> at_least;
  std::optional<double> above;
  std::optional<double> at_most;
  std::optional<double> under;
};

struct OptionSpec {
  enum class Type : uint8_t { kSwitch, kCount, kNumber, kText };

  // "--max-k" for the name "max_k".
  std::string Flag() const;
  // For a switch: "--no-polish" for the name "polish".
  std::string NegatedFlag() const { return "--no-" + Flag().substr(2); }
  // Checks the type, the range and the choices. Unset for the zero of
  // `zero_is_unset`, and for the empty value of an optional text, such as a
  // file name.
  absl::StatusOr<std::optional<Setting>> Parse(std::string_view text) const;
  std::optional<Setting> Default() const;

  const char* name;
  const char* help;
  // What the help calls the value, if not N for a count and X for a number.
  const char* placeholder = nullptr;
  // The default, as a user would type it.
  const char* fallback = nullptr;
  // For the help of an option with no fixed default: what happens without it.
  const char* otherwise = nullptr;
  Bounds range;
  Words (*choices)() = nullptr;
  // Giving 0 is the same as leaving the option out.
  bool zero_is_unset = false;
  // The switch has no --no- form.
  bool is_one_way = false;
  // It asks for more output, and changes no label.
  bool only_adds_output = false;
  Type type = Type::kText;  // Option<T> sets it.
};

using OptionList = std::vector<const OptionSpec*>;

// T is bool, uint64_t, double or std::string.
template <typename T>
struct OptionOfType : OptionSpec {
  constexpr explicit OptionOfType(const OptionSpec& spec) : OptionSpec(spec) {
    type = std::is_same_v<T, bool>       ? Type::kSwitch
           : std::is_same_v<T, uint64_t> ? Type::kCount
           : std::is_same_v<T, double>   ? Type::kNumber
                                         : Type::kText;
  }
};

// An option that has a `fallback`, and so always has a value.
template <typename T>
struct Option : OptionOfType<T> {
  using OptionOfType<T>::OptionOfType;
};

// An option that has no `fallback`.
template <typename T>
struct Optional : OptionOfType<T> {
  using OptionOfType<T>::OptionOfType;
};

// The values that a user gave to some options.
class Settings {
 public:
  // Reads the text given for each name. Fails on a name that is not `known`.
  static absl::StatusOr<Settings> Parse(
      const OptionList& known, const std::map<std::string, std::string>& given);

  template <typename T>
  T operator[](const Option<T>& option) const {
    return std::get<T>(Find(option).value());
  }
  template <typename T>
  std::optional<T> operator[](const Optional<T>& option) const {
    const std::optional<Setting> value = Find(option);
    return value ? std::optional(std::get<T>(*value)) : std::nullopt;
  }

  // The value given, or else the default.
  std::optional<Setting> Find(const OptionSpec& option) const;
  bool WasGiven(const OptionSpec& option) const {
    return given_.contains(option.name);
  }
  // Differs if the value of any of `options` does.
  uint64_t Fingerprint(const OptionList& options) const;
  void Unset(const OptionSpec& option) { given_.erase(option.name); }
  void Set(const OptionSpec& option, Setting value) {
    given_[option.name] = std::move(value);
  }

 private:
  std::map<std::string, Setting> given_;
};

}  // namespace weft

#endif  // WEFT_IO_OPTION_H_
