// weft-hdf5, which reads HDF5 files for the library and the Python package.

#include "io/read/matrices/isolated_reader.h"

int main(int argc, char** argv) {
  weft::ServeIfHdf5Helper(argc, argv);
  return 2;
}
