#include "io/file/io_meter.h"

namespace weft {

std::shared_ptr<IoMeter>& MeterOfThread() {
  thread_local std::shared_ptr<IoMeter> meter;
  return meter;
}

}  // namespace weft
