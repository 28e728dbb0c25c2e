// A directory for one test, and ways to run weft in it.

#ifndef WEFT_TESTS_SUPPORT_SANDBOX_H_
#define WEFT_TESTS_SUPPORT_SANDBOX_H_

#include <cstdint>
#include <stdexcept>
#include <string>

#include "gmock/gmock.h"

#include "io/status.h"

namespace weft {

inline const absl::Status& StatusOf(const absl::Status& status) {
  return status;
}
template <typename T>
const absl::Status& StatusOf(const absl::StatusOr<T>& result) {
  return result.status();
}

// These end the test on an error.
inline void Must(const absl::Status& status) {
  if (!status.ok()) throw std::runtime_error(status.ToString());
}
template <typename T>
T Must(absl::StatusOr<T> result) {
  Must(result.status());
  return *std::move(result);
}

MATCHER_P2(FailsWith, code, text, "") {
  const absl::Status& status = StatusOf(arg);
  *result_listener << status;
  return status.code() == code &&
         std::string(status.message()).find(text) != std::string::npos;
}

inline auto IsInputError(const std::string& text) {
  return FailsWith(absl::StatusCode::kDataLoss, text);
}
inline auto IsUsageError(const std::string& text) {
  return FailsWith(absl::StatusCode::kInvalidArgument, text);
}
inline auto IsSpaceError(const std::string& text) {
  return FailsWith(absl::StatusCode::kResourceExhausted, text);
}

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

  std::string Path(const std::string& name = "") const {
    return directory_ + "/" + name;
  }
  // Returns the path.
  std::string Write(const std::string& name, const std::string& bytes) const;
  std::string Read(const std::string& name) const;
  // Every file under `name`, with its bytes.
  std::map<std::string, std::string> Snapshot(const std::string& name) const;

  // Runs a bash script here, with weft on its path.
  Outcome Shell(const std::string& script) const;
  // Its standard output. Ends the test if it fails.
  std::string Output(const std::string& script) const;
  // The peak resident set of a command, in MiB.
  double PeakMebibytes(const std::string& command) const;

 private:
  std::string directory_;
};

// The number after `"key":` in some JSON.
double JsonNumber(const std::string& json, const std::string& key);

// For tests that read the real graphs and files beside the project. They are
// skipped without those, except in CI.
class SharedDataTest : public testing::Test {
 protected:
  void SetUp() override;
  static std::string Shared(const std::string& name) {
    return WEFT_SOURCE_DIR "/../shared/" + name;
  }

  Sandbox box_;
};

#ifdef __SANITIZE_ADDRESS__
inline constexpr bool kSanitized = true;
#else
inline constexpr bool kSanitized = false;
#endif

// The sanitizers make weft ten times slower, so they get a share of the cases.
constexpr int Cases(int count) { return kSanitized ? (count + 2) / 3 : count; }

// For means over many runs, which show the sanitizers no new code.
class AccuracyTest : public SharedDataTest {
 protected:
  void SetUp() override {
    if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
    SharedDataTest::SetUp();
  }
};

}  // namespace weft

#endif  // WEFT_TESTS_SUPPORT_SANDBOX_H_
