#include "io/convert/id_dictionary.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <string>
#include <vector>

#include "io/parallel/own_lines.h"
#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"
#include "io/status.h"

namespace weft {
namespace {

// If ids are ranked in several epochs, their ranks take 4 bytes for each
// integer under this.
uint64_t SmallIntegerBound(const MemoryLedger& ledger) {
  return std::min<uint64_t>(ledger.budget() / 32, uint64_t{1} << 27);
}

}  // namespace

void IdRanks::Apply(std::span<Edge> edges, uint32_t Edge::*field) const {
  if (integers.bound() > 0) return integers.Rank(edges, field);
  for (Edge& edge : edges) edge.*field = by_number[edge.*field];
}

absl::StatusOr<bool> IdDictionary::MakeRoom(Workspace& workspace,
                                            std::span<const EdgeBatch> batches,
                                            Side side, uint64_t keep_free) {
  size_t ids = 0;
  size_t text_bytes = 0;
  uint64_t bound = 0;
  for (const EdgeBatch& batch : batches) {
    ids += batch.size();
    text_bytes += batch.ids(side).texts().size();
    bound = std::max(bound, batch.ids(side).integer_bound());
  }
  hashes_ |= bound > SmallIntegerBound(workspace.ledger());
  if (hashes_) {
    if (integers_.bound() > 0) return false;
    return table_.MakeRoom(workspace, ids, text_bytes, keep_free);
  }
  if (bound > integers_.bound())
    WEFT_RETURN_IF_ERROR(
        integers_.GrowTo(workspace.ledger(), std::bit_ceil(bound)));
  return true;
}

void IdDictionary::Number(const IdList& ids, std::span<Edge> edges,
                          uint32_t Edge::*field) {
  if (hashes_) return table_.Number(ids, edges, field);
  for (const uint64_t* key = ids.keys().data(); Edge & edge : edges)
    edge.*field = IdList::Integer(*key++);
  integers_.Add(edges, field);
}

template <typename Visit>
void IdDictionary::ForEach(Range positions, Visit visit) const {
  char room[16];
  for (size_t i = positions.begin; i < positions.end; ++i) {
    if (table_.size() > 0) {
      visit(table_.IdAt(i, room), table_.NumberAt(i));
    } else if (integers_.Has(i)) {
      visit(std::string_view(room, std::to_chars(room, std::end(room),
                                                 static_cast<uint32_t>(i))
                                       .ptr),
            i);
    }
  }
}

void IdDictionary::Drain(Workspace& workspace, IdVisit visit) {
  table_.Sort(workspace);
  ForEach({0, positions()}, visit);
  table_ = {};
  integers_ = {};
}

absl::StatusOr<uint64_t> IdDictionary::Rank(Workspace& workspace,
                                            RecordWriter& ids, IdRanks& ranks) {
  MemoryLedger& ledger = workspace.ledger();
  table_.Sort(workspace);
  WEFT_ASSIGN_OR_RETURN(
      ranks.by_number,
      Buffer<uint32_t>::Allocate(ledger, table_.size(), "numbering the ids"));
  ForEachIndex(workspace, table_.size(), [&](size_t rank) {
    ranks.by_number[table_.NumberAt(rank)] = rank;
  });

  char room[16];
  const size_t longest = table_.size() > 0
                             ? table_.IdAt(table_.size() - 1, room).size()
                             : sizeof room;
  const size_t run = kRecordFrameBytes / (IdList::kLengthBytes + longest);
  struct alignas(kOwnLines) Slot {
    Range positions;
    std::string text;
  };
  const SpareSlots spare = workspace.ReserveSlots(
      ledger.available() / 2, kRecordFrameBytes, positions() / run + 1);
  std::vector<Slot> slots(spare.count);
  size_t next = 0;
  WEFT_RETURN_IF_ERROR(RunPipeline(
      workspace, {.slots = slots.size(),
                  .read =
                      [&](size_t slot) {
                        slots[slot].positions = Slice(next, run, positions());
                        return std::exchange(next, next + run) < positions();
                      },
                  .work =
                      [&](size_t slot) {
                        TextWriter writer = {slots[slot].text};
                        writer.text.clear();
                        ForEach(slots[slot].positions,
                                [&](std::string_view id, uint32_t) {
                                  WriteId(writer, id);
                                });
                        return absl::OkStatus();
                      },
                  .finish =
                      [&](size_t slot) {
                        ids.Write(slots[slot].text);
                        return absl::OkStatus();
                      }}));

  const uint64_t count = table_.size() + integers_.Count();
  ranks.integers = std::exchange(integers_, {});
  table_ = {};
  return count;
}

}  // namespace weft
