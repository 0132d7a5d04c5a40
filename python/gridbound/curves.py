"""A ratio over the proportions of two sizes."""

import html
from fractions import Fraction
from typing import Annotated, Any

from .fields import Size, text_of
from .records import Piece, Point, Problem
from .results import Result, Results


def sum_latex(small: int, large: int) -> str:
    terms = [("-" if factor < 0 else "+") + ("" if abs(factor) == 1 else str(abs(factor))) + letter
             for factor, letter in ((small, "s"), (large, r"\ell")) if factor]
    return "".join(terms).lstrip("+")


def piece_latex(piece: Result) -> str:
    (a, b), (c, d) = piece["numerator"], piece["denominator"]
    formula = str(Fraction(a, c)) if (a, c) == (b, d) else rf"1+\dfrac{{{sum_latex(a - c, b - d)}}}{{{sum_latex(c, d)}}}"
    start, end = (r" \le " if piece[key] else " < " for key in ("includes_from", "includes_to"))
    return rf"{formula} & {piece['from']}{start}\ell/s" + ("" if piece["to"] is None else f"{end}{piece['to']}")


def point_latex(point: Result) -> str:
    ends = dict.fromkeys([str(point["lower"]), str(point["upper"])])
    return r"\text{ to }".join(ends) + rf" & \ell/s = {point['at']}"


class Curve(Result):
    """What `ratio` or `prove` gives with curve=True: `pieces`, `points` and `complete`.

    curve(s, l) and curve(l/s) are the ratio there. A notebook shows the formulas and the plot.
    """

    pieces: Annotated[Results[Piece], "a formula for each range of l/s"]
    points: Annotated[Results[Point], "the proportions that no piece includes"]
    complete: Annotated[bool, "whether every proportion has one value"]
    policy: Annotated[str, "from ratio: its name"]
    instance: Annotated[Problem, "from ratio: the sizes and the bounds on bins"]
    as_s_grows: Annotated[bool, "from ratio: False if the answer is for one S"]
    rests_on_promise: Annotated[bool, "present if the rules were read from a function"]
    forced: Annotated["Curve", "with adversary: what the trees force"]

    def __call__(self, small: Size, large: Size | None = None) -> Fraction:
        """Raises ValueError where no one value is proven. A float stands for the decimal that it prints as."""
        try:
            s, ell = (Fraction(text_of(each)) for each in ((1, small) if large is None else (small, large)))
        except (ValueError, ZeroDivisionError):
            raise ValueError('give two counts, as in curve(3, 2), or one l/s, as in curve("2/3")') from None
        if min(s, ell) < 0 or s + ell == 0:
            raise ValueError("the counts must not be negative, nor both 0")
        for piece in self["pieces"]:
            after = ell - piece["from"] * s
            before = s if piece["to"] is None else piece["to"] * s - ell
            if (after > 0 or (after == 0 and piece["includes_from"])) and (before > 0 or (before == 0 and piece["includes_to"])):
                (a, b), (c, d) = piece["numerator"], piece["denominator"]
                return Fraction(a * s + b * ell, c * s + d * ell)
        for point in self["points"]:
            if point["at"] * s == ell and point["lower"] == point["upper"]:
                return Fraction(point["lower"])
        raise ValueError(f"no one ratio is proven at s : l = {s} : {ell}; give counts, or see pieces and points")

    def shown_fields(self) -> dict[str, Any]:
        return {key: value for key, value in self.items() if key not in ("instance", "forced")}

    def _repr_latex_(self) -> str:
        rows: list[tuple[Any, ...]] = [(point["at"], 0, point_latex(point)) for point in self["points"]]
        rows += [(piece["from"], 1, piece_latex(piece)) for piece in self["pieces"]]
        return r"$$\begin{cases}" + r" \\ ".join(row[-1] for row in sorted(rows)) + r"\end{cases}$$"

    def formulas_html(self) -> str:
        name = f'<code class="tex2jax_ignore mathjax_ignore">{html.escape(self["policy"])}</code>' if "policy" in self else ""
        return f"<p>{name} {html.escape(self._repr_latex_())}</p>"

    def _repr_html_(self) -> str:
        return self.formulas_html() + self.picture
