#include "io/convert/id_ranker.h"

#include <algorithm>
#include <queue>
#include <string>

#include "io/memory/packed_words.h"
#include "io/store/layout.h"

namespace weft {
namespace {

constexpr size_t kMostVarintBytes = 5;
// Numbers are packed so many at a time.
constexpr size_t kPackedNumbers = 8192;

// Seven bits a byte, the lowest first.
void WriteVarint(FileWriter& writer, uint32_t value) {
  char bytes[kMostVarintBytes];
  size_t size = 0;
  for (; value >= 0x80; value >>= 7)
    bytes[size++] = static_cast<char>(value | 0x80);
  bytes[size++] = static_cast<char>(value);
  writer.Write({bytes, size});
}

absl::Status ReadVarint(FileReader& reader, uint32_t& value) {
  value = 0;
  for (uint8_t byte = 0x80, shift = 0; byte >= 0x80; shift += 7) {
    WEFT_RETURN_IF_ERROR(reader.Read(byte));
    value |= (byte & 0x7FU) << shift;
  }
  return absl::OkStatus();
}

// Writes the bytes of `id` after the prefix that it shares with `last`. A
// varint comes first: twice their count, plus 1 if the two ids differ in
// length. Such ids share no prefix.
void WriteAfter(FileWriter& writer, std::string& last, std::string_view id) {
  const bool has_new_length = id.size() != last.size();
  const size_t shared =
      has_new_length ? 0 : std::ranges::mismatch(id, last).in1 - id.begin();
  WriteVarint(writer, 2 * (id.size() - shared) + (has_new_length ? 1 : 0));
  writer.Write(id.substr(shared));
  last = id;
}

// One run during the merge.
struct Cursor {
  absl::Status Advance() {
    --unread;
    uint32_t code = 0;
    WEFT_RETURN_IF_ERROR(ReadVarint(run, code));
    if (code % 2 == 1) id.resize(code / 2);
    return run.Read(id.data() + id.size() - code / 2, code / 2);
  }

  FileReader run;
  FileWriter ranks;  // The step from each to the next.
  size_t unread;
  std::string id;
  uint32_t rank = 0;
};

}  // namespace

absl::Status IdRanker::AddEpoch(
    absl::FunctionRef<absl::Status(IdVisit)> for_each) {
  const uint64_t ranks_offset =
      runs_.empty()
          ? 0
          : runs_.back().ranks.begin + runs_.back().ids * kMostVarintBytes;
  Run& run = runs_.emplace_back(Run{.bytes = {writer_.written(), 0},
                                    .numbers = {numbers_.written(), 0},
                                    .ranks = {ranks_offset, 0}});
  std::vector<uint32_t> numbers;
  std::string packed(PackedWords::Room(kPackedNumbers), 0);
  const auto write_numbers = [&] {
    const uint32_t bytes =
        PackedWords::Pack(
            numbers.size(), [&](size_t i) { return numbers[i]; },
            packed.data()) -
        packed.data();
    numbers_.Write(ObjectBytes(bytes));
    numbers_.Write({packed.data(), bytes});
    numbers.clear();
  };
  std::string last;
  WEFT_RETURN_IF_ERROR(for_each([&](std::string_view id, uint32_t number) {
    WriteAfter(writer_, last, id);
    numbers.push_back(number);
    run.number_bound = std::max(run.number_bound, number + size_t{1});
    if (++run.ids % kPackedNumbers == 0) write_numbers();
  }));
  write_numbers();
  run.bytes.end = writer_.written();
  run.numbers.end = numbers_.written();
  WEFT_RETURN_IF_ERROR(numbers_.Flush());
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
                       FileWriter(ranks_, run.ranks.begin, buffer_bytes),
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
    const auto rank = static_cast<uint32_t>(count - 1);
    WriteVarint(cursor->ranks, rank - std::exchange(cursor->rank, rank));
    WEFT_RETURN_IF_ERROR(advance(cursor));
  }
  for (size_t i = 0; i < runs_.size(); ++i)
    runs_[i].ranks.end = runs_[i].ranks.begin + cursors[i].ranks.written();
  WEFT_RETURN_IF_ERROR(writer_.file().Resize(0));
  return count;
}

absl::StatusOr<Buffer<uint32_t>> IdRanker::Ranks(size_t epoch) const {
  const Run& run = runs_[epoch];
  WEFT_ASSIGN_OR_RETURN(auto ranks, Buffer<uint32_t>::Allocate(
                                        workspace_.ledger(), run.number_bound,
                                        "numbering the ids"));
  FileReader steps(ranks_, run.ranks.begin, run.ranks.end);
  FileReader frames(numbers_.file(), run.numbers.begin, run.numbers.end);
  std::string packed(PackedWords::Room(kPackedNumbers), 0);
  uint32_t rank = 0;
  for (size_t first = 0; first < run.ids; first += kPackedNumbers) {
    uint32_t bytes = 0;
    WEFT_RETURN_IF_ERROR(frames.Read(bytes));
    WEFT_RETURN_IF_ERROR(frames.Read(packed.data(), bytes));
    const size_t count = Slice(first, kPackedNumbers, run.ids).size();
    const char* in = packed.data();
    const PackedWords numbers(in, count);
    for (size_t i = 0; i < count; ++i) {
      uint32_t step = 0;
      WEFT_RETURN_IF_ERROR(ReadVarint(steps, step));
      ranks[numbers.Get(i)] = rank += step;
    }
  }
  return ranks;
}

}  // namespace weft
