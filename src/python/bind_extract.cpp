// The field as a grid, a map, a mesh or a section.
#include <nanobind/stl/tuple.h>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

using Corners = std::array<Triple, 2>;

template <class Number, int Axes>
using Array = nb::ndarray<const Number, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;

/// Rows of x, y, and the bulge of the segment that starts there. The last row ends the curve.
using Polyline = std::vector<Triple>;
using CutRow = std::tuple<std::vector<std::int32_t>, std::vector<Polyline>, std::vector<Polyline>>;

GridOptions covering(const Corners& corners) {
  return {.bounds = Box{to_vector(corners[0]), to_vector(corners[1])}};
}

template <class Item, class Source>
std::vector<Item> items_of(const Source& array) {
  const auto* first = reinterpret_cast<const Item*>(array.data());
  return {first, first + array.nbytes() / sizeof(Item)};
}

nb::tuple sample_grid(const Model& model, double spacing, const Corners& corners,
                      nb::handle progress) {
  DistanceGrid grid = interruptibly([&] {
    return distance_grid(model.scene, spacing, {covering(corners).bounds, to_progress(progress)});
  });
  return nb::make_tuple(to_bytes(std::move(grid.distance)), grid.shape);
}

void save_grid(const Array<float, 3>& distance, const Triple& origin, double spacing,
               const std::filesystem::path& path) {
  without_gil([&] {
    write_grid({items_of<float>(distance),
                {distance.shape(0), distance.shape(1), distance.shape(2)},
                to_vector(origin),
                spacing},
               path);
  });
}

nb::tuple sample_map(const Model& model, double spacing, const std::array<double, 2>& heights,
                     const Corners& corners) {
  OccupancyMap map = interruptibly([&] {
    return occupancy_map(model.scene, spacing, {heights[0], heights[1]}, covering(corners));
  });
  return nb::make_tuple(to_bytes(std::move(map.occupied)), map.shape);
}

void save_map(const Array<std::uint8_t, 2>& occupied, const std::array<double, 2>& origin,
              double spacing, const std::filesystem::path& path) {
  without_gil([&] {
    write_map({items_of<std::uint8_t>(occupied),
               {occupied.shape(0), occupied.shape(1)},
               {origin[0], origin[1]},
               spacing},
              path);
  });
}

nb::tuple make_mesh(const Model& model, std::optional<double> cell, double offset,
                    nb::handle progress) {
  TriangleMesh mesh = interruptibly([&] {
    return level_set(model.scene, {cell, offset, to_progress(progress)});
  });
  nb::dict losses;
  for (const auto& [element, share] : mesh.losses) losses[nb::int_{element}] = share;
  return nb::make_tuple(to_bytes(std::move(mesh.vertices)), to_bytes(std::move(mesh.triangles)),
                        mesh.cell, losses);
}

Triple save_mesh(const Array<double, 2>& vertices, const Array<std::uint32_t, 2>& triangles,
                 double cell, const std::filesystem::path& path) {
  return to_triple(without_gil([&] {
    return write_mesh(
        {items_of<glm::dvec3>(vertices), items_of<std::array<std::uint32_t, 3>>(triangles), cell},
        path);
  }));
}

std::vector<Polyline> to_polylines(const std::vector<Curve>& curves) {
  std::vector<Polyline> polylines;
  for (const Curve& curve : curves) {
    Polyline& rows = polylines.emplace_back();
    for (const Segment& segment : curve) {
      const double turn = glm::cross(segment.x_axis(), segment.y_axis()).z;
      rows.push_back({segment.start().x, segment.start().y,
                      segment.is_line() ? 0 : std::copysign(std::tan(segment.sweep() / 4), turn)});
    }
    rows.push_back({curve.back().end().x, curve.back().end().y, 0});
  }
  return polylines;
}

std::vector<Curve> to_curves(const std::vector<Polyline>& polylines) {
  std::vector<Curve> curves;
  for (const Polyline& rows : polylines) {
    Curve& curve = curves.emplace_back();
    for (std::size_t i = 1; i < rows.size(); ++i) {
      const glm::dvec3 start{rows[i - 1][0], rows[i - 1][1], 0};
      const glm::dvec3 end{rows[i][0], rows[i][1], 0};
      const double bulge = rows[i - 1][2];
      const glm::dvec3 middle = (start + end + bulge * glm::cross(end - start, {0, 0, 1})) / 2.0;
      curve.push_back(bulge == 0 ? Segment::line(start, end) : Segment::arc(start, middle, end));
    }
  }
  return curves;
}

nb::tuple make_section(const Model& model, const Corners& plane) {
  const Section found = interruptibly([&] {
    return section(model.scene, {to_vector(plane[0]), to_vector(plane[1])});
  });
  std::vector<CutRow> cuts;
  cuts.reserve(found.cuts.size());
  for (const Section::Cut& cut : found.cuts)
    cuts.emplace_back(cut.elements, to_polylines(cut.outlines), to_polylines(cut.lines));
  return nb::make_tuple(std::bit_cast<Matrix>(found.frame.matrix()), cuts);
}

void save_section(const Model& model, const std::vector<CutRow>& cuts,
                  const std::filesystem::path& path) {
  Section given;
  for (const auto& [elements, outlines, lines] : cuts)
    given.cuts.push_back({elements, to_curves(outlines), to_curves(lines)});
  without_gil([&] { write_section(model.scene, given, path); });
}

}  // namespace

void bind_extract(nb::module_& module) {
  module.def("distance_grid", sample_grid, nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("write_grid", save_grid);
  module.def("occupancy_map", sample_map);
  module.def("write_map", save_map);
  module.def("level_set", make_mesh, nb::arg("model"), nb::arg("cell").none(), nb::arg("offset"),
             nb::arg("progress").none());
  module.def("write_mesh", save_mesh);
  module.def("section", make_section);
  module.def("write_section", save_section);
}

}  // namespace ifcsdf::python
