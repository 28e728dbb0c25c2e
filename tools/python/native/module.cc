// The module weft._core. weft/_core.pyi describes it.

#include "weft/weft.h"

#include "io/memory/byte_size.h"
#include "io/process/machine.h"
#include "tools/cli/program.h"
#include "tools/cli/shared_flags.h"
#include "tools/python/native/binding.h"
#include "tools/python/native/python_table.h"

namespace weft {
namespace {

// Each option's name, whether it is a switch, and its help.
nb::list DescribeOptions(OptionSet set) {
  nb::list options;
  for (const OptionInfo& option : ListOptions(set)) {
    const Flag flag = {.help = HelpOf(option), .choices = option.choices};
    options.append(nb::make_tuple(option.name,
                                  option.type == OptionInfo::Type::kSwitch,
                                  flag.Description()));
  }
  return options;
}

int RunCommand(nb::handle command_line) {
  constexpr uint64_t kInterpreterBytes = 12 * kMiB;
  // Importing pyarrow, and its buffers.
  constexpr uint64_t kPyarrowBytes = 128 * kMiB;
  const std::vector<std::string> words = FromPaths(command_line);
  std::vector<const char*> argv(words.size());
  std::ranges::transform(words, argv.begin(), &std::string::c_str);
  Resources host = {.tables = ParquetSources(),
                    .host_bytes = kInterpreterBytes};
  host.tables.parquet_bytes = kPyarrowBytes;
  const nb::gil_scoped_release released;
  return RunProgram(static_cast<int>(argv.size()), argv.data(), host);
}

void BindModule(nb::module_& module) {
  // A result or a table may well live until the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("VERSION") = WEFT_VERSION;
  module.attr("READING") = DescribeOptions(OptionSet::kReading);
  module.attr("CLUSTERING") = DescribeOptions(OptionSet::kClustering);
  module.attr("EMBEDDING") = DescribeOptions(OptionSet::kEmbedding);
  module.attr("EVALUATION") = DescribeOptions(OptionSet::kEvaluation);
  module.attr("METHODS") = ListMethods();
  module.def("default_scratch",
             [] { return ToMessage(DefaultScratchDirectory()); });
  module.def("run_command", RunCommand);
  BindCells(module);
  BindArrow(module);
  BindJob(module);
}

}  // namespace
}  // namespace weft

NB_MODULE(_core, module) { weft::BindModule(module); }
