#include "engine/tall/paged_rows.h"

#include <cstring>

#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<PagedRows> PagedRows::ForReading(Engine& engine,
                                                const TallBytes& array) {
  PagedRows paged(array);
  WEFT_RETURN_IF_ERROR(paged.Allocate(engine));
  if (paged.words_.size() == 0) return paged;
  WEFT_RETURN_IF_ERROR(ForEachChunk(
      engine, {0, array.rows()}, kChunkRows * array.row_bytes(), nullptr,
      [&](Range rows, char* room) {
        WEFT_ASSIGN_OR_RETURN(const void* in, array.Borrow(rows, room));
        return paged.Write(rows, in);
      }));
  return paged;
}

absl::StatusOr<PagedRows> PagedRows::ForWriting(Engine& engine,
                                                TallBytes& array) {
  PagedRows paged(array);
  paged.target_ = &array;
  WEFT_RETURN_IF_ERROR(paged.Allocate(engine));
  return paged;
}

absl::Status PagedRows::Read(Range rows, void* out) {
  const size_t bytes = array_->row_bytes();
  if (words_.size() == 0) return array_->Read(rows, {0, bytes}, out, bytes);
  const Range words = WordsOf(rows);
  for (size_t i = 0; i < words.size(); ++i) {
    const uint32_t word = words_.Get(words.begin + i);
    std::memcpy(static_cast<char*>(out) + i * sizeof word, &word, sizeof word);
  }
  return words_.status();
}

absl::Status PagedRows::Write(Range rows, const void* in) {
  const size_t bytes = array_->row_bytes();
  if (words_.size() == 0) return target_->Write(rows, {0, bytes}, in, bytes);
  const Range words = WordsOf(rows);
  for (size_t i = 0; i < words.size(); ++i)
    std::memcpy(&words_.Mutable(words.begin + i),
                static_cast<const char*>(in) + i * sizeof(uint32_t),
                sizeof(uint32_t));
  return words_.status();
}

absl::Status PagedRows::Finish(Engine& engine) {
  if (words_.size() == 0) return absl::OkStatus();
  const size_t bytes = target_->row_bytes();
  return ForEachChunk(engine, {0, target_->rows()}, kChunkRows * bytes, nullptr,
                      [&](Range rows, char* room) {
                        WEFT_RETURN_IF_ERROR(Read(rows, room));
                        return target_->Write(rows, {0, bytes}, room, bytes);
                      });
}

absl::Status PagedRows::Allocate(Engine& engine) {
  if (!array_->spilled()) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(
      words_, NewPaged<uint32_t>(engine, WordsOf({0, array_->rows()}).end));
  return absl::OkStatus();
}

Range PagedRows::WordsOf(Range rows) const {
  const size_t words = array_->row_bytes() / sizeof(uint32_t);
  return {rows.begin * words, rows.end * words};
}

}  // namespace weft
