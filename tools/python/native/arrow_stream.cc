// Arrow's C streams, as Python iterators of batches.

#include <cstring>
#include <memory>
#include <span>
#include <utility>

#include "io/status.h"
#include "tools/python/native/arrow_column.h"
#include "tools/python/native/binding.h"
#include "tools/python/native/python_table.h"

namespace weft {
namespace {

using SharedSchema = std::shared_ptr<ArrowOwner<ArrowSchema>>;

class ArrowBatch {
 public:
  explicit ArrowBatch(SharedSchema schema) : schema_(std::move(schema)) {}

  ArrowArray* array() { return array_.get(); }
  size_t size() const { return (*array_).length; }

  HeldCells Cells(size_t column, size_t begin, size_t end) const {
    const ArrowArray& batch = *array_;
    if (std::cmp_greater_equal(column, batch.n_children) || begin > end ||
        end > size())
      throw nb::index_error("these cells lie outside the batch");
    return {ValueOrRaise(ReadColumn(*(**schema_).children[column], batch,
                                    column, {begin, end}))};
  }

 private:
  SharedSchema schema_;
  ArrowOwner<ArrowArray> array_;
};

class ArrowStream {
 public:
  // It takes the stream out of the capsule.
  explicit ArrowStream(const nb::capsule& capsule) {
    auto* const given = static_cast<ArrowArrayStream*>(
        PyCapsule_GetPointer(capsule.ptr(), "arrow_array_stream"));
    if (given == nullptr) throw nb::python_error();
    if (given->release == nullptr)
      RaiseIfFailed(UsageError("the Arrow stream has been used up"));
    stream_.Adopt(*given);
    Ask(stream_->get_schema, schema_->get());
    if (std::string_view((*schema_)->format) != "+s")
      RaiseIfFailed(
          UsageError("the Arrow stream holds one column, not a table"));
  }

  nb::list Columns() const {
    nb::list columns;
    for (const ArrowSchema* field :
         std::span((**schema_).children, (**schema_).n_children)) {
      const TableSchema::Column column = DescribeColumn(*field);
      columns.append(nb::make_tuple(ToMessage(column.name), column.type,
                                    column.is_readable));
    }
    return columns;
  }

  std::shared_ptr<ArrowBatch> Next() {
    auto batch = std::make_shared<ArrowBatch>(schema_);
    if (!has_ended_) Ask(stream_->get_next, batch->array());
    has_ended_ = batch->array()->release == nullptr;
    if (has_ended_) throw nb::stop_iteration();
    return batch;
  }

 private:
  // The producer may take long, as a query does.
  template <typename Answer>
  void Ask(int (*question)(ArrowArrayStream*, Answer*), Answer* answer) {
    const int error = [&] {
      const nb::gil_scoped_release released;
      return question(stream_.get(), answer);
    }();
    if (error == 0) return;
    const char* const why = stream_->get_last_error(stream_.get());
    RaiseIfFailed(InputError("the Arrow stream failed: %s",
                             why != nullptr ? why : std::strerror(error)));
  }

  ArrowOwner<ArrowArrayStream> stream_;
  SharedSchema schema_ = std::make_shared<ArrowOwner<ArrowSchema>>();
  bool has_ended_ = false;
};

}  // namespace

void BindArrow(nb::module_& module) {
  nb::class_<ArrowBatch>(module, "ArrowBatch")
      .def("__len__", &ArrowBatch::size)
      .def("cells", &ArrowBatch::Cells);
  nb::class_<ArrowStream>(module, "ArrowStream")
      .def(nb::init<nb::capsule>())
      .def_prop_ro("columns", &ArrowStream::Columns)
      .def("__iter__", [](nb::object self) { return self; })
      .def("__next__", &ArrowStream::Next);
}

}  // namespace weft
