#include "ifc/facts/scene_facts.h"

#include "base/interruption.h"
#include "base/words.h"
#include "ifc/facts/source_file.h"
#include "scene/provenance.h"

namespace ifcsdf::ifc {

Candidate SceneFacts::candidate(const Element& element) {
  poll_interrupt();
  const SourceFile* source = element.provenance ? element.provenance->file.get() : nullptr;
  const auto [entry, is_new] =
      files_.try_emplace(source != nullptr ? static_cast<const void*>(source) : element.file.get());
  FileFacts& file = entry->second;
  if (is_new && element.file) file.path = *element.file;
  if (is_new && source != nullptr) {
    file.is_ifc2x3 = source->is_ifc2x3;
    file.facts = [this, source,
                  facts = static_cast<const Facts*>(nullptr)]() mutable -> const Facts& {
      if (facts == nullptr) facts = opened_[source->path->string()] = &source->facts();
      return *facts;
    };
  }
  const Class type = class_named(element.ifc_class);
  Candidate candidate{file,
                      {{element.entity, element.id, type, element.ifc_class, &element}},
                      is_physical(type) || is_a(type, IfcAnnotation),
                      true};
  if (source == nullptr) return candidate;
  for (const auto& [entity, id, ifc_class, name] : element.provenance->wholes)
    candidate.lineage.push_back({entity, id, class_named(ifc_class), ifc_class});
  return candidate;
}

std::vector<std::string> SceneFacts::damage() const {
  std::vector<std::string> lines;
  for (const auto& [path, facts] : opened_) {
    if (const std::string found = facts->damage(); !found.empty())
      lines.push_back(joined(std::vector{path, found}, ": "));
  }
  return lines;
}

}  // namespace ifcsdf::ifc
