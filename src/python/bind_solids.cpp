#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

Placement to_placement(const Triple& origin, const Triple& axis,
                       const std::optional<Triple>& reference) {
  return reference ? Placement::from_axes(to_vector(origin), to_vector(axis), to_vector(*reference))
                   : Placement::from_axis(to_vector(origin), to_vector(axis));
}

/// Applies a function to each row, as NumPy would.
template <class Function>
Bytes for_each_row(const Rows& rows, const Function& function) {
  const Vectors vectors = view_of(rows);
  std::vector<decltype(function(vectors[0]))> results(vectors.size());
  for (std::size_t i = 0; i < results.size(); ++i) results[i] = function(vectors[i]);
  return to_bytes(std::move(results));
}

template <class T>
std::vector<T> unpacked(const nb::bytes& bytes) {
  std::vector<T> values(bytes.size() / sizeof(T));
  view_of(bytes).copy(reinterpret_cast<char*>(values.data()), values.size() * sizeof(T));
  return values;
}

/// From the bytes of a Mesh's arrays. Gives the solid, and the remarks on its mesh.
nb::tuple make_shell(const nb::bytes& vertices, const nb::bytes& corners, const nb::bytes& loops,
                     double precision) {
  static_assert(sizeof(glm::dvec3) == 24 && sizeof(Mesh::Loop) == 12);
  Mesh mesh;
  mesh.vertices = unpacked<glm::dvec3>(vertices);
  mesh.corners = unpacked<std::uint32_t>(corners);
  mesh.loops = unpacked<Mesh::Loop>(loops);
  std::vector<std::string> remarks;
  const Solid solid =
      without_gil([&] { return Solid::shell(std::move(mesh), &remarks, precision); });
  return nb::make_tuple(solid, to_texts(remarks));
}

void bind_curves(nb::module_& module) {
  nb::class_<Segment>(module, "Segment")
      .def_static("line",
                  [](const Triple& from, const Triple& to) {
                    return Segment::line(to_vector(from), to_vector(to));
                  })
      .def("length", &Segment::length)
      .def("point",
           [](const Segment& s, const Rows& t) {
             return for_each_row(t, [&](glm::dvec3 p) { return s.point(p.x); });
           })
      .def("distance", [](const Segment& s, const Rows& points) {
        return for_each_row(points, [&](glm::dvec3 p) { return s.distance(p); });
      });

  nb::class_<Circle> circle{module, "Circle"};
  circle
      .def(
          "__init__",
          [](Circle* self, double radius, const Triple& centre, const Triple& axis,
             const std::optional<Triple>& reference) {
            new (self) Circle{radius, to_placement(centre, axis, reference)};
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none())
      .def("trimmed", [](const Circle& c, double from, double to, bool clockwise) {
        return c.trimmed(from, to, clockwise ? Sense::clockwise : Sense::counter_clockwise);
      });
  const auto def = [&](const char* name, auto function) {
    circle.def(name, [function](const Circle& c, const Rows& rows) {
      return for_each_row(rows, [&](glm::dvec3 p) { return std::invoke(function, c, p); });
    });
  };
  def("point", [](const Circle& c, glm::dvec3 angle) { return c.point(angle.x); });
  def("tangent", [](const Circle& c, glm::dvec3 angle) { return c.tangent(angle.x); });
  def("parameter", &Circle::parameter);
  def("implicit", &Circle::implicit);
  def("nearest", &Circle::nearest);
  def("distance", &Circle::distance);
}

}  // namespace

void bind_solids(nb::module_& module) {
  bind_curves(module);
  nb::class_<Solid>(module, "Solid")
      .def_static("block", [](const Triple& size) { return Solid{Block{to_vector(size)}}; })
      .def_static("sphere", [](double radius) { return Solid{Sphere{radius}}; })
      .def_static("cylinder",
                  [](double radius, double height) {
                    return Solid{Cylinder{radius, height}};
                  })
      .def_static("cone",
                  [](double radius, double height) {
                    return Solid{Cone{radius, height}};
                  })
      .def_static("pyramid",
                  [](const std::array<double, 2>& base, double height) {
                    return Solid{Pyramid{{base[0], base[1]}, height}};
                  })
      .def_static("extrusion",
                  [](const Curve& outline, const std::vector<Curve>& voids, const Triple& offset) {
                    return Solid::extrusion({outline, voids}, to_vector(offset));
                  })
      .def_static("revolution",
                  [](const Curve& outline, const std::vector<Curve>& voids,
                     const std::array<double, 2>& point, const std::array<double, 2>& direction,
                     double angle) {
                    return Solid::revolution({outline, voids}, {point[0], point[1]},
                                             {direction[0], direction[1]}, angle);
                  })
      .def_static("swept_disk", &Solid::swept_disk)
      .def_static("shell", make_shell)
      .def(
          "placed",
          [](const Solid& solid, const Triple& origin, const Triple& axis,
             const std::optional<Triple>& reference) {
            return solid.placed(to_placement(origin, axis, reference));
          },
          nb::arg(), nb::arg(), nb::arg().none())
      .def("transformed",
           [](const Solid& solid, const Matrix& matrix) {
             return solid.transformed(glm::make_mat4(matrix.data()));
           })
      .def("union", [](const Solid& a, const Solid& b) { return a | b; })
      .def("intersection", [](const Solid& a, const Solid& b) { return a & b; })
      .def("difference", [](const Solid& a, const Solid& b) { return a - b; });
}

}  // namespace ifcsdf::python
