// Records what the elements of one file belong to.
#pragma once

#include "ifc/facts/source_file.h"
#include "ifc/model/storey_names.h"
#include "ifc/model/storeys.h"
#include "scene/provenance.h"

namespace ifcsdf::ifc {

class Provenances {
 public:
  /// Gives each element its provenance, which is whole once `settle` has been called.
  Provenances(std::span<Element> elements, const Document& document,
              const Relationships& relationships, std::span<const StoreyInFile> storeys,
              std::shared_ptr<SourceFile> source);

  /// Takes the same storeys in the model's frame, and the names of all of the model's.
  void settle(std::span<const StoreyInFile> storeys, const StoreyNames& names);

 private:
  struct Record {
    std::shared_ptr<Provenance> provenance;
    std::optional<std::size_t> storey;
  };

  std::shared_ptr<SourceFile> source_;
  std::map<std::uint64_t, std::size_t> buildings_;  ///< Those with storeys, by their numbers.
  std::vector<Record> records_;
};

}  // namespace ifcsdf::ifc
