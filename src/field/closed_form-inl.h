// Dispatch on a field's closed form. `field(form, p)` is defined for each.
#if defined(IFCSDF_FIELD_CLOSED_FORM_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_CLOSED_FORM_INL_H
#undef IFCSDF_FIELD_CLOSED_FORM_INL_H
#else
#define IFCSDF_FIELD_CLOSED_FORM_INL_H
#endif

#include "field/field.h"
#include "field/prism-inl.h"
#include "field/swept_disk-inl.h"
#include "geometry/primitives/primitives-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// Calls `act(form)`, so that loops need not ask for its kind. The field must have a closed form.
/// std::visit would not be compiled for this instruction set.
template <std::size_t Index = 0, class Act>
HWY_INLINE void with_closed_form(const Field& field, const Act& act) {
  if constexpr (Index < std::variant_size_v<decltype(Field::form)>) {
    using Form = std::variant_alternative_t<Index, decltype(Field::form)>;
    if (field.form.index() != Index) return with_closed_form<Index + 1>(field, act);
    IFCSDF_EXPECT(!std::is_same_v<Form, NearestPatch>);
    if constexpr (Primitive<Form>) {
      // A copy, whose sizes the compiler can keep in registers while the loop writes to memory.
      act(Form{*std::get_if<Index>(&field.form)});
    } else if constexpr (!std::is_same_v<Form, NearestPatch>) {
      act(**std::get_if<Index>(&field.form));
    }
  }
}

/// Which patch of a boundary that is a box has about this normal.
template <class Real>
HWY_INLINE Real box_face(const Vec3<Real>& normal) {
  const Vec3<Real> size{abs(normal.x), abs(normal.y), abs(normal.z)};
  return select(
      size.x >= max(size.y, size.z), select(normal.x > 0.0, 1.0, 0.0),
      select(size.y >= size.z, select(normal.y > 0.0, 3.0, 2.0), select(normal.z > 0.0, 5.0, 4.0)));
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
