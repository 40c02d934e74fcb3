#include "base/length_units.h"

#include <string>
#include <utility>

#include "base/text.h"
#include "base/words.h"

namespace ifcsdf {

std::optional<double> length_unit_named(std::string_view name) {
  constexpr std::pair<std::string_view, double> units[] = {
      {"m metre meter", 1},
      {"mm millimetre millimeter", 1e-3},
      {"cm centimetre centimeter", 1e-2},
      {"dm decimetre decimeter", 1e-1},
      {"km kilometre kilometer", 1e3},
      {"in inch inches", 0.0254},
      {"ft foot feet internationalfoot internationalfeet", international_foot},
      {"usft ftus footus usfoot usfeet ussurveyfoot ussurveyfeet surveyfoot", us_survey_foot}};
  std::string key = lower_case(name);
  std::erase_if(key, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  for (const auto& [names, metres] : units) {
    for (const std::string_view known : split(names, " ")) {
      if (key == known || (known.size() > 2 && key == std::string{known} + 's')) return metres;
    }
  }
  return {};
}

}  // namespace ifcsdf
