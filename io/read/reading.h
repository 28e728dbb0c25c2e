// A reading is one way to make a graph of a text. Each format scores its
// readings, and only a clear winner is taken.

#ifndef WEFT_IO_READ_READING_H_
#define WEFT_IO_READ_READING_H_

#include <string>
#include <string_view>
#include <vector>

#include "io/read/read_options.h"

namespace weft {

// Scores are in points. A reading that is as likely as the best edge list
// scores kPlausible.
inline constexpr double kPlausible = 0;
inline constexpr double kEvident = 3;
// It is only offered, if the winner has many bad lines.
inline constexpr double kUnlikely = -2;
// The winner must be so far ahead of all others.
inline constexpr double kClearLead = 1.5;

struct Reading {
  double score;
  ReadOptions options;  // They leave nothing to choose.
};

using Readings = std::vector<Reading>;

// In quotes, if a shell needs them.
std::string ShellWord(std::string_view value);

// "--left 'user id'", ready for a shell.
std::string FlagWith(std::string_view flag, std::string_view value);

}  // namespace weft

#endif  // WEFT_IO_READ_READING_H_
