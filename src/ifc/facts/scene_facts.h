// The way from the elements of a scene to the facts in their files.
#pragma once

#include "ifc/facts/filter_matcher.h"

namespace ifcsdf::ifc {

/// The elements that it is given must outlive it.
class SceneFacts {
 public:
  [[nodiscard]] Candidate candidate(const Element& element);

  /// A line for each file in which a broken reference was met.
  [[nodiscard]] std::vector<std::string> damage() const;

 private:
  /// By their SourceFile, or for elements that were built in code by their path.
  std::map<const void*, FileFacts> files_;
  std::map<std::string, const Facts*> opened_;
};

}  // namespace ifcsdf::ifc
