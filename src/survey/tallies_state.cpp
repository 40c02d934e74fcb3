#include <algorithm>

#include "ifcsdf/error.h"
#include "points/number.h"
#include "survey/tallies.h"

namespace ifcsdf::survey {
namespace {

/// States may be stored, so a change of layout needs a new number, and the old must stay readable.
constexpr std::string_view state_version = "ifcsdf report 1\n";

class StateWriter {
 public:
  template <class T>
  void operator()(const T& value) {
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  template <class T>
  void operator()(const std::vector<T>& values) {
    (*this)(std::uint64_t{values.size()});
    for (const T& value : values) (*this)(value);
  }

  std::string bytes;
};

class StateReader {
 public:
  template <class T>
  void operator()(T& value) {
    require(bytes.size() >= sizeof value);
    value = points::load<T>(bytes.data());
    bytes.remove_prefix(sizeof value);
  }

  template <class T>
  void operator()(std::vector<T>& values) {
    std::uint64_t count = 0;
    (*this)(count);
    require(count <= bytes.size() / sizeof(T));
    values.resize(count);
    for (T& value : values) (*this)(value);
  }

  static void require(bool sound) {
    if (!sound) throw Error{"the report's state is damaged"};
  }

  std::string_view bytes;
};

/// What is stored of an element that has points.
struct ElementState {
  std::uint64_t element = 0;
  std::uint64_t witnesses = 0;
  Tally tally;
  std::vector<CoverageGrid::Cell> cells;

  template <class Archive>
  void pass(Archive& archive) {
    for (std::uint64_t* count :
         {&element, &witnesses, &tally.points, &tally.within_tolerance, &tally.largest}) {
      archive(*count);
    }
    archive(tally.sum);
    archive(tally.sum_of_squares);
    archive(tally.within_bands);
    archive(tally.bins);
    archive(cells);
  }
};

/// FNV-1a of what two reports must share.
std::uint64_t digest(const Scene& scene, const ReportOptions& options) {
  StateWriter out;
  out(std::vector{options.tolerance, options.max_distance.value_or(infinity), options.cell});
  out(options.bands);
  out(options.min_points);
  for (const Element& element : scene.elements()) out.bytes += element.id + '\n';
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : out.bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace

std::string Tallies::save(const Scene& scene, const ReportOptions& options) const {
  StateWriter out{std::string{state_version}};
  out(std::array{digest(scene, options), clutter, invalid});
  out(histogram);
  out(static_cast<std::uint64_t>(
      std::count_if(elements.begin(), elements.end(),
                    [](const OfElement& element) { return element.tally.points != 0; })));
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].tally.points == 0) continue;
    ElementState{i, elements[i].witnesses, elements[i].tally, elements[i].grid.sorted()}.pass(out);
  }
  return std::move(out.bytes);
}

void Tallies::merge(const Scene& scene, const ReportOptions& options, std::string_view saved) {
  if (!saved.starts_with(state_version)) {
    throw Error{"not the state of a report, or that of a later version"};
  }
  StateReader in{saved.substr(state_version.size())};
  std::array<std::uint64_t, 3> head{};
  Histogram bars{};
  std::uint64_t count = 0;
  in(head);
  in(bars);
  in(count);
  if (head[0] != digest(scene, options)) {
    throw Error{"the reports differ in their scenes or their options"};
  }
  StateReader::require(count <= elements.size());
  std::vector<ElementState> states(count);
  for (ElementState& state : states) {
    state.pass(in);
    StateReader::require(state.element < elements.size());
  }
  StateReader::require(in.bytes.empty());

  clutter += head[1];
  invalid += head[2];
  for (std::size_t i = 0; i < bars.size(); ++i) histogram.at(i) += bars.at(i);
  for (const ElementState& state : states) {
    OfElement& element = elements[state.element];
    element.witnesses = std::min(element.witnesses + state.witnesses, options.min_points);
    element.tally.merge(state.tally);
    for (const CoverageGrid::Cell& cell : state.cells) element.grid.add(cell);
  }
}

}  // namespace ifcsdf::survey
