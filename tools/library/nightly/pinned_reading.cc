#include "tools/library/nightly/pinned_reading.h"

#include <algorithm>
#include <array>

#include "absl/strings/str_join.h"

#include "io/convert/reading_options.h"
#include "io/read/read_edges.h"

namespace weft {
namespace {

// The options that say what a file means. The others may change from night to
// night.
constexpr std::array kPinnable = {
    "format",     "separator", "header",         "quotes",     "decimal",
    "left",       "right",     "weight",         "unweighted", "nulls",
    "keep_nulls", "layer",     "separate_cells", "encoding"};

// What a reader made of a file.
struct Seen {
  std::string format;
  std::optional<TableColumns> table;
};

bool IsPinnable(const std::string& name) {
  return std::ranges::count(kPinnable, name) > 0;
}

bool IsUnweighted(const ReadingFlags& flags) {
  const auto found = flags.find("unweighted");
  return found != flags.end() && found->second == "true";
}

bool Overrides(const ReadingFlags& given, const ReadingPin& pin) {
  return std::ranges::any_of(given, [&](const auto& flag) {
    const auto pinned = pin.flags.find(flag.first);
    return IsPinnable(flag.first) &&
           (pinned == pin.flags.end() || pinned->second != flag.second);
  });
}

ReadingFlags Combined(ReadingFlags given,
                      const std::optional<ReadingPin>& pin) {
  if (pin) given.insert(pin->flags.begin(), pin->flags.end());
  return given;
}

absl::StatusOr<ReadOptions> OptionsFrom(const ReadingFlags& flags) {
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions options,
                        WithReadingOptions(flags));
  return options.read;
}

ReadingPin PinOf(const Seen& seen, ReadingFlags flags) {
  std::erase_if(flags,
                [](const auto& flag) { return !IsPinnable(flag.first); });
  if (!seen.table) return {seen.format, flags};
  const TableColumns& table = *seen.table;
  flags.insert({{"left", table.ids.left}, {"right", table.ids.right}});
  if (!table.weight.empty()) flags.emplace("weight", table.weight);
  if (table.decimal_mark != 0)
    flags.emplace("decimal", table.decimal_mark == ',' ? "comma" : "point");
  if (!table.names.empty()) {
    flags.emplace("header", "true");
  } else {
    flags.emplace("separator", table.separator);
  }
  return {seen.format, flags, table.names, table.count};
}

std::string DescribeTable(const Words& names, size_t columns) {
  return names.empty() ? Counted(columns, "column") + " and no header"
                       : "the columns " + absl::StrJoin(names, ", ");
}

absl::Status CheckFit(const ReadingPin& pin, const Seen& seen) {
  const auto shown = [](const std::string& format) {
    return format.empty() ? "a binary format" : "the format " + format;
  };
  if (seen.format != pin.format)
    return InputError("it has %s, and earlier files had %s", shown(seen.format),
                      shown(pin.format));
  if (!seen.table) return absl::OkStatus();
  // Other columns may come and go if none of them could be a weight that is
  // missed.
  const bool is_named = !pin.names.empty() && (pin.flags.contains("weight") ||
                                               IsUnweighted(pin.flags));
  if (is_named || (std::ranges::is_permutation(seen.table->names, pin.names) &&
                   seen.table->count == pin.columns))
    return absl::OkStatus();
  return InputError("it has %s, and earlier files had %s",
                    DescribeTable(seen.table->names, seen.table->count),
                    DescribeTable(pin.names, pin.columns));
}

// Shows `check` each file that turns out to have edges.
absl::Status ReadChecked(Workspace& workspace, const std::string& path,
                         ReadOptions& options,
                         const std::function<absl::Status(const Seen&)>& check,
                         const FileDestination& destination) {
  const EdgeSink sink = destination.new_sink();
  options.screen = destination.screen;
  std::optional<Seen> unchecked;
  uint64_t bad_lines = 0;
  const auto take = [&](EdgeBatch& batch) {
    bad_lines += batch.tally().bad_lines;
    if (batch.size() > 0 && unchecked) {
      WEFT_RETURN_IF_ERROR(WithContext(path, check(*unchecked)));
      unchecked.reset();
    }
    return sink(batch);
  };
  WEFT_ASSIGN_OR_RETURN(
      const uint64_t edges,
      ReadEdges(workspace, path, options, take, [&](const OpenFile& file) {
        unchecked = {file.format, file.reader.Columns()};
      }));
  return edges == 0 && bad_lines > 0 ? InputError("%s: every line is bad", path)
                                     : absl::OkStatus();
}

absl::Status ReadAsPinned(Workspace& workspace, const std::string& path,
                          const ReadingPin& pin, ReadOptions& options,
                          const FileDestination& destination) {
  if (pin.columns > 0 && options.weight.empty()) options.unweighted = true;
  bool is_checked = false;
  const auto check = [&](const Seen& seen) {
    is_checked = true;
    return CheckFit(pin, seen);
  };
  absl::Status status =
      ReadChecked(workspace, path, options, check, destination);
  // Where the first line could be a header or not, the pin decides.
  if (IsFaultOfFile(status) && !is_checked && pin.columns > 0 &&
      !options.header) {
    options.header = false;
    status = ReadChecked(workspace, path, options, check, destination);
  }
  return status;
}

}  // namespace

absl::Status CheckAgainstPin(const std::optional<ReadingPin>& pin,
                             const ReadingFlags& given) {
  if (pin && IsUnweighted(given) && !IsUnweighted(pin->flags) &&
      (pin->columns == 0 || pin->flags.contains("weight")))
    return UsageError(
        "the earlier files were read with their weights, so --unweighted needs "
        "a new directory");
  if (pin && IsUnweighted(pin->flags) && given.contains("weight"))
    return UsageError(
        "the earlier files were read with --unweighted, so --weight needs a "
        "new directory");
  return OptionsFrom(Combined(given, pin)).status();
}

absl::StatusOr<std::optional<ReadingPin>> ReadPinned(
    Workspace& workspace, const std::string& path,
    const std::optional<ReadingPin>& pin, const ReadingFlags& given,
    const FileDestination& destination) {
  const ReadingFlags flags = Combined(given, pin);
  WEFT_ASSIGN_OR_RETURN(ReadOptions options, OptionsFrom(flags));
  options.earlier.rows = pin ? pin->rows : 0;
  std::optional<ReadingPin> next = pin;
  if (pin && !Overrides(given, *pin)) {
    WEFT_RETURN_IF_ERROR(
        ReadAsPinned(workspace, path, *pin, options, destination));
  } else {
    const auto note = [&](const Seen& seen) {
      next = PinOf(seen, flags);
      return absl::OkStatus();
    };
    WEFT_RETURN_IF_ERROR(
        ReadChecked(workspace, path, options, note, destination));
    if (pin && next && next->flags != pin->flags)
      workspace.progress().Warn(
          "the reading flags have changed, and apply from " + path +
          " on; earlier files stay as they were read");
  }
  if (next) next->rows = options.earlier.rows;
  return next;
}

absl::Status ReadDeletions(Workspace& workspace, const std::string& path,
                           const std::optional<ReadingPin>& pin,
                           const ReadingFlags& given,
                           const FileDestination& destination) {
  ReadingPin ids = pin.value_or(ReadingPin());
  ids.flags = Combined(given, pin);
  ids.flags.erase("weight");
  ids.flags["unweighted"] = "true";
  WEFT_ASSIGN_OR_RETURN(ReadOptions options, OptionsFrom(ids.flags));
  if (!pin)
    return ReadChecked(
        workspace, path, options, [](const Seen&) { return absl::OkStatus(); },
        destination);
  absl::Status as_pinned =
      ReadAsPinned(workspace, path, ids, options, destination);
  if (!IsFaultOfFile(as_pinned)) return as_pinned;

  ReadOptions pairs = {.encoding = options.encoding,
                       .unweighted = true,
                       .nulls = options.nulls,
                       .keep_nulls = options.keep_nulls};
  const auto has_two = [&](const Seen& seen) {
    if (!seen.table || seen.table->count != 2) return as_pinned;
    if (!pin->names.empty() && !seen.table->names.empty())
      workspace.progress().Warn(
          absl::StrFormat("%s lacks the pinned columns, so \"%s\" is taken for "
                          "the left ids and \"%s\" for the right",
                          path, seen.table->ids.left, seen.table->ids.right));
    return absl::OkStatus();
  };
  absl::Status as_pairs =
      ReadChecked(workspace, path, pairs, has_two, destination);
  return IsFaultOfFile(as_pairs) ? as_pinned : as_pairs;
}

}  // namespace weft
