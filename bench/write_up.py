"""The tables and the plot."""

import statistics
from pathlib import Path
from typing import Any

from timing import Row

FIELD = "primitives"

TITLES = {
    "near": "Signed distance and element, near surfaces, shuffled",
    "scan": "The same, in a scanner's order",
    "real scan": "The same, for a real scan",
    "uniform": "The same, uniform in the model's box",
    "signed": "Near surfaces, against a signed distance",
    "batch 1": "Batches of 1 point",
    "batch 100": "Batches of 100 points",
    "batch 10000": "Batches of 10,000 points",
    "nearest": "`nearest`, with point and normal",
    "inside": "Containment",
    "sweep": "A sweep indoors, from C++",
    "python sweep": "A sweep indoors, from Python",
    "exact camera": "`exact`, camera rays",
    "exact random": "`exact`, random rays",
    "occlusion": "Occlusion, random rays",
    "march camera": "`march`, camera rays",
    "job": "From the file to a million distances",
    "lit": "The default lit picture",
    "picture": "Textured 1080p picture, one sample, hard shadows",
    "build": "Building every boundary and index, against an index alone",
    "threads": "All threads, against one",
}


def table(header: list[str], lines: list[list[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [header, rule, *lines])


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.{1 if value >= 3 else 2}f}"


def rate(row: Row, time: float) -> str:
    return f"{figure(time * 1e3)} ms" if row.count == 1 else f"{row.count / time / 1e6:.3g}"


def by_work(rows: list[Row]) -> dict[str, list[Row]]:
    groups = {title: [row for row in rows if row.work == work] for work, title in TITLES.items()}
    return {title: group for title, group in groups.items() if group}


def buildings_in(group: list[Row]) -> list[Row]:
    """The field stands in if the work was done on that alone."""
    return [row for row in group if row.model != FIELD] or group


def mean_ratio(group: list[Row]) -> float:
    return statistics.geometric_mean(row.ratio for row in buildings_in(group))


def markdown(rows: list[Row], facts: dict[str, Any]) -> str:
    models = list(dict.fromkeys(row.model for row in rows))
    ratios, rates = [], []
    for title, group in by_work(rows).items():
        cells = [next((row for row in group if row.model == model), None) for model in models]
        peers = " or ".join(sorted({row.peer.removesuffix(", sorted") for row in group}))
        peers = peers.replace(" or Embree ", " or ")
        each = [figure(row.ratio) if row else "" for row in cells]
        mean = f"**{figure(mean_ratio(group))}**" if group[0].model != FIELD else ""
        least = figure(min(row.ratio for row in buildings_in(group))) if mean else ""
        ratios.append([title, peers, mean, least, *each])
        pairs = [f"{rate(r, r.ours)} / {rate(r, r.theirs)}" if r else "" for r in cells]
        shares = [row.agreement for row in group if row.agreement is not None]
        rates.append([title, *pairs, f"{min(shares):.1%}" if shares else ""])
    parts = [facts["setting"] + "\n"]
    if rows:
        parts += [
            "### Times as fast as the peer\n",
            table(["Work", "Peer", "Mean", "Least", *models], ratios),
            "### Millions a second, or time: ifcsdf / peer\n",
            table(["Work", *models, "Least agreement"], rates),
        ]
    if memory := facts.get("memory"):
        lines = [[model, f"{n:,}", *map(figure, sizes)] for model, (n, *sizes) in memory.items()]
        header = ["Model", "Triangles", "ifcsdf, MB", "With the flat BVH, MB", "Open3D, MB"]
        parts += ["### Memory\n", table(header, lines)]
    if sizes := facts.get("growth"):
        lines = [
            [f"{s['elements']:,}", *(figure(s[cost]) for cost in ("file", "load", "memory"))]
            + [figure(s[area] * 1e9) for area in ("part", "whole")]
            for s in sizes
        ]
        header = ["Primitives", "File, MB", "Load and build, s", "Memory, MB"]
        header += ["Each point over 200 m × 200 m, ns", "Each point over the whole field, ns"]
        parts += ["### Growth\n", table(header, lines)]
    if errors := facts.get("errors"):
        parts += [
            "### Largest error\n",
            f"Over {errors['models']} models with exact answers, that of ifcsdf is "
            f"{errors['ours'] * 1e6:.2g} µm. IfcOpenShell gives no mesh for {errors['unmeshed']} "
            f"of them, and for {errors['misshapen']} one that is over 1 cm off, by up to "
            f"{errors['mesh']:.1f} m. On the rest its largest error is "
            f"{figure(errors['faceted'] * 1e3)} mm.\n",
        ]
    return "\n".join(parts)


def plot(rows: list[Row], path: Path) -> None:
    from matplotlib.figure import Figure

    groups = by_work([row for row in rows if row.work not in ("lit", "threads")])
    sheet = Figure(figsize=(9, 1.2 + 0.34 * len(groups)), layout="constrained")
    axes = sheet.subplots()
    axes.use_sticky_edges = False  # Or the axis would start at the bars' base, and hide each loss.
    for place, group in enumerate(groups.values()):
        mean = mean_ratio(group)
        axes.barh(place, mean - 1, left=1, height=0.6, color="#4d85c7" if mean >= 1 else "#d9784a")
        ratios = [row.ratio for row in buildings_in(group)]
        axes.plot(ratios, [place] * len(ratios), "k.", markersize=4)
    labels = [f"{title.replace('`', '')}: {figure(mean_ratio(g))}×" for title, g in groups.items()]
    axes.set_yticks(range(len(groups)), labels)
    axes.set(xscale="log", xlabel="Times as fast as the peer (dots: each real model)")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    sheet.savefig(path, dpi=110)
