// Works out an Exposure: each patch that a neighbour comes near is trimmed to what is not covered.
// It reads the unfused scene alone, so no instance waits for the exposure of another.
#include "scene/index/exposure.h"

#include <algorithm>
#include <utility>

#include "base/interruption.h"
#include "geometry/surfaces/partition.h"
#include "scene/union/cover.h"
#include "solid/evaluation/patch_writer.h"

namespace ifcsdf {
namespace {

/// In metres. The precision to which joints are worked out, unless the model's is coarser. Its
/// `probe_distance` is past the error of two arcs that are fitted to `joint_fit`.
constexpr double joint_precision = 5e-6;

/// The work limit: so many pairs of faces for each patch of an instance and of its neighbours. Only
/// solids in which nearly every face comes near every face of another reach it.
constexpr std::size_t max_pairs_per_patch = 500;

/// Whether the face ends on two opposite sides of a point, within about a filled gap.
bool is_on_strip(const TrimmedFace& exposed, glm::dvec3 p, glm::dvec3 normal) {
  const auto is_open = [&](glm::dvec3 q) {
    const glm::dvec2 uv = exposed.face.surface.parameters(q, exposed.face.centre());
    return exposed.face.contains(uv) && exposed.survives(uv);
  };
  constexpr int directions = 4;
  const double reach = tolerance::filled_gap / std::cos(pi / (2 * directions));
  const glm::dmat3 axes = Placement::from_axis(p, normal).axes;
  for (int i = 0; i < directions; ++i) {
    const glm::dvec3 step = axes * glm::dvec3{reach * at_angle(i * pi / directions), 0};
    if (!is_open(p + step) && !is_open(p - step)) return true;
  }
  return false;
}

class ExposureEvaluator {
 public:
  ExposureEvaluator(const SceneIndex& index, std::uint32_t instance, Boundary& fragments)
      : neighbours_{index, instance},
        part_{neighbours_.part(instance)},
        precision_{std::max(index.precision, joint_precision)},
        fragments_{fragments},
        writer_{fragments},
        finder_{neighbours_, fragments.limits_reached} {}

  /// Writes the fragments, and gives the patches that are hidden.
  std::vector<bool> run(std::span<const std::uint32_t> beside_own_gaps) {
    for (const std::uint32_t patch : beside_own_gaps)
      contacts_.emplace_back(patch, neighbours_.own());
    find_contacts();
    if (contacts_.empty()) return {};
    const Boundary& whole = part_.boundary();
    fragments_.csg = whole.csg;
    fragments_.thickness = whole.thickness;
    fragments_.normals_give_sign = whole.normals_give_sign;
    fragments_.seam_width = tolerance::probe_distance(precision_);
    hidden_.resize(whole.patches.size());
    std::vector<std::uint32_t> near;
    for (std::size_t i = 0; i < contacts_.size() && !is_past_limit(); near.clear()) {
      const std::uint32_t patch = contacts_[i].first;
      for (; i < contacts_.size() && contacts_[i].first == patch; ++i)
        near.push_back(contacts_[i].second);
      expose(patch, near);
    }
    hide_edges();
    writer_.finish();
    if (std::ranges::count(hidden_, true) == 0) return {};
    return std::move(hidden_);
  }

 private:
  bool is_past_limit() {
    fragments_.limits_reached.comparing = finder_.pairs_compared > max_pairs_;
    return fragments_.limits_reached.comparing;
  }

  /// Pairs each patch with the neighbours that may cover some of it.
  void find_contacts() {
    const Box own = part_.bounds().box.padded(tolerance::filled_gap);
    neighbours_.for_each_near(part_.bounds().box, [&](std::uint32_t id) {
      if (id == neighbours_.own()) return;
      const Affine into = neighbours_.into(id);
      const Box theirs = neighbours_.part(id).bounds().box;
      if (!into(own).overlaps(theirs) ||
          !Affine::into({into.origin, into.linear})(theirs).overlaps(own))
        return;
      poll_interrupt();
      const Boundary& other = neighbours_.part(id).boundary();
      max_pairs_ += max_pairs_per_patch * other.patches.size();
      part_.boundary().index.search([&](const Box& box) { return may_cover(id, other, into, box); },
                                    [&](std::uint32_t patch) {
                                      if (!part_.boundary().patches[patch].has(Patch::edge))
                                        contacts_.emplace_back(patch, id);
                                    });
    });
    max_pairs_ += max_pairs_per_patch * contacts_.size();
    std::ranges::sort(contacts_);
  }

  /// A box that the neighbour's surface does not enter is all inside it, or all outside.
  [[nodiscard]] bool may_cover(std::uint32_t id, const Boundary& other, const Affine& into,
                               const Box& box) const {
    const Box there = into(box).padded(tolerance::filled_gap);
    if (!there.overlaps(other.box)) return false;
    bool entered = !other.normals_give_sign;
    other.index.for_each_overlap(
        there, [&](std::uint32_t) { entered = true; }, entered);
    return entered || neighbours_.contains(id, box.centre());
  }

  void expose(std::uint32_t number, std::span<const std::uint32_t> near) {
    const Boundary& whole = part_.boundary();
    const Patch& patch = whole.patches[number];
    const int orientation = whole.orientation(patch);
    TrimmedFace exposed{whole.face_of(patch), {}};
    if (orientation < 0) exposed.face = exposed.face.reversed();
    const auto mitres = std::exchange(exposed.face.mitres, std::nullopt);

    const FaceRole role = orientation == 0 ? FaceRole::sheet : FaceRole::boundary;
    Cover front = finder_.find(exposed.face, role, near);
    if (orientation != 0) {
      exposed.classifier = [probes = std::move(front.probes)](glm::dvec3 p, glm::dvec3 normal) {
        return !probes.cover(p, normal);
      };
    } else {
      Cover back = finder_.find(exposed.face.reversed(), FaceRole::sheet, near);
      front.curves.insert(front.curves.end(), back.curves.begin(), back.curves.end());
      exposed.classifier = [ahead = std::move(front.probes), behind = std::move(back.probes)](
                               glm::dvec3 p, glm::dvec3 normal) {
        return !ahead.cover(p, normal) || !behind.cover(p, -normal);
      };
    }
    for (const Face& infill : front.infills) add_infill(patch, infill);

    // A sliver is too thin to cut, and the seams of the patches beside it span it.
    if (!front.curves.empty() && width_of(exposed.face, exposed.face.cell) < precision_) {
      hidden_[number] = true;
      return;
    }

    // The cell as a whole first, which mostly spares the patch's own trimming.
    const FaceFragments open = open_fragments(exposed, front.curves, role);
    if (open.trimmed.empty() && open.whole.size() == 1 && open.whole[0] == exposed.face.cell)
      return;
    hidden_[number] = true;
    if (open.empty()) return;
    if (!patch.has(Patch::trimmed | Patch::mitred)) return write(patch, std::move(exposed), open);
    exposed.face.mitres = mitres;
    retrim(patch, std::move(exposed), std::move(front.curves));
  }

  /// What is neither covered, nor a strip at the bottom of a gap between two neighbours. It may
  /// make the face's classifier stricter.
  [[nodiscard]] FaceFragments open_fragments(TrimmedFace& exposed, const Curve& curves,
                                             FaceRole role) {
    const Face& face = exposed.face;
    const auto has_room = [neighbours = neighbours_, role](glm::dvec3 p, glm::dvec3 normal) {
      return neighbours.admit_ball(p, normal) ||
             (role == FaceRole::sheet && neighbours.admit_ball(p, -normal));
    };
    // A narrow face may be finer than the precision, which only curves need.
    const bool is_fine = face.surface.is_plane() &&
                         std::ranges::all_of(curves, &Segment::is_line) &&
                         width_of(face, face.cell) <= tolerance::filled_gap + precision_;
    const double precision = is_fine ? tolerance::min_precision : precision_;
    FaceFragments open = trim(exposed, curves, precision, fragments_.limits_reached);
    // Beside a curved cut a strip has no cell of its own, so there each point must be tried.
    const auto borders_strip = [&](const Segment& edge) {
      return std::ranges::any_of(std::array{0.21, 0.83}, [&](double t) {
        const glm::dvec3 normal = face.surface.project(edge.point(t)).normal;
        return !has_room(edge.point(t), normal) && is_on_strip(exposed, edge.point(t), normal);
      });
    };
    if (std::ranges::any_of(open.edges, borders_strip)) {
      exposed.classifier = [has_room, sharp = exposed](glm::dvec3 p, glm::dvec3 normal) {
        return sharp.classifier(p, normal) &&
               (has_room(p, normal) || !is_on_strip(sharp, p, normal));
      };
      open = trim(exposed, curves, precision, fragments_.limits_reached);
    }
    std::erase_if(open.whole, [&](const Cell& cell) {
      return width_of(face, cell) < tolerance::filled_gap &&
             !has_room(face.surface.point(witness(cell)), face.surface.normal(witness(cell)));
    });
    if (face.surface.is_plane()) open.whole = merged(std::move(open.whole));
    return open;
  }

  /// Writes what is left of a patch that is trimmed already, after further curves.
  void retrim(const Patch& patch, TrimmedFace exposed, Curve curves) {
    const Boundary& whole = part_.boundary();
    if (patch.has(Patch::trimmed)) {
      whole.for_each_edge_of(patch, exposed.face.bounds(),
                             [&](const Segment& edge) { curves.push_back(edge); });
      exposed.classifier = [&whole, &patch, is_open = std::move(exposed.classifier)](
                               glm::dvec3 p, glm::dvec3 normal) {
        return whole.keeps(patch, p) && (!is_open || is_open(p, normal));
      };
    }
    const FaceFragments open = open_fragments(
        exposed, curves, patch.has(Patch::sheet) ? FaceRole::sheet : FaceRole::boundary);
    write(patch, std::move(exposed), open);
  }

  void add_infill(const Patch& beside, const Face& strip) {
    const auto stands_on_patch = [&](glm::dvec2 uv) {
      return part_.boundary().keeps(beside, strip.surface.point(glm::mix(uv, strip.centre(), 0.1)));
    };
    if (!std::ranges::all_of(strip.cell, stands_on_patch)) return;
    std::vector<std::uint32_t> near;
    neighbours_.for_each_near(strip.bounds(), [&](std::uint32_t id) { near.push_back(id); });
    std::ranges::sort(near);
    Cover cover = finder_.find(strip, FaceRole::infill, near);
    TrimmedFace exposed{strip, [probes = std::move(cover.probes)](glm::dvec3 p, glm::dvec3 normal) {
                          return !probes.cover(p, normal);
                        }};
    const FaceFragments open = open_fragments(exposed, cover.curves, FaceRole::infill);
    write(beside, std::move(exposed), open, Patch::infill);
  }

  void write(const Patch& from, TrimmedFace exposed, const FaceFragments& open,
             std::uint8_t flags = 0) {
    if (open.empty()) return;
    writer_.begin_face(part_.boundary(), from, flags);
    writer_.add_fragments(std::move(exposed), open);
  }

  /// An edge beside a hidden patch may be buried too, so it is hidden. The trimmed patches that it
  /// served are then written again, with edges of their own.
  void hide_edges() {
    const Boundary& whole = part_.boundary();
    if (whole.edges.empty()) return;
    const std::vector<bool> changed = hidden_;
    for (std::size_t number = 0; number < whole.patches.size(); ++number) {
      const Patch& edge = whole.patches[number];
      if (!edge.has(Patch::edge)) continue;
      std::vector<std::uint32_t> beside;
      whole.index.for_each_overlap(whole.edges[edge.edge_curve].bounds(), [&](std::uint32_t other) {
        const Patch& patch = whole.patches[other];
        if (patch.source == edge.source && !patch.has(Patch::edge)) beside.push_back(other);
      });
      if (std::ranges::none_of(beside, [&](std::uint32_t other) { return changed[other]; }))
        continue;
      hidden_[number] = true;
      for (const std::uint32_t other : beside) {
        const Patch& patch = whole.patches[other];
        if (hidden_[other] || !patch.has(Patch::trimmed)) continue;
        hidden_[other] = true;
        retrim(patch, {whole.face_of(patch), {}}, {});
      }
    }
  }

  Neighbours neighbours_;
  const Part& part_;
  double precision_;
  Boundary& fragments_;
  PatchWriter writer_;
  CoverFinder finder_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> contacts_;  ///< A patch and a neighbour.
  std::size_t max_pairs_ = 0;
  std::vector<bool> hidden_;
};

}  // namespace

const Part& Exposure::whole() const { return *index_.instances[instance_].part; }

std::unique_ptr<const Boundary> Exposure::make_fragments() const {
  auto fragments = std::make_unique<Boundary>();
  std::vector<bool> hidden =
      ExposureEvaluator{index_, instance_, *fragments}.run(own_gaps_.patches(index_, instance_));
  if (const LimitsReached reached = fragments->limits_reached; !reached.names().empty()) {
    *fragments = {};
    fragments->limits_reached = reached;
    hidden.clear();
  }
  hidden_ = std::move(hidden);
  return fragments;
}

const MassProperties& Exposure::unhidden_mass_properties() const {
  IFCSDF_EXPECT(hides_any());
  std::call_once(measured_, [&] {
    // The smaller side is integrated, since the whole is shared with other instances.
    const Boundary& boundary = whole().boundary();
    std::vector<bool> chosen = hidden();
    const bool are_few = 2 * std::ranges::count(chosen, true) < std::ssize(chosen);
    if (!are_few) chosen.flip();
    const MassProperties sum = mass_properties(boundary, chosen);
    unhidden_ =
        std::make_unique<MassProperties>(are_few ? whole().mass_properties() + sum * -1 : sum);
  });
  return *unhidden_;
}

}  // namespace ifcsdf
