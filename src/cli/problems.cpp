#include "cli/problems.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/text.h"
#include "cli/console.h"
#include "points/element_table.h"

namespace ifcsdf::cli {
namespace {

/// A problem without the entity that it starts with, and with N for each number.
std::string cause_in(std::string_view problem) {
  if (const std::size_t colon = problem.find(": ");
      problem.starts_with('#') && colon != problem.npos)
    problem.remove_prefix(colon + 2);
  std::string cause;
  for (std::size_t i = 0; i < problem.size(); ++i) {
    const bool starts_word = i == 0 || problem[i - 1] == ' ' || problem[i - 1] == '#';
    const bool is_number = starts_word && problem[i] >= '0' && problem[i] <= '9';
    cause += is_number ? 'N' : problem[i];
    if (is_number) i = std::min(problem.find_first_not_of("0123456789.", i), problem.size()) - 1;
  }
  return cause;
}

std::string tally_of_causes(std::span<const Element* const> elements) {
  constexpr std::size_t most_causes = 15;
  std::map<std::string, std::size_t> counts;
  for (const Element* element : elements) {
    std::set<std::string> own;
    for (const std::string& problem : element->problems) own.insert(cause_in(problem));
    for (const std::string& cause : own) ++counts[cause];
  }
  std::multimap<std::size_t, std::string, std::greater<>> ranked;
  for (const auto& [cause, count] : counts) ranked.emplace(count, cause);
  std::string text =
      fmt::format("\nIn all, {} have problems, which `-o elements.csv` and --json list\n",
                  counted(elements.size(), "element"));
  std::size_t shown = 0;
  for (const auto& [count, cause] : ranked) {
    if (shown++ == most_causes)
      return text +
             fmt::format("          and {}\n", counted(ranked.size() - most_causes, "other cause"));
    text += fmt::format("{:>8}  {}\n", grouped(count), printable(cause));
  }
  return text;
}

}  // namespace

std::string describe_problems(const Scene& scene) {
  constexpr std::size_t most_listed = 20;
  constexpr std::size_t listed_of_many = 5;
  std::vector<const Element*> elements;
  for (const Element& element : scene.elements()) {
    if (!element.problems.empty()) elements.push_back(&element);
  }
  const bool are_many = elements.size() > most_listed;
  if (are_many) std::ranges::stable_sort(elements, std::greater{}, &Element::status);
  const bool has_files = has_several_files(scene.elements());
  std::string text;
  for (const Element* element :
       std::span{elements}.first(are_many ? listed_of_many : elements.size())) {
    text += "\n" + (has_files ? printable(points::file_name(*element)) + ": " : "") +
            printable(fmt::format("#{} {} {} \"{}\" is {}:", element->entity, element->ifc_class,
                                  element->id, element->name, to_string(element->status))) +
            "\n";
    for (const std::string& problem : element->problems) text += "  " + printable(problem) + "\n";
  }
  return are_many ? text + tally_of_causes(elements) : text;
}

}  // namespace ifcsdf::cli
