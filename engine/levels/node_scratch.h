// The memory that a multilevel method needs for each node. It is taken once,
// for the first level, and the steps borrow it in turn.

#ifndef WEFT_ENGINE_LEVELS_NODE_SCRATCH_H_
#define WEFT_ENGINE_LEVELS_NODE_SCRATCH_H_

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "io/graph.h"
#include "io/memory/buffer.h"

namespace weft {

// Arrays that are not on loan.
using ScratchShelf = std::vector<std::unique_ptr<Buffer<char>>>;

// An array on loan from a NodeScratch, which must outlive it. Its values are
// unset at first.
template <typename T>
class Loan : public std::span<T> {
 public:
  Loan() = default;

  void Truncate(size_t size) { std::span<T>::operator=(this->first(size)); }

 private:
  friend class NodeScratch;
  struct GiveBack {
    void operator()(Buffer<char>* array) const { shelf->emplace_back(array); }

    ScratchShelf* shelf;
  };

  Loan(ScratchShelf& shelf, size_t size)
      : std::span<T>(reinterpret_cast<T*>(shelf.back()->data()), size),
        array_(shelf.back().release(), {&shelf}) {
    shelf.pop_back();
  }

  std::unique_ptr<Buffer<char>, GiveBack> array_{nullptr, GiveBack{}};
};

// A community, a group or a cluster for each node of a level.
using NodeLabels = Loan<int32_t>;

class NodeSet {
 public:
  explicit NodeSet(Loan<uint64_t> words) : words_(std::move(words)) {}

  bool Has(size_t node) const {
    return (words_[node / 64] >> node % 64 & 1) != 0;
  }
  void Add(size_t node) { words_[node / 64] |= uint64_t{1} << node % 64; }
  // Calls of this may overlap each other, but no other call.
  void AddConcurrentlyIf(size_t node, bool condition) {
    const std::atomic_ref word(words_[node / 64]);
    const uint64_t bit = static_cast<uint64_t>(condition) << node % 64;
    if ((bit & ~word.load(std::memory_order_relaxed)) != 0)
      word.fetch_or(bit, std::memory_order_relaxed);
  }
  // Adds every node, or removes all.
  void Fill(bool has) { std::ranges::fill(words_, has ? ~uint64_t{0} : 0); }

 private:
  Loan<uint64_t> words_;
};

// It lends two NodeLabels, one array of 8-byte values and two NodeSets at one
// time. To borrow more is an error.
class NodeScratch {
 public:
  static uint64_t BytesFor(uint64_t nodes);

  static absl::StatusOr<NodeScratch> Create(MemoryLedger& ledger, size_t nodes);

  // An array that is longer than the first level takes more from the ledger.
  template <typename T>
  absl::StatusOr<Loan<T>> Borrow(size_t size) {
    static_assert(sizeof(T) == 4 || sizeof(T) == 8);
    return Lend<T>(sizeof(T) == 4 ? shelves_->labels : shelves_->words, size);
  }
  absl::StatusOr<NodeSet> BorrowSet(size_t nodes, bool has_all);

 private:
  struct Shelves {
    ScratchShelf labels;
    ScratchShelf words;
    ScratchShelf sets;
  };

  template <typename T>
  absl::StatusOr<Loan<T>> Lend(ScratchShelf& shelf, size_t size) {
    WEFT_RETURN_IF_ERROR(Prepare(shelf, size * sizeof(T)));
    return Loan<T>(shelf, size);
  }
  // Grows the last array of `shelf` to `bytes`, if it is smaller.
  absl::Status Prepare(ScratchShelf& shelf, size_t bytes);

  MemoryLedger* ledger_ = nullptr;
  std::unique_ptr<Shelves> shelves_;  // Loans point here, so it must not move.
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_NODE_SCRATCH_H_
