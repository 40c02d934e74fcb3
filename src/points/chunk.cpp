#include "points/chunk.h"

#include <cmath>

#include "points/text/numbers.h"

namespace ifcsdf::points {

double Chunk::value(const Attribute& attribute, const char* record) const {
  if (attribute.storage != Attribute::Storage::binary) {
    return parse_number(cell(attribute, record)).value_or(NAN);
  }
  const char* at = record + attribute.offset;
  if (attribute.bits != 0) {
    return (load<std::uint8_t>(at) >> attribute.first_bit) & ((1 << attribute.bits) - 1);
  }
  const double stored = load_as(attribute.type, at);
  return stored == attribute.no_data ? NAN : stored * attribute.scale + attribute.shift;
}

}  // namespace ifcsdf::points
