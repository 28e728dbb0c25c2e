#include "io/read/matrices/hdf5_library.h"

#include <dlfcn.h>

namespace weft {
namespace {

absl::StatusOr<Hdf5Library> LoadHdf5() {
  const absl::Status missing = absl::FailedPreconditionError(
      "HDF5 files need " WEFT_HDF5_LIBRARY
      ", which cannot be loaded; on Debian: apt-get install libhdf5-dev");
  void* const handle = dlopen(WEFT_HDF5_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  if (handle == nullptr) return missing;
  Hdf5Library library = {};
  bool has_all = true;
  const auto find = [&]<typename T>(T*& symbol, const char* name) {
    symbol = reinterpret_cast<T*>(dlsym(handle, name));
    has_all = has_all && symbol != nullptr;
  };
#define WEFT_FIND(name) find(library.name, #name);
  WEFT_HDF5_SYMBOLS(WEFT_FIND)
#undef WEFT_FIND
  if (!has_all || library.H5open() < 0) return missing;
  return library;
}

}  // namespace

absl::StatusOr<const Hdf5Library*> Hdf5Library::Get() {
  static const absl::StatusOr<Hdf5Library> library = LoadHdf5();
  WEFT_RETURN_IF_ERROR(library.status());
  library->H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  return &*library;
}

}  // namespace weft
