#include "points/record_packer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/assert.h"
#include "base/words.h"
#include "points/column_names.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

/// A name that PLY, npy and LAS all take.
std::string field_name(std::string name) {
  for (char& c : name) {
    if (c <= ' ' || c > '~' || c == '\'' || c == '\\') c = '_';
  }
  return name.empty() ? "unnamed" : name;
}

}  // namespace

std::vector<std::string> code_names(const WriteOptions& options, std::string_view prefix) {
  std::vector<std::string> names = field_names(options);
  for (std::string& name : names) name = std::string{prefix} + field_name(std::move(name));
  // LAS has a field of its own by this name.
  std::ranges::replace(names, std::string{"classification"}, std::string{"element_classification"});
  return distinct_names(std::move(names), {}, prefix.size() + longest_field_name);
}

void swap_bytes(std::span<char> records, std::size_t record_size,
                std::span<const Attribute> fields) {
  for (const Attribute& field : fields) {
    const std::size_t size = size_of(field.type);
    IFCSDF_EXPECT(field.offset + size <= record_size && records.size() % record_size == 0);
    for (std::size_t at = field.offset; at < records.size(); at += record_size) {
      std::reverse(records.data() + at, records.data() + at + size);
    }
  }
}

std::vector<const Attribute*> colours_of(const Layout& layout) {
  std::vector<const Attribute*> colours;
  for (const std::string_view name : {"red", "green", "blue"}) {
    const auto found =
        std::find_if(layout.attributes.begin(), layout.attributes.end(), [&](const Attribute& one) {
          return one.storage != Attribute::Storage::text && name_key(one.name) == name;
        });
    if (found == layout.attributes.end()) return {};
    colours.push_back(&*found);
  }
  return colours;
}

void RecordPacker::add(std::string name, ScalarType type) {
  fields_.push_back({std::move(name), type, size_});
  size_ += size_of(type);
}

void RecordPacker::add_label(std::string_view prefix) {
  add(std::string{prefix} + "distance", ScalarType::f32);
  add(std::string{prefix} + "element", ScalarType::i32);
  add(std::string{prefix} + "state", ScalarType::u8);
  if (!options_.has_locations) return;
  add(std::string{prefix} + "space", ScalarType::i32);
  add(std::string{prefix} + "storey", ScalarType::i32);
}

void RecordPacker::add_attributes(std::vector<std::string> reserved, bool wide_integers,
                                  std::string_view prefix) {
  std::vector<const Attribute*> wanted;
  std::vector<std::string> names;
  for (const Attribute& attribute : options_.layout.attributes) {
    if (attribute.storage == Attribute::Storage::text) {
      options_.warn(
          fmt::format("{}: the column {} is left out, since only a text output can hold text",
                      options_.path.string(), excerpt(attribute.name)));
    } else if (std::none_of(mappings_.begin(), mappings_.end(),
                            [&](const Mapping& mapping) { return mapping.from == &attribute; })) {
      wanted.push_back(&attribute);
      names.push_back(field_name(attribute.name));
    }
  }
  for (const Attribute& field : fields_) reserved.push_back(field.name);
  const std::vector<std::string> codes = code_names(options_, prefix);
  reserved.insert(reserved.end(), codes.begin(), codes.end());
  names = distinct_names(std::move(names), reserved, longest_field_name);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const bool too_wide = !wide_integers && size_of(wanted[i]->type) == 8;
    const ScalarType type = is_colour(*wanted[i])                ? colour_type_
                            : wanted[i]->converted() || too_wide ? ScalarType::f64
                                                                 : wanted[i]->type;
    add(names[i], type);
    map_attribute(*wanted[i], type, fields_.back().offset);
  }
  for (const std::string& name : codes) add(name, ScalarType::i32);
}

void RecordPacker::map_attribute(const Attribute& from, ScalarType type, std::size_t offset) {
  IFCSDF_EXPECT(from.storage != Attribute::Storage::text);
  IFCSDF_EXPECT(offset + size_of(type) <= size_);
  const bool stretched =
      is_colour(from) && std::any_of(colours_.begin(), colours_.end(), [&](const Attribute* one) {
        return one->type != type || one->converted();
      });
  mappings_.push_back({&from, type, offset, stretched});
  losses_.emplace_back(0);
}

void RecordPacker::stretch_colours(ScalarType type) {
  IFCSDF_EXPECT(type == ScalarType::u8 || type == ScalarType::u16);
  colours_ = colours_of(options_.layout);
  colour_type_ = type;
}

bool RecordPacker::is_colour(const Attribute& attribute) const {
  return std::find(colours_.begin(), colours_.end(), &attribute) != colours_.end();
}

void RecordPacker::find_colour_range(const Chunk& chunk) {
  const bool real = std::any_of(colours_.begin(), colours_.end(),
                                [](const Attribute* one) { return one->type >= ScalarType::f32; });
  const double least = real ? 1 : UINT8_MAX;
  double range = colour_range_;
  for (const Mapping& mapping : mappings_) {
    if (!mapping.stretched) continue;
    const Attribute& colour = *mapping.from;
    const double most = colour.type == ScalarType::u8 ? UINT8_MAX : UINT16_MAX;
    for (std::size_t row = 0; row < chunk.size() && range < most; ++row) {
      const double value = chunk.value(colour, chunk.record(options_.layout, row));
      if (value > range) range = value <= least ? least : value <= UINT8_MAX ? UINT8_MAX : most;
    }
  }
  if (colour_range_ != 0 && range != colour_range_) {
    options_.warn(
        fmt::format("{}: the first colours were taken to run to {}, but later ones run "
                    "to {}, so the first are too bright",
                    options_.path.string(), colour_range_, range));
  }
  colour_range_ = range;
}

double RecordPacker::stretch(double colour) const {
  if (colour_range_ == 0) return colour;
  // Writers make 16 bits of 8 by a factor of 256 or of 257, and the high byte undoes both.
  const double wide = std::round(colour * UINT16_MAX / colour_range_);
  if (colour_type_ == ScalarType::u16) return wide;
  return colour_range_ == UINT16_MAX ? std::floor(wide / 256) : std::round(wide / 257);
}

void RecordPacker::pack(const Chunk& chunk, std::size_t row, char* record) const {
  const char* source = chunk.record(options_.layout, row);
  for (std::size_t i = 0; i < mappings_.size(); ++i) {
    const auto& [from, type, offset, stretched] = mappings_[i];
    if (from->plain() && from->type == type && !stretched) {
      std::memcpy(record + offset, source + from->offset, size_of(type));
      continue;
    }
    const double value = chunk.value(*from, source);
    const bool stored = store_as(type, record + offset, stretched ? stretch(value) : value);
    const bool is_text = from->storage == Attribute::Storage::numeric_text;
    // Text that is no number is lost, and so are the low bits of an integer past 2^53.
    const bool garbled =
        is_text ? std::isnan(value) && !parse_number(chunk.cell(*from, source)) &&
                      !is_missing_value(chunk.cell(*from, source))
                : from->plain() && from->type != ScalarType::f32 && std::abs(value) > 0x1p53;
    if (!stored || garbled) ++losses_[i];
  }
  store_codes(record + size_ - sizeof(std::int32_t) * options_.fields.size(), options_, chunk, row);
}

void RecordPacker::warn_of_losses() const {
  for (std::size_t i = 0; i < mappings_.size(); ++i) {
    if (losses_[i] == 0) continue;
    options_.warn(fmt::format("{}: {} values of {} do not fit its field, and are changed",
                              options_.path.string(), losses_[i].load(),
                              excerpt(mappings_[i].from->name)));
  }
}

}  // namespace ifcsdf::points
