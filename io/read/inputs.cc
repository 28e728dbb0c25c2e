#include "io/read/inputs.h"

#include <algorithm>
#include <filesystem>

#include "io/read/containers/commit_logs.h"
#include "io/read/containers/decompress.h"
#include "io/read/containers/listing.h"
#include "io/read/containers/parts.h"
#include "io/read/foreign_formats.h"
#include "io/read/matrices/cell_names.h"
#include "io/read/matrices/isolated_reader.h"
#include "io/read/matrices/npz.h"
#include "io/read/matrices/single_cell.h"
#include "io/read/matrices/ten_x.h"
#include "io/read/open_text.h"
#include "io/read/rival_readings.h"
#include "io/read/typed/open_table.h"
#include "io/read/typed/parquet.h"
#include "io/read/typed/partitions.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

// A later member of an archive may replace an earlier one, so members are
// unpacked first. But one of this size that needs no other is read as it comes.
constexpr uint64_t kLeastStreamedBytes = 64 * kMiB;

bool IsHiddenPath(const fs::path& path) {
  return std::any_of(path.begin(), path.end(),
                     [](const fs::path& name) { return IsHiddenName(name); });
}

// An archive's one file, and the folders that hold all its files, may have any
// names.
void PassOverHidden(Listing& listing) {
  const std::vector<std::string> paths = listing.Paths();
  if (paths.size() < (listing.is_folder() ? 1 : 2)) return;
  size_t common = listing.is_folder() ? 0 : paths[0].size();
  for (const std::string& path : paths)
    common = std::min<size_t>(
        common, std::ranges::mismatch(path, paths[0]).in1 - path.begin());
  common = paths[0].substr(0, common).rfind('/') + 1;
  for (const std::string& path : paths) {
    if (IsHiddenPath(path.substr(common))) listing.PassOver(path);
  }
}

class Walker {
 public:
  Walker(Workspace& workspace, const ReadOptions& options,
         const ReaderVisit& visit)
      : workspace_(workspace),
        given_(options),
        options_(options),
        visit_(visit) {}

  absl::Status Walk(const std::string& path) {
    if (workspace_.tables().named.contains(path)) {
      WEFT_ASSIGN_OR_RETURN(TableInput table,
                            TableInput::OpenNamed(workspace_, path));
      return VisitTable(std::move(table));
    }
    if (std::error_code ignored;
        path != "-" && fs::is_directory(path, ignored)) {
      WEFT_ASSIGN_OR_RETURN(Listing listing,
                            Listing::OfFolder(workspace_, path));
      return WalkListing(listing);
    }
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          InputStream::Open(path, workspace_));
    WEFT_ASSIGN_OR_RETURN(const std::string_view head, input.Peek(kKiB));
    if (std::error_code ignored;
        !IsHdf5(head) || path == "-" || !fs::is_regular_file(path, ignored))
      return WalkStream(std::move(input), /*may_be_archive=*/true,
                        PathInTable(path));
    WEFT_ASSIGN_OR_RETURN(const File file, File::Open(path));
    return Visit(path, "",
                 OpenSingleCellApart(workspace_, file, path, options_));
  }

  const EarlierInputs& earlier() const { return options_.earlier; }
  const std::vector<std::string>& passed_over() const { return passed_over_; }

 private:
  // `part` is its path in a folder or an archive.
  absl::Status WalkStream(InputStream packed, bool may_be_archive,
                          const std::string& part = "") {
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          Decompress(std::move(packed), workspace_.ledger()));
    const std::string name = input.name();
    WEFT_ASSIGN_OR_RETURN(const std::string_view head,
                          input.Peek(ArchiveReader::kHeadBytes));
    if (head.empty()) return absl::OkStatus();
    if (ArchiveReader::Recognises(head)) {
      if (!may_be_archive)
        return InputError(
            "%s is an archive inside an archive; unpack the outer one", name);
      ArchiveReader archive(std::move(input));
      return WalkArchive(archive);
    }
    if (IsHdf5(head)) {
      WEFT_ASSIGN_OR_RETURN(const File file, workspace_.NewScratchFile());
      WEFT_RETURN_IF_ERROR(input.CopyTo(file, workspace_).status());
      return Visit(name, "",
                   OpenSingleCellApart(workspace_, file, name, options_));
    }
    WEFT_ASSIGN_OR_RETURN(const bool is_wanted,
                          given_.screen ? given_.screen(input) : true);
    if (!is_wanted) return absl::OkStatus();
    if (!given_.layer.empty())
      return UsageError("%s: --layer applies only to HDF5 files", name);
    if (IsParquet(head)) {
      WEFT_ASSIGN_OR_RETURN(
          TableInput table,
          OpenParquet(workspace_, std::move(input), part, options_));
      return VisitTable(std::move(table));
    }
    if (given_.format.empty())
      WEFT_RETURN_IF_ERROR(RefuseForeignFile(name, head));
    if (options_.format.empty()) options_.format = given_.format;
    const OpenedReader reader =
        OpenText(workspace_, std::move(input), options_);
    return Visit(name, options_.format, reader);
  }

  absl::Status WalkArchive(ArchiveReader& archive) {
    Listing listing = Listing::ForArchive(workspace_, archive.name());
    std::string streamed;
    for (bool is_first = true; goes_on_;) {
      WEFT_ASSIGN_OR_RETURN(const bool more, archive.NextMember());
      if (!more) break;
      const std::string& member = archive.member();
      WEFT_RETURN_IF_ERROR(RefuseSpreadsheet(archive.name(), member));
      WEFT_RETURN_IF_ERROR(RefuseCommitLog(archive.name(), member));
      if (IsCommitMark(member) && streamed.empty()) {
        WEFT_RETURN_IF_ERROR(listing.Unpack(archive, archive.OpenMember()));
      } else if (IsClutter(member) ||
                 (!streamed.empty() && archive.target() == streamed)) {
        listing.PassOver(member);
      } else if (!streamed.empty()) {
        return CheckParts(archive.name(), /*is_folder=*/false,
                          {streamed, member});
      } else if (std::exchange(is_first, false) &&
                 archive.size() >= kLeastStreamedBytes && !IsPart(member) &&
                 !MayBeTenXFile(member) && !member.ends_with(".npy")) {
        streamed = member;
        WEFT_RETURN_IF_ERROR(
            WalkStream(archive.OpenMember(), /*may_be_archive=*/false));
      } else {
        InputStream input = archive.OpenMember();
        WEFT_RETURN_IF_ERROR(RefuseIfUnreadable(member, input));
        WEFT_RETURN_IF_ERROR(listing.Unpack(archive, std::move(input)));
      }
    }
    WEFT_RETURN_IF_ERROR(listing.FollowLinks());
    return WalkListing(listing);
  }

  // Looks at the top of a large part before it is unpacked. The part may lack
  // what the first one shows, so it fails only if it is not even lines of two
  // fields.
  absl::Status RefuseIfUnreadable(const std::string& member,
                                  InputStream& input) {
    constexpr size_t kTopBytes = 2 * kMaxLineBytes;
    // GEO gives its files such numbers as parts have.
    if (given_.screen || !IsPart(member) || MayBeTenXFile(member) ||
        IsHiddenPath(member) ||
        fs::path(member).filename().native().starts_with("GS"))
      return absl::OkStatus();
    WEFT_ASSIGN_OR_RETURN(const std::string_view top, input.Peek(kTopBytes));
    if (top.size() < kTopBytes || IsParquet(top) || IsHdf5(top))
      return absl::OkStatus();
    const auto attempt = [&](ReadOptions options) {
      WEFT_ASSIGN_OR_RETURN(
          InputStream text,
          Decompress(InputStream::FromString(input.name(), std::string(top)),
                     workspace_.ledger()));
      WEFT_ASSIGN_OR_RETURN(const auto reader,
                            OpenText(workspace_, std::move(text), options));
      return FirstEdges(*reader, 1).status();
    };
    absl::Status as_given = attempt(given_);
    if (!absl::IsDataLoss(as_given)) return absl::OkStatus();
    return attempt({.format = "edges",
                    .encoding = given_.encoding,
                    .separator = given_.separator,
                    .header = false,
                    .left = "1",
                    .right = "2",
                    .unweighted = true,
                    .keep_nulls = true})
                   .ok()
               ? absl::OkStatus()
               : as_given;
  }

  absl::Status WalkListing(Listing& listing) {
    if (IsNpz(listing))
      return Visit(listing.name(), "", OpenNpz(listing, options_),
                   {"int64", "int64"});
    WEFT_ASSIGN_OR_RETURN(const std::vector<TenXSample> samples,
                          FindTenXSamples(listing));
    for (size_t i = 0; i < samples.size() && goes_on_; ++i)
      WEFT_RETURN_IF_ERROR(
          Visit(listing.NameOf(samples[i].matrix), "",
                OpenTenX(workspace_, listing, samples[i], options_)));
    if (samples.empty()) WEFT_RETURN_IF_ERROR(WalkParts(listing));
    std::ranges::copy(listing.passed_over(), std::back_inserter(passed_over_));
    return absl::OkStatus();
  }

  absl::Status WalkParts(Listing& listing) {
    WEFT_RETURN_IF_ERROR(KeepCommittedParts(listing));
    PassOverHidden(listing);
    // A link that is not a part is only another name for its target.
    for (const std::string& path : listing.Paths()) {
      if (listing.IsLink(path) && !IsPart(path)) listing.PassOver(path);
    }
    const std::vector<std::string> paths = listing.Paths();
    // Parquet files may have any names, because their columns are compared.
    WEFT_ASSIGN_OR_RETURN(const bool is_parquet, AreParquet(listing, paths));
    if (!is_parquet)
      WEFT_RETURN_IF_ERROR(
          CheckParts(listing.name(), listing.is_folder(), paths));
    for (size_t i = 0; i < paths.size() && goes_on_; ++i) {
      WEFT_ASSIGN_OR_RETURN(InputStream input, listing.Open(paths[i]));
      WEFT_RETURN_IF_ERROR(WalkStream(
          std::move(input), /*may_be_archive=*/listing.is_folder(), paths[i]));
    }
    return absl::OkStatus();
  }

  absl::StatusOr<bool> AreParquet(const Listing& listing,
                                  const std::vector<std::string>& paths) const {
    for (const std::string& path : paths) {
      WEFT_ASSIGN_OR_RETURN(const std::string head, listing.Head(path));
      if (!IsParquet(head)) return false;
    }
    return true;
  }

  absl::Status VisitTable(TableInput table) {
    if (options_.format.empty()) options_.format = given_.format;
    const std::string name = table.name();
    IdTypes types;
    const OpenedReader reader =
        OpenTable(workspace_, std::move(table), options_, types);
    return Visit(name, options_.format, reader, types);
  }

  absl::Status Visit(const std::string& name, const std::string& format,
                     const OpenedReader& reader, const IdTypes& types = {}) {
    WEFT_RETURN_IF_ERROR(reader.status());
    WEFT_ASSIGN_OR_RETURN(goes_on_, visit_({name, format, **reader, types}));
    (*reader)->PinOptions(options_);
    (*reader)->HandOn(options_.earlier);
    return absl::OkStatus();
  }

  Workspace& workspace_;
  const ReadOptions& given_;
  ReadOptions options_;
  const ReaderVisit& visit_;
  bool goes_on_ = true;
  std::vector<std::string> passed_over_;
};

}  // namespace

absl::StatusOr<std::vector<std::string>> ForEachReader(
    Workspace& workspace, const std::string& path, ReadOptions& options,
    const ReaderVisit& visit) {
  if (!options.earlier.cells)
    options.earlier.cells = std::make_shared<SeenCells>();
  Walker walker(workspace, options, visit);
  WEFT_RETURN_IF_ERROR(walker.Walk(path));
  options.earlier = walker.earlier();
  return walker.passed_over();
}

uint64_t InputBytes(const std::string& path) {
  std::error_code error;
  if (fs::is_regular_file(path, error)) return fs::file_size(path, error);
  uint64_t bytes = 0;
  for (fs::recursive_directory_iterator entry(path, error);
       !error && entry != end(entry); entry.increment(error)) {
    if (std::error_code ignored; entry->is_regular_file(ignored))
      bytes += entry->file_size(ignored);
  }
  return bytes;
}

}  // namespace weft
