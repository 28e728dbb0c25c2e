#include "io/read/matrices/ten_x.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <optional>
#include <set>

#include "io/read/containers/decompress.h"
#include "io/read/encoding.h"
#include "io/read/formats/coordinates.h"
#include "io/read/matrices/cell_names.h"

namespace weft {
namespace {

// What is in front of `name` in `path`, which may end in ".gz".
std::optional<std::string> PrefixBefore(std::string_view path,
                                        std::string_view name) {
  if (path.ends_with(".gz")) path.remove_suffix(3);
  return path.ends_with(name) ? std::optional(std::string(
                                    path.substr(0, path.size() - name.size())))
                              : std::nullopt;
}

// Empty if there is none.
std::string FirstPresent(const Listing& listing, const std::string& prefix,
                         std::initializer_list<const char*> names) {
  for (const char* name : names) {
    for (const char* suffix : {"", ".gz"}) {
      if (listing.Has(prefix + name + suffix)) return prefix + name + suffix;
    }
  }
  return "";
}

absl::StatusOr<LineStream> OpenLines(Workspace& workspace,
                                     const Listing& listing,
                                     const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(InputStream input, listing.Open(path));
  WEFT_ASSIGN_OR_RETURN(input,
                        Decompress(std::move(input), workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(input, DecodeText(std::move(input)));
  return LineStream(std::move(input));
}

// The first column of each line.
absl::Status ReadNames(MemoryLedger& ledger, LineStream& lines,
                       const std::string& prefix, uint64_t count,
                       NameList& names) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::optional<std::string> line,
                          lines.ReadLine());
    if (!line) break;
    const std::string name(line->begin(), std::ranges::find(*line, '\t'));
    if (!name.empty()) WEFT_RETURN_IF_ERROR(names.Add(ledger, prefix + name));
  }
  return names.size() == count
             ? absl::OkStatus()
             : InputError("%s: there are %d names, and the matrix declares %d",
                          lines.name(), names.size(), count);
}

}  // namespace

bool MayBeTenXFile(const std::string& path) {
  return std::ranges::any_of(
      std::array{"matrix.mtx", "features.tsv", "genes.tsv", "barcodes.tsv"},
      [&](const char* name) { return PrefixBefore(path, name).has_value(); });
}

absl::StatusOr<std::vector<TenXSample>> FindTenXSamples(Listing& listing) {
  const std::vector<std::string> paths = listing.Paths();
  // A matrix alone in an archive is only a matrix.
  if (paths.size() == 1 && !listing.is_folder())
    return std::vector<TenXSample>();
  std::set<std::string> prefixes;
  for (const std::string& path : paths) {
    if (const auto prefix = PrefixBefore(path, "matrix.mtx"))
      prefixes.insert(*prefix);
  }
  if (prefixes.contains("")) prefixes = {""};
  std::vector<TenXSample> samples;
  std::set<std::string> unused(paths.begin(), paths.end());
  for (const std::string& prefix : prefixes) {
    std::string name = listing.NameOf(prefix);
    name.erase(name.find_last_not_of("/_-.") + 1);
    const TenXSample& sample = samples.emplace_back(TenXSample{
        name,
        FirstPresent(listing, prefix, {"matrix.mtx"}),
        {FirstPresent(listing, prefix, {"features.tsv", "genes.tsv"}),
         FirstPresent(listing, prefix, {"barcodes.tsv"})}});
    for (const Side side : kSides) {
      if (sample.lists[side].empty())
        return InputError(
            "%s: a 10x folder needs %s%s", listing.name(), prefix,
            side == Side::kLeft ? "features.tsv" : "barcodes.tsv");
      unused.erase(sample.lists[side]);
    }
    unused.erase(sample.matrix);
    // Cell Ranger keeps the raw and the filtered matrix of one sample in two
    // folders.
    if (std::filesystem::path(sample.matrix).parent_path() !=
        std::filesystem::path(samples[0].matrix).parent_path())
      return InputError("%s holds %s and %s; name the folders to read",
                        listing.name(), Quoted(samples[0].matrix),
                        Quoted(sample.matrix));
  }
  if (samples.empty()) return samples;
  for (const std::string& path : unused) listing.PassOver(path);
  return samples;
}

OpenedReader OpenTenX(Workspace& workspace, const Listing& listing,
                      const TenXSample& sample, const ReadOptions& options) {
  WEFT_ASSIGN_OR_RETURN(LineStream lines,
                        OpenLines(workspace, listing, sample.matrix));
  WEFT_ASSIGN_OR_RETURN(CoordinateHeader header, ReadMatrixMarketHeader(lines));
  header.description = kTenXDescription;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(LineStream list,
                          OpenLines(workspace, listing, sample.lists[side]));
    WEFT_RETURN_IF_ERROR(
        ReadNames(workspace.ledger(), list,
                  side == Side::kLeft ? "" : CellPrefix(sample.name, options),
                  header.shape[side], header.names[side]));
  }
  WEFT_RETURN_IF_ERROR(
      options.earlier.cells->Add(workspace, sample.name, header.names.right));
  return OpenEntries(std::move(lines), options, std::move(header));
}

}  // namespace weft
