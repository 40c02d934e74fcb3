#include "points/las/units.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "points/las/wkt.h"

namespace ifcsdf::points {
namespace {

/// A unit of length in the EPSG register.
struct EpsgUnit {
  std::uint16_t code;
  double metres;
};

/// Coordinate systems with consecutive codes and one unit.
struct EpsgSystems {
  std::uint16_t first;
  std::uint16_t last;
  std::uint16_t unit;
};

/// A system for x and y together with one for heights.
struct EpsgCompound {
  std::uint16_t code;
  std::uint16_t horizontal;  ///< 0 for one in degrees.
  std::uint16_t vertical;
};

#include "points/las/epsg.inc"

/// A share of a unit. Two statements of it that differ by less agree. The two feet differ by 2e-6.
constexpr double same_unit_tolerance = 1e-7;

bool differ(std::optional<double> a, std::optional<double> b) {
  return a && b && std::abs(*a / *b - 1) > same_unit_tolerance;
}

const EpsgCompound* epsg_compound(int code) {
  const auto* found = std::ranges::find(epsg_compounds, code, &EpsgCompound::code);
  return found != std::end(epsg_compounds) ? found : nullptr;
}

std::optional<double> epsg_unit(int code) {
  for (const EpsgUnit& unit : epsg_units) {
    if (unit.code == code) return unit.metres;
  }
  return {};
}

/// The payload of the coordinate system's record with this id, or nothing.
std::string_view frame_record(const LasHeader& header, std::uint16_t id) {
  for (const auto* records : {&header.records, &header.extended_records}) {
    for (const VariableLengthRecord& record : *records) {
      if (record.describes_frame() && record.id() == id) return record.payload;
    }
  }
  return {};
}

/// The keys of OGC GeoTIFF 1.1. Each is four 16-bit numbers: its id, the record that holds its
/// value or else 0, a count, and the value or its index. A header of that size comes first.
class GeoKeys {
 public:
  explicit GeoKeys(const LasHeader& header)
      : keys_{frame_record(header, directory)}, doubles_{frame_record(header, doubles)} {}

  [[nodiscard]] StatedUnits units() const {
    StatedUnits units;
    int horizontal = value(projected_system, 0);
    int vertical = value(vertical_system, 0);
    // Writers put the code of a compound system where that of either part belongs.
    const EpsgCompound* both = epsg_compound(horizontal);
    if (const EpsgCompound* for_heights = epsg_compound(vertical)) vertical = for_heights->vertical;
    if (both != nullptr) horizontal = both->horizontal;
    if (both != nullptr && vertical == 0) vertical = both->vertical;
    if (horizontal == 0 && (both != nullptr || value(model_type, 0) == geographic)) {
      units.doubts.emplace_back(geographic_doubt);
      return units;
    }
    units.horizontal = unit(projected_unit, horizontal, units);
    units.vertical = unit(vertical_unit, vertical, units);
    return units;
  }

 private:
  // Ids of records, ids of keys, and values.
  static constexpr std::uint16_t directory = 34735;
  static constexpr std::uint16_t doubles = 34736;
  static constexpr std::uint16_t model_type = 1024;
  static constexpr std::uint16_t projected_system = 3072;
  static constexpr std::uint16_t projected_unit = 3076;
  static constexpr std::uint16_t projected_unit_size = 3077;
  static constexpr std::uint16_t vertical_system = 4096;
  static constexpr std::uint16_t vertical_unit = 4099;
  static constexpr int geographic = 2;
  static constexpr int user_defined = 32767;

  /// The key's last number, or `unset` if there is no such key with its value in that record.
  [[nodiscard]] int value(std::uint16_t id, std::uint16_t record, int unset = 0) const {
    using Key = std::array<std::uint16_t, 4>;
    for (std::size_t at = sizeof(Key); at + sizeof(Key) <= keys_.size(); at += sizeof(Key)) {
      const auto key = load<Key>(&keys_[at]);
      if (key[0] == id && key[1] == record) return key[3];
    }
    return unset;
  }

  [[nodiscard]] std::optional<double> user_defined_unit() const {
    const std::size_t at = sizeof(double) * value(projected_unit_size, doubles, UINT16_MAX);
    const double size = at + sizeof(double) <= doubles_.size() ? load<double>(&doubles_[at]) : 0;
    if (size > 0 && std::isnormal(size * size * size)) return size;
    return {};
  }

  /// The unit that a key names, or else that of the coordinate system.
  std::optional<double> unit(std::uint16_t unit_key, int system, StatedUnits& units) const {
    std::optional<double> of_system;
    for (const EpsgSystems& systems : epsg_systems) {
      if (system >= systems.first && system <= systems.last) of_system = epsg_unit(systems.unit);
    }
    if (const int code = value(unit_key, 0); code != 0) {
      const std::optional<double> size =
          code == user_defined ? user_defined_unit() : epsg_unit(code);
      if (differ(size, of_system)) {
        units.doubts.push_back(fmt::format(
            "its GeoTIFF key {} gives a unit of {:.9g} m, which is used, but EPSG:{} has "
            "one of {:.9g} m",
            unit_key, size.value_or(0), system, of_system.value_or(0)));
      }
      if (size) return size;
      units.doubts.push_back(
          fmt::format("its GeoTIFF key {} is {}, which is no known unit", unit_key, code));
    }
    if (of_system) return of_system;
    // For heights, GeoTIFF 1.0 had codes of its own here, which name an ellipsoid or a datum only.
    const bool is_datum = unit_key == vertical_unit && system > 5000 && system <= 5106;
    if (system > 0 && system < user_defined && !is_datum) return 1;
    return {};
  }

  std::string_view keys_;
  std::string_view doubles_;
};

}  // namespace

StatedUnits stated_units(const LasHeader& header) {
  constexpr std::uint16_t wkt_record = 2112;
  StatedUnits units = units_in_wkt(las_text(frame_record(header, wkt_record)));
  StatedUnits other = GeoKeys{header}.units();
  const bool prefers_wkt = (header.get(LasHeader::global_encoding) & LasHeader::crs_in_wkt) != 0;
  if (!prefers_wkt) std::swap(units, other);
  if (differ(units.horizontal, other.horizontal) || differ(units.vertical, other.vertical)) {
    units.doubts.push_back(fmt::format(
        "its WKT and its GeoTIFF keys state different units, and those of the {} are used",
        prefers_wkt ? "WKT" : "keys"));
  }
  if (!units.horizontal) {
    units.horizontal = other.horizontal;
    for (std::string& doubt : other.doubts) units.doubts.push_back(std::move(doubt));
  }
  if (!units.vertical && units.horizontal == other.horizontal) units.vertical = other.vertical;
  if (units.horizontal.value_or(1) != 1 && !units.vertical) {
    units.doubts.push_back(
        fmt::format("it states no unit for heights, so they are read in that of x and y, {:.7g} m",
                    units.horizontal.value_or(1)));
  }
  return units;
}

}  // namespace ifcsdf::points
