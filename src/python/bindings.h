// What the sources of the extension module `ifcsdf._core` share. The module is private and plain:
// the Python files give it names, checks and types.
//
// It uses only the library's public headers. The one exception is bind_command.cpp, which runs the
// command.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "ifcsdf/ifcsdf.h"
#include "python/calls.h"

namespace ifcsdf::python {

namespace nb = nanobind;

using Triple = std::array<double, 3>;
using Matrix = std::array<double, 16>;  ///< Column by column.
using Rows = nb::ndarray<nb::ro, nb::shape<-1, 3>, nb::device::cpu>;
using Pixels = nb::ndarray<const std::uint8_t, nb::shape<-1, -1, 4>, nb::c_contig, nb::device::cpu>;
using Bytes = nb::ndarray<nb::numpy, std::uint8_t, nb::ndim<1>>;

// The layouts that _arrays.py gives to NumPy.
static_assert(sizeof(Label) == 16 && sizeof(Hit) == 56 && sizeof(SurfacePoint) == 64 &&
              sizeof(Location) == 8);

void bind_command(nb::module_& module);
void bind_extract(nb::module_& module);
void bind_files(nb::module_& module);
void bind_keys(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_pictures(nb::module_& module);
void bind_records(nb::module_& module);
void bind_scene(nb::module_& module);
void bind_solids(nb::module_& module);
void bind_scans(nb::module_& module);

inline glm::dvec3 to_vector(const Triple& triple) { return glm::make_vec3(triple.data()); }
inline std::vector<glm::dvec3> to_vectors(const std::vector<Triple>& triples) {
  std::vector<glm::dvec3> vectors(triples.size());
  std::ranges::transform(triples, vectors.begin(), to_vector);
  return vectors;
}
inline Triple to_triple(glm::dvec3 vector) { return {vector.x, vector.y, vector.z}; }
inline std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// The converters of _codecs.py, which add LAZ and E57.
[[nodiscard]] Codecs python_codecs();

/// A view of float32 or float64 rows, with no copy.
[[nodiscard]] Vectors view_of(const Rows& rows);

/// Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] nb::str to_text(std::string_view text);
[[nodiscard]] nb::list to_texts(const std::vector<std::string>& texts);

/// Calls a Python function from any thread, and throws what that raises. Unset for None. The
/// function must outlive it.
[[nodiscard]] std::function<void(double)> to_progress(nb::handle function);

/// Gathers warnings, for Python to give once the call is over.
struct Notes {
  std::vector<std::string> lines;

  [[nodiscard]] std::function<void(const std::string&)> sink() {
    return [this](const std::string& line) { lines.push_back(line); };
  }
};

/// Hands the values' memory to NumPy.
template <class T>
Bytes to_bytes(std::vector<T> values) {
  auto* owned = new std::vector<T>{std::move(values)};
  const nb::capsule owner{owned, [](void* p) noexcept { delete static_cast<std::vector<T>*>(p); }};
  return Bytes{owned->data(), {owned->size() * sizeof(T)}, owner};
}

}  // namespace ifcsdf::python
