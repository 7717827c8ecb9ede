"""A method for each command. `dmap COMMAND --help` has the same options, as flags."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar, Unpack

from ._executors import Workers
from ._progress import Progress
from ._results import Basins, Chart, Illustrated, Orbit, Result, Sweep, Typeset
from ._words import Number, Ranges, State, Values

R = TypeVar("R", bound=Result)
Count: TypeAlias = int | float
"""A whole number, which may be written as `1e6`."""
Grid: TypeAlias = int | tuple[int, int]
NormalForm: TypeAlias = Literal["flip", "neimark-sacker"]


class Shared(TypedDict, total=False):
    """The keywords of every command. `Model` describes them."""

    set: Values | None
    start: State | None
    from_: State | None
    box: Ranges | None
    threads: int | None
    progress: Progress


class Commands(ABC):
    """The commands of a `Model`."""

    @abstractmethod
    def _run(self, kind: type[R], command: str, arguments: dict[str, Any]) -> R: ...

    def analyze(
        self,
        vary: Ranges,
        *,
        switch: bool = False,
        period: int | None = None,
        max_period: int | None = None,
        no_proofs: bool = False,
        points: Count | None = None,
        transient: Count | None = None,
        steps: Count | None = None,
        no_early_stop: bool = False,
        keep: Count | None = None,
        exponents: int | None = None,
        carry: Literal["up", "down"] | None = None,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """The main job: `fixed` points, `bifurcations` and a `sweep` in one summary.

        Args:
            vary: The parameter and its range: `{"r": (2.8, 4)}`. A second adds bifurcation
                `curves`.
            switch: Also follow the curves of doubled period.
            period: Follow cycles of this least period (1).
            max_period: Also follow what is born at flips and branch points, up to this period.
            no_proofs: Skip the interval proofs.
            points: Values of the parameter, both ends included (1001).
            transient: Steps to discard first (1000).
            steps: Steps after the transient (10,000).
            no_early_stop: Make every orbit take exactly the steps asked for.
            keep: States to keep from the end of each orbit (64). A dense picture needs 1000.
            exponents: Lyapunov exponents to compute, the largest first (1).
            carry: Start each orbit where the last one ended, going this way; it shows hysteresis.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "analyze", locals())

    def fixed(
        self,
        *,
        period: int | None = None,
        budget: float | None = None,
        no_proofs: bool = False,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """All fixed `points` or cycles in the box, with multipliers, stability and proofs.

        Args:
            period: Find the cycles of this least period (1).
            budget: The work allowed for proofs, as a multiple of the default.
            no_proofs: Skip the interval proofs.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "fixed", locals())

    def bifurcations(
        self,
        vary: Ranges,
        *,
        points: Count | None = None,
        period: int | None = None,
        max_period: int | None = None,
        no_proofs: bool = False,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Follows `branches` along one parameter, and locates their `bifurcations`.

        Every branch in the box is followed, or with `start` the one nearest that state.

        Args:
            vary: The parameter and its range: `{"r": (2.8, 4)}`.
            points: The least number of steps across a range (100).
            period: Follow cycles of this least period (1).
            max_period: Also follow what is born at flips and branch points, up to this period.
            no_proofs: Skip the interval proofs.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "bifurcations", locals())

    def curves(
        self,
        vary: Ranges,
        *,
        points: Count | None = None,
        switch: bool = False,
        tongues: int | None = None,
        period: int | None = None,
        max_period: int | None = None,
        no_proofs: bool = False,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Follows bifurcation `curves` through two parameters, and locates codimension-2 points.

        The whole rectangle is searched. With `start`, the curves begin at the bifurcations of that
        branch along the first parameter, at the set value of the second.

        Args:
            vary: Two parameters and their ranges: `{"a": (0, 1.5), "b": (-0.5, 0.5)}`.
            points: The least number of steps across a range (100).
            switch: Also follow the curves of doubled period that leave codimension-2 points, and
                with `start` the other curves through them.
            tongues: Also follow both edges of every Arnold tongue up to this period.
            period: Follow cycles of this least period (1).
            max_period: Also follow what is born at flips and branch points, up to this period.
            no_proofs: Skip the interval proofs.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "curves", locals())

    def circles(
        self,
        vary: Ranges | None = None,
        *,
        points: Count | None = None,
        rotation: float | None = None,
        period: int | None = None,
        budget: float | None = None,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Finds invariant `circles`, attracting or not, and follows them.

        Args:
            vary: A parameter and its range, to follow them from each Neimark-Sacker point.
            points: The least number of steps across a range (40).
            rotation: Also locate the circle with this rotation number, in turns per step.
            period: Seek the circles of the map applied so many times.
            budget: The work allowed, as a multiple of the default.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "circles", locals())

    def theorems(
        self,
        *,
        wrt: str | None = None,
        invaders: str | Sequence[str] | None = None,
        **shared: Unpack[Shared],
    ) -> Typeset:
        """Fixed `points`, their stability and their thresholds, as formulas in the parameters.

        Args:
            wrt: Solve the thresholds for this parameter, or `let` of parameters (the step of an
                Euler or Caputo scheme, or the only parameter).
            invaders: Add the `reproduction_number` of these variables.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Typeset, "theorems", locals())

    def derive(
        self,
        *,
        order: int | None = None,
        wrt: str | None = None,
        at: State | None = None,
        normal_form: NormalForm | Sequence[NormalForm] | None = None,
        basis: str | Iterable[Iterable[Number]] | None = None,
        **shared: Unpack[Shared],
    ) -> Typeset:
        """The `jacobian`, the Taylor `coefficients` and the steps to normal forms, as formulas.

        Args:
            order: The highest degree of the Taylor coefficients (3, or 1 past ten variables).
            wrt: Also differentiate them by this parameter, or `let` of parameters.
            at: Give values at this state; with `start` instead, at the fixed point near that one.
            normal_form: Add the steps to a normal form of a map of one or two variables.
            basis: The basis T of that normal form, by rows of numbers or formulas.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Typeset, "derive", locals())

    def orbit(
        self,
        *,
        transient: Count | None = None,
        steps: Count | None = None,
        no_early_stop: bool = False,
        keep: Count | None = None,
        exponents: int | None = None,
        **shared: Unpack[Shared],
    ) -> Orbit:
        """Follows one orbit: its `status`, `period`, `lyapunov` exponents and `states`.

        Args:
            transient: Steps to discard first (1000).
            steps: Steps after the transient (10,000).
            no_early_stop: Make every orbit take exactly the steps asked for.
            keep: Keep only so many states, the first (all).
            exponents: Compute only so many exponents, the largest (all).
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Orbit, "orbit", locals())

    def sweep(
        self,
        vary: Ranges,
        *,
        points: Count | None = None,
        transient: Count | None = None,
        steps: Count | None = None,
        no_early_stop: bool = False,
        keep: Count | None = None,
        exponents: int | None = None,
        carry: Literal["up", "down"] | None = None,
        executor: Workers | None = None,
        **shared: Unpack[Shared],
    ) -> Sweep:
        """Runs an orbit at many values of one parameter: the orbit diagram and its exponents.

        Args:
            vary: The parameter and its range: `{"r": (2.8, 4)}`.
            points: Values of the parameter, both ends included (1001).
            transient: Steps to discard first (1000).
            steps: Steps after the transient (10,000).
            no_early_stop: Make every orbit take exactly the steps asked for.
            keep: States to keep from the end of each orbit (64). A dense picture needs 1000.
            exponents: Lyapunov exponents to compute, the largest first (1).
            carry: Start each orbit where the last one ended, going this way; it shows hysteresis.
            executor: Where the orbits run: a `concurrent.futures.Executor`, or Dask's `Client`.
                With `carry` each needs the last, so they run here.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Sweep, "sweep", locals())

    def chart(
        self,
        vary: Ranges,
        *,
        points: Grid | None = None,
        colour: Literal["period", "exponent"] | None = None,
        color: Literal["period", "exponent"] | None = None,
        curves: bool = False,
        tongues: int | None = None,
        switch: bool = False,
        transient: Count | None = None,
        steps: Count | None = None,
        no_early_stop: bool = False,
        executor: Workers | None = None,
        **shared: Unpack[Shared],
    ) -> Chart:
        """Charts a plane of two parameters by period and Lyapunov exponent.

        Args:
            vary: Two parameters and their ranges: `{"a": (0, 1.5), "b": (-0.5, 0.5)}`.
            points: Cells across and up, or one number for a square (400).
            colour: What the colours of the picture show (period).
            color: The same.
            curves: Lay the bifurcation curves over the picture.
            tongues: With `curves`, also the Arnold tongues up to this period.
            switch: With `curves`, also the curves of doubled period that leave codimension-2
                points.
            transient: Steps to discard first (1000).
            steps: Steps after the transient (1000).
            no_early_stop: Make every orbit take exactly the steps asked for.
            executor: Where the orbits run: a `concurrent.futures.Executor`, or Dask's `Client`.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Chart, "chart", locals())

    def basins(
        self,
        vary: Ranges | None = None,
        *,
        points: Grid | None = None,
        stable_sets: bool | int = False,
        transient: Count | None = None,
        steps: Count | None = None,
        no_early_stop: bool = False,
        executor: Workers | None = None,
        **shared: Unpack[Shared],
    ) -> Basins:
        """Finds the coexisting `attractors` and their basins.

        Without `vary` or `box`, the grid is fitted to the region from which orbits stay bounded.

        Args:
            vary: One or two state variables and their ranges (the first two, over the box).
            points: Cells across and up, or one number for a square (300).
            stable_sets: Add the stable sets of the `saddles` on the boundaries, up to this period
                (4 for True).
            transient: Steps to discard first (1000).
            steps: Steps after the transient (1000).
            no_early_stop: Make every orbit take exactly the steps asked for.
            executor: Where the orbits run: a `concurrent.futures.Executor`, or Dask's `Client`.
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Basins, "basins", locals())

    def manifolds(
        self,
        *,
        period: int | None = None,
        length: float | None = None,
        section: str | None = None,
        only: Literal["stable", "unstable"] | None = None,
        preimages: int | None = None,
        tolerance: float | None = None,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Grows the stable and unstable manifolds of `saddles`, and finds their `intersections`.

        It takes every saddle in the box, or the one nearest `start`.

        Args:
            period: Take the saddle cycles of this least period (1).
            length: The arclength of each branch (four times the diagonal of the box).
            section: Locate where the branches cross a curve or surface, such as `"x=0"`.
            only: Grow one kind of manifold alone.
            preimages: Generations of further preimages of the stable manifolds (6 if the map
                folds).
            tolerance: How far a chord may stray from the manifold, as a share of the box (1e-5).
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "manifolds", locals())

    def tangencies(
        self,
        vary: Ranges,
        *,
        period: int | None = None,
        length: float | None = None,
        points: Count | None = None,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Locates homoclinic and heteroclinic `tangencies` of a planar map, and follows them.

        With `start` it takes only the unstable manifold of the saddle nearest that state.

        Args:
            vary: One or two parameters and their ranges. Tangencies are sought along the first, at
                the set value of the second, and then followed through both.
            period: Take the saddle cycles of this least period (1).
            length: The arclength of each branch (four times the diagonal of the box).
            points: The least number of steps across a range (50).
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "tangencies", locals())

    def control(
        self,
        *,
        method: Literal["feedback", "hybrid", "ogy"] | None = None,
        input: str | None = None,
        gains: Iterable[float] | None = None,
        poles: Iterable[complex] | None = None,
        limit: float | None = None,
        rho: float | None = None,
        target: State | None = None,
        switch_on: Count | None = None,
        steps: Count | None = None,
        **shared: Unpack[Shared],
    ) -> Illustrated:
        """Stabilises a fixed point, and tries the controller on an `orbit`.

        Args:
            method: Linear feedback in one equation (the default), the map rho*F(x) + (1 - rho)*x,
                or small feedback in a parameter.
            input: The variable whose equation gets the feedback (the first), or the parameter that
                OGY moves.
            gains: Check these gains, one for each state variable.
            poles: Find the gains that give these multipliers.
            limit: Apply no feedback larger than this (none; for OGY 5% of the parameter).
            rho: Check this weight of hybrid control (the fastest).
            target: Hold the fixed point nearest this state (nearest the start, positive if
                possible).
            switch_on: Steps before control starts (1000, or when the controller can capture the
                orbit).
            steps: Steps under control (3000).
            shared: `set`, `start`, `box`, `threads` and `progress`: see `Model`.
        """
        return self._run(Illustrated, "control", locals())
