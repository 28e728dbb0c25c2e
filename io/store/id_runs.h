// Works on a side's vertices in parallel, in the order of their ids.

#ifndef WEFT_IO_STORE_ID_RUNS_H_
#define WEFT_IO_STORE_ID_RUNS_H_

#include <cstring>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/status.h"

#include "io/parallel/own_lines.h"
#include "io/store/store.h"

namespace weft {

// Some vertices whose ids follow one another.
struct alignas(kOwnLines) IdRun {
  // Calls `visit(place in the run, id)`.
  template <typename Visit>
  void ForEach(Visit visit) const {
    const char* next = ids.data();
    for (size_t i = 0; i < numbers.size(); ++i) visit(i, TakeId(next));
  }

  // Appends a vertex to the output, for ForEachKept().
  void Keep(size_t place, std::string_view id) {
    TextWriter writer = {output};
    writer.Write(ObjectBytes(numbers[place]));
    WriteId(writer, id);
  }

  // Calls `visit(id, number)`.
  template <typename Visit>
  static void ForEachKept(std::string_view output, Visit visit) {
    for (const char* next = output.data();
         next < output.data() + output.size();) {
      uint32_t number = 0;
      std::memcpy(&number, std::exchange(next, next + sizeof number),
                  sizeof number);
      visit(TakeId(next), number);
    }
  }

  std::vector<uint32_t> numbers;
  std::string ids;     // As WriteId() wrote them.
  std::string output;  // For the caller. It starts empty.
};

struct IdWalk {
  Side side;
  // About what a vertex adds to a run's output, beside its id.
  size_t output_bytes = 16;
  // Whether `work`, too, must take one run at a time and in order.
  bool in_order = false;
  // Many calls at a time.
  std::function<absl::Status(IdRun&)> work;
  // One call at a time, in order. It may be empty.
  std::function<absl::Status(std::string_view output)> finish;
};

absl::Status WalkIds(const Store& store, const IdWalk& walk);

}  // namespace weft

#endif  // WEFT_IO_STORE_ID_RUNS_H_
