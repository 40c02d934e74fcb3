#include <oneapi/tbb/global_control.h>

#include <utility>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

void translate(const std::exception_ptr& exception, void* error_type) {
  try {
    std::rethrow_exception(exception);
  } catch (const FileError& error) {
    PyErr_SetObject(PyExc_OSError, nb::make_tuple(error.code(), to_text(error.what())).ptr());
  } catch (const Error& error) {
    PyErr_SetObject(static_cast<PyObject*>(error_type), to_text(error.what()).ptr());
  }
}

/// 0 lifts the limit. Returns the one before. The GIL guards the statics.
std::size_t set_thread_limit(std::size_t count) {
  static std::optional<tbb::global_control> control;
  static std::size_t limit = 0;
  // TBB obeys the least of all live controls, so the old one must go first.
  control.reset();
  // It also sets memory aside for each thread that it is allowed.
  constexpr std::size_t most = 4096;
  if (count != 0)
    control.emplace(tbb::global_control::max_allowed_parallelism, std::min(count, most));
  return std::exchange(limit, count);
}

/// However the limit was set: by the call above, by the command, or by another library.
std::size_t allowed_threads() {
  return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

}  // namespace

Vectors view_of(const Rows& rows) {
  if (rows.dtype() == nb::dtype<float>()) {
    return {static_cast<const float*>(rows.data()), rows.shape(0), rows.stride(0), rows.stride(1)};
  }
  if (rows.dtype() != nb::dtype<double>()) throw nb::type_error("expected float32 or float64");
  return {static_cast<const double*>(rows.data()), rows.shape(0), rows.stride(0), rows.stride(1)};
}

nb::str to_text(std::string_view text) {
  return nb::steal<nb::str>(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
}

std::function<void(double)> to_progress(nb::handle function) {
  if (function.is_none()) return {};
  return [function](double share) {
    const nb::gil_scoped_acquire acquired;
    function(share);
  };
}

nb::list to_texts(const std::vector<std::string>& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(to_text(text));
  return list;
}

}  // namespace ifcsdf::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace ifcsdf::python;
  module.attr("version") = IFCSDF_VERSION;
  PyObject* error_type = PyErr_NewExceptionWithDoc(
      "ifcsdf.Error",
      "Bad input. The message gives the cause, and the file and place if there is one.",
      PyExc_ValueError, nullptr);
  module.attr("Error") = nb::handle{error_type};
  nb::register_exception_translator(translate, error_type);
  guard_calls();
  bind_solids(module);
  bind_records(module);
  bind_scene(module);
  bind_keys(module);
  bind_pairs(module);
  bind_pictures(module);
  bind_extract(module);
  bind_scans(module);
  bind_files(module);
  bind_command(module);
  module.def("set_thread_limit", set_thread_limit);
  module.def("allowed_threads", allowed_threads);
}
