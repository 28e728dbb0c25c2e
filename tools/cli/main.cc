#include "io/read/matrices/isolated_reader.h"
#include "tools/cli/program.h"

int main(int argc, char** argv) {
  weft::ServeIfHdf5Helper(argc, argv);
  return weft::RunProgram(argc, argv);
}
