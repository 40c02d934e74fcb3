#include <nanobind/stl/tuple.h>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

/// a, b, distance, point_a, point_b and lower_bound, as the Python classes have them.
using PairRow = std::tuple<std::int32_t, std::int32_t, double, Triple, Triple, double>;
using ClashRow = std::pair<PairRow, int>;
using Elements = std::optional<std::vector<std::int32_t>>;

PairRow to_row(const Proximity& pair) {
  return {pair.a,          pair.b, pair.distance, to_triple(pair.point_a), to_triple(pair.point_b),
          pair.lower_bound};
}

PairRow find_distance(const Model& model, std::int32_t a, std::int32_t b) {
  return to_row(without_gil([&] { return model.scene.distance(a, b); }));
}

std::vector<PairRow> find_within(const Model& model, const Solid& solid, double distance) {
  std::vector<PairRow> rows;
  std::ranges::transform(without_gil([&] { return model.scene.within(solid, distance); }),
                         std::back_inserter(rows), to_row);
  return rows;
}

std::vector<ClashRow> find_clashes(const Model& model, double clearance, double tolerance,
                                   bool touching, const Elements& between, const Elements& against,
                                   nb::handle progress) {
  std::vector<ClashRow> rows;
  interruptibly([&] {
    for (const Clash& clash : model.scene.clashes(
             {clearance, tolerance, touching, between, against, to_progress(progress)})) {
      rows.emplace_back(to_row(clash), static_cast<int>(clash.kind));
    }
  });
  return rows;
}

void write_clash_rows(const Model& model, const std::vector<ClashRow>& rows,
                      const std::filesystem::path& path, const std::string& title,
                      const std::vector<std::string>& fields, nb::handle progress) {
  std::vector<Clash> clashes;
  for (const auto& [row, kind] : rows) {
    const auto& [a, b, distance, point_a, point_b, lower_bound] = row;
    clashes.push_back({{a, b, distance, lower_bound, to_vector(point_a), to_vector(point_b)},
                       static_cast<ClashKind>(kind)});
  }
  interruptibly([&] {
    write_clashes(model.scene, clashes, path, {title, to_progress(progress), fields});
  });
}

}  // namespace

void bind_pairs(nb::module_& module) {
  module.def("distance", find_distance);
  module.def("within", find_within);
  module.def("clashes", find_clashes, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none(),
             nb::arg().none(), nb::arg().none());
  module.def("write_clashes", write_clash_rows, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none());
}

}  // namespace ifcsdf::python
