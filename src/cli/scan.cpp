#include <fmt/format.h>

#include "cli/subcommands.h"
#include "points/formats.h"

namespace ifcsdf::cli {

void run_scan(const Request& request, Console& console) {
  std::unique_ptr<ByteSink> sink = points::create_sink(request.output, request.file.codecs);
  const Model model = load_model(request, console);
  const auto writer = points::open_writer(
      std::move(sink),
      {.path = request.output,
       .elements = model.scene.elements(),
       .warn = console.warner(),
       .fields = points::read_fields(model.scene, request.fields, console.warner())});
  std::uint64_t written = 0;
  points::Chunk chunk;
  scan(model.scene, request.scan, [&](Scan part) {
    chunk.positions = std::move(part.points);
    chunk.labels = std::move(part.labels);
    constexpr double micrometres_per_metre = 1e6;
    // No scanner knows more than micrometres, and text is half as long without the rest.
    for (glm::dvec3& point : chunk.positions)
      point = glm::round(point * micrometres_per_metre) / micrometres_per_metre;
    writer->write(chunk);
    written += chunk.size();
    console.progress("Scanning",
                     static_cast<double>(written) / static_cast<double>(request.scan.points));
  });
  writer->finish(nullptr);
  writer->commit();
  warn_of_late_problems(model, console);
  const std::size_t stations = request.scan.stations.size();
  console.note(fmt::format(
      "{} {}", counted(written, "point"),
      stations == 0 ? "spread over the surfaces" : "from " + counted(stations, "station")));
}

}  // namespace ifcsdf::cli
