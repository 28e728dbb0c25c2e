#include "io/read/table/column_names.h"

#include <algorithm>
#include <vector>

#include "absl/strings/ascii.h"

#include "io/read/text.h"

namespace weft {
namespace {

constexpr std::pair<NameRole, std::string_view> kNouns[] = {
    {NameRole::kActor,
     " user uid customer cust shopper buyer member visitor client reviewer "
     "reader listener player student patient author actor person account doc "
     "document "},
    {NameRole::kObject,
     " item iid product prod movie film book song track article video game "
     "business sku asin isbn word term "},
    {NameRole::kRecord,
     " event transaction txn record log edge line review order purchase row "},
    {NameRole::kEntity,
     " node vertex col column token paper artist album tag gene cell barcode "
     "group keyword cluster class category topic genre session store shop "
     "basket playlist page repo company species venue "},
};
constexpr std::string_view kSourceWords = " left source src from head subject ";
constexpr std::string_view kTargetWords =
    " right target dst dest destination to tail object ";
// After any word, these name an id.
constexpr std::string_view kIdWords = " id ids uuid guid key code name title ";
// These do so only after a known noun.
constexpr std::string_view kWeakIdWords =
    " no nr num number index idx hash url description ";
constexpr std::string_view kAttributeWords =
    " type action behavior behaviour status country city region device "
    "platform channel gender sex age zip rank position order lat lon latitude "
    "longitude ordering relation note comment version ";
constexpr std::string_view kOutcomeWords =
    " label click clicked like liked purchased bought converted viewed watched "
    "visited rated present presence link interaction outcome response y ";
constexpr std::string_view kWeightWords =
    " weight weights count counts cnt rating ratings stars score frequency "
    "freq plays playcount clicks ";
constexpr std::string_view kQuantityWords =
    " w n value amount quantity qty bytes total overall views visits ";
// A weight with another word beside it may describe a vertex, not the edge.
constexpr std::string_view kEdgeWords =
    " edge play listen click view purchase star word term user num ";
constexpr std::string_view kTimeWords =
    " time timestamp ts date datetime dt epoch unixtime created updated ";
constexpr std::string_view kPeriodWords = " year month week day weekday hour ";

// "movieId" and "Movie ID" both give "movie" and "id".
std::vector<std::string> WordsOf(std::string_view name) {
  std::vector<std::string> words(1);
  for (size_t i = 0; i < name.size(); ++i) {
    const char c = name[i];
    const bool is_letter = absl::ascii_isalnum(c) || !absl::ascii_isascii(c);
    const bool starts_word = !is_letter || (i > 0 && absl::ascii_isupper(c) &&
                                            absl::ascii_islower(name[i - 1]));
    if (starts_word && !words.back().empty()) words.emplace_back();
    if (is_letter) words.back() += absl::ascii_tolower(c);
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

bool IsAmong(const std::string& word, std::string_view list) {
  return list.find(" " + word + " ") != std::string_view::npos;
}

// The role of the thing that `words` name, if it is a known one.
NameRole NounRole(const std::vector<std::string>& words) {
  if (words.empty()) return NameRole::kUnknown;
  NameRole role = NameRole::kUnknown;
  for (const auto& [candidate, nouns] : kNouns) {
    if (IsAmong(words.back(), nouns)) role = candidate;
  }
  if (role == NameRole::kUnknown && words.size() > 1) return role;
  if (IsAmong(words.front(), kSourceWords)) return NameRole::kSource;
  return IsAmong(words.front(), kTargetWords) ? NameRole::kTarget : role;
}

// For names that end in "id" or the like.
NameRole IdRole(std::vector<std::string> words) {
  std::string last = std::move(words.back());
  words.pop_back();
  for (const std::string_view ending : {"id", "name", "number", "key"}) {
    if (last.size() <= ending.size() || !last.ends_with(ending)) continue;
    const NameRole role =
        NounRole({last.substr(0, last.size() - ending.size())});
    if (role != NameRole::kUnknown) return role;
  }
  const NameRole role = NounRole(words);
  if (IsAmong(last, kWeakIdWords))
    return words.empty() && last.starts_with('i') ? NameRole::kRecord : role;
  if (!IsAmong(last, kIdWords)) return NameRole::kUnknown;
  if (role != NameRole::kUnknown) return role;
  if (words.size() == 1 && IsAmong(words[0], " start end "))
    return words[0] == "start" ? NameRole::kSource : NameRole::kTarget;
  const bool is_own = words.empty() ? last.ends_with("id")
                                    : IsAmong(words.back(), kWeightWords) ||
                                          IsAmong(words.back(), kOutcomeWords);
  return is_own ? NameRole::kRecord : NameRole::kEntity;
}

NameRole RoleOfWords(const std::vector<std::string>& words) {
  if (words.empty()) return NameRole::kUnknown;
  const auto count = [&](std::string_view list) -> size_t {
    return std::ranges::count_if(
        words, [&](const std::string& word) { return IsAmong(word, list); });
  };
  if (const NameRole role = IdRole(words); role != NameRole::kUnknown)
    return role;
  if (words.back() == "flag" ||
      (words.size() > 1 && IsAmong(words.front(), " is has was ")))
    return NameRole::kFlag;
  if (count(kWeightWords) > 0 &&
      count(kWeightWords) + count(kQuantityWords) + count(kEdgeWords) ==
          words.size())
    return NameRole::kWeight;
  if (count(kWeightWords) + count(kQuantityWords) > 0)
    return NameRole::kQuantity;
  if (count(kTimeWords) > 0 || (words.size() > 1 && words.back() == "at"))
    return NameRole::kTime;
  if (words.back() == "year" ||
      (IsAmong(words.front(), kPeriodWords) &&
       (words.size() == 1 ||
        IsAmong(words[1], " of no nr num number index idx "))))
    return NameRole::kPeriod;
  if (words.size() == 1 && count(kOutcomeWords) > 0) return NameRole::kOutcome;
  if (words.size() > 1 || words.back() != "order") {
    if (IsAmong(words.back(), kAttributeWords)) return NameRole::kAttribute;
  }
  // "shared_word" may be a count, and "target_user" is an id.
  const bool has_only_nouns =
      std::ranges::all_of(words, [](const std::string& word) {
        return NounRole({word}) != NameRole::kUnknown;
      });
  return has_only_nouns ? NounRole(words) : NameRole::kUnknown;
}

// Without the type that RecBole and Neo4j add after a colon or in brackets, and
// without the number in "node1".
std::vector<std::string> StemWords(std::string_view name) {
  name = name.substr(0, name.find_first_of(":(", 1));
  const size_t stem = name.find_last_not_of("0123456789") + 1;
  return WordsOf(stem > 2 && name.size() - stem == 1 ? name.substr(0, stem)
                                                     : name);
}

}  // namespace

NameRole RoleOf(std::string_view name) { return RoleOfWords(StemWords(name)); }

bool NamesAVertex(std::string_view name) {
  // "user1" is a likelier id than a name.
  if (name.empty() || absl::ascii_isdigit(name.back())) return false;
  return IsId(RoleOf(name)) || Lowercase(name) == "label" ||
         (name.ends_with('s') && IsId(RoleOf(name.substr(0, name.size() - 1))));
}

bool NamesATime(std::string_view name) {
  return HasWordAmong(name, kTimeWords);
}

bool MayNameAnIndex(std::string_view name) {
  return HasWordAmong(name, kPeriodWords) ||
         HasWordAmong(name, " idx index seq sequence step offset pos no nr ");
}

bool HasWordAmong(std::string_view name, std::string_view words) {
  return std::ranges::any_of(WordsOf(name), [words](const std::string& word) {
    return IsAmong(word, words);
  });
}

bool AreNumbered(std::span<const std::string> names) {
  if (names.size() < 2) return false;
  const std::string stem =
      names[0].substr(0, names[0].find_last_not_of("0123456789") + 1);
  const uint64_t first = ParseCount(names[0].substr(stem.size())).value_or(2);
  for (size_t i = 0; i < names.size(); ++i) {
    if (first > 1 || !names[i].starts_with(stem) ||
        ParseCount(names[i].substr(stem.size())) != first + i)
      return false;
  }
  return true;
}

}  // namespace weft
