#include "weft/options.h"

#include <charconv>

#include "algorithms/abc/constraint.h"
#include "algorithms/run/methods.h"
#include "io/convert/reading_options.h"
#include "tools/library/job/embed_job.h"

namespace weft {
namespace {

OptionInfo InfoOf(const OptionSpec& option) {
  const auto text = [](const char* value) {
    return value == nullptr ? "" : value;
  };
  OptionInfo info = {
      .name = option.name,
      .help = option.help,
      .default_value = text(option.fallback),
      .otherwise = text(option.otherwise),
      .range = option.range.Describe(),
      .choices = option.choices == nullptr ? Words() : option.choices(),
      .flag = option.Flag()};
  switch (option.type) {
    case OptionSpec::Type::kSwitch:
      info.type = OptionInfo::Type::kSwitch;
      if (!option.is_one_way) info.negated_flag = option.NegatedFlag();
      break;
    case OptionSpec::Type::kCount:
      info.type = OptionInfo::Type::kCount;
      info.placeholder = "N";
      break;
    case OptionSpec::Type::kNumber:
      info.type = OptionInfo::Type::kNumber;
      info.placeholder = "X";
      break;
    case OptionSpec::Type::kText:
      info.placeholder = "TEXT";
      break;
  }
  if (option.placeholder != nullptr) info.placeholder = option.placeholder;
  return info;
}

OptionList OptionsIn(OptionSet set) {
  switch (set) {
    case OptionSet::kReading:
      return ReadingOptions();
    case OptionSet::kClustering:
      return AllMethodOptions();
    case OptionSet::kEmbedding:
      return EmbeddingOptions();
    case OptionSet::kEvaluation:
      return ConstraintOptions();
  }
  return {};
}

}  // namespace

OptionValue::OptionValue(double number) {
  // Without an exponent, so that a whole number also serves as a count.
  char digits[400];
  text_.assign(digits, std::to_chars(digits, std::end(digits), number,
                                     std::chars_format::fixed)
                           .ptr);
}

std::vector<OptionInfo> ListOptions(OptionSet set) {
  std::vector<OptionInfo> infos;
  for (const OptionSpec* option : OptionsIn(set)) {
    OptionInfo& info = infos.emplace_back(InfoOf(*option));
    if (set == OptionSet::kClustering) info.methods = OwnersOf(*option);
    if (info.methods.size() == Methods().size()) info.methods.clear();
  }
  return infos;
}

std::vector<std::string> ListMethods() { return MethodNames(); }

}  // namespace weft
