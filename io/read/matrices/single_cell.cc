#include "io/read/matrices/single_cell.h"

#include "absl/strings/str_join.h"

#include "io/read/encoding.h"
#include "io/read/foreign_formats.h"
#include "io/read/matrices/cell_names.h"
#include "io/read/matrices/hdf5_file.h"
#include "io/read/matrices/sparse_arrays.h"

namespace weft {
namespace {

// The pages of the library and of those that it loads, and its caches.
constexpr uint64_t kHdf5Bytes = 14 * kMiB;

class Hdf5Numbers final : public NumberArray {
 public:
  explicit Hdf5Numbers(Hdf5Array array) : array_(std::move(array)) {}

  uint64_t unread() const override { return array_.shape()[0] - read_; }
  absl::StatusOr<double> NextNumber() override {
    if (unread() == 0)
      return InputError("%s: the array ends too early", array_.name());
    if (place_ == tile_.size()) {
      WEFT_RETURN_IF_ERROR(array_.ReadTile({read_, 0}, tile_));
      place_ = 0;
    }
    ++read_;
    return tile_[place_++];
  }

 private:
  const Hdf5Array array_;
  std::vector<double> tile_;
  size_t place_ = 0;
  uint64_t read_ = 0;
};

class DenseHdf5Reader final : public EdgeReader {
 public:
  DenseHdf5Reader(NumberMatrix matrix, Hdf5Array array)
      : matrix_(std::move(matrix)), array_(std::move(array)) {}

  std::string Describe() const override { return matrix_.Describe(); }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    if (place_ == tile_.size()) {
      if (!tile_.empty()) corner_[1] += array_.tile()[1];
      if (corner_[1] >= array_.shape()[1])
        corner_ = {corner_[0] + array_.tile()[0], 0};
      if (corner_[0] >= array_.shape()[0] || array_.shape()[1] == 0)
        return false;
      WEFT_RETURN_IF_ERROR(array_.ReadTile(corner_, tile_));
      place_ = 0;
    }
    for (const uint64_t width = array_.SizeAt(corner_)[1];
         place_ < tile_.size() && !chunk.edges.is_full(); ++place_) {
      if (tile_[place_] == 0) continue;
      const uint64_t row = corner_[0] + place_ / width;
      const uint64_t column = corner_[1] + place_ % width;
      WEFT_RETURN_IF_ERROR(matrix_.AddEntry(
          {static_cast<double>(row), static_cast<double>(column)},
          tile_[place_], chunk.edges));
    }
    return true;
  }

 private:
  const NumberMatrix matrix_;
  const Hdf5Array array_;
  Hdf5Array::Pair corner_ = {};
  std::vector<double> tile_;
  size_t place_ = 0;
};

class SingleCellFile {
 public:
  SingleCellFile(Workspace& workspace, const ReadOptions& options,
                 Hdf5Node root)
      : workspace_(workspace),
        options_(options),
        root_(std::move(root)),
        matrix_{.name = root_.name(), .weights = options.weight_rule()} {}

  OpenedReader Open() {
    if (root_.Child("obs").ok() && root_.Child("var").ok())
      return OpenAnnData();
    // Before version 3, Cell Ranger wrote a group for each genome.
    std::vector<std::string> groups = root_.ChildNames();
    std::erase_if(groups, [&](const std::string& group) {
      return !root_.Child(group + "/barcodes").ok() ||
             (!options_.layer.empty() && group != options_.layer);
    });
    if (groups.empty() && !options_.layer.empty())
      return UsageError("%s has no layer %s", root_.name(),
                        Quoted(options_.layer));
    if (groups.empty()) return RefuseOtherHdf5(root_.name());
    if (groups.size() > 1)
      return InputError("%s has the matrices %s (--layer decides)",
                        root_.name(), absl::StrJoin(groups, ", "));
    WEFT_ASSIGN_OR_RETURN(const Hdf5Node group, root_.Child(groups.front()));
    matrix_.description = kTenXDescription;
    WEFT_RETURN_IF_ERROR(ReadNames(
        group.Child(group.Child("features").ok() ? "features/id" : "genes"),
        Side::kLeft, /*are_cells=*/false));
    WEFT_RETURN_IF_ERROR(
        ReadNames(group.Child("barcodes"), Side::kRight, /*are_cells=*/true));
    return OpenSparse(group, "csc");
  }

 private:
  OpenedReader OpenAnnData() {
    const std::string& layer = options_.layer;
    const bool is_raw = layer == "raw" && !root_.Child("layers/raw").ok();
    const std::string raw = root_.Child("raw.X").ok() ? "raw." : "raw/";
    const std::string path = is_raw ? raw + "X"
                             : layer.empty() || layer == "X"
                                 ? "X"
                                 : "layers/" + layer;
    const absl::StatusOr<Hdf5Node> all_layers = root_.Child("layers");
    std::vector<std::string> layers =
        all_layers.ok() ? all_layers->ChildNames() : std::vector<std::string>();
    if (root_.Child(raw + "X").ok()) layers.emplace_back("raw");
    matrix_.advice = layers.empty() ? ""
                                    : "; --layer reads another matrix: " +
                                          absl::StrJoin(layers, ", ");
    const absl::StatusOr<Hdf5Node> values = root_.Child(path);
    if (!values.ok())
      return InputError("%s%s", values.status().message(), matrix_.advice);

    matrix_.description = "AnnData " + path + ", cells by genes";
    WEFT_RETURN_IF_ERROR(ReadIndex("obs", Side::kLeft, /*are_cells=*/true));
    WEFT_RETURN_IF_ERROR(ReadIndex(is_raw ? raw + "var" : "var", Side::kRight,
                                   /*are_cells=*/false));
    if (!values->is_group()) {
      WEFT_ASSIGN_OR_RETURN(Hdf5Array array,
                            Hdf5Array::Open(workspace_.ledger(), values));
      WEFT_RETURN_IF_ERROR(CheckShape({static_cast<double>(array.shape()[0]),
                                       static_cast<double>(array.shape()[1])}));
      return std::make_unique<DenseHdf5Reader>(std::move(matrix_),
                                               std::move(array));
    }
    const std::vector<double> shape = values->NumberAttribute("shape");
    WEFT_RETURN_IF_ERROR(CheckShape(
        shape.empty() ? values->NumberAttribute("h5sparse_shape") : shape));
    const std::string layout = (values->TextAttribute("encoding-type") +
                                values->TextAttribute("h5sparse_format"))
                                   .substr(0, 3);
    if (layout != "csr" && layout != "csc")
      return InputError("%s is neither CSR nor CSC", values->name());
    return OpenSparse(*values, layout);
  }

  // The row names of a data frame. Early versions kept one as an array of
  // records.
  absl::Status ReadIndex(const std::string& path, Side side, bool are_cells) {
    WEFT_ASSIGN_OR_RETURN(const Hdf5Node frame, root_.Child(path));
    if (!frame.is_group()) return ReadNames(frame, side, are_cells);
    const std::string name = frame.TextAttribute("_index");
    WEFT_ASSIGN_OR_RETURN(const Hdf5Node index, frame.Child(name));
    if (index.Child("codes").ok())
      return ReadCategories(index.Child("codes"), index.Child("categories"),
                            side, are_cells);
    if (const auto categories = frame.Child("__categories/" + name);
        categories.ok())
      return ReadCategories(index, categories, side, are_cells);
    return ReadNames(index, side, are_cells);
  }

  absl::Status ForEachName(
      const absl::StatusOr<Hdf5Node>& node,
      absl::FunctionRef<absl::Status(std::string_view)> visit) const {
    // Names that can be null lie in a group, beside their mask.
    WEFT_ASSIGN_OR_RETURN(
        const Hdf5Array array,
        Hdf5Array::Open(workspace_.ledger(), node.ok() && node->is_group()
                                                 ? node->Child("values")
                                                 : node));
    return array.ForEachText([&](std::string_view text) {
      return text.empty() ? InputError("%s has an empty name", array.name())
                          : visit(text);
    });
  }

  absl::Status ReadNames(const absl::StatusOr<Hdf5Node>& node, Side side,
                         bool are_cells) {
    WEFT_RETURN_IF_ERROR(ForEachName(node, [&](std::string_view text) {
      return AddName(text, side, are_cells);
    }));
    return EndNames(side, are_cells);
  }

  absl::Status ReadCategories(const absl::StatusOr<Hdf5Node>& codes,
                              const absl::StatusOr<Hdf5Node>& categories,
                              Side side, bool are_cells) {
    NameList texts;
    WEFT_RETURN_IF_ERROR(ForEachName(categories, [&](std::string_view text) {
      return texts.Add(workspace_.ledger(), std::string(text));
    }));
    WEFT_ASSIGN_OR_RETURN(Hdf5Array array,
                          Hdf5Array::Open(workspace_.ledger(), codes));
    const std::string name = array.name();
    for (Hdf5Numbers numbers(std::move(array)); numbers.unread() > 0;) {
      WEFT_ASSIGN_OR_RETURN(const double code, numbers.NextNumber());
      if (!(code >= 0 && code < static_cast<double>(texts.size())))
        return InputError("%s has an empty name", name);
      WEFT_RETURN_IF_ERROR(
          AddName(texts.names()[static_cast<size_t>(code)], side, are_cells));
    }
    return EndNames(side, are_cells);
  }

  absl::Status AddName(std::string_view text, Side side, bool is_cell) {
    std::string name = (is_cell ? cell_prefix_ : "") + std::string(text);
    RecodeLegacyLines(name);
    return matrix_.names[side].Add(workspace_.ledger(), std::move(name));
  }

  absl::Status EndNames(Side side, bool are_cells) {
    const NameList& names = matrix_.names[side];
    matrix_.shape[side] = static_cast<double>(names.size());
    return are_cells
               ? options_.earlier.cells->Add(workspace_, root_.name(), names)
               : absl::OkStatus();
  }

  absl::Status CheckShape(const std::vector<double>& shape) const {
    if (shape == std::vector{matrix_.shape.left, matrix_.shape.right})
      return absl::OkStatus();
    return InputError(
        "%s: the matrix's shape does not match the %.0f by %.0f names",
        root_.name(), matrix_.shape.left, matrix_.shape.right);
  }

  OpenedReader OpenSparse(const Hdf5Node& group, const std::string& layout) {
    SparseArrays arrays = {layout};
    for (const auto& [target, name] : {std::pair(&arrays.major, "indptr"),
                                       {&arrays.minor, "indices"},
                                       {&arrays.data, "data"}}) {
      WEFT_ASSIGN_OR_RETURN(
          Hdf5Array array,
          Hdf5Array::Open(workspace_.ledger(), group.Child(name)));
      if (array.shape()[1] != 1)
        return InputError("%s is not a list of numbers", array.name());
      *target = std::make_unique<Hdf5Numbers>(std::move(array));
    }
    if (static_cast<double>(arrays.major->unread()) !=
        matrix_.shape[layout == "csr" ? Side::kLeft : Side::kRight] + 1)
      return InputError("%s/indptr does not match the number of names",
                        group.name());
    return ReadSparseArrays(std::move(matrix_), std::move(arrays));
  }

  Workspace& workspace_;
  const ReadOptions& options_;
  const Hdf5Node root_;
  const std::string cell_prefix_ = CellPrefix(root_.name(), options_);
  NumberMatrix matrix_;
};

}  // namespace

OpenedReader OpenSingleCell(Workspace& workspace, const File& file,
                            const std::string& name,
                            const ReadOptions& options) {
  WEFT_RETURN_IF_ERROR(
      workspace.HoldForLibrary(kHdf5Bytes, "the HDF5 library"));
  WEFT_ASSIGN_OR_RETURN(Hdf5Node root, Hdf5Node::Open(file, name));
  return SingleCellFile(workspace, options, std::move(root)).Open();
}

}  // namespace weft
