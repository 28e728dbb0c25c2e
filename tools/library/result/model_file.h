#ifndef WEFT_TOOLS_LIBRARY_RESULT_MODEL_FILE_H_
#define WEFT_TOOLS_LIBRARY_RESULT_MODEL_FILE_H_

// Saves and loads a model. docs/results.md has the format.

#include "algorithms/labels/model.h"
#include "io/store/record_file.h"
#include "tools/library/result/saved_result.h"

namespace weft {

// `side` is the one that the model labels. Returns the model's entry in the
// summary.
absl::StatusOr<Summary> WriteModel(Engine& engine, const Model& model,
                                   Side side, Directory& directory);

class ModelReader {
 public:
  // Reads all but the vertices.
  static absl::StatusOr<ModelReader> Open(const SavedResult& result,
                                          MemoryLedger& ledger);

  Side side() const { return side_; }
  Demand DemandFor(const Store& store) const {
    return ModelDemand(store, model_, side_);
  }

  // The model, with the vertices of the engine's graph, matched by id. Call it
  // once.
  absl::StatusOr<Model> Load(Engine& engine);

 private:
  explicit ModelReader(RecordReader records) : records_(std::move(records)) {}

  RecordReader records_;
  Side side_ = Side::kLeft;
  Model model_;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_MODEL_FILE_H_
