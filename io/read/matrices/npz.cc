#include "io/read/matrices/npz.h"

#include <algorithm>

#include "io/read/matrices/npy_array.h"
#include "io/read/text.h"

namespace weft {

bool IsNpz(const Listing& archive) {
  return !archive.is_folder() &&
         std::ranges::any_of(archive.Paths(), [](const std::string& path) {
           return path.ends_with(".npy");
         });
}

OpenedReader OpenNpz(const Listing& archive, const ReadOptions& options) {
  const auto open = [&](const std::string& name)
      -> absl::StatusOr<std::unique_ptr<NpyArray>> {
    const std::string path = name + ".npy";
    if (!archive.Has(path))
      return InputError(
          "%s: there is no array \"%s\"; scipy.sparse.save_npz writes what "
          "weft reads",
          archive.name(), name);
    const auto [begin, end] = archive.PlaceOf(path);
    WEFT_ASSIGN_OR_RETURN(
        NpyArray array,
        NpyArray::Open(archive.scratch(), begin, end, archive.NameOf(path)));
    return std::make_unique<NpyArray>(std::move(array));
  };
  SparseArrays arrays;
  WEFT_ASSIGN_OR_RETURN(const auto format, open("format"));
  WEFT_ASSIGN_OR_RETURN(arrays.layout, format->Text());
  const bool is_coo = arrays.layout == "coo";
  if (arrays.layout != "csr" && arrays.layout != "csc" && !is_coo)
    return InputError("%s: layout %s is not read; call tocsr() before saving",
                      archive.name(), Quoted(arrays.layout));
  NumberMatrix matrix = {.name = archive.name(),
                         .description = "SciPy " + arrays.layout + " matrix",
                         .weights = options.weight_rule()};
  WEFT_ASSIGN_OR_RETURN(const auto shape, open("shape"));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(matrix.shape[side], shape->NextNumber());
  }
  WEFT_ASSIGN_OR_RETURN(arrays.major, open(is_coo ? "row" : "indptr"));
  WEFT_ASSIGN_OR_RETURN(arrays.minor, open(is_coo ? "col" : "indices"));
  WEFT_ASSIGN_OR_RETURN(arrays.data, open("data"));
  return ReadSparseArrays(std::move(matrix), std::move(arrays));
}

}  // namespace weft
