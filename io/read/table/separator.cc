#include "io/read/table/separator.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "io/read/reading.h"
#include "io/read/table/cell_type.h"
#include "io/read/text.h"

namespace weft {
namespace {

constexpr size_t kSampleRecords = 2000;

// A table may be very wide, so the count of cells is bounded too.
bool IsEnough(size_t records, size_t cells) {
  return records >= kSampleRecords ||
         (cells >= 16 * kSampleRecords && records >= 2);
}

struct Candidate {
  Dialect dialect;
  std::vector<SampleRecord> records;
  size_t width = 0;
  // The share of the records that split well.
  double fit = 0;
  size_t untidy = 0;  // The records in which it cuts through quotes.
};

Candidate Try(std::string_view sample, Dialect dialect) {
  Candidate candidate = {dialect, SplitSample(sample, dialect)};
  candidate.width = UsualWidth(candidate.records);
  double score = 0;
  for (const SampleRecord& record : candidate.records) {
    // The wrong separator or escape leaves quotes at the ends of fields.
    const bool tidy =
        std::ranges::none_of(record.fields, [&](const std::string& field) {
          return dialect.quotes &&
                 (field.starts_with('"') != field.ends_with('"') ||
                  field.find("\\\"") != std::string::npos);
        });
    candidate.untidy += tidy ? 0 : 1;
    if (record.fields.size() > 1)
      score += (record.fields.size() == candidate.width ? 0.9 : 0.5) +
               (tidy ? 0.1 : 0);
  }
  candidate.fit = score / static_cast<double>(
                              std::max<size_t>(candidate.records.size(), 1));
  return candidate;
}

Candidate TryEscapes(std::string_view sample, Dialect dialect) {
  Candidate doubled = Try(sample, dialect);
  if (sample.find("\\\"") == std::string_view::npos) return doubled;
  dialect.backslashes = true;
  Candidate escaped = Try(sample, dialect);
  return escaped.fit >= doubled.fit ? std::move(escaped) : std::move(doubled);
}

// Whether every comma under this reading is inside a number after the ids.
bool CommasAreDecimal(const Candidate& candidate) {
  return candidate.width > 2 &&
         std::ranges::all_of(candidate.records, [](const SampleRecord& record) {
           for (size_t i = 0; i < record.fields.size(); ++i) {
             const std::string& field = record.fields[i];
             if (field.find(',') != std::string::npos &&
                 (i < 2 || !ParseNumber(field, ',')))
               return false;
           }
           return true;
         });
}

// Whether one of the first two fields is always like "17 4".
bool IdsHoldNumbers(const Candidate& candidate) {
  const auto holds_numbers = [](std::string_view field) {
    const size_t space = field.rfind(' ');
    return space != std::string_view::npos &&
           IsNumeric(field.substr(space + 1)) && HasDigit(TakeWord(field));
  };
  return std::ranges::any_of(std::array{0U, 1U}, [&](size_t column) {
    return std::ranges::all_of(
        candidate.records, [&](const SampleRecord& record) {
          return column < record.fields.size() &&
                 holds_numbers(record.fields[column]) &&
                 TypeOf(record.fields[column]) != CellType::kDate;
        });
  });
}

}  // namespace

std::vector<SampleRecord> SplitSample(std::string_view sample,
                                      const Dialect& dialect) {
  std::vector<SampleRecord> records;
  FieldSplitter splitter(dialect);
  for (size_t cells = 0; !sample.empty() && !IsEnough(records.size(), cells);) {
    const char* const start = sample.begin();
    splitter.Split(sample);
    if (splitter.fields().empty()) continue;
    records.push_back({{start, sample.begin()},
                       {splitter.fields().begin(), splitter.fields().end()},
                       splitter.fields_with_empty()});
    cells += splitter.fields().size();
  }
  return records;
}

bool IsFullSample(const std::vector<SampleRecord>& records) {
  size_t cells = 0;
  for (const SampleRecord& record : records) cells += record.fields.size();
  return IsEnough(records.size(), cells);
}

size_t UsualWidth(const std::vector<SampleRecord>& records) {
  std::map<size_t, size_t, std::greater<>> counts;
  for (const SampleRecord& record : records) {
    if (record.fields.size() > 1) ++counts[record.fields.size()];
  }
  if (counts.empty()) return 2;
  return std::ranges::max_element(
             counts, {}, [](const auto& entry) { return entry.second; })
      ->first;
}

absl::Status ChooseDialect(std::string_view sample, Dialect& dialect) {
  const auto attempt = [&](const std::string& separator) {
    return TryEscapes(sample, {separator, dialect.quotes});
  };
  if (!dialect.separator.empty()) {
    dialect = attempt(dialect.separator).dialect;
    return absl::OkStatus();
  }

  // Ids often hold spaces and punctuation, and hardly ever tabs or Hive's \x01.
  constexpr double kNearly = 0.9;
  const bool is_hive = std::cmp_greater_equal(
      std::ranges::count(sample, '\x01'),
      std::max<uint64_t>(CountLines(sample) * 9 / 10, 1));
  Candidate best = attempt(is_hive ? "\x01" : "\t");
  const double tab_fit = best.fit;
  std::string rival;
  if (!is_hive && tab_fit > 0 && sample.find(' ') != std::string_view::npos) {
    // Spaces and tabs may be mixed, from line to line or within each.
    Candidate blanks = attempt(" ");
    const double one_line = 1 / static_cast<double>(best.records.size());
    if (blanks.width == best.width &&
        blanks.fit > std::max(kNearly, tab_fit + one_line)) {
      dialect = blanks.dialect;
      return absl::OkStatus();
    }
    if (blanks.fit >= tab_fit && tab_fit >= kNearly && blanks.width <= 4 &&
        IdsHoldNumbers(best))
      rival = " ";
  }
  for (const std::string separator : {";", "|", "::", ",", " "}) {
    if (tab_fit >= kNearly || sample.find(separator) == std::string_view::npos)
      continue;
    Candidate next = attempt(separator);
    if (separator == "," && best.fit >= next.fit * kNearly &&
        CommasAreDecimal(best))
      continue;
    const bool is_spaces = separator == " ";
    const bool spaces_win = best.fit < next.fit * 0.6 ||
                            (best.untidy == best.records.size() &&
                             next.untidy == 0 && next.fit > best.fit) ||
                            (best.dialect.separator == "," &&
                             next.fit >= best.fit && CommasAreDecimal(next));
    if (is_spaces ? spaces_win : next.fit > best.fit) {
      best = std::move(next);
      rival.clear();
    } else if (!is_spaces && next.fit == best.fit && best.fit >= kNearly) {
      rival = separator;
    }
  }
  // A colon is common in ids, so it separates only where nothing else does.
  if (best.fit == 0 && attempt(":").fit >= kNearly) best = attempt(":");
  dialect = best.dialect;
  if (rival.empty()) return absl::OkStatus();
  return InputError(
      "the fields could be separated by %s or by %s (%s or %s decides)",
      Quoted(dialect.separator), Quoted(rival),
      FlagWith("--separator", SeparatorArgument(dialect.separator)),
      FlagWith("--separator", SeparatorArgument(rival)));
}

std::string SeparatorName(const std::string& separator) {
  const std::map<std::string, std::string> names = {
      {"\t", "tab"}, {",", "comma"}, {";", "semicolon"}, {" ", "space"}};
  return names.contains(separator) ? names.at(separator) : Quoted(separator);
}

std::string SeparatorArgument(const std::string& separator) {
  const std::string name = SeparatorName(separator);
  if (!name.starts_with('"')) return name;
  return separator.size() == 1 && static_cast<uint8_t>(separator[0]) < ' '
             ? absl::StrFormat("\\x%02x", separator[0])
             : separator;
}

}  // namespace weft
