"""The force in the strands at release and in service, with its losses at each place."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, cast

import numpy as np

from bim_bridge.model import KSI, Dim, Floats
from bim_bridge.model.prestressed import DAY, Losses, PrestressedBridge
from bim_bridge_calc.codes.aashto.prestress import losses as code
from bim_bridge_calc.codes.aashto.prestress import materials, stresses
from bim_bridge_calc.core import CannotCheckError, Real, analysed, as_array, cautioned_where, iterated_value, need
from bim_bridge_calc.core.check_log import need_all
from ...precast.analysis import PrecastBeam
from ...precast.section import PrecastSection, transfer_points
from ...precast.strands import Places, at_stations

_RELEASE_POINTS = 41
_DECK_AT_LOADING = 0.8  # The deck's strength when it begins to shrink, over its f'c.
_NOT_ORDINARY = "The approximate loss (5.9.3.3) is meant for normal-weight concrete of 4 to 10 ksi."


@dataclass(frozen=True, eq=False)
class Release:
    """The girder just after transfer, standing on its ends."""

    places: Places

    @classmethod
    def along_whole_girders(cls, section: PrecastSection) -> "Release":
        """At the stations of the line, and on out to the girders' ends."""
        own = []
        for unit in section.units:
            corners = [at for row in unit.rows for at in unit.profile(row)[0]]
            handled = [keys.at for keys in (unit.keys.lifting, unit.keys.hauling) if keys]
            x = [*np.linspace(0, unit.length, _RELEASE_POINTS), *transfer_points(unit), *corners, *handled]
            x += [unit.length - at for at in handled]
            x += (section.line.stations[section.line.span == unit.span] - unit.start).tolist()
            own.append(
                analysed(unit.start + np.unique(np.clip(x, 0, unit.length).round(3)), "a station of the calculation")
            )
        stations = np.concatenate(own)
        return cls(Places(section, np.repeat(np.arange(len(own)), list(map(len, own))), stations, stations))

    @cached_property
    def E_ci(self) -> Floats:
        return self.places.per(self.places.section.E_ci)

    @cached_property
    def w(self) -> Floats:
        return as_array(self.places.A * self.places.per(self.places.section.weight_of))

    def moment(self, overhang: Real = 0.0) -> Floats:
        """The moment of the girder's weight, on supports this far from its ends."""
        x, L = self.places.x, self.places.length
        near = np.minimum(x, L - x)
        return as_array(self.w / 2 * (L * np.maximum(near - overhang, 0) - near**2))

    @cached_property
    def permanent(self) -> tuple[Floats, Floats]:
        """The area and the eccentricity of the permanent strands."""
        rows = self.places.rows
        return self.places.group(rows.cast * (1 - rows.is_temporary))

    @cached_property
    def temporary(self) -> tuple[Floats, Floats]:
        return self.places.group(self.places.rows.cast * self.places.rows.is_temporary)

    @cached_property
    def forces(self) -> Floats:
        """The force in the permanent strands and in the temporary ones, each of which shortens the other."""
        at, steel = self.places, self.places.steel
        areas, e = as_array([self.permanent, self.temporary]).transpose(1, 2, 0)
        n, A, I = ((values)[:, None] for values in (steel.E_p / self.E_ci, at.A, at.I))
        flexibility = n[:, None] * (1 / A[:, None] + e[:, :, None] * e[:, None, :] / I[:, None])
        free = steel.f_pi[:, None] + n * self.moment()[:, None] * e / I
        stress = np.linalg.solve(np.eye(2) + flexibility * areas[:, None, :], free[:, :, None])[:, :, 0]
        return analysed(as_array((areas * stress).T), "the strands' force after elastic shortening")

    @cached_property
    def P(self) -> Real:
        title = "Force in all the strands after elastic shortening."
        return iterated_value(self.forces.sum(axis=0), "P_i", Dim.FORCE, by="compatibility", title=title)

    @cached_property
    def e(self) -> Floats:
        """The eccentricity of that force."""
        total, moment = self.forces.sum(axis=0), self.forces[0] * self.permanent[1] + self.forces[1] * self.temporary[1]
        return np.where(total > 0, moment / np.where(total > 0, total, 1), self.permanent[1])

    @cached_property
    def f_cgp(self) -> Real:
        at = self.places
        return code.stress_at_strands(P=self.P, A=at.A, I=at.I, e=self.e, e_p=self.permanent[1], M_g=self.moment())

    @cached_property
    def loss(self) -> Real:
        return code.elastic_shortening(E_p=self.places.steel.E_p, E_ci=self.E_ci, f_cgp=self.f_cgp)

    @cached_property
    def f_pt(self) -> Real:
        return code.stress_after_transfer(f_pi=self.places.steel.f_pi, Delta_f_pES=self.loss)

    def stress(self, height: Real, moment: Real = None) -> Real:
        at, M = self.places, self.moment() if moment is None else moment
        return stresses.on_girder(P=self.P, e=self.e, M=M, A=at.A, I=at.I, y=height - at.y_b)


class Ageing(NamedTuple):
    """The girder's creep and shrinkage: d is the casting of the deck, and f the end of its life."""

    psi_d: Real
    psi_f: Real
    psi_fd: Real
    epsilon_bid: Real
    epsilon_bif: Real


class Prestress:
    """The permanent strands at the stations of a girder line."""

    def __init__(self, beam: PrecastBeam) -> None:
        self.beam, self.section = beam, beam.section
        self.keys = cast(PrestressedBridge, beam.line.bridge).losses or Losses()
        self.places = at_stations(beam.section)
        self.release = Release(self.places)

    @cached_property
    def whole_release(self) -> Release:
        return Release.along_whole_girders(self.section)

    @cached_property
    def _group(self) -> tuple[Floats, Floats]:
        return self.places.group(self.places.rows.kept)

    A_ps = property(lambda self: self._group[0])
    e = property(lambda self: self._group[1])

    @cached_property
    def composite(self) -> dict[str, Real]:
        """The area and the inertia of the composite section, under the names that the provisions give them."""
        return {"A_c": self.section.short_term.A, "I_c": self.section.short_term.I}

    @cached_property
    def e_pc(self) -> Floats:
        return as_array(self.e + self.section.short_term.y_na - self.places.y_b)

    @cached_property
    def e_d(self) -> Floats:
        return as_array(self.section.slab.centre - self.section.short_term.y_na)

    @cached_property
    def M_s(self) -> Floats:
        """The permanent moment on the composite section."""
        return self.beam.later_moment()

    @cached_property
    def _from_later_loads(self) -> Real:
        M_d = self.beam.permanent("dc1").moment - self.beam.on_simple_spans(self.beam.dead.girder).moment
        sizes = {"e_p": self.e, "I": self.places.I, "e_pc": self.e_pc, "I_c": self.composite["I_c"]}
        return code.stress_from_later_loads(M_d=M_d, M_s=self.M_s, **sizes)

    @cached_property
    def _from_cutting(self) -> Real:
        """The temporary strands are taken to have lost as much as the others, where that is known."""
        area, e_t = self.release.temporary
        P_t = self.release.forces[1] - (area * self.until_deck if self.keys.method == "refined" else 0.0)
        return code.stress_from_cutting(P_t=P_t, A=self.places.A, I=self.places.I, e_t=e_t, e_p=self.e)

    @cached_property
    def _days(self) -> tuple[float, float, float]:
        keys = ("release_age", "deck_age", "final_age")
        need_all("losses", {key: getattr(self.keys, key) for key in ("humidity", *keys)})
        t_i, t_d, t_f = (getattr(self.keys, key) / DAY for key in keys)
        return t_i, t_d, t_f

    @cached_property
    def ageing(self) -> Ageing:
        t_i, t_d, t_f = self._days
        V_S, f_ci = self.places.per(lambda unit: (unit.shape.volume_to_surface, self.section.f_ci(unit))).T
        girder: dict[str, Real] = {"V_S": V_S, "H": self.keys.humidity, "f_ci": f_ci}
        creep = (materials.creep(t=end - at, t_i=at, **girder) for at, end in ((t_i, t_d), (t_i, t_f), (t_d, t_f)))
        return Ageing(*creep, *(materials.shrinkage(t=end - t_i, **girder) for end in (t_d, t_f)))

    def _coefficient(self, A: Real, I: Real, e: Real) -> Real:
        moduli = {"E_p": self.places.steel.E_p, "E_ci": self.release.E_ci}
        return code.section_coefficient(A_ps=self.A_ps, A=A, I=I, e=e, psi=self.ageing.psi_f, **moduli)

    def _by_relaxation(self, table: dict[str, float]) -> Floats:
        return np.where(self.places.steel.is_low_relaxation, table["low"], table["stress-relieved"])

    @cached_property
    def _relaxation(self) -> Real:
        K_L = self._by_relaxation(code.RELAXATION_DIVISORS)
        return code.relaxation(f_pt=self.release.f_pt, f_py=self.places.steel.f_py, K_L=K_L)

    @cached_property
    def until_deck(self) -> Real:
        return code.loss_until_deck(
            E_p=self.places.steel.E_p,
            E_ci=self.release.E_ci,
            epsilon_bid=self.ageing.epsilon_bid,
            f_cgp=self.release.f_cgp,
            psi_d=self.ageing.psi_d,
            K_id=self._coefficient(self.places.A, self.places.I, self.e),
            Delta_f_pR1=self._relaxation,
        )

    @cached_property
    def P_d(self) -> Real:
        """The force from the deck's shrinkage, which only the refined method counts."""
        if self.keys.method != "refined":
            return 0.0
        line, slab = self.beam.line, self.section.slab
        share = line.value_or_default(self.keys.deck_shrinkage, "losses.deck_shrinkage", 1.0, Dim.NONE, "5.9.3.4.3d")
        _, t_d, t_f = self._days
        thickness, width = need(line.deck.thickness, "deck.thickness"), line.cross_section.tributary(line.position)
        V_S = thickness * width / (2 * width - np.minimum(self.section.extent.top_width, width))
        deck: dict[str, Real] = {
            "V_S": V_S,
            "H": self.keys.humidity,
            "f_ci": _DECK_AT_LOADING * slab.f_c,
            "t": t_f - t_d,
        }
        strain, creep = materials.shrinkage(**deck), materials.creep(t_i=1, **deck)
        A_d = width * slab.thickness
        return code.deck_shrinkage_force(share=share, epsilon_ddf=strain, A_d=A_d, E_cd=slab.E_c, psi_dd=creep)

    def _refined(self) -> Real:
        at, ageing, moduli = self.places, self.ageing, {"E_p": self.places.steel.E_p, "E_c": self.section.E}
        K_df = self._coefficient(self.composite["A_c"], self.composite["I_c"], self.e_pc)
        changes = {"Delta_f_cp": self._from_later_loads, "Delta_f_ct": self._from_cutting}
        change = code.stress_change(Delta_f_pid=self.until_deck, A_ps=self.A_ps, A=at.A, I=at.I, e_p=self.e, **changes)
        psi = {"psi_f": ageing.psi_f, "psi_d": ageing.psi_d, "psi_fd": ageing.psi_fd}
        creep = code.later_creep(
            E_ci=self.release.E_ci, f_cgp=self.release.f_cgp, Delta_f_cd=change, K_df=K_df, **psi, **moduli
        )
        gain = code.deck_shrinkage_gain(
            P_d=self.P_d, e_pc=self.e_pc, e_d=self.e_d, K_df=K_df, psi_fd=ageing.psi_fd, **self.composite, **moduli
        )
        return code.refined_loss(
            Delta_f_pid=self.until_deck,
            E_p=at.steel.E_p,
            epsilon_bif=ageing.epsilon_bif,
            epsilon_bid=ageing.epsilon_bid,
            K_df=K_df,
            Delta_f_pCD=creep,
            Delta_f_pR2=self._relaxation,
            Delta_f_pSS=gain,
        )

    def _approximate(self) -> Real:
        at, H = self.places, need(self.keys.humidity, "losses.humidity")
        relaxation = KSI * self._by_relaxation(code.APPROXIMATE_RELAXATION_KSI)
        f_ci, A_ps = at.per(self.section.f_ci), (at.rows.cast * (1 - at.rows.is_temporary)).sum(axis=0)
        loss = code.approximate_loss(f_pi=at.steel.f_pi, A_ps=A_ps, A=at.A, H=H, f_ci=f_ci, Delta_f_pR=relaxation)
        return cautioned_where(
            (at.per(self.section.lambda_c) < 1) | (np.abs(at.per(self.section.f_c) / KSI - 7) > 3.01),
            loss,
            _NOT_ORDINARY,
        )

    @cached_property
    def long_term_loss(self) -> Real:
        if not self.places.rows.cast.any():
            return 0.0
        method = need(self.keys.method, "losses.method")
        if method == "given":
            return need(self.keys.long_term, "losses.long_term")
        if self.keys.elastic_gains and method != "refined":
            raise CannotCheckError("the approximate loss already allows for elastic gains; leave elastic_gains out")
        return self._refined() if method == "refined" else self._approximate()

    @cached_property
    def f_pe(self) -> Real:
        """The effective stress, before any gain from live load."""
        return code.effective_stress(
            f_pt=self.release.f_pt,
            Delta_f_pLT=self.long_term_loss,
            E_p=self.places.steel.E_p,
            E_c=self.section.E,
            Delta_f_ct=self._from_cutting,
            Delta_f_cp=self._from_later_loads if self.keys.elastic_gains else 0.0,
        )

    def under_traffic(self, gamma: Real, M_LL: Real) -> Real:
        """The stress with the elastic gain from live load."""
        sizes = {"E_p": self.places.steel.E_p, "E_c": self.section.E, "e_pc": self.e_pc, "I_c": self.composite["I_c"]}
        return code.stress_under_traffic(f_pe=self.f_pe, gamma=gamma, M_LL=M_LL, **sizes)

    def stress(self, height: Real, gamma: Real = 0.0, M_LL: Real = 0.0, *, with_prestress: bool = True) -> Real:
        """The stress in the finished girder at a height above its soffit, under the permanent loads and a live load."""
        section, bare = self.section, self.section.as_built
        P, e = 0.0, 0.0
        if with_prestress:
            f_p = self.under_traffic(gamma, M_LL) if self.keys.elastic_gains else self.f_pe
            P, e = code.prestress_force(A_ps=self.A_ps, f_p=f_p), self.e
        M = self.beam.permanent("dc1").moment
        f_g = stresses.on_girder(P=P, e=e, M=M, A=bare.A, I=bare.I, y=height - bare.y_na)
        later = {"M_s": self.M_s, "gamma": gamma, "M_LL": M_LL, "P_d": self.P_d, "e_d": self.e_d}
        return stresses.in_service(f_g=f_g, y_c=height - section.short_term.y_na, **later, **self.composite)
