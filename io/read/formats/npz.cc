// What scipy.sparse.save_npz writes: CSR, CSC or COO. Ids count from 0, as
// there.

#include <map>

#include "io/read/archive_reader.h"
#include "io/read/formats/formats.h"
#include "io/read/formats/npy_array.h"
#include "io/read/formats/vertex_names.h"

namespace weft {
namespace {

constexpr size_t kEntriesPerChunk = 32768;

// The arrays are read side by side, which an archive from a pipe does not
// allow.
absl::StatusOr<File> Extract(Workspace& workspace, InputStream member) {
  WEFT_ASSIGN_OR_RETURN(const File file, workspace.NewScratchFile());
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::string_view bytes,
                          member.Peek(kFileBufferBytes));
    if (bytes.empty()) return file;
    WEFT_RETURN_IF_ERROR(file.Append(bytes));
    member.Skip(bytes.size());
  }
}

class NpzReader final : public EdgeReader {
 public:
  // `major` is indptr.npy or row.npy, and `minor` is indices.npy or col.npy.
  NpzReader(std::string name, std::string layout, PerSide<double> shape,
            NpyArray major, NpyArray minor, NpyArray data, bool unweighted)
      : name_(std::move(name)),
        layout_(std::move(layout)),
        shape_(shape),
        major_(std::move(major)),
        minor_(std::move(minor)),
        data_(std::move(data)),
        unweighted_(unweighted) {}

  std::string Describe() const override {
    return absl::StrFormat(
        "SciPy %s matrix, %.0f rows (left) by %.0f columns (right)", layout_,
        shape_.left, shape_.right);
  }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    if (data_.unread() == 0) {
      WEFT_RETURN_IF_ERROR(CheckEnd());
      return false;
    }
    for (size_t i = 0; i < kEntriesPerChunk && data_.unread() > 0;
         ++i, ++entry_) {
      PerSide<double> at;
      WEFT_ASSIGN_OR_RETURN(at.left, NextMajor());
      WEFT_ASSIGN_OR_RETURN(at.right, minor_.NextNumber());
      WEFT_ASSIGN_OR_RETURN(const double value, data_.NextNumber());
      if (layout_ == "csc") std::swap(at.left, at.right);
      if (const absl::Status status = Add(at, value, chunk.edges);
          !status.ok()) {
        return WithContext(absl::StrFormat("%s: row %.0f, column %.0f", name_,
                                           at.left, at.right),
                           status);
      }
    }
    return true;
  }

 private:
  absl::StatusOr<double> NextMajor() {
    if (layout_ == "coo") return major_.NextNumber();
    for (; line_end_ <= entry_; ++pointers_read_) {
      WEFT_ASSIGN_OR_RETURN(line_end_, major_.NextNumber());
    }
    return pointers_read_ - 2;
  }

  absl::Status Add(PerSide<double> at, double value, EdgeBatch& edges) const {
    for (const Side side : kSides) {
      if (!(at[side] >= 0 && at[side] < std::min(shape_[side], 0x1p53)))
        return InputError("the entry lies outside the matrix");
    }
    WEFT_ASSIGN_OR_RETURN(const float weight,
                          CheckWeight(unweighted_ ? 1 : value));
    Digits left;
    Digits right;
    return edges.Add(Spell(static_cast<uint64_t>(at.left), left),
                     Spell(static_cast<uint64_t>(at.right), right), weight);
  }

  absl::Status CheckEnd() {
    while (layout_ != "coo" && major_.unread() > 0) {
      WEFT_ASSIGN_OR_RETURN(line_end_, major_.NextNumber());
    }
    if (minor_.unread() == 0 && major_.unread() == 0 && line_end_ <= entry_)
      return absl::OkStatus();
    return InputError(
        "%s: the matrix has fewer values than its indices declare", name_);
  }

  const std::string name_;
  const std::string layout_;
  const PerSide<double> shape_;
  NpyArray major_;
  NpyArray minor_;
  NpyArray data_;
  const bool unweighted_;
  double entry_ = 0;
  double line_end_ = 0;
  double pointers_read_ = 0;
};

}  // namespace

OpenedReader OpenNpz(Workspace& workspace, ArchiveReader& archive,
                     const ReadOptions& options) {
  std::map<std::string, File> members = {
      {"format", {}},  {"shape", {}}, {"data", {}}, {"indptr", {}},
      {"indices", {}}, {"row", {}},   {"col", {}}};
  for (bool more = true; more;) {
    if (const auto wanted = members.find(
            archive.member().substr(0, archive.member().rfind('.')));
        wanted != members.end()) {
      WEFT_ASSIGN_OR_RETURN(wanted->second,
                            Extract(workspace, archive.OpenMember()));
    }
    WEFT_ASSIGN_OR_RETURN(more, archive.NextMember());
  }
  const auto open = [&](const std::string& name) -> absl::StatusOr<NpyArray> {
    if (members[name].is_open())
      return NpyArray::Open(members[name],
                            archive.name() + "/" + name + ".npy");
    return InputError(
        "%s: there is no array \"%s\"; scipy.sparse.save_npz writes what weft "
        "reads",
        archive.name(), name);
  };
  WEFT_ASSIGN_OR_RETURN(NpyArray format, open("format"));
  WEFT_ASSIGN_OR_RETURN(std::string layout, format.Text());
  if (layout != "csr" && layout != "csc" && layout != "coo") {
    return InputError("%s: layout %s is not read; call tocsr() before saving",
                      archive.name(), Quoted(layout));
  }
  WEFT_ASSIGN_OR_RETURN(NpyArray shape_array, open("shape"));
  PerSide<double> shape;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(shape[side], shape_array.NextNumber());
  }
  WEFT_ASSIGN_OR_RETURN(NpyArray major,
                        open(layout == "coo" ? "row" : "indptr"));
  WEFT_ASSIGN_OR_RETURN(NpyArray minor,
                        open(layout == "coo" ? "col" : "indices"));
  WEFT_ASSIGN_OR_RETURN(NpyArray data, open("data"));
  return std::make_unique<NpzReader>(archive.name(), std::move(layout), shape,
                                     std::move(major), std::move(minor),
                                     std::move(data), options.unweighted);
}

}  // namespace weft
