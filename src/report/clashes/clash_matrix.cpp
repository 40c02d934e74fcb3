#include "report/clashes/clash_matrix.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/words.h"

namespace ifcsdf::report {
namespace {

struct PairCounts {
  std::size_t unrelated = 0;
  std::size_t related = 0;
};

using MatrixRow = std::map<std::string, PairCounts>;

std::string matrix_cell(const std::string& row, const std::string& column, PairCounts counts) {
  if (counts.unrelated + counts.related == 0) return "<td>";
  return fmt::format(R"(<td title="{}"{}>{}{})", escaped(row + " and " + column),
                     counts.unrelated > 0 ? R"( class="clashing")" : "",
                     counts.unrelated > 0 ? grouped(counts.unrelated) : "",
                     counts.related > 0 ? " <small>" + grouped(counts.related) + "</small>" : "");
}

}  // namespace

std::string clash_matrix(const ClashReview& review) {
  constexpr std::size_t max_size = 40;
  const auto key_of = [&](std::int32_t element) {
    return review.files.size() > 1 ? review.file_of(element)
                                   : review.scene.elements()[element].ifc_class;
  };
  std::map<std::string, MatrixRow> rows;
  std::map<std::string, PairCounts> totals;
  for (const Clash& clash : review.clashes) {
    const auto count = [&](const std::string& row, const std::string& column) {
      for (PairCounts* counts : {&rows[row][column], &totals[row]})
        ++(clash.relation == ClashRelation::none ? counts->unrelated : counts->related);
    };
    count(key_of(clash.a), key_of(clash.b));
    if (key_of(clash.a) != key_of(clash.b)) count(key_of(clash.b), key_of(clash.a));
  }
  std::vector<std::string> keys;
  keys.reserve(totals.size());
  for (const auto& [key, total] : totals) keys.push_back(key);
  std::ranges::stable_sort(keys, std::greater{}, [&](const std::string& key) {
    return std::pair{totals[key].unrelated, totals[key].related};
  });
  keys.resize(std::min(keys.size(), max_size));

  std::string html = R"(<table id="matrix"><thead><tr><th><th>All)";
  for (std::size_t i = 0; i < keys.size(); ++i)
    html += fmt::format(R"(<th title="{}">{})", escaped(keys[i]), i + 1);
  html += "<tbody>\n";
  for (std::size_t i = 0; i < keys.size(); ++i) {
    html += fmt::format("<tr><th>{}. {}<td><b>{}</b>", i + 1, escaped(keys[i]),
                        grouped(totals[keys[i]].unrelated));
    for (const std::string& column : keys)
      html += matrix_cell(keys[i], column, rows[keys[i]][column]);
    html += '\n';
  }
  html += "</table>";
  if (keys.size() < totals.size())
    html += fmt::format("<p>It has the worst {} of {}.</p>", max_size, grouped(totals.size()));
  return html;
}

}  // namespace ifcsdf::report
