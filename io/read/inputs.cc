#include "io/read/inputs.h"

#include <algorithm>
#include <filesystem>

#include "io/read/archive_reader.h"
#include "io/read/decompress.h"
#include "io/read/foreign_formats.h"
#include "io/read/formats/formats.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

bool IsPart(const fs::path& path) {
  return path.filename().string().starts_with("part-");
}

// What Spark, macOS, KONECT and authors put beside the data.
bool IsClutter(const fs::path& path) {
  const std::string name = Lowercase(path.filename().string());
  return std::ranges::any_of(
      std::array{".", "_", "readme", "license", "meta.", "ent."},
      [&](const char* start) { return name.starts_with(start); });
}

class Walker {
 public:
  Walker(Workspace& workspace, ReadOptions options, const ReaderVisit& visit)
      : workspace_(workspace), options_(std::move(options)), visit_(visit) {}

  absl::Status WalkFile(const std::string& path) {
    WEFT_ASSIGN_OR_RETURN(InputStream file,
                          InputStream::Open(path, workspace_.progress()));
    WEFT_ASSIGN_OR_RETURN(InputStream input,
                          Decompress(std::move(file), workspace_.ledger()));
    WEFT_ASSIGN_OR_RETURN(const std::string_view head,
                          input.Peek(ArchiveReader::kHeadBytes));
    if (!ArchiveReader::Recognises(head)) return WalkText(std::move(input));
    ArchiveReader archive(std::move(input));
    return WalkArchive(archive);
  }

  absl::Status WalkFolder(const std::string& path) {
    if (IsTenXFolder(path))
      return Visit(path, OpenTenXFolder(workspace_, path, options_));
    std::vector<fs::path> parts;
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(path, error)) {
      if (IsClutter(entry)) continue;
      if (!IsPart(entry) || entry.is_directory(error)) {
        return InputError(
            "%s is not a store, a 10x folder or a folder of part-* files, "
            "because it holds %s; name the files to read",
            path, Quoted(entry.path().filename().string()));
      }
      if (entry.path().extension() != ".crc") parts.push_back(entry);
    }
    if (error) return InputError("%s: cannot list: %s", path, error.message());
    std::ranges::sort(parts);
    for (const fs::path& part : parts) WEFT_RETURN_IF_ERROR(WalkFile(part));
    return absl::OkStatus();
  }

 private:
  absl::Status WalkArchive(ArchiveReader& archive) {
    for (std::string first;;) {
      WEFT_ASSIGN_OR_RETURN(const bool more, archive.NextMember());
      if (!more) return absl::OkStatus();
      const std::string& member = archive.member();
      WEFT_RETURN_IF_ERROR(RefuseSpreadsheet(archive.name(), member));
      if (member.ends_with(".npy"))
        return Visit(archive.name(), OpenNpz(workspace_, archive, options_));
      if (IsClutter(member)) continue;
      if (!first.empty() && !(IsPart(first) && IsPart(member))) {
        return InputError(
            "%s holds %s and %s; unpack it, or pipe in the one to read, as in: "
            "unzip -p ARCHIVE MEMBER | weft convert - -o STORE",
            archive.name(), Quoted(first), Quoted(member));
      }
      if (first.empty()) first = member;
      WEFT_ASSIGN_OR_RETURN(InputStream input, Decompress(archive.OpenMember(),
                                                          workspace_.ledger()));
      WEFT_RETURN_IF_ERROR(WalkText(std::move(input)));
    }
  }

  absl::Status WalkText(InputStream input) {
    const std::string name = input.name();
    WEFT_ASSIGN_OR_RETURN(const std::string_view head,
                          input.Peek(ArchiveReader::kHeadBytes));
    if (head.empty()) return absl::OkStatus();
    if (options_.format.empty() || options_.is_label_table)
      WEFT_RETURN_IF_ERROR(RefuseForeignFile(name, head));
    return Visit(name, OpenText(workspace_, std::move(input), options_));
  }

  absl::Status Visit(const std::string& name, const OpenedReader& reader) {
    WEFT_RETURN_IF_ERROR(reader.status());
    (*reader)->PinOptions(options_);
    return visit_(name, **reader);
  }

  Workspace& workspace_;
  ReadOptions options_;
  const ReaderVisit& visit_;
};

}  // namespace

absl::Status ForEachReader(Workspace& workspace, const std::string& path,
                           const ReadOptions& options,
                           const ReaderVisit& visit) {
  Walker walker(workspace, options, visit);
  std::error_code ignored;
  return path != "-" && fs::is_directory(path, ignored)
             ? walker.WalkFolder(path)
             : walker.WalkFile(path);
}

uint64_t InputBytes(const std::string& path) {
  std::error_code error;
  if (fs::is_regular_file(path, error)) return fs::file_size(path, error);
  uint64_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(path, error))
    bytes += entry.is_regular_file(error) ? entry.file_size(error) : 0;
  return bytes;
}

}  // namespace weft
