#include "tools/cli/program.h"

int main(int argc, char** argv) { return weft::RunProgram(argc, argv); }
