// Writes a section as SVG, or as DXF of release 12, which every CAD program reads.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/output_file.h"
#include "base/text.h"
#include "base/unicode.h"
#include "extract/extensions.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/curves/operations.h"
#include "ifcsdf/section.h"

namespace ifcsdf {
namespace {

/// Positive for an arc that turns counter-clockwise.
double signed_sweep(const Segment& segment) {
  return segment.is_line()
             ? 0
             : std::copysign(segment.sweep(), wedge(segment.x_axis(), segment.y_axis()));
}

Box bounds_of(const Section& section) {
  Box box;
  for (const Section::Cut& cut : section.cuts) {
    for (const Curve& curve : cut.outlines) box.add(curve_bounds(curve));
    for (const Curve& curve : cut.lines) box.add(curve_bounds(curve));
  }
  return box.empty() ? Box{glm::dvec3{0}, glm::dvec3{0}} : box;
}

/// SVG's y runs down.
std::string path_data(std::span<const Curve> curves, bool closed, glm::dvec3 origin) {
  const auto place = [&](glm::dvec3 p) {
    return fmt::format("{:.6f} {:.6f}", p.x - origin.x, origin.y - p.y);
  };
  std::string data;
  for (const Curve& curve : curves) {
    if (curve.empty()) continue;
    data += "M" + place(curve[0].start());
    // SVG finds an arc's centre from its ends, which near a half turn would magnify their rounding.
    for (const Segment& piece : with_short_arcs(curve, 2 * pi / 3)) {
      data += piece.is_line()
                  ? " L"
                  : fmt::format(" A{0:.6f} {0:.6f} 0 0 {1} ", glm::length(piece.x_axis()),
                                signed_sweep(piece) > 0 ? 0 : 1);
      data += place(piece.end());
    }
    data += closed ? " Z " : " ";
  }
  return data;
}

std::string as_svg(std::span<const Element> elements, const Section& section) {
  const Box tight = bounds_of(section);
  const double size = std::max(max_component(tight.size()), tolerance::filled_gap);
  const Box box = tight.padded(size / 50);
  constexpr double far_for_floats = 1000;  // In metres. Viewers draw in single precision.
  const glm::dvec3 origin = max_component(glm::abs(box.centre())) > far_for_floats
                                ? glm::round(box.centre())
                                : glm::dvec3{0};
  std::string file = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{:.3f}mm" height="{:.3f}mm" )"
      R"(viewBox="{:.6f} {:.6f} {:.6f} {:.6f}" data-origin="{:.0f} {:.0f}" )"
      R"(style="max-width:100vw;max-height:100vh" fill="#c8c8c8" fill-rule="evenodd" )"
      R"(stroke="black" stroke-width="{:.6f}" stroke-linejoin="round">)"
      "\n",
      1000 * box.size().x, 1000 * box.size().y, box.min.x - origin.x, origin.y - box.max.y,
      box.size().x, box.size().y, origin.x, origin.y, size / 2000);
  for (const Section::Cut& cut : section.cuts) {
    std::vector<std::string> ids;
    std::set<std::string> classes;
    for (const std::int32_t element : cut.elements) {
      ids.push_back(elements[element].id);
      classes.insert(elements[element].ifc_class);
    }
    file += fmt::format(R"(<g data-global-id="{}" class="{}">)", escaped(joined(ids, " ")),
                        escaped(joined(std::vector(classes.begin(), classes.end()), " ")));
    if (cut.elements.size() == 1)
      file += "<title>" + escaped(elements[cut.elements[0]].name) + "</title>";
    if (!cut.outlines.empty())
      file += "\n<path d=\"" + path_data(cut.outlines, true, origin) + "\"/>";
    if (!cut.lines.empty())
      file += "\n<path fill=\"none\" d=\"" + path_data(cut.lines, false, origin) + "\"/>";
    file += "</g>\n";
  }
  return file + "</svg>\n";
}

/// One line of ASCII, within the 255 characters that DXF allows.
std::string dxf_text(std::string_view given) {
  const std::string text = printable(given);
  std::string line;
  for (std::string_view rest = text; !rest.empty() && line.size() <= 248;) {
    const auto [code, size] = first_character(rest);
    line += code < 0x7f && code != '\\' && code != '^' ? std::string(1, rest[0])
            : code <= 0xffff ? fmt::format("\\U+{:04X}", static_cast<unsigned>(code))
                             : "?";
    rest.remove_prefix(size);
  }
  return line;
}

/// The element's class, or for a cut through several "fused".
std::string layer_of(std::span<const Element> elements, const Section::Cut& cut) {
  if (cut.elements.size() != 1) return "fused";
  std::string name = elements[cut.elements[0]].ifc_class;
  std::ranges::replace_if(
      name,
      [](char c) { return (c < '0' || c > '9') && (upper_case(c) < 'A' || upper_case(c) > 'Z'); },
      '_');
  return name.empty() ? "0" : name;
}

std::string polyline(const Curve& curve, bool closed, const std::string& layer,
                     const std::string& extended_data) {
  if (curve.empty()) return {};
  std::string text = fmt::format("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0.0\n20\n0.0\n30\n0.0\n70\n{}\n{}",
                                 layer, closed ? 1 : 0, extended_data);
  const auto add_vertex = [&](glm::dvec3 p, double sweep) {
    text += fmt::format("0\nVERTEX\n8\n{}\n10\n{:.9f}\n20\n{:.9f}\n30\n0.0\n", layer, p.x, p.y);
    if (sweep != 0) text += fmt::format("42\n{:.12f}\n", std::tan(sweep / 4));
  };
  for (const Segment& segment : curve) add_vertex(segment.start(), signed_sweep(segment));
  if (!closed) add_vertex(curve.back().end(), 0);
  return text + fmt::format("0\nSEQEND\n8\n{}\n", layer);
}

std::string as_dxf(std::span<const Element> elements, const Section& section) {
  std::set<std::string> layers;
  std::string entities;
  for (const Section::Cut& cut : section.cuts) {
    const std::string layer = *layers.insert(layer_of(elements, cut)).first;
    std::string extended_data;
    if (cut.elements.size() == 1) {
      const Element& element = elements[cut.elements[0]];
      extended_data =
          fmt::format("1001\nIFCSDF\n1000\n{}\n1000\n{}\n1000\n{}\n", dxf_text(element.id),
                      dxf_text(element.ifc_class), dxf_text(element.name));
    }
    for (const Curve& curve : cut.outlines) entities += polyline(curve, true, layer, extended_data);
    for (const Curve& curve : cut.lines) entities += polyline(curve, false, layer, extended_data);
  }
  const Box box = bounds_of(section);
  std::string file = fmt::format(
      "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n"
      "9\n$EXTMIN\n10\n{:.6f}\n20\n{:.6f}\n30\n0.0\n9\n$EXTMAX\n10\n{:.6f}\n20\n{:.6f}\n30\n0.0\n"
      "0\nENDSEC\n0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n"
      "0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n"
      "0\nTABLE\n2\nLAYER\n70\n{}\n",
      box.min.x, box.min.y, box.max.x, box.max.y, layers.size());
  for (const std::string& layer : layers)
    file += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n7\n6\nCONTINUOUS\n", layer);
  return file +
         "0\nENDTAB\n0\nTABLE\n2\nAPPID\n70\n1\n0\nAPPID\n2\nIFCSDF\n70\n0\n0\nENDTAB\n0\nENDSEC\n"
         "0\nSECTION\n2\nENTITIES\n" +
         entities + "0\nENDSEC\n0\nEOF\n";
}

}  // namespace

void write_section(const Scene& scene, const Section& section, const std::filesystem::path& path) {
  const std::string extension = checked_extension(path, section_extensions);
  for (const Section::Cut& cut : section.cuts) {
    for (const std::int32_t element : cut.elements) {
      if (element < 0 || element >= std::ssize(scene.elements()))
        throw Error{"the scene has no element " + std::to_string(element)};
    }
  }
  OutputFile file{path};
  file.write(extension == ".svg" ? as_svg(scene.elements(), section)
                                 : as_dxf(scene.elements(), section));
  file.commit();
}

}  // namespace ifcsdf
