// Walks the state of a computation, to measure, save or load it.

#ifndef WEFT_ENGINE_CHECKPOINTS_STATE_WALKER_H_
#define WEFT_ENGINE_CHECKPOINTS_STATE_WALKER_H_

#include <type_traits>
#include <vector>

#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"

namespace weft {

// It takes plain data, small and tall matrices, any type with a member
// `Keep(StateWalker&)`, and vectors of those. Errors wait in status().
class StateWalker {
 public:
  enum class Purpose : uint8_t { kMeasure, kSave, kLoad };
  // Copies the bytes to or from a file.
  using Transfer = std::function<absl::Status(void* data, size_t size)>;

  StateWalker(Engine& engine, Purpose purpose, Transfer transfer = nullptr)
      : engine_(engine), purpose_(purpose), transfer_(std::move(transfer)) {}

  template <typename... State>
  void operator()(State&... state) {
    (Take(state), ...);
  }

  uint64_t bytes() const { return bytes_; }
  const absl::Status& status() const { return status_; }

 private:
  template <typename T>
  void Take(T& value) {
    if constexpr (std::is_base_of_v<TallBytes, T>) {
      TakeTall(value);
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      TakeBytes(&value, sizeof value);
    } else {
      value.Keep(*this);
    }
  }
  template <typename T>
  void Take(PerSide<T>& sides) {
    (*this)(sides.left, sides.right);
  }
  template <typename T>
  void Take(std::vector<T>& values) {
    values.resize(TakeSize(values.size()));
    if constexpr (std::is_trivially_copy_constructible_v<T>) {
      TakeBytes(values.data(), values.size() * sizeof(T));
    } else {
      for (T& value : values) Take(value);
    }
  }
  void Take(Matrix& matrix);
  void Take(Vector& vector);

  void TakeTall(TallBytes& tall);
  void TakeBytes(void* data, size_t size);
  // Returns the size that is in the file.
  size_t TakeSize(size_t size) {
    TakeBytes(&size, sizeof size);
    return size;
  }

  Engine& engine_;
  const Purpose purpose_;
  const Transfer transfer_;
  uint64_t bytes_ = 0;
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_CHECKPOINTS_STATE_WALKER_H_
