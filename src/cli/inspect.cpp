#include <fmt/format.h>
#include <unistd.h>

#include <set>

#include "base/text.h"
#include "cli/report_files.h"
#include "cli/subcommands.h"
#include "job/file_job.h"

namespace ifcsdf::cli {
namespace {

/// The findings are the result, so they go to standard output, unless the points do.
void tell_findings(const Report& report, const std::vector<std::string>& preface,
                   const Request& request, Console& console) {
  const bool prints = !request.quiet && !(request.has_output && request.output == "-");
  std::string text;
  for (const std::string& warning : report.inspection().warnings) {
    text += "Warning: " + printable(warning) + '\n';
    if (!prints || isatty(STDOUT_FILENO) == 0) console.warn(warning);
  }
  for (const std::vector<std::string>& lines : {preface, summary(report)}) {
    for (const std::string& line : lines) {
      text += printable(line) + '\n';
      if (!prints) console.note(line);
    }
  }
  if (!prints) return;
  OutputFile out{"-"};
  out.write(text);
  out.commit();
}

}  // namespace

void run_inspect(const Request& request, Console& console) {
  FileOptions file = file_options(request, console, "Reading");
  // The points may be read three times, but each warning is told once.
  std::set<std::string> told;
  file.warn = [&](const std::string& line) {
    if (told.insert(line).second) console.warn(line);
  };
  ReportFiles report_files{request};
  if (request.has_output && request.output != "-")
    static_cast<void>(OutputFile{request.output});  // A bad path fails now.
  const Model model = load_model(request, console);
  Report report = empty_report(request, model);
  std::vector<std::string> preface;
  if (request.aligns) {
    AlignOptions options{.stations = request.scan.stations};
    if (!request.transform.empty()) options.start = file.transform;
    const Alignment found = align_files(model, request.inputs(), options, file);
    for (const std::string& warning : found.warnings) console.warn(warning);
    preface.push_back(fmt::format(
        "Once aligned, {:.0f} % of the scan's flat surface fits the model.", 100 * found.fit));
    file.transform = found.matrix;
  }
  for (const std::filesystem::path& input : request.inputs()) {
    job::classify_job(model, {.input = input, .options = file, .stations = request.scan.stations},
                      {request.report.tolerance, report.options().max_distance.value_or(infinity)},
                      &report);
  }
  tell_findings(report, preface, request, console);
  report_files.write(report, console);
  if (request.has_output) {
    file.progress = [&](double share) { console.progress("Labelling", share); };
    explain_file(model, report, request.input, request.output, file);
  }
  warn_of_late_problems(model, console);
}

}  // namespace ifcsdf::cli
