#include "points/las/labels.h"

#include <functional>

#include "points/element_table.h"
#include "points/record_packer.h"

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
                     const WriteOptions& options) {
  std::erase_if(header.records, std::mem_fn(&VariableLengthRecord::describes_extra_bytes));
  for (VariableLengthRecord& record : header.records) {
    if (record.user() == "ifcsdf" || record.user() == "ifcsdf legend")
      record.set_id(record.id() + 1);
  }
  header.records.push_back(ExtraBytes::record(descriptors));
  const auto add_table = [&](const char* user, const char* description, std::string_view table) {
    for (std::size_t at = 0; at < table.size(); at += VariableLengthRecord::max_payload) {
      header.records.push_back(VariableLengthRecord::make(
          user, 1, description, table.substr(at, VariableLengthRecord::max_payload)));
    }
  };
  add_table("ifcsdf", "Table of elements, as CSV", element_table(options.elements));
  if (!options.fields.empty())
    add_table("ifcsdf legend", "Legend of the codes, as CSV",
              legend_table(options.fields, code_names(options)));
  set_las_text(header.block, LasHeader::software_offset, 32, "ifcsdf");
  header.update_layout();
}

}  // namespace ifcsdf::points
