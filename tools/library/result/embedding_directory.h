#ifndef WEFT_TOOLS_LIBRARY_RESULT_EMBEDDING_DIRECTORY_H_
#define WEFT_TOOLS_LIBRARY_RESULT_EMBEDDING_DIRECTORY_H_

// Writes an embedding for NumPy.

#include <string>

#include "algorithms/run/cluster_options.h"
#include "algorithms/run/clustering.h"
#include "io/convert/found_columns.h"
#include "io/file/directory.h"

namespace weft {

absl::StatusOr<bool> IsEmbeddingDirectory(const std::string& path);

// Row i of embedding.npy belongs to the id on row i of ids.tsv.
absl::Status WriteEmbedding(Engine& engine, const ClusterOptions& options,
                            const Parameters& parameters,
                            const TallMatrix& embedding,
                            const FoundColumns& found, Directory& directory);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_EMBEDDING_DIRECTORY_H_
