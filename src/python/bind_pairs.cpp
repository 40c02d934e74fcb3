#include <nanobind/stl/tuple.h>

#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

/// a, b, distance, point_a, point_b and lower_bound, as the Python classes have them.
using PairRow = std::tuple<std::int32_t, std::int32_t, double, Triple, Triple, double>;
using ClashRow = std::tuple<PairRow, int, Triple, int>;  // With its kind, move and relation.
using Elements = std::optional<std::vector<std::int32_t>>;

/// `ClashOptions`, less its progress.
using SearchRow = std::tuple<double, double, bool, Elements, Elements, std::vector<int>>;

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

ClashOptions to_options(const SearchRow& search) {
  const auto& [clearance, tolerance, touching, between, against, ignore] = search;
  ClashOptions options{clearance, tolerance, touching, between, against};
  for (const int relation : ignore) options.ignore.push_back(static_cast<ClashRelation>(relation));
  return options;
}

std::vector<ClashRow> to_rows(std::span<const Clash> clashes) {
  std::vector<ClashRow> rows;
  for (const Clash& clash : clashes) {
    rows.emplace_back(to_row(clash), static_cast<int>(clash.kind), to_triple(clash.move),
                      static_cast<int>(clash.relation));
  }
  return rows;
}

std::vector<Clash> to_clashes(const std::vector<ClashRow>& rows) {
  std::vector<Clash> clashes;
  for (const auto& [row, kind, move, relation] : rows) {
    const auto& [a, b, distance, point_a, point_b, lower_bound] = row;
    clashes.push_back({{a, b, distance, lower_bound, to_vector(point_a), to_vector(point_b)},
                       static_cast<ClashKind>(kind),
                       to_vector(move),
                       static_cast<ClashRelation>(relation)});
  }
  return clashes;
}

std::vector<ClashRow> find_clashes(const Model& model, const SearchRow& search,
                                   nb::handle progress) {
  std::vector<ClashRow> rows;
  interruptibly([&] {
    ClashOptions options = to_options(search);
    options.progress = to_progress(progress);
    rows = to_rows(model.scene.clashes(options));
  });
  return rows;
}

std::vector<ClashRow> find_new_clashes(const Model& model, const std::vector<ClashRow>& rows,
                                       const std::filesystem::path& since) {
  return without_gil([&] { return to_rows(new_clashes(model.scene, to_clashes(rows), since)); });
}

void write_clash_rows(const Model& model, const std::vector<ClashRow>& rows,
                      const std::filesystem::path& path, const std::string& title,
                      const std::vector<std::string>& fields,
                      const std::optional<std::filesystem::path>& since,
                      const std::optional<SearchRow>& search, nb::handle progress) {
  interruptibly([&] {
    write_clashes(model.scene, to_clashes(rows), path,
                  {title, to_progress(progress), fields, since.value_or(""),
                   search ? std::optional{to_options(*search)} : std::nullopt});
  });
}

}  // namespace

void bind_pairs(nb::module_& module) {
  module.def("distance", find_distance);
  module.def("within", find_within);
  module.def("clashes", find_clashes, nb::arg(), nb::arg(), nb::arg().none());
  module.def("new_clashes", find_new_clashes);
  module.def("write_clashes", write_clash_rows, nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg(), nb::arg().none(), nb::arg().none(), nb::arg().none());
}

}  // namespace ifcsdf::python
