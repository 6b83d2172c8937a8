"""A simulated printer, pencil, copier and phone. Nothing here is shared with the code that reads a scan."""

import io
import math
from typing import NamedTuple

import cv2
import numpy as np
import pypdfium2
from PIL import Image

PER_MM = 12  # the paper's own resolution
cv2.setNumThreads(1)


class Camera(NamedTuple):
    dpi: float = 200
    degrees: float = 0.0
    tilt: float = 0.0  # how far each corner is moved, as a share of the page
    lens: float = 0.0  # barrel distortion at the corners, as a share
    shade: float = 0.0  # how much darker the dark side is
    blur: float = 0.06  # in mm
    noise: float = 2.0
    black_and_white: bool = False
    printed_at: float = 1.0
    torn: int | None = None  # which corner is lost
    desk: int = 255  # the grey round the paper
    border: float = 0.0  # how much of it shows


def any_camera(rng):
    """A copier, a black-and-white copier or a phone, with its name."""
    kind = rng.choice(["copier", "black and white", "phone"])
    usual = Camera(
        dpi=rng.choice([150, 200, 200, 300, 300, 600]),
        degrees=rng.choice([0, 90, 180, 270]) + rng.uniform(-2, 2),
        printed_at=rng.choice([1, 1, 0.94]),
        torn=rng.randrange(4) if rng.random() < 0.15 else None,
        black_and_white=kind == "black and white",
    )
    if kind != "phone":
        return kind, usual
    return kind, usual._replace(
        dpi=rng.uniform(150, 300),
        degrees=rng.uniform(0, 360),
        tilt=0.06,
        lens=rng.uniform(-0.004, 0.008),
        shade=rng.uniform(0.2, 0.55),
        blur=rng.uniform(0.06, 0.16),
        noise=rng.uniform(2, 6),
        desk=rng.randrange(40, 200),
        border=0.06,
    )


def printed(pdf, index=0):
    """A page of a PDF as paper."""
    return np.array(
        pypdfium2.PdfDocument(pdf)[index].render(PER_MM * 25.4 / 72 - 1e-6, grayscale=True).to_numpy()
    )


def drawn_on(paper, strokes, rng):
    """Graphite catches on the paper's grain, and the hand's pressure varies along a stroke."""
    paper, random = paper.copy(), np.random.default_rng(rng.getrandbits(32))
    for points, dark, width in strokes:
        pixels = np.array([(at.real * PER_MM - 0.5, len(paper) - at.imag * PER_MM - 0.5) for at in points])
        low = np.maximum(pixels.min(axis=0) - 12, 0).astype(int)
        high = np.maximum(pixels.max(axis=0) + 12, 0).astype(int)
        part = paper[low[1] : high[1], low[0] : high[0]]
        if part.size:
            mask = np.zeros(part.shape, np.uint8)
            line = np.rint((pixels - low) * 16).astype(np.int32)
            cv2.polylines(mask, [line], False, 255, max(round(width * PER_MM) - 1, 1), cv2.LINE_AA, 4)
            y, x = np.nonzero(mask)
            pressure = 1 + 0.18 * np.sin((x + 0.7 * y) / rng.uniform(60, 200) + rng.uniform(0, 7))
            grain = random.uniform(0.65, 1.25, len(x))
            part[y, x] = part[y, x] * (1 - np.clip(mask[y, x] / 255 * dark * pressure * grain, 0, 0.92))
    return paper


def photographed(paper, camera, rng):
    rows, columns = paper.shape
    random = np.random.default_rng(rng.getrandbits(32))
    if camera.torn is not None:
        paper, reach = paper.copy(), 36 * PER_MM
        corner = np.array([(0, 0), (columns, 0), (columns, rows), (0, rows)][camera.torn])
        inward = np.where(corner, -reach, reach)
        cv2.fillPoly(
            paper,
            [np.array([corner, corner + inward * (1, 0), corner + inward * (0, 1)], np.int32)],
            camera.desk,
        )
    zoom = camera.dpi / 25.4 / PER_MM
    square = np.array([0, columns, columns + 1j * rows, 1j * rows])
    corners = (
        square
        - square.mean()
        + camera.tilt * rows * (random.uniform(-1, 1, 4) + 1j * random.uniform(-1, 1, 4))
    )
    corners *= zoom * np.exp(1j * math.radians(camera.degrees))
    size = np.array([np.ptp(corners.real), np.ptp(corners.imag)]) * (1 + 2 * camera.border)
    corners = (
        corners
        - complex(corners.real.min() + corners.real.max(), corners.imag.min() + corners.imag.max()) / 2
    ) * camera.printed_at + complex(*size) / 2
    soft = cv2.GaussianBlur(paper, (0, 0), math.hypot(camera.blur * PER_MM, 0.3 / zoom))
    matrix = cv2.getPerspectiveTransform(
        *(np.c_[each.real, each.imag].astype(np.float32) for each in (square, corners))
    )
    across, down = size.astype(int).tolist()
    picture = cv2.warpPerspective(soft, matrix, (across, down), borderValue=camera.desk)
    x, y = (np.linspace(-1, 1, count, dtype=np.float32) for count in (across, down))
    y = y[:, None]
    if camera.lens:
        bulge = 1 + camera.lens * (x * x + y * y)
        picture = cv2.remap(
            picture,
            (x * bulge + 1) * ((across - 1) / 2),
            (y * bulge + 1) * ((down - 1) / 2),
            cv2.INTER_LINEAR,
            borderValue=camera.desk,
        )
    light = np.float32(0.96)
    if camera.shade:
        # The light falls off across the page, and the hand that holds the phone casts a shadow.
        edge = x * rng.uniform(-1, 1) + y * rng.uniform(-1, 1) + rng.uniform(-0.5, 0.5)
        light = light * (
            1 - camera.shade * (0.3 + 0.3 * x * rng.choice([-1, 1]) + 0.2 + 0.2 * np.tanh(25 * edge))
        )
    cv2.setRNGSeed(int(random.integers(1 << 30)))
    noise = cv2.randn(np.empty(picture.shape, np.float32), 0, camera.noise)
    picture = np.add(picture * light, noise, out=noise)
    if camera.black_and_white:
        return Image.fromarray(picture > rng.uniform(175, 205))
    return Image.fromarray(np.clip(picture, 0, 255, out=picture).astype(np.uint8))


def as_pdf(pictures, dpi=200):
    """Pictures as a copier would send them."""
    file = io.BytesIO()
    pictures[0].save(file, "PDF", save_all=True, append_images=pictures[1:], resolution=dpi, quality=70)
    return file.getvalue()
