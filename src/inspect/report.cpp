#include "ifcsdf/report.h"

#include <fmt/format.h>

#include <oneapi/tbb/task_arena.h>
#include <algorithm>
#include <cmath>

#include "base/rounds.h"
#include "base/words.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"
#include "ifcsdf/interrupt.h"
#include "ifcsdf/model.h"
#include "inspect/analysis.h"
#include "inspect/report_state.h"
#include "scan/exposure.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

ReportOptions with_defaults(ReportOptions options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw Error{message};
  };
  const double tolerance = options.tolerance;
  require(tolerance >= 0 && tolerance < infinity, "tolerance must be finite and not negative");
  options.max_distance = options.max_distance.value_or(std::max(0.1, 10 * tolerance));
  require(options.max_distance >= tolerance, "max_distance must not be less than tolerance");
  require(options.cell > 0 && options.cell < infinity, "cell must be finite and positive");
  require(options.min_points > 0, "min_points must be positive");
  require(options.search >= 0 && options.search < infinity,
          "search must be finite and not negative");
  for (const glm::dvec3& station : options.stations)
    require(is_finite(station), "stations must be finite");
  for (const auto& [type, own] : options.class_tolerances) {
    require(own >= 0 && own < infinity, "tolerance must be finite and not negative");
    if (!is_a(type, "IfcProduct"))
      throw Error{"tolerance: " + excerpt(type) + " is no class of IFC products"};
  }
  std::vector<double>& bands = options.bands;
  if (bands.empty()) bands = {tolerance / 2, tolerance, 2 * tolerance};
  for (const double band : bands) {
    require(band >= 0 && band < infinity, "bands must be finite and not negative");
  }
  std::sort(bands.begin(), bands.end());
  bands.erase(std::unique(bands.begin(), bands.end()), bands.end());
  return options;
}

/// The share of evenly spread samples of the surface whose cell holds a point.
/// Surface that lies against or inside another element is left out, since no scanner can see it.
double coverage(const Scene& scene, std::int32_t element, const CoverageGrid& grid, double cell) {
  const double count = std::clamp(scene.area(element) / (cell * cell), 256.0, 4096.0);
  const std::vector samples = exposed_samples(scene, element, static_cast<std::size_t>(count));
  const auto covered = std::ranges::count_if(samples, [&](const SurfacePoint& sample) {
    return grid.covers(sample.point, sample.normal);
  });
  return samples.empty() ? 0 : static_cast<double>(covered) / static_cast<double>(samples.size());
}

Verdict verdict_for(Condition condition) {
  if (condition == Condition::in_place) return Verdict::within_tolerance;
  const bool is_out = condition == Condition::displaced || condition == Condition::deformed;
  return is_out ? Verdict::out_of_tolerance : Verdict::no_data;
}

}  // namespace

std::string_view to_string(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"within tolerance", "out of tolerance",
                                                  "no data"};
  return names.at(static_cast<std::size_t>(verdict));
}

std::string_view to_string(Condition condition) {
  constexpr std::array<std::string_view, 5> names{"in place", "displaced", "deformed", "missing",
                                                  "not seen"};
  return names.at(static_cast<std::size_t>(condition));
}

const Analysis& Analysis::of(const Report& report) {
  ReportState& state = ReportState::of(report);
  const std::lock_guard lock{state.analysing};
  if (!state.analysis) {
    // Isolated, or this thread could take up a task that asks for it again.
    tbb::this_task_arena::isolate([&] {
      state.analysis =
          std::make_shared<const Analysis>(unfused(report.scene()), report.options(), state);
    });
  }
  return *state.analysis;
}

Report::Report(Scene scene, ReportOptions options)
    : scene_{std::move(scene)},
      options_{with_defaults(std::move(options))},
      state_{std::make_unique<ReportState>(scene_, options_)} {}

Report::Report(Report&&) noexcept = default;
Report& Report::operator=(Report&&) noexcept = default;
Report::~Report() = default;

void Report::add(Vectors points) {
  add(points,
      scene_.classify(points, {options_.tolerance, options_.max_distance.value_or(infinity)}));
}

void Report::add(Vectors points, std::span<const Label> labels) {
  if (points.size() != labels.size()) {
    throw Error{fmt::format("{} labels for {} points", labels.size(), points.size())};
  }
  const InterruptScope uninterrupted{nullptr};  // Lest a part of the points be counted.
  constexpr std::size_t batch = std::size_t{1} << 20;
  for (std::size_t first = 0; first < points.size(); first += batch) {
    const std::size_t count = std::min(batch, points.size() - first);
    state_->add(options_, points.slice(first, count), labels.subspan(first, count));
  }
}

void Report::add_station(glm::dvec3 station) {
  if (!is_finite(station)) throw Error{"stations must be finite"};
  if (state_->stations.insert({station.x, station.y, station.z}).second) state_->analysis.reset();
}

void Report::compare_with(const std::filesystem::path& earlier) {
  state_->earlier = read_earlier_report(earlier);
  state_->analysis.reset();
}

std::string Report::bytes() const { return state_->save(scene_, options_); }

void Report::merge_bytes(std::string_view bytes) { state_->merge(scene_, options_, bytes); }

Deviations Report::deviations() const {
  DistanceAccumulator all;
  for (const ReportState::ElementState& element : state_->elements) all.merge(element.distances);
  return all.deviations(options_.bands.size());
}

std::uint64_t Report::clutter() const { return state_->clutter; }

std::uint64_t Report::invalid() const { return state_->invalid; }

const Inspection& Report::inspection() const {
  const Inspection& current = current_inspection(*this);
  const std::lock_guard lock{state_->analysing};
  if (state_->last_given.lock() != state_->analysis) {
    state_->given.push_front(current);
    state_->last_given = state_->analysis;
  }
  return state_->given.front();
}

Inspection Report::copy_of_inspection() const { return current_inspection(*this); }

Summary Report::summary() const { return Analysis::of(*this).summary; }

std::vector<Finding> Report::findings() const {
  const Analysis& analysis = Analysis::of(*this);
  std::vector<Finding> findings(state_->elements.size());
  in_rounds(findings.size(), 256, options_.progress, [&](std::size_t index) {
    const auto i = static_cast<std::int32_t>(index);
    const Verdict verdict = verdict_for(analysis.inspection.elements[i].condition);
    findings[i] = {
        i, verdict, state_->elements[i].distances.deviations(options_.bands.size()),
        verdict == Verdict::no_data ? 0 : coverage(scene_, i, analysis.grids[i], options_.cell)};
  });
  return findings;
}

}  // namespace ifcsdf
