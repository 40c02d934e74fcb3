#include "ifc/document.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.h"
#include "base/text.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

void check_schema(std::string_view schema) {
  if (schema.empty()) throw Error{"not an IFC file: its header names no schema"};
  for (const std::string_view known : {"IFC2X", "IFC4X1", "IFC4X2", "IFC4X3"}) {
    if (schema.starts_with(known)) return;
  }
  if (schema.starts_with("IFC4") && !schema.starts_with("IFC4X")) return;
  throw Error{fmt::format("the schema {} is not supported, only those from IFC2X to IFC4X3",
                          abridged(schema))};
}

step::Value nth(step::Value item, int index) {
  IFCSDF_EXPECT(index >= 0);
  for (; index > 0; --index) item = item.next();
  return item;
}

}  // namespace

std::string Entity::class_name() const {
  if (type() != unknown_class) return std::string{name_of(type())};
  const std::string_view keyword = document_->file().keywords()[record_->keyword];
  return keyword.empty() ? "(a complex instance)" : abridged(upper_case(keyword));
}

Attribute Entity::operator[](int index) const {
  return {*this, index, nth(record_->parameters().first(), index)};
}

std::string Entity::message(std::string_view remark) const {
  return fmt::format("#{} {}: {}", id(), class_name(), remark);
}

Entity Attribute::entity() const {
  if (const std::optional<Entity> found = find()) return *found;
  const std::optional<std::uint64_t> id = value_.reference();
  if (!id) fail_as_not("a reference");
  fail(fmt::format("refers to #{}, which is not in the file", *id));
}

Entity Attribute::entity(Class expected) const {
  const Entity found = entity();
  if (!found.is(expected)) {
    fail(fmt::format("refers to #{} {}, which is no {}", found.id(), found.class_name(),
                     name_of(expected)));
  }
  return found;
}

std::optional<Entity> Attribute::find() const {
  const std::optional<std::uint64_t> id = value_.reference();
  const step::Record* record = id ? owner_.document().file().find(*id) : nullptr;
  if (record == nullptr) return {};
  return Entity{owner_.document(), *record};
}

double Attribute::number() const {
  std::optional<double> number = value_.number();
  if (!number) number = value_.untyped().number();
  if (!number) fail_as_not("a finite number");
  return *number;
}

std::uint32_t Attribute::integer(std::size_t least, std::size_t most) const {
  const double value = number();
  if (value < static_cast<double>(least) || value > static_cast<double>(most) ||
      value != std::floor(value)) {
    fail(fmt::format("has {} for a whole number from {} to {}", value, least, most));
  }
  return static_cast<std::uint32_t>(value);
}

double Attribute::length() const {
  const double metres = number() * owner_.document().units.length;
  if (std::abs(metres) > limits::length) {
    fail(fmt::format("is past the limit of {:g} m on lengths", limits::length));
  }
  return metres;
}

double Attribute::positive_length() const {
  const double metres = length();
  if (metres <= 0) fail(fmt::format("is {}, but must be a positive length", number()));
  return metres;
}

double Attribute::angle() const { return number() * owner_.document().units.angle; }

bool Attribute::flag(bool unset) const {
  const Attribute plain{owner_, index_, value_.untyped()};
  if (plain.is("T") || plain.is("TRUE")) return true;
  if (plain.is("F") || plain.is("FALSE")) return false;
  if (plain && !plain.is("U")) fail_as_not("a boolean");
  return unset;
}

bool Attribute::is(std::string_view word) const {
  return equal_ignoring_case(value_.enumeration(), word) ||
         equal_ignoring_case(value_.type(), word);
}

std::string Attribute::text() const { return value_.untyped().text().value_or(step::Text{}).utf8; }

Attribute::Iterator Attribute::begin() const {
  if (!*this) return Iterator{{owner_, index_, step::Value{";"}}};
  const step::Value list = value_.is_list() ? value_ : value_.untyped();
  if (!list.is_list()) fail_as_not("a list");
  return Iterator{{owner_, index_, list.first()}};
}

std::size_t Attribute::size() const {
  std::size_t count = 0;
  for (Iterator item = begin(); item != end(); ++item) ++count;
  return count;
}

Attribute Attribute::operator[](int index) const {
  return {owner_, index_, nth((*begin()).value_, index)};
}

void Attribute::fail(std::string_view cause) const {
  owner_.fail(fmt::format("attribute {} {}", index_ + 1, cause));
}

void Attribute::fail_as_not(std::string_view kind) const {
  fail(fmt::format("{} {}", *this ? "is not" : "lacks", kind));
}

Document::Document(std::string_view text)
    : file_{text, class_depth}, first_of_class_(unknown_class + 3) {
  check_schema(file_.schema());
  for (const std::string_view keyword : file_.keywords()) {
    class_of_keyword_.push_back(class_named(keyword));
  }
  // A counting sort. Subtypes follow their class, so each family of classes is one run.
  const std::span<const step::Record> records = file_.records();
  for (const step::Record& record : records) ++first_of_class_[class_of(record) + 2];
  std::partial_sum(first_of_class_.begin(), first_of_class_.end(), first_of_class_.begin());
  records_by_class_.resize(records.size());
  for (std::uint32_t i = 0; i < records.size(); ++i) {
    records_by_class_[first_of_class_[class_of(records[i]) + 1]++] = i;
  }
  IFCSDF_ASSERT(first_of_class_[unknown_class + 1] == records.size());
}

std::vector<std::string> Document::irregularities() const {
  std::vector<std::string> found;
  if (file_.has_line_comments()) {
    found.emplace_back("what follows // on a line is read as a comment, though STEP has none such");
  }
  const std::string schema = abridged(file_.schema());
  if (schema.starts_with("IFC2X") && !schema.starts_with("IFC2X3")) {
    found.push_back(
        fmt::format("the schema {} is read as {}", schema, is_ifc2x3() ? "IFC2X3" : "IFC4"));
    for (const Class type : {IfcAsymmetricIShapeProfileDef, IfcCShapeProfileDef,
                             IfcLShapeProfileDef, IfcTShapeProfileDef, IfcUShapeProfileDef}) {
      const std::vector<Entity> profiles = all(type);
      if (profiles.empty() || !is_ifc2x3()) continue;
      found.push_back(profiles[0].message(
          "such profiles are centred on their boxes, but this schema may mean their centroids"));
    }
  }
  for (const Entity entity : all(unknown_class)) {
    if (!file_.keywords()[file_.find(entity.id())->keyword].empty()) continue;
    found.push_back(entity.message("it is not of one known class, and is not read"));
    break;
  }
  return found;
}

Entity Document::at(std::uint64_t id) const {
  const step::Record* record = file_.find(id);
  if (record == nullptr) throw Error{fmt::format("the file has no record #{}", id)};
  return {*this, *record};
}

std::vector<Entity> Document::all(Class ancestor) const {
  std::vector<std::uint32_t> found{
      records_by_class_.begin() + first_of_class_[ancestor],
      records_by_class_.begin() + first_of_class_[ancestor + descendant_counts[ancestor] + 1]};
  if (!std::ranges::is_sorted(found)) std::ranges::stable_sort(found);
  std::vector<Entity> entities;
  entities.reserve(found.size());
  for (const std::uint32_t i : found) entities.emplace_back(*this, file_.records()[i]);
  return entities;
}

}  // namespace ifcsdf::ifc
