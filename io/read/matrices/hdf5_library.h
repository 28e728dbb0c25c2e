// The HDF5 library, loaded when a file needs it. It brings thirty other
// libraries with it, which would cost every run time and memory.

#ifndef WEFT_IO_READ_MATRICES_HDF5_LIBRARY_H_
#define WEFT_IO_READ_MATRICES_HDF5_LIBRARY_H_

#include <hdf5.h>

#include "io/status.h"

namespace weft {

// The functions and constants that weft uses.
// clang-format off
#define WEFT_HDF5_SYMBOLS(X) \
  X(H5open) X(H5free_memory) X(H5Eset_auto2) X(H5Idec_ref) X(H5Iget_type) \
  X(H5Pcreate) X(H5Pset_fapl_stdio) X(H5Pget_chunk) X(H5Fopen) X(H5Oopen) \
  X(H5Gget_info) X(H5Lget_name_by_idx) X(H5Aopen) X(H5Aget_type) \
  X(H5Aget_space) X(H5Aread) X(H5Dget_type) X(H5Dget_space) \
  X(H5Dget_create_plist) X(H5Dget_storage_size) X(H5Dread) \
  X(H5Screate_simple) X(H5Sselect_hyperslab) X(H5Sget_simple_extent_ndims) \
  X(H5Sget_simple_extent_dims) X(H5Sget_simple_extent_npoints) X(H5Tcreate) \
  X(H5Tinsert) X(H5Tget_class) X(H5Tget_size) X(H5Tis_variable_str) \
  X(H5Tget_member_name) X(H5Tget_member_type) X(H5T_NATIVE_DOUBLE_g) \
  X(H5P_CLS_FILE_ACCESS_ID_g)
// clang-format on

struct Hdf5Library {
  // Call it on a thread before any of the functions. It keeps HDF5 from
  // printing errors.
  static absl::StatusOr<const Hdf5Library*> Get();

// NOLINTNEXTLINE(bugprone-macro-parentheses): `name` is being declared.
#define WEFT_DECLARE(name) decltype(&::name) name;
  WEFT_HDF5_SYMBOLS(WEFT_DECLARE)
#undef WEFT_DECLARE
};

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_HDF5_LIBRARY_H_
