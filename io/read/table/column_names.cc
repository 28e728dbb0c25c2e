#include "io/read/table/column_names.h"

#include <algorithm>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"

namespace weft {
namespace {

constexpr std::string_view kVertexWords =
    " id ids uid iid name key left right source src target dst dest "
    "destination from to row col column node vertex"
    " user item doc document word term token paper author product customer "
    "shopper movie artist tag gene cell"
    " actor event member group keyword cluster class label category topic sku ";
constexpr std::string_view kWeightWords =
    " weight weights w count counts n rating score value amount quantity qty "
    "frequency freq plays clicks bytes total ";
constexpr std::string_view kTimeWords =
    " time timestamp ts date datetime epoch unixtime created updated year ";

// "movieId" and "Movie ID" both give "movie" and "id".
std::vector<std::string> Words(std::string_view name) {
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

bool HasWordAmong(std::string_view name, std::string_view list) {
  return std::ranges::any_of(Words(name), [list](const std::string& word) {
    return IsAmong(word, list);
  });
}

}  // namespace

bool NamesAVertex(std::string_view name) {
  const std::vector<std::string> words = Words(name);
  if (words.size() > 1 && words.back() == "id") return true;
  return !words.empty() &&
         std::ranges::all_of(words, [](const std::string& word) {
           return IsAmong(word, kVertexWords) ||
                  (word.ends_with("id") &&
                   IsAmong(word.substr(0, word.size() - 2), kVertexWords));
         });
}

bool NamesAWeight(std::string_view name) {
  return HasWordAmong(name, kWeightWords);
}

bool NamesATime(std::string_view name) {
  return HasWordAmong(name, kTimeWords);
}

}  // namespace weft
