// Typed access to the records of an IFC file.
//
//   #12=IFCBLOCK(#11,2.,3.,4.);
//
// This is an Entity of the class IfcBlock. Its Attribute `entity[1]` is the 2., and
// `entity[0].entity()` is #11. Attributes are known by position alone, and are parsed when they are
// asked for.
#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "ifc/schema.h"
#include "ifcsdf/error.h"
#include "step/file.h"

namespace ifcsdf::ifc {

class Attribute;
class Document;

/// An Error that starts by naming the entity at fault.
class EntityError : public Error {
 public:
  using Error::Error;
};

/// A record with its class. Cheap to copy.
class Entity {
 public:
  Entity(const Document& document, const step::Record& record)
      : document_{&document}, record_{&record} {}

  [[nodiscard]] const Document& document() const { return *document_; }
  [[nodiscard]] std::uint64_t id() const { return record_->id; }

  /// Its place among the file's records.
  [[nodiscard]] std::size_t position() const;

  [[nodiscard]] Class type() const;
  [[nodiscard]] bool is(Class ancestor) const { return is_a(type(), ancestor); }
  [[nodiscard]] std::string class_name() const;

  /// Counted from 0 in file order, inherited ones first. One past the last is unset.
  [[nodiscard]] Attribute operator[](int index) const;

  /// "#12 IfcBlock: `remark`"
  [[nodiscard]] std::string message(std::string_view remark) const;
  [[noreturn]] void fail(std::string_view cause) const { throw EntityError{message(cause)}; }

  bool operator==(const Entity&) const = default;

 private:
  const Document* document_;
  const step::Record* record_;
};

/// An entity's attribute, or an item of a list in one. Getters throw EntityError if it is of
/// another kind.
class Attribute {
 public:
  class Iterator;

  Attribute(Entity owner, int index, step::Value value)
      : owner_{owner}, index_{index}, value_{value} {}

  /// Whether it is set.
  explicit operator bool() const { return !value_.unset(); }

  [[nodiscard]] Entity owner() const { return owner_; }
  [[nodiscard]] step::Value value() const { return value_; }

  [[nodiscard]] Entity entity() const;
  [[nodiscard]] Entity entity(Class expected) const;

  /// Nothing, where `entity` would throw.
  [[nodiscard]] std::optional<Entity> find() const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double number_or(double unset) const { return *this ? number() : unset; }

  /// A whole number from `least` to `most`.
  [[nodiscard]] std::uint32_t integer(std::size_t least, std::size_t most) const;

  /// A position from 1 among `count` things, as an index from 0.
  [[nodiscard]] std::uint32_t index(std::size_t count) const { return integer(1, count) - 1; }

  /// In metres.
  [[nodiscard]] double length() const;
  [[nodiscard]] double length_or(double unset) const { return *this ? length() : unset; }
  [[nodiscard]] double positive_length() const;

  /// In radians.
  [[nodiscard]] double angle() const;

  /// A boolean, or `unset` if it is that or unknown.
  [[nodiscard]] bool flag(bool unset = true) const;

  /// Whether it is this enumeration value, or a typed value of this type.
  [[nodiscard]] bool is(std::string_view word) const;

  /// Empty unless it is a string.
  [[nodiscard]] std::string text() const;

  /// The items of a list. An unset list has none.
  [[nodiscard]] Iterator begin() const;
  [[nodiscard]] static std::default_sentinel_t end() { return {}; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Attribute operator[](int index) const;

  /// "#12 IfcBlock: attribute 2 `cause`"
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  [[noreturn]] void fail_as_not(std::string_view kind) const;

  Entity owner_;
  int index_;
  step::Value value_;
};

class Attribute::Iterator {
 public:
  explicit Iterator(Attribute item) : item_{item} {}
  Attribute operator*() const { return item_; }
  void operator++() { item_.value_ = item_.value_.next(); }
  bool operator==(std::default_sentinel_t) const { return item_.value_.at_end(); }

 private:
  Attribute item_;
};

/// What `read` returns. An Error of it that names no entity is thrown on as an EntityError of
/// `entity`.
template <class Read>
auto with_error_context(Entity entity, const Read& read) {
  try {
    return read();
  } catch (const EntityError&) {
    throw;
  } catch (const Error& error) {
    entity.fail(error.what());
  }
}

/// What the file's numbers are multiplied by to give metres and radians.
struct Units {
  double length = 1;
  double angle = 1;
};

/// The entities in IFC text, which must outlive it.
class Document {
 public:
  /// Throws Error unless the text is whole and of a schema that can be read.
  explicit Document(std::string_view text);

  [[nodiscard]] const step::File& file() const { return file_; }

  /// The versions before IFC2X3 count too. IFC2X4 was the name of IFC4's drafts.
  [[nodiscard]] bool is_ifc2x3() const {
    return file_.schema().starts_with("IFC2X") && !file_.schema().starts_with("IFC2X4");
  }

  /// The nearest of those that are published.
  [[nodiscard]] Version version() const {
    if (is_ifc2x3()) return Version::ifc2x3;
    return file_.schema().starts_with("IFC4X3") ? Version::ifc4x3 : Version::ifc4;
  }

  /// A warning for each way in which the text is no plain file of a current schema.
  [[nodiscard]] std::vector<std::string> irregularities() const;

  /// Throws Error if there is no record of that number.
  [[nodiscard]] Entity at(std::uint64_t id) const;

  /// Those of a class and its subtypes, in the order of their numbers.
  [[nodiscard]] std::vector<Entity> all(Class ancestor) const;

  [[nodiscard]] Class class_of(const step::Record& record) const {
    return class_of_keyword_[record.keyword];
  }

  Units units;

 private:
  step::File file_;
  std::vector<Class> class_of_keyword_;
  std::vector<std::uint32_t> records_by_class_;
  std::vector<std::uint32_t> first_of_class_;  ///< Into `records_by_class_`.
};

inline Class Entity::type() const { return document_->class_of(*record_); }

inline std::size_t Entity::position() const { return record_ - document_->file().records().data(); }

}  // namespace ifcsdf::ifc
