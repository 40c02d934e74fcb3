#include "report/inspection/report_format.h"

#include <fmt/format.h>

#include <cmath>

#include "base/output_file.h"
#include "base/words.h"
#include "ifcsdf/error.h"
#include "inspect/analysis.h"
#include "points/element_table.h"
#include "points/text/numbers.h"
#include "report/extensions.h"
#include "report/inspection/page.h"
#include "report/inspection/topics.h"
#include "report/json.h"

namespace ifcsdf {

std::string Report::json() const { return report::to_json(*this, findings()); }

std::string Report::csv() const {
  const std::vector<Finding> found = findings();
  const Scene scene = scene_.updated();
  const points::ElementColumns columns{scene.elements()};
  std::string table =
      fmt::format("index,{},status,verdict,points,mean,rms,p95,max,coverage", columns.header());
  for (const double band : options_.bands) table += fmt::format(",within_{:g}", band);
  table +=
      ",condition,shift_x,shift_y,shift_z,rotation_x,rotation_y,rotation_z,deviation,residual,"
      "reason,uncertainty\n";
  for (const auto& [index, verdict, deviations, covered] : found) {
    const Element& element = scene.elements()[index];
    table += fmt::format("{},{},{},{},{}", index, columns.cells(index), to_string(element.status),
                         to_string(verdict), deviations.points);
    std::vector<double> values{deviations.mean, deviations.rms, deviations.p95, deviations.max,
                               covered};
    values.insert(values.end(), deviations.within.begin(), deviations.within.end());
    const auto append = [&](std::span<const double> numbers, bool are_known) {
      for (const double value : numbers) {
        table += ',';
        if (are_known && !std::isnan(value)) points::append_length(table, value);
      }
    };
    append(values, true);
    const AsBuilt& built = current_inspection(*this).elements[index];
    table.append(",").append(to_string(built.condition));
    append(std::array{built.shift.x, built.shift.y, built.shift.z, built.rotation.x,
                      built.rotation.y, built.rotation.z, built.deviation, built.residual},
           verdict != Verdict::no_data);
    table.append(",").append(built.reason);
    append(std::array{built.uncertainty}, verdict != Verdict::no_data);
    table += '\n';
  }
  return table;
}

std::string Report::html() const { return report::page(*this); }

void Report::write(const std::filesystem::path& path) const {
  OutputFile file{path};
  file.write(report::format_report(*this, path));
  file.commit();
}

std::string report::format_report(const Report& report, const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  if (extension == ".json") return report.json();
  if (extension == ".html" || extension == ".htm") return report.html();
  if (extension == ".bcf") return bcf_archive(report.scene(), topics_of(report));
  // The byte-order mark tells a spreadsheet that names are in UTF-8, which it would not assume.
  if (extension == ".csv") {
    const std::string table = report.csv();
    return std::all_of(table.begin(), table.end(), [](char c) { return (c & 0x80) == 0; })
               ? table
               : "\ufeff" + table;
  }
  throw Error{fmt::format("{}: a report must end in one of {}", path.string(), report_extensions)};
}

}  // namespace ifcsdf
