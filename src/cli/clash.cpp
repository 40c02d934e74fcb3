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
  return "Clashes in " +
         (request.models.size() > 2 ? counted(request.models.size(), "file")
                                    : request.model_names()) +
         (clearance == 0 ? "" : fmt::format(", at a clearance of {:g} mm", 1000 * clearance));
}

void note_groups(const report::ClashReview& review, Console& console) {
  constexpr std::size_t most_told = 3;
  for (std::size_t i = 0; i < std::min(review.groups.size(), most_told); ++i)
    console.note(fmt::format("  {}. {}", i + 1, report::describe_group(review, review.groups[i])));
}

bool fails(const report::ClashReview& review) {
  if (!review.distant_files.empty()) return true;
  for (std::size_t i = 0; i < review.clashes.size(); ++i) {
    if (!review.changes || review.is_new(i)) return true;
  }
  return false;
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
  std::optional<report::EarlierClashes> earlier;
  if (!request.since.empty()) earlier = report::read_earlier_clashes(request.since);
  const Model model = load_model(request, console);
  // Before the search, to tell of a key that no element has.
  static_cast<void>(points::read_fields(model.scene, request.fields, console.warner()));
  ClashOptions options = request.clash;
  options.between = elements_of(Group::between, request, model);
  options.against = elements_of(Group::against, request, model);
  options.progress = [&](double share) { console.progress("Searching", share); };
  if (request.models.size() == 1 && std::ranges::count(options.ignore, ClashRelation::file) > 0)
    console.warn("--ignore file leaves nothing out, since there is only one file");
  const std::vector<Clash> clashes = model.scene.clashes(options);

  report::ClashReview review{model.scene,
                             clashes,
                             {.title = title_of(request),
                              .progress = [&](double share) { console.progress("Drawing", share); },
                              .fields = request.fields,
                              .search = options},
                             earlier};
  const auto format = [&](const std::filesystem::path& path) {
    if (extension_of(path) == ".bcf" &&
        std::ranges::count(clashes, ClashRelation::none, &Clash::relation) < std::ssize(clashes))
      console.note(fmt::format("Related pairs have no topic in {}.", path.string()));
    return report::format_clashes(review, path);
  };
  output.write(format(request.output));
  output.commit();
  warn_of_unsettled(model.scene, clashes, console);
  warn_of_late_problems(model, console);
  console.note(report::clash_conclusion(review));
  note_groups(review, console);
  report_files.write(format, console);
  if (request.fails_on_clash && fails(review)) console.set_exit_status(3);
}

}  // namespace ifcsdf::cli
