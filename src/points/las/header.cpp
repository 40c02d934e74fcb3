#include "points/las/header.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/assert.h"
#include "base/text.h"
#include "ifcsdf/error.h"

namespace ifcsdf::points {
namespace {

constexpr std::size_t size_in_1_0 = 227;
constexpr std::size_t size_in_1_3 = 235;
constexpr std::size_t max_las_header = std::size_t{1} << 28;

bool has_byte_at(Input& input, std::uint64_t position) {
  char byte = 0;
  return input.read_at(position, {&byte, 1});
}

/// An extended record without its payload, if a whole one seems to start there.
std::optional<VariableLengthRecord> extended_record_at(Input& input, std::uint64_t start) {
  VariableLengthRecord record{std::string(VariableLengthRecord::extended_header_size, '\0'), {}};
  if (!input.read_at(start, record.header)) return {};
  const std::uint64_t last = start + record.header.size() - 1;
  const bool whole = record.extended_size() <= UINT64_MAX - last &&
                     has_byte_at(input, last + record.extended_size());
  if (!whole || printable(record.user()) != record.user()) return {};
  return record;
}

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
  if (header.get(major_version) != 1 || header.get(minor_version) > 5) {
    input.fail(fmt::format("LAS {}.{} is not read, only 1.0 to 1.5", header.get(major_version),
                           header.get(minor_version)));
  }
  const std::size_t start = header.get(points_start);
  std::size_t at = header.get(block_size);
  if (at < (header.get(minor_version) >= 4 ? size_in_1_4 : size_in_1_0) || at > start) {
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

void LasHeader::correct_extended_start(Input& input, const Warn& warn) {
  const std::uint64_t stated = get(extended_start);
  const bool after_points = stated >= points_end();
  if (after_points && extended_record_at(input, stated)) return;
  const auto cause = [&](std::string_view finding) {
    return fmt::format("the header has extended records at byte {}, but {}", stated, finding);
  };
  const std::optional<VariableLengthRecord> next = extended_record_at(input, points_end());
  const bool ends_with_points =
      after_points && has_byte_at(input, points_end() - 1) && !has_byte_at(input, points_end());
  if (next && !next->user().empty()) {
    warn(cause("they follow the points, and are read there"));
    set(extended_start, points_end());
  } else if (stated < get(points_start) || ends_with_points) {
    warn(cause("none is there"));
    set(extended_start, 0);
    set(extended_count, 0);
  }
}

void LasHeader::read_extended_records(Input& input, const Warn& warn) {
  if (get(extended_count) != 0) correct_extended_start(input, warn);
  std::uint64_t at = get(extended_start);
  std::uint64_t kept = 0;
  for (std::uint32_t i = 0; i < get(extended_count); ++i) {
    std::optional<VariableLengthRecord> record = extended_record_at(input, at);
    if (!record) {
      warn(fmt::format(
          "extended record {} {}, so it cannot give units or names of fields", i + 1,
          has_byte_at(input, 0) ? "is cut short or damaged" : "comes after the points in a pipe"));
      return;
    }
    const std::uint64_t payload_start = at + record->header.size();
    at = payload_start + record->extended_size();
    if (!record->describes_extra_bytes() && !record->describes_frame()) continue;
    if ((kept += record->header.size() + record->extended_size()) > max_las_header) {
      input.fail(
          fmt::format("the extended records are past the limit of {} bytes", max_las_header));
    }
    record->payload.resize(record->extended_size());
    if (!input.read_at(payload_start, record->payload)) {
      input.fail("truncated: the file ends inside an extended record");
    }
    extended_records.push_back(std::move(*record));
  }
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
