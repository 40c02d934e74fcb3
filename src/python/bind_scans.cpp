#include "python/bindings.h"

namespace ifcsdf::python {
namespace {

nb::tuple simulate_scan(const Model& model, const std::vector<Triple>& stations,
                        std::uint64_t points, double noise, std::uint64_t seed) {
  const ScanOptions options{to_vectors(stations), points, noise, seed};
  Scan whole;
  whole.points.reserve(points);
  whole.labels.reserve(points);
  interruptibly([&] {
    scan(model.scene, options, [&](const Scan& part) {
      whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
      whole.labels.insert(whole.labels.end(), part.labels.begin(), part.labels.end());
    });
  });
  return nb::make_tuple(to_bytes(std::move(whole.points)), to_bytes(std::move(whole.labels)));
}

nb::tuple to_tuple(const Deviations& d) {
  return nb::make_tuple(d.points, d.mean, d.rms, d.p95, d.max, d.within);
}

nb::list list_findings(const Report& report) {
  const std::vector<Finding> findings = interruptibly([&] { return report.findings(); });
  nb::list list;
  for (const Finding& finding : findings) {
    list.append(nb::make_tuple(to_text(to_string(finding.verdict)), to_tuple(finding.deviations),
                               finding.coverage));
  }
  return list;
}

nb::tuple describe_inspection(const Report& report) {
  const Inspection inspection = interruptibly([&] { return report.copy_of_inspection(); });
  nb::list elements;
  for (const AsBuilt& built : inspection.elements) {
    std::vector<Triple> loose(built.loose.size());
    std::ranges::transform(built.loose, loose.begin(), to_triple);
    elements.append(nb::make_tuple(to_text(to_string(built.condition)), built.tolerance,
                                   built.points, to_triple(built.centre), to_triple(built.shift),
                                   to_triple(built.rotation), loose, built.deviation,
                                   built.residual, to_text(built.reason), built.uncertainty));
  }
  nb::list things;
  for (const Unmodelled& thing : inspection.unmodelled)
    things.append(nb::make_tuple(to_triple(thing.box.min), to_triple(thing.box.max), thing.points));
  return nb::make_tuple(elements, things, to_texts(inspection.warnings));
}

nb::tuple describe_summary(const Report& report) {
  const Summary summary = interruptibly([&] { return report.summary(); });
  const auto counts = [](const BuiltCounts& of) {
    return nb::make_tuple(of.built, of.missing, of.not_seen);
  };
  const auto by_name = [&](const std::map<std::string, BuiltCounts>& parts) {
    nb::list list;
    for (const auto& [name, progress] : parts)
      list.append(nb::make_tuple(to_text(name), counts(progress)));
    return list;
  };
  nb::list defects;
  for (const Defect& defect : summary.defects)
    defects.append(nb::make_tuple(defect.elements, defect.moves_with_scan, defect.is_new));
  const ScanQuality& scan = summary.scan;
  return nb::make_tuple(
      nb::make_tuple(scan.noise, scan.spacing, scan.stations, to_triple(scan.shift), scan.tilt,
                     scan.turn, scan.drift, scan.offset),
      counts(summary.progress), by_name(summary.by_class), by_name(summary.by_storey), defects,
      summary.resolved);
}

}  // namespace

void bind_scans(nb::module_& module) {
  module.def("scan", simulate_scan);
  nb::class_<Report>(module, "Report")
      .def(
          "__init__",
          [](Report* self, const Model& model, double tolerance, std::optional<double> max_distance,
             std::vector<double> bands, double cell, std::uint64_t min_points, std::string title,
             const std::vector<Triple>& stations, double search,
             std::vector<std::pair<std::string, double>> class_tolerances, bool registered) {
            const ReportOptions options{tolerance,        max_distance,
                                        std::move(bands), cell,
                                        min_points,       std::move(title),
                                        nullptr,          to_vectors(stations),
                                        search,           std::move(class_tolerances),
                                        registered};
            without_gil([&] { new (self) Report{model.scene, options}; });
          },
          nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
          nb::arg(), nb::arg(), nb::arg(), nb::arg())
      .def("limits",
           [](const Report& report) {
             return nb::make_tuple(report.options().max_distance, report.options().bands);
           })
      .def("add",
           [](Report& report, const Rows& points) {
             const Vectors vectors = view_of(points);
             without_gil([&] { report.add(vectors); });
           })
      .def("state",
           [](const Report& report) {
             const std::string state = without_gil([&] { return report.bytes(); });
             return nb::bytes{state.data(), state.size()};
           })
      .def("merge",
           [](Report& report, const nb::bytes& state) {
             const std::string_view bytes = view_of(state);
             without_gil([&] { report.merge_bytes(bytes); });
           })
      .def("deviations", [](const Report& report) { return to_tuple(report.deviations()); })
      .def("clutter", &Report::clutter)
      .def("invalid", &Report::invalid)
      .def("findings", list_findings)
      .def("inspection", describe_inspection)
      .def("summary", describe_summary)
      .def("compare_with",
           [](Report& report, const std::filesystem::path& earlier) {
             without_gil([&] { report.compare_with(earlier); });
           })
      .def("explain",
           [](const Report& report, const Rows& points) {
             const Vectors vectors = view_of(points);
             return to_bytes(interruptibly([&] { return report.explain(vectors); }));
           })
      .def("write", [](const Report& report, const std::filesystem::path& path) {
        interruptibly([&] { report.write(path); });
      });
}

}  // namespace ifcsdf::python
