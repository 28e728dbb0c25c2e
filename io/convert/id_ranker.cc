#include "io/convert/id_ranker.h"

#include <algorithm>
#include <queue>
#include <string>

#include "io/store/layout.h"

namespace weft {
namespace {

struct RankedNumber {
  uint32_t number;
  uint32_t rank;
};

// One run during the merge.
struct Cursor {
  absl::Status Advance() {
    --unread;
    WEFT_RETURN_IF_ERROR(run.ReadId(id));
    return run.Read(number);
  }

  FileReader run;
  FileWriter ranks;
  size_t unread;
  std::string id;
  uint32_t number = 0;
};

}  // namespace

absl::Status IdRanker::AddEpoch(
    absl::FunctionRef<absl::Status(IdVisit)> for_each) {
  const uint64_t ranks_offset =
      runs_.empty()
          ? 0
          : runs_.back().ranks_offset + runs_.back().ids * sizeof(RankedNumber);
  Run& run = runs_.emplace_back(Run{{writer_.written(), 0}, 0, ranks_offset});
  WEFT_RETURN_IF_ERROR(for_each([&](std::string_view id, uint32_t number) {
    WriteId(writer_, id);
    writer_.Write(ObjectBytes(number));
    ++run.ids;
  }));
  run.bytes.end = writer_.written();
  return writer_.Flush();
}

absl::StatusOr<uint64_t> IdRanker::Merge(RecordWriter& ids) {
  const size_t buffer_bytes =
      std::clamp<uint64_t>(workspace_.ledger().available() / 4 / runs_.size(),
                           kKiB, kFileBufferBytes);
  WEFT_ASSIGN_OR_RETURN(
      const Reservation buffers,
      workspace_.ledger().Reserve(2 * buffer_bytes * runs_.size(),
                                  "merging the ids"));
  WEFT_ASSIGN_OR_RETURN(ranks_, workspace_.NewScratchFile());

  std::vector<Cursor> cursors;
  cursors.reserve(runs_.size());
  const auto later = [](const Cursor* a, const Cursor* b) {
    return IdLess(b->id, a->id);
  };
  std::priority_queue<Cursor*, std::vector<Cursor*>, decltype(later)> heads;
  const auto advance = [&](Cursor* cursor) {
    if (cursor->unread == 0) return cursor->ranks.Flush();
    absl::Status status = cursor->Advance();
    heads.push(cursor);
    return status;
  };
  for (const Run& run : runs_) {
    cursors.push_back({FileReader(writer_.file(), run.bytes.begin,
                                  run.bytes.end, buffer_bytes),
                       FileWriter(ranks_, run.ranks_offset, buffer_bytes),
                       run.ids});
    WEFT_RETURN_IF_ERROR(advance(&cursors.back()));
  }

  uint64_t count = 0;
  for (std::string last; !heads.empty();) {
    Cursor* const cursor = heads.top();
    heads.pop();
    if (cursor->id != last) {
      if (++count > kMaxVertices)
        return InputError(
            "a side has more than %d vertices, which is weft's limit",
            kMaxVertices);
      last = cursor->id;
      WriteId(ids, last);
    }
    cursor->ranks.Write(ObjectBytes(
        RankedNumber{cursor->number, static_cast<uint32_t>(count - 1)}));
    WEFT_RETURN_IF_ERROR(advance(cursor));
  }
  WEFT_RETURN_IF_ERROR(writer_.file().Resize(0));
  return count;
}

absl::StatusOr<Buffer<uint32_t>> IdRanker::Ranks(size_t epoch) const {
  const Run& run = runs_[epoch];
  WEFT_ASSIGN_OR_RETURN(auto ranks,
                        Buffer<uint32_t>::Allocate(workspace_.ledger(), run.ids,
                                                   "numbering the ids"));
  FileReader reader(ranks_, run.ranks_offset,
                    run.ranks_offset + run.ids * sizeof(RankedNumber));
  for (size_t i = 0; i < run.ids; ++i) {
    RankedNumber entry{};
    WEFT_RETURN_IF_ERROR(reader.Read(entry));
    ranks[entry.number] = entry.rank;
  }
  return ranks;
}

}  // namespace weft
