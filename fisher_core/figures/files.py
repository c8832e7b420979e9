"""A canvas as PDF, SVG or pixels.

Each backend is called directly: `savefig` would let the user's rcParams crop or recolour a page.
"""

from collections.abc import Iterable
from io import BytesIO

from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import FigureCanvasPdf, PdfPages
from matplotlib.backends.backend_svg import FigureCanvasSVG
from PIL import Image

from fisher_core.figures.canvas import UNITS_PER_INCH, Canvas

PNG_ZOOM = 2


def as_pdf(pages: Iterable[Canvas], title: str) -> bytes:
    file = BytesIO()
    with PdfPages(file, metadata={"Title": title, "CreationDate": None}) as document:
        for page in pages:
            FigureCanvasPdf(page.figure()).print_pdf(document)  # type: ignore[no-untyped-call]
    return file.getvalue()


def as_svg(page: Canvas, title: str, description: str) -> bytes:
    file, metadata = BytesIO(), {"Title": title, "Description": description, "Date": None}
    backend = FigureCanvasSVG(page.figure())
    backend.print_svg(file, metadata=metadata)  # type: ignore[no-untyped-call]
    return file.getvalue()


def as_png(page: Canvas) -> bytes:
    file = BytesIO()
    as_image(page, PNG_ZOOM).save(file, "PNG", dpi=(UNITS_PER_INCH * PNG_ZOOM,) * 2)
    return file.getvalue()


def as_image(page: Canvas, zoom: float = 1) -> Image.Image:
    figure = page.figure(zoom)
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    # A figure is a web of cycles, and would keep its pixels until the next full collection.
    vars(figure.canvas).pop("renderer", None)
    return Image.frombytes("RGBA", size, pixels).convert("RGB")
