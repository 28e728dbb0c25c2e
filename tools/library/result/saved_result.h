#ifndef WEFT_TOOLS_LIBRARY_RESULT_SAVED_RESULT_H_
#define WEFT_TOOLS_LIBRARY_RESULT_SAVED_RESULT_H_

// A result directory, opened for reading.

#include <string>

#include "io/file/file.h"
#include "io/graph.h"
#include "io/json_file.h"
#include "tools/library/result/summary.h"

namespace weft {

inline constexpr const char* kSummaryFile = "summary.json";
inline constexpr const char* kModelFile = "model";
inline constexpr const char* kPictureFile = "picture.json";
inline constexpr const char* kReportFile = "report.html";
inline constexpr const char* kTopTable = "top";
std::string LabelsFile(Side side);
// For kTopTable, or a method's own: see Method::table.
std::string TableFile(Side side, const char* table);

// NOLINTNEXTLINE(bugprone-exception-escape): JSON allocates as it is destroyed.
class SavedResult {
 public:
  // The lists of a summary grow with the number of clusters. Its "background"
  // is short, and is always kept.
  enum class Lists : uint8_t { kLeftOut, kKept };

  // Fails if the summary is damaged, or is of a later format.
  static absl::StatusOr<SavedResult> Open(const std::string& path,
                                          MemoryLedger& ledger,
                                          Lists lists = Lists::kLeftOut);

  const Summary& summary() const { return summary_.json; }
  const std::string& method() const { return method_; }
  Side side() const { return side_; }
  // Every label is under this.
  size_t numbers() const { return numbers_; }
  uint64_t vertices(Side side) const { return vertices_[side]; }

  std::string PathOf(const std::string& name) const {
    return directory_.name() + "/" + name;
  }
  absl::StatusOr<File> OpenFile(const std::string& name) const {
    return directory_.OpenEntry(name);
  }

  // Runs `read`, and blames the file `name` if its JSON lacks what that asks
  // for.
  template <typename Read>
  auto Interpret(const std::string& name, Read read) const -> decltype(read()) {
    try {
      return read();
    } catch (const Summary::exception& error) {
      return InputError("%s: the file is damaged: %s", PathOf(name),
                        error.what());
    }
  }

 private:
  absl::Status ReadSummary(PerSide<size_t> numbers);

  File directory_;
  JsonDocument summary_;
  std::string method_;
  Side side_ = Side::kLeft;
  size_t numbers_ = 0;

  PerSide<uint64_t> vertices_;
};

// Whether `path` has a summary of the named format, and no file but that and
// the `others`.
absl::StatusOr<bool> HoldsOnly(const std::string& path, const char* format,
                               const std::vector<std::string>& others);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_SAVED_RESULT_H_
