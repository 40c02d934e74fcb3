"""Makes the models and images in examples/ again: python3 examples/make"""

from pathlib import Path

import images
from clutter import clutter
from office import office
from pavilion import pavilion
from primitives import primitives
from progress import progress
from services import services
from studio import studio

folder = Path(__file__).resolve().parent.parent
(folder / "pavilion.ifc").write_text(pavilion(as_built=False))
(folder / "pavilion-as-built.ifc").write_text(pavilion(as_built=True))
(folder / "pavilion-progress.csv").write_text(progress(pavilion(as_built=False)))
(folder / "pavilion-services.ifc").write_text(services())
(folder / "office.ifc").write_text(office())
(folder / "site-clutter.ifc").write_text(clutter())
(folder / "primitives.ifc").write_text(primitives())
(folder / "studio.ifc").write_text(studio())
(folder / "brick.png").write_bytes(images.png(256, images.brick))
(folder / "tiles.png").write_bytes(images.png(128, images.tiles))
(folder / "orientation.png").write_bytes(images.png(512, images.orientation))
