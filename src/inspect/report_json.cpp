#include "inspect/report_json.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "ifcsdf/codecs.h"
#include "ifcsdf/error.h"
#include "points/input.h"

namespace ifcsdf {
namespace {

/// An element or a clash takes about a kilobyte.
constexpr std::size_t max_report_bytes = std::size_t{512} << 20;
constexpr int max_report_depth = 8;

}  // namespace

nlohmann::json parse_report_json(std::string_view text, const std::string& name,
                                 std::span<const std::string_view> keys) {
  using nlohmann::json;
  const auto fail = [&](const std::string& cause) { return Error{name + ": " + cause}; };
  if (text.size() > max_report_bytes) throw fail("it is past the limit of 512 MiB for a report");
  try {
    return json::parse(text, [&](int depth, json::parse_event_t event, const json& value) {
      if (depth > max_report_depth) throw fail("it nests past the limit of 8 levels for a report");
      return event != json::parse_event_t::key ||
             std::ranges::count(keys, value.get_ref<const std::string&>()) > 0;
    });
  } catch (const json::parse_error& error) {
    throw fail(fmt::format("at byte {} it is not the JSON that --report writes", error.byte));
  } catch (const json::out_of_range&) {
    throw fail("it holds a number that is too large");
  }
}

std::string read_report_text(const std::filesystem::path& path) {
  const std::unique_ptr<ByteSource> source = points::open_file(path);
  std::string text;
  std::vector<char> buffer(1 << 20);
  while (text.size() <= max_report_bytes) {
    const std::size_t count = source->read(buffer);
    if (count == 0) break;
    text.append(buffer.data(), count);
  }
  return text;
}

}  // namespace ifcsdf
