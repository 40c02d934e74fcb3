#include <fmt/format.h>

#include <algorithm>

#include "cli/groups.h"
#include "cli/report_files.h"
#include "cli/subcommands.h"
#include "points/fields.h"
#include "report/clashes/clash_format.h"
#include "report/clashes/clash_wording.h"

namespace ifcsdf::cli {
namespace {

std::string title_of(const Request& request) {
  const double clearance = request.clash.clearance;
  return "Clashes in " + request.model_names() +
         (clearance == 0 ? "" : fmt::format(", at a clearance of {:g} mm", 1000 * clearance));
}

void warn_of_unsettled(const Scene& scene, std::span<const Clash> clashes, Console& console) {
  constexpr std::size_t most_told = 5;
  std::size_t count = 0;
  for (const Clash& clash : clashes) {
    if (clash.lower_bound == clash.distance || ++count > most_told) continue;
    console.warn(fmt::format("{} and {}: {}", scene.elements()[clash.a].id,
                             scene.elements()[clash.b].id, report::describe_bounds(clash)));
  }
  if (count > most_told) {
    console.warn(fmt::format("and so it was for {} more; see the column lower_bound",
                             grouped(count - most_told)));
  }
}

}  // namespace

void run_clash(const Request& request, Console& console) {
  OutputFile output{request.output};
  ReportFiles report_files{request};
  const Model model = load_model(request, console);
  // Before the search, to tell of a key that no element has.
  static_cast<void>(points::read_fields(model.scene, request.fields, console.warner()));
  ClashOptions options = request.clash;
  options.between = elements_of(Group::between, request, model);
  options.against = elements_of(Group::against, request, model);
  options.progress = [&](double share) { console.progress("Searching", share); };
  const std::vector<Clash> clashes = model.scene.clashes(options);

  const ClashReportOptions looks{
      title_of(request), [&](double share) { console.progress("Drawing", share); }, request.fields};
  const auto format = [&](const std::filesystem::path& path) {
    return report::format_clashes(model.scene, clashes, path, looks);
  };
  output.write(format(request.output));
  output.commit();
  warn_of_unsettled(model.scene, clashes, console);
  warn_of_late_problems(model, console);
  console.note(report::clash_conclusion(clashes));
  report_files.write(format, console);
  if (request.fails_on_clash && !clashes.empty()) console.set_exit_status(3);
}

}  // namespace ifcsdf::cli
