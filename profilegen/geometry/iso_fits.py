"""The limits of ISO 286's tolerance classes, such as H7 and k6."""

import re
from bisect import bisect_left

_UP_TO = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)
"""The upper ends of the ranges of size, in mm. The tables below have a figure in µm for each."""

_GRADES = {
    3: (2, 2.5, 2.5, 3, 4, 4, 5, 6, 8, 10, 12, 13, 15, 16, 18, 21, 24, 29, 35, 41, 50),
    4: (3, 4, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 33, 39, 46, 55, 68),
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55, 65, 78, 96),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78, 92, 110, 135),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125, 150, 175, 210),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140, 165, 195, 230, 280, 330),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230, 260, 310, 370, 440, 540),
    10: (40, 48, 58, 70, 84, 100, 120, 140, 160, 185, 210, 230, 250, 280, 320, 360, 420, 500, 600, 700, 860),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400, 440, 500, 560, 660, 780, 920, 1100, 1350),
}

_BELOW = {
    "d": (20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230, 260, 290, 320, 350, 390, 430, 480, 520),
    "e": (14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135, 145, 160, 170, 195, 220, 240, 260, 290),
    "f": (6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68, 76, 80, 86, 98, 110, 120, 130, 145),
    "g": (2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20, 22, 24, 26, 28, 30, 32, 34, 38),
    "h": (0,) * len(_UP_TO),
}
"""How far a shaft's upper limit lies under its nominal size."""

_ABOVE = {
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 0, 0, 0, 0, 0, 0, 0, 0),
    "m": (2, 4, 6, 7, 8, 9, 11, 13, 15, 17, 20, 21, 23, 26, 30, 34, 40, 48, 58, 68, 76),
    "n": (4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40, 44, 50, 56, 66, 78, 92, 110, 135),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68, 78, 88, 100, 120, 140, 170, 195, 240),
}
"""How far a shaft's lower limit lies over its nominal size."""


def _range_of(size: float) -> int:
    """The index of the ISO 286 range of nominal sizes that holds `size`, or of the last if it is beyond all."""
    return min(bisect_left(_UP_TO, round(size, 6)), len(_UP_TO) - 1)


def _microns(index: int, grade: int) -> float:
    # From IT7 on, five grades make a factor of ten.
    return _GRADES[grade][index] if grade in _GRADES else 10 * _microns(index, grade - 5)


def standard_tolerance(size: float, grade: int) -> float:
    """The width in mm of the tolerance IT`grade` at this size, for the grades 3 to 16."""
    return _microns(_range_of(size), grade) / 1000


def deviations(size: float, fit: str) -> tuple[float, float]:
    """The lower and the upper ISO 286 deviation, in mm, of a nominal `size` in the class `fit`, such as "h7".

    The classes known are d to h, js and k to p, and the same in capitals for a hole.
    """
    if not (match := re.fullmatch(r"([d-hkmnp]|js|[D-HKMNP]|JS)([4-9]|1[0-6])", fit)):
        raise ValueError(f"{fit!r} is not one of the ISO 286 classes that are tabled here")
    letter, grade, index = match[1], int(match[2]), _range_of(size)
    width = _microns(index, grade)
    if letter.lower() == "js":
        lower = -width / 2
    elif letter in _BELOW:
        lower = -_BELOW[letter][index] - width
    elif letter in _ABOVE:
        lower = 0 if letter == "k" and grade > 7 else _ABOVE[letter][index]
    elif letter.lower() in _BELOW:
        lower = _BELOW[letter.lower()][index]
    else:
        lower = _upper_of_tight_hole(letter, grade, index) - width
    return lower / 1000, (lower + width) / 1000


def _upper_of_tight_hole(letter: str, grade: int, index: int) -> float:
    """The ISO 286 upper deviation in µm of a hole K to P, for the size range numbered `index`.

    As a rule it is minus the lower deviation of the shaft with the same letter. In the fine grades, the difference
    between this grade's tolerance and the next finer one's is added.
    """
    mirrored = -_ABOVE[letter.lower()][index]
    if not 3 < _UP_TO[index] <= 500:
        return mirrored
    if (letter, grade, _UP_TO[index]) == ("M", 6, 315):
        return -9  # The standard's one exception.
    if grade <= (7 if letter == "P" else 8):
        return mirrored + _microns(index, grade) - _microns(index, grade - 1)
    return 0 if letter in "KN" else mirrored
