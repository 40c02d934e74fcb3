#include "points/fields.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "points/column_names.h"
#include "points/numerals.h"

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

void swap_bytes(std::span<char> records, std::size_t record_size,
                std::span<const Attribute> fields) {
  for (const Attribute& field : fields) {
    const std::size_t size = size_of(field.type);
    for (std::size_t at = field.offset; at < records.size(); at += record_size) {
      std::reverse(records.data() + at, records.data() + at + size);
    }
  }
}

void Fields::add(std::string name, Number type) {
  fields_.push_back({std::move(name), type, size_});
  size_ += size_of(type);
}

void Fields::add_label(std::string_view prefix) {
  add(std::string{prefix} + "distance", Number::f32);
  add(std::string{prefix} + "element", Number::i32);
  add(std::string{prefix} + "state", Number::u8);
}

void Fields::add_attributes(std::vector<std::string> reserved, bool wide_integers) {
  std::vector<const Attribute*> wanted;
  std::vector<std::string> names;
  for (const Attribute& attribute : options_.layout.attributes) {
    if (attribute.storage == Attribute::Storage::words) {
      options_.warn(
          fmt::format("{}: the column {} is left out, since only a text output can hold text",
                      options_.path.string(), excerpt(attribute.name)));
    } else if (std::none_of(routes_.begin(), routes_.end(),
                            [&](const Route& route) { return route.from == &attribute; })) {
      wanted.push_back(&attribute);
      names.push_back(field_name(attribute.name));
    }
  }
  for (const Attribute& field : fields_) reserved.push_back(field.name);
  names = distinct_names(std::move(names), reserved, longest_field_name);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const bool too_wide = !wide_integers && size_of(wanted[i]->type) == 8;
    const Number type = wanted[i]->converted() || too_wide ? Number::f64 : wanted[i]->type;
    carry(*wanted[i], type, size_);
    add(names[i], type);
  }
}

void Fields::carry(const Attribute& from, Number type, std::size_t offset, double factor) {
  routes_.push_back({&from, type, offset, factor});
  losses_.emplace_back(0);
}

void Fields::pack(const Chunk& chunk, std::size_t row, char* record) const {
  const char* source = chunk.record(options_.layout, row);
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    const auto& [from, type, offset, factor] = routes_[i];
    if (from->plain() && from->type == type && factor == 1) {
      std::memcpy(record + offset, source + from->offset, size_of(type));
      continue;
    }
    const double value = chunk.value(*from, source);
    const bool stored = store_as(type, record + offset, value * factor);
    const bool is_text = from->storage == Attribute::Storage::numeral;
    const bool garbled =
        is_text ? std::isnan(value) && !parse_number(chunk.cell(*from, source)) &&
                      !means_missing(chunk.cell(*from, source))
                : from->plain() && from->type != Number::f32 && std::abs(value) > 0x1p53;
    if (!stored || garbled) ++losses_[i];
  }
}

void Fields::warn_of_losses() const {
  for (std::size_t i = 0; i < routes_.size(); ++i) {
    if (losses_[i] == 0) continue;
    options_.warn(fmt::format("{}: {} values of {} do not fit its field, and are changed",
                              options_.path.string(), losses_[i].load(),
                              excerpt(routes_[i].from->name)));
  }
}

}  // namespace ifcsdf::points
