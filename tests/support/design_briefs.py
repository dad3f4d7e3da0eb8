"""Briefs for the design command."""

import random

LOADS = """
traffic.adtt = {adtt}
loads = {{ wearing_surface = "1.2 kPa", forms = "0.7 kPa", details = "0.4 kN/m" }}
barriers = [{{ weight = "7.4 kN/m", width = "450 mm", height = "900 mm" }}]
construction = {{ load = "1 kN/m", bracket_load = "3 kN/m", finishing_machine = "13 kN" }}
wind = {{ speed = "185 km/h", exposure = "C", height = "10 m", construction_speed = "32 km/h" }}
deck.strength = "30 MPa"
deck.bar_strength = "420 MPa"
deck.barrier = {{ test_level = "TL-4", base_moment = "70 kN*m/m", wall_moment = "90 kN*m" }}
"""


def short_brief(keys, *, units="si", code="aashto-lrfd-10", steel="A709 50W", adtt=1500):
    """Some keys, with usual loads and materials."""
    head = f'units = "{units}"\n[[girder_bridges]]\ncode = "{code}"\nsteel = "{steel}"\n'
    return head + keys + LOADS.format(adtt=adtt)


def random_brief(seed):
    """One to four spans of up to 65 m. A tenth of the depth limits are tighter than any girder could meet."""
    draw = random.Random(seed)
    units, count, main = draw.choice(["si", "us"]), draw.choice([1, 1, 2, 2, 2, 3, 3, 4]), draw.uniform(14, 65)

    def length(metres):
        return f'"{metres:.1f} m"' if units == "si" else f'"{round(metres / 0.3048)} ft"'

    spans = [main * (draw.uniform(0.65, 1) if count > 1 and number in (0, count - 1) else 1) for number in range(count)]
    keys = [f"spans = [{', '.join(map(length, spans))}]", f'skew = "{draw.choice([0, 0, 0, 10, 20, 35])} deg"']
    if draw.random() < 0.6:
        keys.append(f"roadway = {length(draw.uniform(7, 16))}")
    else:
        keys += [f"girders = {draw.randint(4, 7)}", f"spacing = {length(draw.uniform(2.1, 3.6))}"]
    slenderness = draw.uniform(60, 80) if draw.random() < 0.1 else draw.uniform(18, 30 if count == 1 else 36)
    keys.append(f'design.max_depth = "{max(spans) / slenderness:.2f} m"')
    keys.append(f'design.objective = "{draw.choice(["steel", "cost"])}"')
    code = draw.choice(["aashto-lrfd-9", "aashto-lrfd-10"])
    steel = draw.choice(["A709 50W", "A709 50W", "A709 50", "S355", "HPS 70W"])
    return short_brief("\n".join(keys), units=units, code=code, steel=steel, adtt=draw.choice([300, 1500, 4000]))
