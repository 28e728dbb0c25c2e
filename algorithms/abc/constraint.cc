#include "algorithms/abc/constraint.h"

namespace weft {
namespace {

struct SideOptions {
  Option<std::string> kind;
  Optional<std::string> attributes;
  Optional<double> epsilon;
  Optional<uint64_t> nearest;
};

constexpr const char* kEpsilonHelp =
    "The greatest distance (geo: in km), or the least similarity";
constexpr const char* kNearestHelp =
    "In place of epsilon, link each vertex to so many nearest";

constexpr PerSide<SideOptions> kSideOptions = {
    {Option<std::string>({.name = "left_similarity",
                          .help = "What makes left vertices similar",
                          .placeholder = "KIND",
                          .fallback = "none",
                          .choices = SimilarityKinds}),
     Optional<std::string>(
         {.name = "left_attributes",
          .help = "The links, places, vectors or tags of left vertices",
          .placeholder = "FILE"}),
     Optional<double>({.name = "left_epsilon", .help = kEpsilonHelp}),
     Optional<uint64_t>({.name = "left_nearest",
                         .help = kNearestHelp,
                         .range = {.at_least = 1}})},
    {Option<std::string>({.name = "right_similarity",
                          .help = "What makes right vertices similar",
                          .placeholder = "KIND",
                          .fallback = "none",
                          .choices = SimilarityKinds}),
     Optional<std::string>(
         {.name = "right_attributes",
          .help = "The links, places, vectors or tags of right vertices",
          .placeholder = "FILE"}),
     Optional<double>({.name = "right_epsilon", .help = kEpsilonHelp}),
     Optional<uint64_t>({.name = "right_nearest",
                         .help = kNearestHelp,
                         .range = {.at_least = 1}})}};

}  // namespace

OptionList ConstraintOptions() {
  OptionList options = {&kMu};
  for (const Side side : kSides) {
    const auto& [kind, attributes, epsilon, nearest] = kSideOptions[side];
    options.insert(options.end(), {&kind, &attributes, &epsilon, &nearest});
  }
  return options;
}

SimilarityOptions SimilarityOf(const Settings& settings, Side side) {
  const auto& [kind, attributes, epsilon, nearest] = kSideOptions[side];
  return {settings[kind], settings[attributes].value_or(""), settings[epsilon],
          settings[nearest]};
}

bool HasConstraint(const Settings& settings) {
  return SimilarityOf(settings, Side::kLeft).constrains() ||
         SimilarityOf(settings, Side::kRight).constrains();
}

absl::Status CheckConstraint(const Settings& settings) {
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(CheckSimilarity(SimilarityOf(settings, side), side));
  return absl::OkStatus();
}

}  // namespace weft
