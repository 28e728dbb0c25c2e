// What the parts of the module weft._core share.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_BINDING_H_
#define WEFT_TOOLS_PYTHON_NATIVE_BINDING_H_

#include <string>

#include "absl/status/statusor.h"
#include "nanobind/nanobind.h"
#include "nanobind/stl/map.h"
#include "nanobind/stl/optional.h"
#include "nanobind/stl/pair.h"
#include "nanobind/stl/shared_ptr.h"
#include "nanobind/stl/string.h"
#include "nanobind/stl/tuple.h"
#include "nanobind/stl/vector.h"

namespace weft {

namespace nb = nanobind;

// Raises the exception of weft/_errors.py for a failure. It needs the GIL.
void RaiseIfFailed(const absl::Status& status);

template <typename T>
T ValueOrRaise(absl::StatusOr<T> result) {
  RaiseIfFailed(result.status());
  return *std::move(result);
}

// What an exception in one of the package's readers means to the library.
absl::Status StatusOf(const nb::python_error& error);

// Runs `call` from any thread. It returns a Status or a StatusOr.
template <typename Call>
auto CallPython(Call call) -> decltype(call()) {
  const nb::gil_scoped_acquire gil;
  try {
    return call();
  } catch (const nb::python_error& error) {
    return StatusOf(error);
  }
}

// Bytes that are not UTF-8, as in some paths, are escaped.
nb::str ToMessage(std::string_view text);

// A path or an option's value, as the system spells it.
std::string FromPath(nb::handle path);
std::vector<std::string> FromPaths(nb::handle paths);

void BindArrow(nb::module_& module);
void BindCells(nb::module_& module);
void BindJob(nb::module_& module);

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_BINDING_H_
