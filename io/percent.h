// Shares, as people read them.

#ifndef WEFT_IO_PERCENT_H_
#define WEFT_IO_PERCENT_H_

#include <string>

#include "absl/strings/str_format.h"

namespace weft {

// "52%", "4.3%" or "0.021%".
inline std::string Percent(double share) {
  return absl::StrFormat("%.*f%%",
                         share >= 0.0995 || share == 0 ? 0
                         : share >= 0.001              ? 1
                                                       : 3,
                         100 * share);
}

}  // namespace weft

#endif  // WEFT_IO_PERCENT_H_
