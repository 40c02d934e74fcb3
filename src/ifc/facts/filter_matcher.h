// Holds products against a filter, in a file that is being loaded or in a scene. It notes what it
// meets on the way, so that it can say why a filter matched nothing.
#pragma once

#include <map>
#include <set>
#include <span>

#include "ifc/facts/facts.h"
#include "ifc/facts/filter_syntax.h"

namespace ifcsdf::ifc {

/// A file, whose facts are read only if a facet needs them.
struct FileFacts {
  std::filesystem::path path{};
  bool is_ifc2x3 = false;
  std::function<const Facts&()> facts{};  ///< Not set for elements that were built in code.
  std::map<std::string, std::unordered_set<std::uint64_t>> layers{};  ///< Those found so far.
};

/// A product as a filter sees it.
struct Subject {
  std::uint64_t entity;
  std::string id;
  Class type;
  std::string ifc_class;
  const Element* element = nullptr;  ///< All that is known of one that was built in code.
};

/// A product with the wholes that it is a part of.
struct Candidate {
  FileFacts& file;
  std::vector<Subject> lineage;  ///< The product first.

  /// Otherwise it must be asked for by its GlobalId, or by a class that not all elements have.
  bool is_physical;

  /// Whether a list that adds no class or GlobalId starts with it.
  bool is_default;
};

[[nodiscard]] bool is_physical(Class type);

[[nodiscard]] Entity entity_of(const Subject& subject, const FileFacts& file);

/// '"a", "b", "c"': a few of the texts that are nearest to one that is wanted.
[[nodiscard]] std::string nearest_texts(std::string_view wanted, std::vector<std::string> texts);

class FilterMatcher {
 public:
  /// Throws Error for a bad filter.
  explicit FilterMatcher(std::string_view filter);

  /// Whether the filter picks the product or one of its wholes. What `!` takes from a list takes
  /// its parts along.
  [[nodiscard]] bool matches(const Candidate& candidate);

  enum class Use : std::uint8_t { to_load, to_leave_out, in_scene };

  /// A line for each list that has matched nothing. To leave out a class that a model lacks is no
  /// mistake. Throws Error for a word that was neither a class nor a GlobalId.
  [[nodiscard]] std::vector<std::string> misses(Use use) const;

 private:
  /// What a facet has met.
  struct Trace {
    bool has_matched = false;
    bool is_reached = false;  ///< Whether a list had anything left before it.
    std::set<KeyValue> values{};
    std::set<std::string> names{};  ///< Of properties or attributes, while it has met no value.
    std::size_t subjects_named = 0;
  };

  struct List : FacetList {
    std::vector<Trace> traces;
    bool has_matched = false;
  };

  bool matches(List& list, const Candidate& candidate);
  static bool passes(const Facet& facet, const Subject& subject, FileFacts& file, Trace& trace);
  static void note_names(const Facet& facet, Entity product, const Facts& facts, Trace& trace);
  void check_word(const Facet& facet) const;
  [[nodiscard]] std::string cause_of_miss(const List& list, Use use) const;

  std::string filter_;
  std::vector<List> lists_;
  bool is_an_id_ = false;  ///< Some files have GlobalIds that are not of the standard's form.
  std::set<std::string> classes_;
};

}  // namespace ifcsdf::ifc
