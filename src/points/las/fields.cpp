#include "points/las/fields.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <limits>

#include "base/assert.h"
#include "ifcsdf/error.h"

namespace ifcsdf::points {
namespace {

// Places in a descriptor.
constexpr std::size_t type_at = 2;
constexpr std::size_t options_at = 3;  // For type 0, the number of bytes.
constexpr std::size_t name_at = 4;
constexpr std::size_t no_data_at = 40;
constexpr std::size_t scale_at = 112;
constexpr std::size_t shift_at = 136;
constexpr std::size_t description_at = 160;

constexpr int last_extra_type = 30;

// Bits of the options.
constexpr int has_no_data = 1;
constexpr int has_scale = 8;
constexpr int has_shift = 16;

/// A descriptor holds a value in the widest type of its kind.
ScalarType widest(ScalarType type) {
  return visit_type(type, [](auto zero) {
    using Limits = std::numeric_limits<decltype(zero)>;
    return !Limits::is_integer ? ScalarType::f64
           : Limits::is_signed ? ScalarType::i64
                               : ScalarType::u64;
  });
}

void add_number(LasFields& fields, std::string name, ScalarType type) {
  fields.attributes.push_back({std::move(name), type, fields.size});
  fields.size += size_of(type);
}

/// A byte's parts, lowest first, with their numbers of bits.
void add_bits(LasFields& fields,
              std::initializer_list<std::pair<const char*, std::uint8_t>> parts) {
  std::uint8_t first = 0;
  for (const auto& [name, bits] : parts) {
    fields.attributes.push_back({.name = name,
                                 .type = ScalarType::u8,
                                 .offset = fields.size,
                                 .first_bit = first,
                                 .bits = bits});
    first += bits;
  }
  IFCSDF_EXPECT(first == 8);
  ++fields.size;
}

}  // namespace

LasFields LasFields::of_format(int format) {
  IFCSDF_EXPECT(format >= 0 && format <= last_las_format);
  LasFields fields{{}, 3 * sizeof(std::int32_t)};
  const auto add = [&](ScalarType type, std::initializer_list<const char*> names) {
    for (const char* name : names) add_number(fields, name, type);
  };
  const auto is = [&](auto... formats) { return ((format == formats) || ...); };
  add(ScalarType::u16, {"intensity"});
  if (format < 6) {
    add_bits(fields, {{"return_number", 3},
                      {"number_of_returns", 3},
                      {"scan_direction_flag", 1},
                      {"edge_of_flight_line", 1}});
    add_bits(fields, {{"classification", 5}, {"synthetic", 1}, {"key_point", 1}, {"withheld", 1}});
    add(ScalarType::i8, {"scan_angle_rank"});
    add(ScalarType::u8, {"user_data"});
  } else {
    add_bits(fields, {{"return_number", 4}, {"number_of_returns", 4}});
    add_bits(fields, {{"synthetic", 1},
                      {"key_point", 1},
                      {"withheld", 1},
                      {"overlap", 1},
                      {"scanner_channel", 2},
                      {"scan_direction_flag", 1},
                      {"edge_of_flight_line", 1}});
    add(ScalarType::u8, {"classification", "user_data"});
    add(ScalarType::i16, {"scan_angle"});
  }
  add(ScalarType::u16, {"point_source_id"});
  if (!is(0, 2)) add(ScalarType::f64, {"gps_time"});
  if (is(2, 3, 5, 7, 8, 10)) add(ScalarType::u16, {"red", "green", "blue"});
  if (is(8, 10)) add(ScalarType::u16, {"nir"});
  if (is(4, 5, 9, 10)) {
    add(ScalarType::u8, {"wavepacket_index"});
    add(ScalarType::u64, {"wavepacket_offset"});
    add(ScalarType::u32, {"wavepacket_size"});
    add(ScalarType::f32, {"return_point_wave_location", "x_t", "y_t", "z_t"});
  }
  return fields;
}

ExtraBytes::ExtraBytes(std::string_view name, ScalarType type, std::string_view description)
    : bytes_(descriptor_size, '\0') {
  bytes_[type_at] = static_cast<char>(static_cast<int>(type) + 1);
  rename(name);
  set_las_text(bytes_, description_at, 32, description);
}

VariableLengthRecord ExtraBytes::record(const std::vector<ExtraBytes>& descriptors) {
  constexpr std::size_t most = VariableLengthRecord::max_payload / descriptor_size;
  if (descriptors.size() > most) {
    throw Error{fmt::format("LAS can hold no more than {} extra fields", most)};
  }
  std::string payload;
  for (const ExtraBytes& descriptor : descriptors) payload += descriptor.bytes_;
  return VariableLengthRecord::make("LASF_Spec", 4, "Extra bytes", payload);
}

std::vector<ExtraBytes> ExtraBytes::of(const LasHeader& header, const Warn& warn) {
  const LasFields standard = LasFields::of_format(header.get(LasHeader::point_format));
  const std::size_t point_size = header.get(LasHeader::point_size);
  LasFields fields = standard;
  std::vector<ExtraBytes> descriptors;
  bool sound = true;
  const bool described_first =
      std::any_of(header.records.begin(), header.records.end(),
                  std::mem_fn(&VariableLengthRecord::describes_extra_bytes));
  for (const auto& record : described_first ? header.records : header.extended_records) {
    if (!record.describes_extra_bytes()) continue;
    const std::string_view payload = record.payload;
    for (std::size_t at = 0; sound && at + descriptor_size <= payload.size();
         at += descriptor_size) {
      descriptors.push_back(ExtraBytes{payload.substr(at, descriptor_size)});
      descriptors.back().add_to(fields);
      sound = fields.size <= point_size &&
              static_cast<std::uint8_t>(payload[at + type_at]) <= last_extra_type;
    }
  }
  if (!sound) {
    warn("the Extra Bytes record does not fit the points, so their extra bytes have no names");
    descriptors.clear();
    fields = standard;
  }
  for (std::size_t at = fields.size; at < point_size; at += UINT8_MAX) {
    ExtraBytes bare{std::string(descriptor_size, '\0')};
    bare.bytes_[options_at] = static_cast<char>(std::min<std::size_t>(point_size - at, UINT8_MAX));
    bare.rename(at == fields.size ? "extra_bytes" : fmt::format("extra_bytes_at_{}", at));
    descriptors.push_back(bare);
  }
  return descriptors;
}

std::string ExtraBytes::name() const {
  return std::string{las_text(std::string_view{bytes_}.substr(name_at, 32))};
}

void ExtraBytes::rename(std::string_view name) { set_las_text(bytes_, name_at, 32, name); }

std::vector<ExtraBytes> ExtraBytes::portable() const {
  constexpr int flags = has_scale | has_shift;
  const int size = load<std::uint8_t>(&bytes_[options_at]);
  if (bytes_[type_at] != 0 || (size & flags) == 0) return {*this};
  std::vector<ExtraBytes> runs;
  for (int done = 0; done < size;) {
    const int left = size - done;
    const int run = (left & flags) == 0 ? left : (left & ~flags) | (has_scale - 1);
    runs.push_back(*this);
    runs.back().bytes_[options_at] = static_cast<char>(run);
    if (done > 0) runs.back().rename(fmt::format("{}_from_{}", name(), done));
    done += run;
  }
  return runs;
}

void ExtraBytes::add_to(LasFields& fields) const {
  const int code = load<std::uint8_t>(&bytes_[type_at]);
  const int options = load<std::uint8_t>(&bytes_[options_at]);
  if (code > last_extra_type) return;
  // Type 0 is bare bytes. Types 1 to 10 are one number, 11 to 20 a pair, and 21 to 30 a triple.
  const int count = code == 0 ? options : (code + 9) / 10;
  for (int i = 0; i < count; ++i) {
    add_number(fields, count == 1 ? name() : fmt::format("{}_{}", name(), i),
               code == 0 ? ScalarType::u8 : static_cast<ScalarType>((code - 1) % 10));
    if (code == 0) continue;
    Attribute& field = fields.attributes.back();
    if ((options & has_scale) != 0) field.scale = load<double>(&bytes_[scale_at + 8 * i]);
    if ((options & has_shift) != 0) field.shift = load<double>(&bytes_[shift_at + 8 * i]);
    // NaN needs a double, which would round the other values of a 64-bit integer.
    const bool stays_whole =
        !field.converted() && (field.type == ScalarType::u64 || field.type == ScalarType::i64);
    if ((options & has_no_data) != 0 && !stays_whole) {
      field.no_data = load_as(widest(field.type), &bytes_[no_data_at + 8 * i]);
    }
  }
}

}  // namespace ifcsdf::points
