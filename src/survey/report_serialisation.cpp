// A report's state as bytes, in format 1. Numbers are little-endian, and a list is its length in 64
// bits followed by its items.
//
//   "ifcsdf report 1\n"   digest, clutter, invalid   histogram   list of StoredElement

#include <algorithm>

#include "ifcsdf/error.h"
#include "points/scalar.h"
#include "survey/report_state.h"

namespace ifcsdf::survey {
namespace {

/// States may be stored, so a change of layout needs a new number, and the old must stay readable.
constexpr std::string_view state_version = "ifcsdf report 1\n";

class OutputArchive {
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

class InputArchive {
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
struct StoredElement {
  std::uint64_t element = 0;
  std::uint64_t interior_points = 0;
  DistanceAccumulator distances;
  std::vector<CoverageGrid::Cell> cells;

  template <class Archive>
  void serialise(Archive& archive) {
    for (std::uint64_t* count : {&element, &interior_points, &distances.points,
                                 &distances.within_tolerance, &distances.largest}) {
      archive(*count);
    }
    archive(distances.sum);
    archive(distances.sum_of_squares);
    archive(distances.within_bands);
    archive(distances.bins);
    archive(cells);
  }
};

/// FNV-1a of what two reports must share.
std::uint64_t digest(const Scene& scene, const ReportOptions& options) {
  OutputArchive out;
  out(std::vector{options.tolerance, options.max_distance.value_or(infinity), options.cell});
  out(options.bands);
  out(options.min_points);
  for (const Element& element : scene.elements()) out.bytes += element.id + '\n';
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : out.bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace

std::string ReportState::save(const Scene& scene, const ReportOptions& options) const {
  OutputArchive out{std::string{state_version}};
  out(std::array{digest(scene, options), clutter, invalid});
  out(histogram);
  out(static_cast<std::uint64_t>(
      std::count_if(elements.begin(), elements.end(),
                    [](const ElementState& element) { return element.distances.points != 0; })));
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].distances.points == 0) continue;
    StoredElement{i, elements[i].interior_points, elements[i].distances, elements[i].grid.sorted()}
        .serialise(out);
  }
  return std::move(out.bytes);
}

void ReportState::merge(const Scene& scene, const ReportOptions& options, std::string_view saved) {
  if (!saved.starts_with(state_version)) {
    throw Error{"not the state of a report, or that of a later version"};
  }
  InputArchive in{saved.substr(state_version.size())};
  std::array<std::uint64_t, 3> head{};
  Histogram bars{};
  std::uint64_t count = 0;
  in(head);
  in(bars);
  in(count);
  if (head[0] != digest(scene, options)) {
    throw Error{"the reports differ in their scenes or their options"};
  }
  InputArchive::require(count <= elements.size());
  std::vector<StoredElement> states(count);
  for (StoredElement& state : states) {
    state.serialise(in);
    InputArchive::require(state.element < elements.size());
  }
  InputArchive::require(in.bytes.empty());

  clutter += head[1];
  invalid += head[2];
  for (std::size_t i = 0; i < bars.size(); ++i) histogram.at(i) += bars.at(i);
  for (const StoredElement& state : states) {
    ElementState& element = elements[state.element];
    element.interior_points =
        std::min(element.interior_points + state.interior_points, options.min_points);
    element.distances.merge(state.distances);
    for (const CoverageGrid::Cell& cell : state.cells) element.grid.add(cell);
  }
}

}  // namespace ifcsdf::survey
