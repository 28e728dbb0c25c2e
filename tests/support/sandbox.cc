#include "tests/support/sandbox.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace weft {

namespace fs = std::filesystem;

Sandbox::Sandbox() : directory_(testing::TempDir() + "/weft-test-XXXXXX") {
  if (mkdtemp(directory_.data()) == nullptr)
    throw std::runtime_error("cannot make " + directory_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  fs::remove_all(directory_, ignored);
}

std::string Sandbox::Write(const std::string& name,
                           const std::string& bytes) const {
  fs::create_directories(fs::path(Path(name)).parent_path());
  std::ofstream(Path(name), std::ios::binary) << bytes;
  return Path(name);
}

std::string Sandbox::Read(const std::string& name) const {
  std::ostringstream bytes;
  bytes << std::ifstream(Path(name), std::ios::binary).rdbuf();
  return bytes.str();
}

std::map<std::string, std::string> Sandbox::Snapshot(
    const std::string& name) const {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(Path(name))) {
    const std::string relative = fs::relative(entry, Path(name));
    files[relative] = entry.is_directory() ? "" : Read(name + "/" + relative);
  }
  return files;
}

Outcome Sandbox::Shell(const std::string& script) const {
  const Sandbox aside;
  aside.Write(
      "script",
      absl::StrFormat("set -eo pipefail\ncd '%s'\nPATH='%s':$PATH\n%s\n",
                      directory_, fs::path(WEFT_PROGRAM).parent_path().string(),
                      script));
  const int status = std::system(
      absl::StrFormat("cd '%s' && bash script </dev/null >out 2>err",
                      aside.Path())
          .c_str());
  return {WEXITSTATUS(status), aside.Read("out"), aside.Read("err")};
}

std::string Sandbox::Output(const std::string& script) const {
  Outcome outcome = Shell(script);
  if (outcome.status != 0)
    throw std::runtime_error(script + " failed: " + outcome.err);
  return std::move(outcome.out);
}

double Sandbox::PeakMebibytes(const std::string& command) const {
  Output("/usr/bin/time -f %M -o peak " + command);
  return std::stod(Read("peak")) / 1024;
}

double JsonNumber(const std::string& json, const std::string& key) {
  const size_t at = json.find("\"" + key + "\":");
  if (at == std::string::npos)
    throw std::runtime_error("no " + key + " in " + json);
  return std::stod(json.substr(at + key.size() + 3));
}

void SharedDataTest::SetUp() {
  if (fs::exists(Shared("data"))) return;
  ASSERT_EQ(std::getenv("CI"), nullptr)
      << "CI needs the real graphs at " << Shared("");
  GTEST_SKIP() << "the real graphs are not at " << Shared("");
}

}  // namespace weft
