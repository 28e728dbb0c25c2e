// Reads the tables that describe the vertices of one side.

#ifndef WEFT_IO_SIMILARITY_ATTRIBUTES_H_
#define WEFT_IO_SIMILARITY_ATTRIBUTES_H_

#include <string>

#include "io/memory/fingerprint_map.h"
#include "io/read/table/table_layout.h"
#include "io/similarity/link_store.h"

namespace weft {

// A point for each vertex.
struct Points {
  std::span<double> operator[](size_t vertex) const {
    return {&coordinates[vertex * dimensions], dimensions};
  }

  size_t dimensions = 0;
  Buffer<double> coordinates;
  std::vector<bool> known;
};

// Each reader gives a notice of the rows with unknown ids, and of the vertices
// without a row.
class AttributeReader {
 public:
  static absl::StatusOr<AttributeReader> Create(Workspace& workspace,
                                                const Store& store, Side side,
                                                std::string path);

  // Two ids on each row.
  absl::StatusOr<LinkStore> ReadLinks();
  // An id and a tag on each row. Tags are numbered from 0, and `tags` gets
  // their count.
  absl::StatusOr<LinkStore> ReadTags(size_t& tags);
  // An id and a vector on each row. With `unit` it gets a length of 1, and a
  // zero vector counts as none.
  absl::StatusOr<Points> ReadVectors(bool unit);
  // An id, a latitude and a longitude on each row, as points on the unit
  // sphere.
  absl::StatusOr<Points> ReadPlaces();

 private:
  // The id's column, then the numbers'.
  using PickColumns = std::vector<size_t> (*)(const TableLayout& layout);
  using MakePoint =
      absl::FunctionRef<absl::Status(std::vector<double>& numbers)>;

  AttributeReader(Workspace& workspace, Side side, std::string path,
                  size_t vertices)
      : workspace_(&workspace),
        side_(side),
        path_(std::move(path)),
        described_(vertices) {}

  uint32_t Find(std::string_view id);
  absl::StatusOr<LinkStore> ReadPairs(LinkStore::Numbering number,
                                      bool both_are_vertices);
  // `make` turns a row's numbers into a point, or clears them.
  absl::StatusOr<Points> ReadPoints(PickColumns pick, MakePoint make);
  absl::Status Conclude(uint64_t unknown_rows) const;

  Workspace* workspace_;
  Side side_;
  std::string path_;
  FingerprintMap vertices_;
  std::vector<bool> described_;
};

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_ATTRIBUTES_H_
