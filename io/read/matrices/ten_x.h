// 10x Genomics' files: a MatrixMarket file of features (left) by barcodes
// (right), and a list of each. GEO puts the sample's name in front of all
// three.

#ifndef WEFT_IO_READ_MATRICES_TEN_X_H_
#define WEFT_IO_READ_MATRICES_TEN_X_H_

#include <string>
#include <vector>

#include "io/read/containers/listing.h"
#include "io/read/edge_reader.h"

namespace weft {

struct TenXSample {
  std::string name;
  // Paths in a listing.
  std::string matrix;
  PerSide<std::string> lists;
};

// None if the listing has no such files. If it has, it passes over all others.
absl::StatusOr<std::vector<TenXSample>> FindTenXSamples(Listing& listing);

// Whether a file of this name may be one of the three.
bool MayBeTenXFile(const std::string& path);

OpenedReader OpenTenX(Workspace& workspace, const Listing& listing,
                      const TenXSample& sample, const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_TEN_X_H_
