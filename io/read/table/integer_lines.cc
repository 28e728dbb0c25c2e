#include "io/read/table/integer_lines.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include "io/read/byte_lanes.h"

namespace weft {
namespace {

// A line fits in two ByteLanes, and a number is read eight bytes at a time.
constexpr size_t kLongestIntegerLine = 2 * ByteLanes::kCount;
constexpr size_t kIntegerLineReach = kLongestIntegerLine + sizeof(uint64_t) + 4;

// The value of one to eight digits.
uint64_t ValueOfFew(const char* digits, size_t count) {
  uint64_t word = 0;
  std::memcpy(&word, digits, sizeof word);
  return ValueOfDigits((word & 0x0F0F0F0F0F0F0F0F) << (64 - 8 * count));
}

// 0 unless there are from one to sixteen digits, and the first is not 0.
uint64_t PositiveValue(const char* digits, size_t count) {
  if (count - 1 >= 16 || digits[0] == '0') return 0;
  return count <= 8 ? ValueOfFew(digits, count)
                    : ValueOfFew(digits, count - 8) * 100'000'000 +
                          ValueOfFew(digits + count - 8, 8);
}

// Returns where the next line begins, or null if this one is of another kind.
const char* TakeIntegerLine(const IntegerLines form, const char* line,
                            IntegerEdge& edge) {
  uint64_t stops = ByteLanes(line).NonDigits() |
                   ByteLanes(line + ByteLanes::kCount).NonDigits()
                       << ByteLanes::kCount |
                   uint64_t{7} << kLongestIntegerLine;
  const auto next_stop = [&]() -> size_t {
    return std::countr_zero(std::exchange(stops, stops & (stops - 1)));
  };
  const size_t first = next_stop();
  const size_t second = next_stop();
  const size_t last = form.has_third ? next_stop() : second;
  const char* const end = line[last] == '\r' ? line + last + 1 : line + last;
  if (last >= kLongestIntegerLine || *end != '\n' ||
      line[first] != form.separator ||
      (form.has_third && line[second] != form.separator))
    return nullptr;
  const uint64_t third =
      form.has_third ? PositiveValue(line + second + 1, last - second - 1) : 1;
  const uint64_t left = PositiveValue(line, first);
  const uint64_t right = PositiveValue(line + first + 1, second - first - 1);
  // Larger weights could round otherwise than as text.
  if (left == 0 || right == 0 || third == 0 ||
      (form.third_is_weight && third > uint64_t{1} << 24))
    return nullptr;
  edge = {left, right,
          form.third_is_weight ? static_cast<float>(static_cast<int32_t>(third))
                               : 1};
  return end + 1;
}

}  // namespace

[[gnu::flatten]] void IntegerLines::Take(std::string_view& text,
                                         EdgeBatch& edges) const {
  std::array<IntegerEdge, 256> run{};
  const IntegerLines form = *this;
  const char* line = text.data();
  const char* const end = line + text.size();
  for (size_t count = run.size(); count == run.size();) {
    for (count = 0; count < run.size() &&
                    std::cmp_greater_equal(end - line, kIntegerLineReach);
         ++count) {
      const char* const next = TakeIntegerLine(form, line, run[count]);
      if (next == nullptr) break;
      line = next;
    }
    edges.AddIntegers(count, [&](size_t i) { return run[i]; });
    edges.tally().records += count;
  }
  text = {line, end};
}

}  // namespace weft
