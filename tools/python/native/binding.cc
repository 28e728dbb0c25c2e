#include "tools/python/native/binding.h"

#include "io/printable.h"
#include "io/status.h"

namespace weft {

void RaiseIfFailed(const absl::Status& status) {
  if (status.ok()) return;
  const nb::object error =
      nb::module_::import_("weft._errors")
          .attr("error_of")(absl::StatusCodeToString(status.code()),
                            PrintableMessage(std::string(status.message())));
  PyErr_SetObject(error.type().ptr(), error.ptr());
  throw nb::python_error();
}

absl::Status StatusOf(const nb::python_error& error) {
  const std::string message = FromPath(nb::str(error.value()));
  if (error.matches(PyExc_MemoryError))
    return SpaceError("the system is out of memory");
  if (error.matches(PyExc_ImportError))
    return absl::FailedPreconditionError(message);
  if (error.matches(nb::module_::import_("weft._errors").attr("UsageError")))
    return UsageError("%s", message);
  return InputError("%s", message);
}

nb::str ToMessage(std::string_view text) {
  PyObject* const decoded =
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

std::string FromPath(nb::handle path) {
  PyObject* encoded = nullptr;
  if (PyUnicode_FSConverter(path.ptr(), &encoded) == 0)
    throw nb::python_error();
  const auto bytes = nb::steal<nb::bytes>(encoded);
  return {bytes.c_str(), bytes.size()};
}

std::vector<std::string> FromPaths(nb::handle paths) {
  std::vector<std::string> all;
  for (const nb::handle path : paths) all.push_back(FromPath(path));
  return all;
}

}  // namespace weft
