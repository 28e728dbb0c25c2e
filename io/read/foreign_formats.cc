#include "io/read/foreign_formats.h"

#include <algorithm>
#include <array>

#include "io/read/reading.h"
#include "io/status.h"

namespace weft {
namespace {

struct Foreign {
  std::string_view magic;
  const char* what;
  const char* python;  // Writes the file that it is given on standard output.
};

constexpr const char* kFromExcel =
    "import sys, pandas; pandas.read_excel(sys.argv[1]).to_csv(sys.stdout, "
    "index=False)";
constexpr Foreign kForeign[] = {
    {"ARROW1", "Arrow",
     "import sys, pandas; pandas.read_feather(sys.argv[1]).to_csv(sys.stdout, "
     "index=False)"},
    {"ORC", "ORC",
     "import sys, pandas; pandas.read_orc(sys.argv[1]).to_csv(sys.stdout, "
     "index=False)"},
    {"\x93NUMPY", "dense NumPy",
     "import sys, numpy, scipy.io, scipy.sparse; "
     "scipy.io.mmwrite(sys.stdout.buffer, "
     "scipy.sparse.coo_matrix(numpy.load(sys.argv[1])))"},
    {"\xD0\xCF\x11\xE0", "Excel", kFromExcel},
};
constexpr Foreign kJsonArray = {
    "", "JSON array",
    "import sys, pandas; pandas.read_json(sys.argv[1], "
    "dtype=False).to_csv(sys.stdout, index=False)"};

constexpr Foreign kBiom = {
    "", "BIOM",
    "import sys, json; t = json.load(open(sys.argv[1])); d = t['data']; "
    "[print(t['rows'][r]['id'], t['columns'][c]['id'], v, sep='\\t') for r, c, "
    "v in (d if t.get('matrix_type') != 'dense' else ((r, c, v) for r in "
    "range(len(d)) for c, v in enumerate(d[r])))]"};

constexpr Foreign kPandasHdf5 = {
    "", "such HDF5",
    "import sys, pandas; pandas.read_hdf(sys.argv[1]).to_csv(sys.stdout, "
    "index=False)"};

// The start of a file, and what it is.
constexpr std::pair<std::string_view, const char*> kUnreadable[] = {
    {"SQLite format 3", "an SQLite database; export a table as CSV"},
    {"Obj\x01", "an Avro file; export it as CSV"},
    {"%PDF-", "a PDF document, not a graph"},
    {"\x89PNG", "an image, not a graph"},
    {"\xFF\xD8\xFF", "an image, not a graph"},
    {"7z\xBC\xAF", "a 7-Zip archive; unpack it"},
    {"Rar!\x1A", "a RAR archive; unpack it"},
    {"\x04\x22\x4D\x18", "LZ4 data; pipe it in through lz4cat"},
    {"\x80\x04\x95", "a Python pickle; save it as CSV"},
    {"\x80\x05\x95", "a Python pickle; save it as CSV"},
    {std::string_view("X\n\0\0", 4), "R data; save it with write.csv"},
    {"RDX3\n", "R data; save it with write.csv"},
    {"MATLAB 5.0", "a MATLAB file; save the matrix in MatrixMarket's format"},
    {"┌─", "a table drawn for a terminal; export it as CSV"},
    {"version https://git-lfs",
     "a Git LFS pointer, not the data; git lfs pull fetches that"},
    {"/annex/objects/",
     "a git-annex pointer, not the data; git annex get fetches that"},
};

absl::Status Refuse(const std::string& name, const Foreign& format) {
  return InputError(
      "%s: weft does not read %s files; pipe it in: python3 -c \"%s\" %s | "
      "weft convert - -o STORE",
      name, format.what, format.python, ShellWord(name));
}

// For the formats that NetworkX reads.
absl::Status RefuseGraphFormat(const std::string& name, const char* format,
                               const char* function) {
  const std::string python = absl::StrFormat(
      "import sys, networkx as nx; nx.write_edgelist(nx.%s(sys.argv[1]), "
      "sys.stdout.buffer, delimiter='\\t')",
      function);
  return Refuse(name, {"", format, python.c_str()});
}

// As sha256sum and md5sum write them, in their own style or in BSD's.
bool IsChecksumLine(std::string_view line) {
  const size_t digits =
      std::min(line.find_first_not_of("0123456789abcdef"), line.size());
  const std::string_view rest = line.substr(digits);
  if (digits == 32 || digits == 40 || digits == 64 || digits == 128)
    return (rest.starts_with("  ") || rest.starts_with(" *")) &&
           rest.size() > 2 && rest[2] != ' ' &&
           (rest.find_first_of("./") != std::string_view::npos ||
            rest == "  -") &&
           !ParseNumber(rest.substr(rest.rfind(' ') + 1));
  return (line.starts_with("MD5 (") || line.starts_with("SHA")) &&
         line.find(") = ") != std::string_view::npos;
}

// What a server or a program wrote in place of the data. `line` is in lower
// case.
bool IsErrorText(std::string_view line, bool is_short) {
  if (line.starts_with("traceback (most recent")) return true;
  const auto has = [&](const char* words) {
    return line.find(words) != std::string_view::npos;
  };
  const auto starts = [&](const char* words) {
    return line.starts_with(words);
  };
  return is_short &&
         (std::ranges::any_of(
              std::array{"not found", "access denied", "permission denied",
                         "no such file", "bad gateway", "too many requests",
                         "rate limit", "service unavailable", "does not exist",
                         "error:", "exception:", "fatal:", "failed:",
                         "server error", "timed out"},
              has) ||
          std::ranges::any_of(
              std::array{"{\"error", "error 1", "error 4", "error 5",
                         "401 unauth", "403 forb", "curl: "},
              starts));
}

}  // namespace

absl::Status RefuseForeignFile(const std::string& name, std::string_view head) {
  for (const Foreign& format : kForeign) {
    if (head.starts_with(format.magic) &&
        head.find('\0') != std::string_view::npos)
      return Refuse(name, format);
  }
  for (const auto& [magic, what] : kUnreadable) {
    if (head.starts_with(magic))
      return InputError("%s: this is %s", name, what);
  }
  const size_t second = head.find_first_not_of(" \t\r\n", 1);
  if (head.starts_with('[') && second != std::string_view::npos &&
      (head[second] == '{' || head[second] == '['))
    return Refuse(name, kJsonArray);
  return absl::OkStatus();
}

absl::Status RefuseForeignText(const std::string& name,
                               const TextSample& sample) {
  std::string_view rest = sample.text;
  std::string_view first;
  while (first.empty() && !rest.empty()) first = TakeLine(rest);
  const std::string line = Lowercase(first.substr(0, kKiB));
  const std::string top =
      Lowercase(std::string_view(sample.text).substr(0, kKiB));
  const auto starts = [&](auto... words) {
    return (line.starts_with(words) || ...);
  };
  const auto has = [&](const char* words) {
    return top.find(words) != std::string::npos;
  };

  if (starts("<?xml", "<!doctype", "<html", "<graphml", "<gexf", "<error>",
             "<!--")) {
    if (has("<graphml"))
      return RefuseGraphFormat(name, "GraphML", "read_graphml");
    if (has("<gexf")) return RefuseGraphFormat(name, "GEXF", "read_gexf");
    return InputError(
        "%s: this is %s, not a table of edges; a download may have failed",
        name,
        has("<html") || has("<!doctype html") ? "an HTML page"
                                              : "an XML document");
  }
  if (starts("graph", "creator \"") &&
      (has("graph [") || has("graph\n[") || has("graph\r\n[")))
    return RefuseGraphFormat(name, "GML", "read_gml");
  if (starts("graph", "digraph", "strict ") && has("{") &&
      (has("--") || has("->")))
    return RefuseGraphFormat(name, "DOT", "nx_pydot.read_dot");
  if (starts("-- mysql dump", "insert into ", "create table ",
             "pragma foreign_keys", "begin transaction") ||
      (starts("--") && has("database dump")))
    return InputError("%s: this is an SQL dump; export the table as CSV", name);
  if (starts("@relation ") || (starts("%") && has("\n@relation ")))
    return InputError(
        "%s: weft does not read ARFF files; pipe it in: sed '0,/^@data/Id' %s "
        "| weft convert - -o STORE",
        name, ShellWord(name));
  if (starts("{") &&
      (has("biom-format.org") || has("biological observation matrix")))
    return Refuse(name, kBiom);
  if (line == "{")
    return InputError(
        "%s: this is one JSON document, and weft reads only JSON Lines, which "
        "has an edge on each line",
        name);
  if (std::string_view later = rest;
      first.ends_with(':') && ParseCount(first.substr(0, first.size() - 1)) &&
      TakeLine(later).find(',') != std::string_view::npos &&
      rest.find(':') > rest.find('\n'))
    return InputError(
        "%s: a line such as %s heads each vertex's rows; put it in front of "
        "them: awk -F: '/:/ { v = $1; next } { print v \",\" $0 }'",
        name, Quoted(first));
  if (IsChecksumLine(first) && (rest.empty() || IsChecksumLine(TakeLine(rest))))
    return InputError("%s: this is a list of checksums, not the data", name);
  if (IsErrorText(line, sample.is_whole && CountLines(sample.text) <= 4 &&
                            line.find('\t') == std::string::npos))
    return InputError("%s: this is an error message, not the data: %s", name,
                      Quoted(first));
  return absl::OkStatus();
}

absl::Status RefuseParquet(const std::string& name) {
  return InputError(
      "%s: this program does not read Parquet, but the weft command of the "
      "Python package does (see docs/python.md); or pipe it in: python3 -c "
      "\"import sys, pandas; "
      "pandas.read_parquet(sys.argv[1]).to_csv(sys.stdout, index=False)\" %s | "
      "weft convert - -o STORE",
      name, ShellWord(name));
}

absl::Status RefuseOtherHdf5(const std::string& name) {
  return Refuse(name, kPandasHdf5);
}

absl::Status RefuseSpreadsheet(const std::string& name,
                               std::string_view member) {
  for (const char* start :
       {"[Content_Types].xml", "_rels/", "docProps/", "xl/"}) {
    if (member.starts_with(start) || member == "mimetype")
      return Refuse(name, {"", "Excel", kFromExcel});
  }
  return absl::OkStatus();
}

}  // namespace weft
