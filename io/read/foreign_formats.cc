#include "io/read/foreign_formats.h"

#include "absl/strings/str_replace.h"

#include "io/status.h"

namespace weft {
namespace {

struct Foreign {
  std::string_view magic;
  const char* what;
  const char* python;  // Writes FILE on standard output.
};

constexpr const char* kFromExcel =
    "import sys, pandas; pandas.read_excel('FILE').to_csv(sys.stdout, "
    "index=False)";
constexpr Foreign kForeign[] = {
    {"PAR1\x15", "Parquet",
     "import sys, pandas; pandas.read_parquet('FILE').to_csv(sys.stdout, "
     "index=False)"},
    {std::string_view("ARROW1\0", 7), "Arrow",
     "import sys, pandas; pandas.read_feather('FILE').to_csv(sys.stdout, "
     "index=False)"},
    {"\x89HDF\r\n", "HDF5",
     "import sys, pandas; pandas.read_hdf('FILE').to_csv(sys.stdout, "
     "index=False)"},
    {"\x93NUMPY", "dense NumPy",
     "import sys, numpy, scipy.io, scipy.sparse; "
     "scipy.io.mmwrite(sys.stdout.buffer, "
     "scipy.sparse.coo_matrix(numpy.load('FILE')))"},
    {"\xD0\xCF\x11\xE0", "Excel", kFromExcel},
};
constexpr Foreign kJsonArray = {"", "JSON array",
                                "import sys, pandas; pandas.read_json('FILE', "
                                "dtype=False).to_csv(sys.stdout, index=False)"};

absl::Status Refuse(const std::string& name, const Foreign& format) {
  return InputError(
      "%s: weft does not read %s files; pipe it in: python3 -c \"%s\" | weft "
      "convert - -o STORE",
      name, format.what, absl::StrReplaceAll(format.python, {{"FILE", name}}));
}

}  // namespace

absl::Status RefuseForeignFile(const std::string& name, std::string_view head) {
  for (const Foreign& format : kForeign) {
    if (head.starts_with(format.magic)) return Refuse(name, format);
  }
  const size_t second = head.find_first_not_of(" \t\r\n", 1);
  if (head.starts_with('[') && second != std::string_view::npos &&
      (head[second] == '{' || head[second] == '['))
    return Refuse(name, kJsonArray);
  return absl::OkStatus();
}

absl::Status RefuseSpreadsheet(const std::string& name,
                               std::string_view member) {
  for (const char* start :
       {"[Content_Types].xml", "_rels/", "docProps/", "xl/", "mimetype"}) {
    if (member.starts_with(start))
      return Refuse(name, {"", "Excel", kFromExcel});
  }
  return absl::OkStatus();
}

}  // namespace weft
