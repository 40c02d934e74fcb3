#include "points/las/labels.h"

#include <functional>

#include "points/element_table.h"

namespace ifcsdf::points {

std::vector<ExtraBytes> label_descriptors(bool with_locations) {
  std::vector<ExtraBytes> all{{"distance", ScalarType::f32, "Metres; negative inside"},
                              {"element", ScalarType::i32, "Row in the table; -1 for none"},
                              {"state", ScalarType::u8, "0 out 1 on 2 in 3 far 4 invalid"}};
  if (with_locations) {
    for (const char* name : {"space", "storey"})
      all.emplace_back(name, ScalarType::i32, "Row in the table; -1 for none");
  }
  return all;
}

void describe_labels(LasHeader& header, const std::vector<ExtraBytes>& descriptors,
                     std::span<const Element> elements) {
  std::erase_if(header.records, std::mem_fn(&VariableLengthRecord::describes_extra_bytes));
  for (VariableLengthRecord& record : header.records) {
    if (record.user() == "ifcsdf") record.set_id(record.id() + 1);
  }
  header.records.push_back(ExtraBytes::record(descriptors));
  const std::string table = element_table(elements);
  for (std::size_t at = 0; at < table.size(); at += VariableLengthRecord::max_payload) {
    header.records.push_back(VariableLengthRecord::make(
        "ifcsdf", 1, "Table of elements, as CSV",
        std::string_view{table}.substr(at, VariableLengthRecord::max_payload)));
  }
  set_las_text(header.block, LasHeader::software_offset, 32, "ifcsdf");
  header.update_layout();
}

}  // namespace ifcsdf::points
