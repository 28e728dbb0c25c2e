// Ranks more ids than fit in memory.

#ifndef WEFT_IO_CONVERT_ID_RANKER_H_
#define WEFT_IO_CONVERT_ID_RANKER_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/convert/id_dictionary.h"
#include "io/memory/buffer.h"
#include "io/process/workspace.h"
#include "io/store/record_file.h"

namespace weft {

// Each time a dictionary fills up, an epoch ends: its ids go to scratch space
// as a sorted run. Merging the runs gives every id its rank among all of them.
class IdRanker {
 public:
  IdRanker(Workspace& workspace, File ids, File numbers)
      : workspace_(workspace),
        writer_(std::move(ids)),
        numbers_(std::move(numbers)) {}

  // `for_each` visits an epoch's ids in the order of IdLess(). Their numbers
  // are distinct.
  absl::Status AddEpoch(absl::FunctionRef<absl::Status(IdVisit)> for_each);

  // Writes the distinct ids in order, and returns their count. Call it once.
  absl::StatusOr<uint64_t> Merge(RecordWriter& ids);

  // After Merge(): the rank of each number that an epoch's dictionary gave out.
  absl::StatusOr<Buffer<uint32_t>> Ranks(size_t epoch) const;

  uint64_t ranks_bytes(size_t epoch) const {
    return runs_[epoch].number_bound * sizeof(uint32_t);
  }

 private:
  // The ids are in order, and so are their numbers and their ranks, which each
  // have a file of their own.
  struct Run {
    size_t ids = 0;
    size_t number_bound = 0;
    Range bytes;
    Range numbers;
    Range ranks;
  };

  Workspace& workspace_;
  FileWriter writer_;
  FileWriter numbers_;
  File ranks_;
  std::vector<Run> runs_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_ID_RANKER_H_
