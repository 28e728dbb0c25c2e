#include "io/option.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

#include "io/file/file.h"
#include "io/read/text.h"
#include "io/store/checksum.h"
#include "io/suggest.h"

namespace weft {
namespace {

absl::StatusOr<Setting> ParseAsType(const OptionSpec& option,
                                    std::string_view text) {
  const auto refuse = [&](const char* wanted) {
    return UsageError("%s: %s is not %s", option.Flag(), Quoted(text), wanted);
  };
  switch (option.type) {
    case OptionSpec::Type::kSwitch:
      if (text == "true" || text == "1") return true;
      if (text == "false" || text == "0") return false;
      return refuse("true or false");
    case OptionSpec::Type::kCount:
      if (const std::optional<uint64_t> count = ParseCount(text)) return *count;
      return refuse("a whole number of 0 or more");
    case OptionSpec::Type::kNumber:
      if (double number = 0;
          absl::SimpleAtod({text.data(), text.size()}, &number) &&
          !std::isnan(number))
        return number;
      return refuse("a number");
    case OptionSpec::Type::kText:
      break;
  }
  return std::string(text);
}

std::optional<double> AsNumber(const Setting& value) {
  if (const auto* count = std::get_if<uint64_t>(&value))
    return static_cast<double>(*count);
  if (const auto* number = std::get_if<double>(&value)) return *number;
  return std::nullopt;
}

std::string_view BytesOf(const std::string& text) { return text; }
template <typename T>
std::string_view BytesOf(const T& value) {
  return ObjectBytes(value);
}

}  // namespace

bool Bounds::Admits(double value) const {
  return (!at_least || value >= *at_least) && (!above || value > *above) &&
         (!at_most || value <= *at_most) && (!under || value < *under);
}

std::string Bounds::Describe() const {
  Words limits;
  for (const auto& [words, limit] : {std::pair("at least", at_least),
                                     {"above", above},
                                     {"at most", at_most},
                                     {"under", under}}) {
    if (limit) limits.push_back(absl::StrFormat("%s %g", words, *limit));
  }
  return absl::StrJoin(limits, " and ");
}

std::string OptionSpec::Flag() const {
  return "--" + absl::StrReplaceAll(name, {{"_", "-"}});
}

absl::StatusOr<std::optional<Setting>> OptionSpec::Parse(
    std::string_view text) const {
  WEFT_ASSIGN_OR_RETURN(Setting value, ParseAsType(*this, text));
  if (text.empty() && fallback == nullptr && choices == nullptr)
    return std::nullopt;
  const std::optional<double> number = AsNumber(value);
  if (zero_is_unset && number == 0) return std::nullopt;
  if (number && !range.Admits(*number))
    return UsageError("%s must be %s", Flag(), range.Describe());
  if (choices != nullptr && std::ranges::count(choices(), text) == 0)
    return UsageError("%s: %s", Flag(), NotOneOf(text, choices()));
  return value;
}

std::optional<Setting> OptionSpec::Default() const {
  return fallback == nullptr ? std::nullopt : Parse(fallback).value();
}

absl::StatusOr<Settings> Settings::Parse(
    const OptionList& known, const std::map<std::string, std::string>& given) {
  Words names;
  for (const OptionSpec* option : known) names.emplace_back(option->name);
  Settings settings;
  for (const auto& [name, text] : given) {
    const size_t index = std::ranges::find(names, name) - names.begin();
    if (index == names.size())
      return UsageError("there is no option %s here%s", Quoted(name),
                        Suggestion(name, names));
    WEFT_ASSIGN_OR_RETURN(std::optional<Setting> value,
                          known[index]->Parse(text));
    if (value) settings.given_[name] = *std::move(value);
  }
  return settings;
}

std::optional<Setting> Settings::Find(const OptionSpec& option) const {
  const auto found = given_.find(option.name);
  return found == given_.end() ? option.Default() : found->second;
}

uint64_t Settings::Fingerprint(const OptionList& options) const {
  uint64_t hash = 0;
  for (const OptionSpec* option : options) {
    const std::optional<Setting> value = Find(*option);
    if (!value) continue;
    hash = Checksum(
        std::visit([](const auto& held) { return BytesOf(held); }, *value),
        Checksum(option->name, hash));
  }
  return hash;
}

}  // namespace weft
