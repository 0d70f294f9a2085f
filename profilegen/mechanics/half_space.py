"""Contact pressure on any gap between two elastic half-spaces.

Conjugate gradients with FFT convolution, after Polonsky and Keer, "A numerical method for solving
rough contact problems based on the multi-level multi-summation and conjugate gradient techniques".
"""

import numpy as np
from scipy.fft import irfft2, rfft2

from profilegen.geometry.numerics import Array

ITERATIONS = 1000
_TOLERANCE = 1e-5


class NotConvergedError(ArithmeticError):
    """The error that a numerical solver did not converge. There is no number to report."""


def contact_pressure(gap: Array, spacing: tuple[float, float], compliance: float, force: float) -> tuple[Array, float]:
    """The contact pressure in each grid cell between two elastic bodies, and how far `force` closes them up.

    `gap` is their unloaded separation in each cell, and is inf beyond the edge of either body.
    """
    present = np.isfinite(gap)
    if not present.any():
        raise NotConvergedError("the flanks do not overlap")
    gap = np.where(present, gap, 0.0)
    size = 2 * gap.shape[0], 2 * gap.shape[1]
    kernel = rfft2(_influence(gap.shape, spacing) * compliance / np.pi)

    def sinking(load: Array) -> Array:
        result: Array = irfft2(rfft2(load, size) * kernel, size)[: gap.shape[0], : gap.shape[1]]
        return result

    total = force / (spacing[0] * spacing[1])
    pressure: Array = present * (total / present.sum())
    direction, previous = np.zeros_like(gap), np.inf
    for _ in range(ITERATIONS):
        touching = pressure > 0
        apart = sinking(pressure) + gap
        approach = float(apart[touching].mean())
        apart -= approach
        residual = float((apart[touching] ** 2).sum())
        entering = present & ~touching & (apart < -_TOLERANCE * approach)
        if residual <= (_TOLERANCE * approach) ** 2 * touching.sum() and not entering.any():
            return pressure, approach
        direction = np.where(touching, apart + direction * (residual / previous), 0.0)
        response = sinking(direction)
        curvature = float(((response - response[touching].mean()) * direction).sum())
        step = float((apart * direction).sum()) / curvature if curvature > 0 else total / approach / apart.size
        pressure = np.maximum(pressure - step * direction, 0.0)
        # Cells that the other body has entered join the contact, and the search starts afresh.
        entering = present & (pressure == 0) & (apart < 0)
        pressure[entering] = -step * apart[entering]
        previous = np.inf if entering.any() else residual
        pressure *= total / pressure.sum()
    raise NotConvergedError(f"the contact pressure did not settle in {ITERATIONS} iterations")


def _influence(shape: tuple[int, ...], spacing: tuple[float, float]) -> Array:
    """The influence coefficients of a grid: the integral of 1/r over a cell at each offset, in FFT order.

    This is Love's solution.
    """
    x, y = (np.fft.fftfreq(2 * count, 1 / (2 * count)) * step for count, step in zip(shape, spacing, strict=True))

    def corner(a: Array, b: Array) -> Array:
        a = a[:, None]
        integral: Array = a * np.arcsinh(b / np.abs(a)) + b * np.arcsinh(a / np.abs(b))
        return integral

    dx, dy = spacing[0] / 2, spacing[1] / 2
    return corner(x + dx, y + dy) - corner(x - dx, y + dy) - corner(x + dx, y - dy) + corner(x - dx, y - dy)
