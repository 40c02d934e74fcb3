#include "extract/mesh/decimation.h"

#include <algorithm>
#include <span>

#include "base/interruption.h"
#include "base/maths.h"

namespace ifcsdf {
namespace {

/// In cells. How far a vertex may be from the planes of the triangles that it replaces. First only
/// rounding is allowed, so that a vertex on a sharp edge never gives way to one beside it.
constexpr double rounding_error = 1e-4;
constexpr double max_error = 0.3;

/// It bounds the work for one collapse.
constexpr int max_valence = 24;

/// The cosine between a triangle's normal and that of the surface. Below it, it has turned over.
constexpr double upright_cosine = 0.3;

/// A triangle's height over its length. Below it, it is a needle.
constexpr double min_aspect = 1e-4;

constexpr std::uint32_t none = ~0U;

class Decimator {
 public:
  Decimator(MeshPiece& piece, glm::ivec3 low, glm::ivec3 high)
      : piece_{piece},
        states_(piece.vertices.size()),
        next_corner_(3 * piece.triangles.size()),
        removed_(piece.triangles.size()) {
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const glm::ivec3 cell = piece.vertices[i].key.cell();
      states_[i].is_locked = glm::clamp(cell, low, high) != cell;
    }
    for (std::uint32_t corner = 0; corner < next_corner_.size(); ++corner) link(corner);
  }

  /// In passes, each of which changes a vertex once at most, so that triangles grow evenly.
  void run(double error, bool beside_locked) {
    for (State& state : states_) state.may_collapse = !state.is_locked && !state.is_removed;
    for (bool changed = true; changed;) {
      poll_interrupt();
      changed = false;
      ++pass_;
      for (std::uint32_t vertex = 0; vertex < states_.size(); ++vertex) {
        State& state = states_[vertex];
        if (!state.may_collapse || state.changed_in == pass_) continue;
        state.may_collapse = false;
        changed = try_collapse(vertex, square(error), beside_locked) || changed;
      }
    }
  }

  void compact() {
    std::vector<std::uint32_t> numbers(states_.size());
    std::uint32_t count = 0;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (!states_[i].is_removed) piece_.vertices[numbers[i] = count++] = piece_.vertices[i];
    }
    piece_.vertices.resize(count);
    piece_.vertices.shrink_to_fit();
    std::vector<MeshPiece::Triangle> kept;
    for (std::size_t i = 0; i < removed_.size(); ++i) {
      if (removed_[i] != 0) continue;
      for (std::uint32_t& corner : kept.emplace_back(piece_.triangles[i]).corners)
        corner = numbers[corner];
    }
    piece_.triangles = std::move(kept);
  }

 private:
  struct State {
    std::uint32_t first_corner = none;  ///< Corner k of triangle t is 3t + k.
    int changed_in = 0;
    bool is_locked = false;
    bool is_removed = false;
    bool may_collapse = false;  ///< Whether anything around it has changed since it was tried.
  };

  /// The triangles round a vertex, each as its corner there and the vertex that follows that.
  struct Fan {
    struct Blade {
      std::uint32_t corner;
      std::uint32_t next;
    };

    std::array<Blade, max_valence> blades;
    int size = 0;

    [[nodiscard]] std::span<const Blade> all() const { return std::span{blades}.first(size); }
  };

  [[nodiscard]] std::uint32_t& vertex_at(std::uint32_t corner, int step = 0) {
    return piece_.triangles[corner / 3].corners[(corner + step) % 3];
  }

  [[nodiscard]] glm::dvec3 point(std::uint32_t vertex) const {
    return piece_.vertices[vertex].point;
  }

  void link(std::uint32_t corner) {
    std::uint32_t& first = states_[vertex_at(corner)].first_corner;
    next_corner_[corner] = first;
    first = corner;
  }

  /// False if the fan is too large. It also unlinks the triangles that were removed.
  bool gather(std::uint32_t vertex, Fan& fan) {
    for (std::uint32_t* link = &states_[vertex].first_corner; *link != none;) {
      const std::uint32_t corner = *link;
      if (removed_[corner / 3] != 0) {
        *link = next_corner_[corner];
        continue;
      }
      if (fan.size == max_valence) return false;
      fan.blades[fan.size++] = {corner, vertex_at(corner, 1)};
      link = &next_corner_[corner];
    }
    return true;
  }

  bool try_collapse(std::uint32_t vertex, double limit, bool beside_locked) {
    Fan fan;
    if (!gather(vertex, fan)) return false;
    const MeshPiece::Quadric& quadric = piece_.vertices[vertex].quadric;
    std::array<std::pair<double, std::uint32_t>, max_valence> choices;
    std::size_t count = 0;
    for (const Fan::Blade& blade : fan.all()) {
      const State& other = states_[blade.next];
      if (other.is_locked && !beside_locked) return false;
      if (other.is_locked || other.changed_in == pass_) continue;
      const glm::dvec3 step = point(blade.next) - point(vertex);
      const double error = quadric(step);
      if (error + piece_.vertices[blade.next].quadric.c > limit) continue;
      // The least error first, and of those that have none, the shortest.
      choices[count++] = {beside_locked ? glm::dot(step, step) : error, blade.next};
    }
    for (auto* end = choices.data() + count; end != choices.data();) {
      auto* const best = std::min_element(choices.data(), end);
      if (stays_manifold(fan, best->second) && stays_upright(vertex, fan, best->second)) {
        collapse(vertex, fan, best->second);
        return true;
      }
      *best = *--end;
    }
    return false;
  }

  /// The link condition: the two ends share no neighbours but the two beside their edge.
  bool stays_manifold(const Fan& fan, std::uint32_t onto) {
    Fan other;
    if (!gather(onto, other)) return false;
    const int valence = fan.size + other.size - 4;
    if (valence < 3 || valence > max_valence) return false;
    int shared = 0;
    for (const Fan::Blade& a : fan.all()) {
      for (const Fan::Blade& b : other.all()) shared += a.next == b.next ? 1 : 0;
    }
    return shared == 2;
  }

  /// A triangle that was bad already may stay so, if it does not grow.
  bool stays_upright(std::uint32_t vertex, const Fan& fan, std::uint32_t onto) {
    return std::ranges::all_of(fan.all(), [&](const Fan::Blade& blade) {
      const std::uint32_t last = vertex_at(blade.corner, 2);
      if (blade.next == onto || last == onto) return true;
      const glm::dvec3 normal = piece_.triangles[blade.corner / 3].normal;
      const glm::dvec3 base = point(last) - point(blade.next);
      const auto is_good = [&](glm::dvec3 side, glm::dvec3 area) {
        const double upright = glm::dot(area, normal);
        return upright > min_aspect * (glm::dot(base, base) + glm::dot(side, side)) &&
               square(upright) > square(upright_cosine) * glm::dot(area, area);
      };
      const glm::dvec3 new_side = point(onto) - point(last);
      const glm::dvec3 after = glm::cross(base, new_side);
      if (is_good(new_side, after)) return true;
      const glm::dvec3 old_side = point(vertex) - point(last);
      const glm::dvec3 before = glm::cross(base, old_side);
      return !is_good(old_side, before) &&
             glm::length(after) <= glm::length(before) + rounding_error;
    });
  }

  void collapse(std::uint32_t vertex, const Fan& fan, std::uint32_t onto) {
    const MeshPiece::Quadric& from = piece_.vertices[vertex].quadric;
    MeshPiece::Quadric& to = piece_.vertices[onto].quadric;
    const glm::dvec3 step = point(onto) - point(vertex);
    to = {to.a + from.a, to.b + from.b + from.a * step, to.c + from(step)};
    for (const Fan::Blade& blade : fan.all()) {
      states_[blade.next].may_collapse = !states_[blade.next].is_locked;
      if (blade.next == onto || vertex_at(blade.corner, 2) == onto) {
        removed_[blade.corner / 3] = 1;
        continue;
      }
      vertex_at(blade.corner) = onto;
      link(blade.corner);
    }
    states_[vertex].is_removed = true;
    states_[onto].changed_in = pass_;
  }

  MeshPiece& piece_;
  std::vector<State> states_;
  std::vector<std::uint32_t> next_corner_;  ///< Of the same vertex.
  std::vector<std::uint8_t> removed_;       ///< For each triangle.
  int pass_ = 0;
};

}  // namespace

void decimate(MeshPiece& piece, glm::ivec3 low, glm::ivec3 high) {
  Decimator decimator{piece, low, high};
  decimator.run(rounding_error, true);
  decimator.run(max_error, false);
  decimator.compact();
}

}  // namespace ifcsdf
