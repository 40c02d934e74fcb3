#include <fmt/format.h>

#include "base/output_file.h"
#include "cli/subcommands.h"
#include "points/text/transform_file.h"

namespace ifcsdf::cli {

void run_align(const Request& request, Console& console) {
  const FileOptions file = file_options(request, console, "Reading");
  OutputFile output{request.output};
  const Model model = load_model(request, console);
  AlignOptions options{.stations = request.scan.stations, .dof = request.dof};
  if (!request.transform.empty()) options.start = file.transform;
  const Alignment found = align_files(model, request.inputs(), options, file);

  console.note(fmt::format("{:.1f} % of the scan's flat surface fits the model, to {:.1f} mm RMS",
                           100 * found.fit, 1000 * found.rms));
  console.note(fmt::format("{:.1f} % fitted {}", 100 * found.start_fit,
                           options.start ? "under --transform" : "as it lay"));
  console.note(found.next_best_fit == 0
                   ? "No other pose fits at all"
                   : fmt::format("{:.1f} % fits under the next best pose, {:.2f} m away",
                                 100 * found.next_best_fit, found.next_best_distance));
  if (found.loose.empty()) console.note("No direction is loose");
  for (const std::string& warning : found.warnings) console.warn(warning);
  warn_of_late_problems(model, console);
  output.write(points::format_transform(found.matrix));
  output.commit();
}

}  // namespace ifcsdf::cli
