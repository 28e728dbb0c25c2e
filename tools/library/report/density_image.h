#ifndef WEFT_TOOLS_LIBRARY_REPORT_DENSITY_IMAGE_H_
#define WEFT_TOOLS_LIBRARY_REPORT_DENSITY_IMAGE_H_

#include <cstdint>
#include <string>
#include <vector>

namespace weft {

// The count that is drawn darkest. A few dense cells do not wash out the rest.
uint64_t DarkestCount(std::vector<uint64_t> counts);

// A PNG as a data URL, with a pixel for each count. Rows are `width` long.
std::string DensityImage(const std::vector<uint64_t>& counts, size_t width,
                         uint64_t darkest);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_REPORT_DENSITY_IMAGE_H_
