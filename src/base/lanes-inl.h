// A vector of doubles with the operators of a double, so that geometry is written once, as a
// template on `Real`, and serves both one point and a vector of them. Branches become `select` and
// `any`.
//
// Like every -inl.h file, it is compiled once for each instruction set, into a namespace of that
// set's name. The odd include guard is Highway's: it opens again for each set.
#if defined(IFCSDF_BASE_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_BASE_LANES_INL_H
#undef IFCSDF_BASE_LANES_INL_H
#else
#define IFCSDF_BASE_LANES_INL_H
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <glm/mat3x3.hpp>

#include "base/assert.h"
#include "base/lane_arrays.h"
#include "base/tolerances.h"
#include "ifcsdf/box.h"

// With forced inlining, a sanitizer makes functions that take Clang many minutes to compile.
// IFCSDF_LAMBDA is for a lambda in a kernel, where a call would spill every vector register.
#undef IFCSDF_LAMBDA
#if HWY_IS_ASAN || HWY_IS_TSAN
#undef HWY_INLINE
#define HWY_INLINE inline
#define IFCSDF_LAMBDA HWY_ATTR
#else
#define IFCSDF_LAMBDA HWY_ATTR __attribute__((always_inline))
#endif

#if HWY_ARCH_ARM_A64 && !defined(HWY_COMPILE_ONLY_SCALAR) && !defined(HWY_COMPILE_ONLY_EMU128)
static_assert((HWY_STATIC_TARGET & (HWY_EMU128 | HWY_SCALAR)) == 0,
              "HWY_DISABLED_TARGETS leaves out the NEON that every AArch64 processor has");
#endif

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using DoubleTag = hn::CappedTag<double, 8>;

struct Lanes {
  hn::Vec<DoubleTag> raw;

  Lanes() = default;
  HWY_INLINE explicit Lanes(hn::Vec<DoubleTag> vector) : raw{vector} {}
  // NOLINTNEXTLINE(google-explicit-constructor): a number stands for itself in every lane.
  HWY_INLINE Lanes(double each) : raw{hn::Set(DoubleTag{}, each)} {}
};

struct Mask {
  hn::Mask<DoubleTag> raw;
};

template <class Real>
inline constexpr int lane_count = sizeof(Real) / sizeof(double);

template <class Real>
inline constexpr bool is_scalar = std::is_same_v<Real, double>;

/// What a comparison gives.
template <class Real>
using MaskOf = std::conditional_t<is_scalar<Real>, bool, Mask>;

/// How many vectors a tile or a packet may have. A plain double stands for a batch of one.
template <class Real>
inline constexpr int max_vectors = is_scalar<Real> ? 1 : lane_capacity / lane_count<Real>;

/// Bit i stands for lane i. In a set of vectors, each has the bit of its first lane.
using Bits = std::uint64_t;

HWY_INLINE Lanes operator+(Lanes a, Lanes b) { return Lanes{hn::Add(a.raw, b.raw)}; }
HWY_INLINE Lanes operator-(Lanes a, Lanes b) { return Lanes{hn::Sub(a.raw, b.raw)}; }
HWY_INLINE Lanes operator*(Lanes a, Lanes b) { return Lanes{hn::Mul(a.raw, b.raw)}; }
HWY_INLINE Lanes operator/(Lanes a, Lanes b) { return Lanes{hn::Div(a.raw, b.raw)}; }
HWY_INLINE Lanes operator-(Lanes a) { return Lanes{hn::Neg(a.raw)}; }
HWY_INLINE Mask operator==(Lanes a, Lanes b) { return {hn::Eq(a.raw, b.raw)}; }
HWY_INLINE Mask operator<(Lanes a, Lanes b) { return {hn::Lt(a.raw, b.raw)}; }
HWY_INLINE Mask operator<=(Lanes a, Lanes b) { return {hn::Le(a.raw, b.raw)}; }
HWY_INLINE Mask operator>(Lanes a, Lanes b) { return b < a; }
HWY_INLINE Mask operator>=(Lanes a, Lanes b) { return b <= a; }
HWY_INLINE Mask operator&&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator||(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator!=(Mask a, Mask b) { return {hn::Xor(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }

HWY_INLINE Lanes min(Lanes a, Lanes b) { return Lanes{hn::Min(a.raw, b.raw)}; }
HWY_INLINE Lanes max(Lanes a, Lanes b) { return Lanes{hn::Max(a.raw, b.raw)}; }
HWY_INLINE Lanes abs(Lanes a) { return Lanes{hn::Abs(a.raw)}; }
HWY_INLINE Lanes sqrt(Lanes a) { return Lanes{hn::Sqrt(a.raw)}; }
HWY_INLINE Lanes copysign(Lanes size, Lanes sign) {
  return Lanes{hn::CopySign(size.raw, sign.raw)};
}
HWY_INLINE Lanes select(Mask test, Lanes yes, Lanes no) {
  return Lanes{hn::IfThenElse(test.raw, yes.raw, no.raw)};
}
HWY_INLINE bool any(Mask test) { return !hn::AllFalse(DoubleTag{}, test.raw); }
HWY_INLINE double reduce_max(Lanes a) { return hn::GetLane(hn::MaxOfLanes(DoubleTag{}, a.raw)); }
HWY_INLINE double reduce_min(Lanes a) { return hn::GetLane(hn::MinOfLanes(DoubleTag{}, a.raw)); }
HWY_INLINE void store(Lanes a, double* to) { hn::StoreU(a.raw, DoubleTag{}, to); }

HWY_INLINE void store(Lanes whole_numbers, std::int32_t* to) {
  const hn::Rebind<std::int32_t, DoubleTag> tag;
  hn::StoreU(hn::DemoteTo(tag, whole_numbers.raw), tag, to);
}

HWY_INLINE Lanes load(const std::int32_t* whole_numbers) {
  const hn::Rebind<std::int32_t, DoubleTag> tag;
  return Lanes{hn::PromoteTo(DoubleTag{}, hn::LoadU(tag, whole_numbers))};
}

template <class Tag>
HWY_INLINE Bits bits_of(Tag tag, hn::Mask<Tag> test) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(tag, test, bytes.data());
  return hn::MaxLanes(tag) > 8 ? bytes[0] | Bits{bytes[1]} << 8 : bytes[0];
}

HWY_INLINE Bits bits(Mask test) { return bits_of(DoubleTag{}, test.raw); }

/// Every lane of one vector.
inline constexpr Bits all_lanes = (Bits{1} << lane_count<Lanes>)-1;

HWY_INLINE Mask mask_of(Bits lanes) {
  const std::array<std::uint8_t, 8> bytes{static_cast<std::uint8_t>(lanes)};
  return {hn::LoadMaskBits(DoubleTag{}, bytes.data())};
}

/// The lanes of a tile or a packet that hold this number. All of them must be set.
HWY_INLINE Bits lanes_equal_to(const LaneArray<std::int32_t>& numbers, std::int32_t number) {
  const hn::CappedTag<std::int32_t, 16> tag;
  Bits lanes = 0;
#pragma GCC unroll 16
  for (std::size_t first = 0; first < lane_capacity; first += hn::MaxLanes(tag))
    lanes |= bits_of(tag, hn::Eq(hn::Load(tag, &numbers[first]), hn::Set(tag, number))) << first;
  return lanes;
}

HWY_INLINE double min(double a, double b) { return a < b ? a : b; }
HWY_INLINE double max(double a, double b) { return a > b ? a : b; }
HWY_INLINE double abs(double a) { return std::abs(a); }
HWY_INLINE double sqrt(double a) { return std::sqrt(a); }
HWY_INLINE double copysign(double size, double sign) { return std::copysign(size, sign); }
HWY_INLINE double select(bool test, double yes, double no) { return test ? yes : no; }
HWY_INLINE bool any(bool test) { return test; }
HWY_INLINE double reduce_max(double a) { return a; }
HWY_INLINE double reduce_min(double a) { return a; }
HWY_INLINE void store(double a, double* to) { *to = a; }
HWY_INLINE void store(double whole_number, std::int32_t* to) {
  *to = static_cast<std::int32_t>(whole_number);
}
HWY_INLINE Bits bits(bool test) { return test ? 1 : 0; }

template <class Real>
HWY_INLINE Real load(const double* from) {
  if constexpr (is_scalar<Real>) {
    return *from;
  } else {
    return Lanes{hn::LoadU(DoubleTag{}, from)};
  }
}

template <class Real>
HWY_INLINE Real squared(Real a) {
  return a * a;
}

/// max(a, 0).
template <class Real>
HWY_INLINE Real positive_part(Real a) {
  return max(a, 0.0);
}

/// Within ±`half`.
template <class Real>
HWY_INLINE Real clamped(Real a, double half) {
  return min(max(a, -half), half);
}

/// 1 / a for a length, and finite where that is zero.
template <class Real>
HWY_INLINE Real inverse_length(Real a) {
  return 1.0 / max(a, tolerance::tiny_divisor);
}

/// Never zero, so that its inverse is finite.
template <class Real>
HWY_INLINE Real nonzero(Real x) {
  return copysign(max(abs(x), tolerance::tiny_divisor), x);
}

/// A vector's lanes in memory, for the rare work that is done one lane at a time.
template <class Real>
struct Spilled : std::array<double, lane_count<Real>> {
  HWY_INLINE explicit Spilled(Real a) { store(a, this->data()); }
  [[nodiscard]] HWY_INLINE Real packed() const { return load<Real>(this->data()); }
};

/// The set bits, lowest first, each over `Stride`: `for (const int i : SetBits{bits})`.
template <int Stride = 1>
struct SetBits {
  Bits left;

  HWY_INLINE explicit SetBits(Bits set) : left{set} {}

  [[nodiscard]] HWY_INLINE SetBits begin() const { return *this; }
  [[nodiscard]] HWY_INLINE static SetBits end() { return SetBits{0}; }
  HWY_INLINE bool operator!=(const SetBits& other) const { return left != other.left; }
  HWY_INLINE int operator*() const {
    return static_cast<int>(static_cast<unsigned>(__builtin_ctzll(left)) / Stride);
  }
  HWY_INLINE void operator++() { left &= left - 1; }
};

/// The numbers of these vectors. A plain double is only ever visited while it is in the set.
template <class Real>
HWY_INLINE SetBits<lane_count<Real>> each_vector(Bits vectors) {
  return SetBits<lane_count<Real>>{is_scalar<Real> ? 1 : vectors};
}

template <class Real>
HWY_INLINE Bits vector_bit(int v) {
  return Bits{1} << v * lane_count<Real>;
}

/// The vectors that have any of these lanes.
HWY_INLINE Bits vectors_with(Bits lanes) {
  for (int width = 1; width < lane_count<Lanes>; width *= 2) lanes |= lanes >> width;
  return lanes & ~Bits{0} / all_lanes;
}

/// The vectors that hold the first `count` lanes, of which there must be some.
HWY_INLINE Bits first_vectors(int count) {
  IFCSDF_EXPECT(count > 0 && count <= lane_capacity);
  return vectors_with(~Bits{0} >> (64 - count));
}

/// A point or a direction in each lane.
template <class Real>
struct Vec3 {
  Real x;
  Real y;
  Real z;

  [[nodiscard]] HWY_INLINE static Vec3 from(const LaneVectors& vectors, int first) {
    return {load<Real>(&vectors.x[first]), load<Real>(&vectors.y[first]),
            load<Real>(&vectors.z[first])};
  }

  [[nodiscard]] HWY_INLINE static Vec3 of(const glm::dvec3& each) {
    return {each.x, each.y, each.z};
  }

  HWY_INLINE void write(LaneVectors& vectors, int first) const {
    store(x, &vectors.x[first]);
    store(y, &vectors.y[first]);
    store(z, &vectors.z[first]);
  }

  [[nodiscard]] HWY_INLINE glm::dvec3 lane(int i) const {
    return {Spilled{x}[i], Spilled{y}[i], Spilled{z}[i]};
  }

  HWY_INLINE Vec3 operator-(const glm::dvec3& v) const { return {x - v.x, y - v.y, z - v.z}; }
  HWY_INLINE Vec3 operator+(const glm::dvec3& v) const { return {x + v.x, y + v.y, z + v.z}; }
  HWY_INLINE Vec3 operator*(Real factor) const { return {x * factor, y * factor, z * factor}; }
  [[nodiscard]] HWY_INLINE Vec3 moved(const Vec3& direction, Real t) const {
    return {x + t * direction.x, y + t * direction.y, z + t * direction.z};
  }
  [[nodiscard]] HWY_INLINE Real dot(const Vec3& v) const { return x * v.x + y * v.y + z * v.z; }

  /// One coordinate of `m` times this.
  [[nodiscard]] HWY_INLINE Real row(const glm::dmat3& m, int i) const {
    return x * m[0][i] + y * m[1][i] + z * m[2][i];
  }
  [[nodiscard]] HWY_INLINE Vec3 transformed(const glm::dmat3& m) const {
    return {row(m, 0), row(m, 1), row(m, 2)};
  }
};

template <class Real>
HWY_INLINE Vec3<Real> select(MaskOf<Real> test, const Vec3<Real>& yes, const Vec3<Real>& no) {
  return {select(test, yes.x, no.x), select(test, yes.y, no.y), select(test, yes.z, no.z)};
}

/// Fills the last vector with copies of the last lane.
HWY_INLINE void pad(LaneArray<double>& lanes, int count) {
  for (int i = count; i % lane_count<Lanes> != 0; ++i) lanes[i] = lanes[count - 1];
}

HWY_INLINE void pad(LaneVectors& vectors, int count) {
  pad(vectors.x, count);
  pad(vectors.y, count);
  pad(vectors.z, count);
}

/// The box of some lanes, as its centre and half its size.
struct CentredBox {
  glm::dvec3 centre;
  glm::dvec3 half;

  [[nodiscard]] HWY_INLINE static CentredBox of(const LaneVectors& vectors, int count) {
    auto low = Vec3<Lanes>::from(vectors, 0);
    auto high = low;
    for (int first = lane_count<Lanes>; first < count; first += lane_count<Lanes>) {
      const auto v = Vec3<Lanes>::from(vectors, first);
      low = {min(low.x, v.x), min(low.y, v.y), min(low.z, v.z)};
      high = {max(high.x, v.x), max(high.y, v.y), max(high.z, v.z)};
    }
    const Box box{{reduce_min(low.x), reduce_min(low.y), reduce_min(low.z)},
                  {reduce_max(high.x), reduce_max(high.y), reduce_max(high.z)}};
    return {box.centre(), box.size() / 2.0};
  }

  [[nodiscard]] HWY_INLINE CentredBox transformed(const glm::dmat3& m,
                                                  glm::dvec3 origin = glm::dvec3{0}) const {
    return {m * (centre - origin),
            glm::abs(m[0]) * half.x + glm::abs(m[1]) * half.y + glm::abs(m[2]) * half.z};
  }
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
