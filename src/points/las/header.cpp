#include "points/las/header.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/assert.h"
#include "ifcsdf/error.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t size_in_1_0 = 227;
constexpr std::size_t size_in_1_3 = 235;
constexpr std::size_t max_las_header = std::size_t{1} << 28;

}  // namespace

std::string_view las_text(std::string_view field) { return field.substr(0, field.find('\0')); }

void set_las_text(std::string& bytes, std::size_t offset, std::size_t size, std::string_view text) {
  IFCSDF_EXPECT(offset + size <= bytes.size());
  std::fill_n(&bytes[offset], size, '\0');
  text.copy(&bytes[offset], size);
}

VariableLengthRecord VariableLengthRecord::make(std::string_view user, std::uint16_t id,
                                                std::string_view description,
                                                std::string_view payload) {
  IFCSDF_EXPECT(payload.size() <= max_payload);
  VariableLengthRecord record{std::string(header_size, '\0'), std::string{payload}};
  set_las_text(record.header, 2, 16, user);
  record.set_id(id);
  store(&record.header[20], static_cast<std::uint16_t>(payload.size()));
  set_las_text(record.header, 22, 32, description);
  return record;
}

std::string_view VariableLengthRecord::user() const {
  return las_text(std::string_view{header}.substr(2, 16));
}

std::size_t LasHeader::defined_size() const {
  const auto minor = load<std::uint8_t>(&block[minor_version.offset]);
  return std::min(block.size(), minor < 3 ? size_in_1_0 : minor == 3 ? size_in_1_3 : size_in_1_4);
}

LasHeader LasHeader::read(Input& input) {
  LasHeader header;
  header.block = input.take(size_in_1_0, "its header");
  if (header.get(major_version) != 1 || header.get(minor_version) > 4) {
    input.fail(fmt::format("LAS {}.{} is not read, only 1.0 to 1.4", header.get(major_version),
                           header.get(minor_version)));
  }
  const std::size_t start = header.get(points_start);
  std::size_t at = header.get(block_size);
  if (at < (header.get(minor_version) == 4 ? size_in_1_4 : size_in_1_0) || at > start) {
    input.fail(
        fmt::format("a LAS header cannot have {} bytes, with the points at byte {}", at, start));
  }
  if (start > max_las_header) {
    input.fail(fmt::format("the LAS header is past the limit of {} bytes", max_las_header));
  }
  header.block += input.take(at - size_in_1_0, "its header");
  for (std::uint32_t i = 0; i < header.get(record_count); ++i) {
    const auto take = [&](std::size_t size) {
      if ((at += size) > start) {
        input.fail(fmt::format("variable-length record {} runs into the points", i + 1));
      }
      return input.take(size, "a variable-length record");
    };
    VariableLengthRecord& record = header.records.emplace_back();
    record.header = take(VariableLengthRecord::header_size);
    record.payload = take(load<std::uint16_t>(&record.header[20]));
  }
  header.gap = input.take(start - at, "its header");
  return header;
}

std::uint64_t LasHeader::point_count() const {
  return get(legacy_count) != 0 ? get(legacy_count) : get(full_count);
}

std::uint64_t LasHeader::points_end() const {
  return get(points_start) + point_count() * get(point_size);
}

void LasHeader::update_layout() {
  const std::size_t size = bytes().size();
  if (size > max_las_header) throw Error{"the records are too long for a LAS header"};
  set(points_start, static_cast<std::uint32_t>(size));
  set(record_count, static_cast<std::uint32_t>(records.size()));
}

std::string LasHeader::bytes() const {
  std::string all = block;
  for (const VariableLengthRecord& record : records) all += record.header + record.payload;
  return all + gap;
}

}  // namespace ifcsdf::points
