"""The statements on a design's job that the terminal, the report and the designer share."""

from decimal import ROUND_FLOOR, Context, Decimal

from tests.statements.matching import about, digits, whole

SET_BY = {
    "contact": "the contact pressure on the {}",
    "tooth_root": "the {}'s tooth root",
    "core": "the {}'s core",
    "buckling": "the {}'s buckling",
    "bearing": "the rollers' bearings or pins",
    "bolts": "the {}'s bolts",
    "carrier": "the {}, where it holds the rollers",
    "gears": "the {}'s gear teeth",
    "keys": "what passes the torque to the {}",
}
STRENGTHS = {
    "contact": "contact pressure",
    "tooth_root": "tooth root",
    "core": "core",
    "buckling": "buckling",
    "bearing": "bearings or pins",
    "bolts": "bolts",
    "carrier": "carriers",
    "gears": "gear teeth",
    "keys": "keys and dowels",
}
MARGINS = {name: (title, "N") for name, title in STRENGTHS.items()} | {
    "torque": ("torque on the drive", "N mm"),
    "whirling": ("whirling", "rpm"),
    "speed": ("speed × diameter", "rpm"),
    "acceleration": ("acceleration", "rad/s²"),
    "side_load": ("bending by a lone roller", "N"),
    "traction": ("traction", "friction"),
    "rolling": ("grip on the rollers", "mm"),
    "heat": ("mean heat", "W"),
    "gear_mesh": ("gears in mesh", "contact ratio"),
    "gear_width": ("width of the gears", "mm"),
    "stroke": ("stroke", "mm"),
    "life": ("life", "turns"),
    "assembly": ("checks of the design", ""),
}


def ratio(margin):
    """Its first three digits, so that 0.9996 is not printed as 1."""
    return about(f"{Context(3, ROUND_FLOOR).create_decimal(Decimal(str(margin.ratio))):f}", 0)


def reasons(r):
    """What follows the verdict's word."""
    if r.verdict == "unloaded":
        return "No load is given, so there is no job to judge."
    if "assembly" in r.margins:
        return "The design fails a check, so it cannot be made or put together."
    if "contact" in r.margins and not r.margins["contact"].limit:
        return "No load can be rated for the job given, nor is it known whether the rollers would roll."
    said = f"The design does {'not do ' * (r.verdict == 'fails')}the job given."
    ratios = {name: each.ratio for name, each in r.margins.items() if not (name == "stroke" and each.ratio >= 1)}
    if not ratios:
        return said
    least = min(ratios, key=ratios.get)
    said += f" Its least margin is {ratio(r.margins[least])}, on {MARGINS[least][0]}."
    if least not in STRENGTHS and (strengths := [name for name in ratios if name in STRENGTHS]):
        weakest = min(strengths, key=ratios.get)
        said += f" The least margin of strength is {ratio(r.margins[weakest])}, on {STRENGTHS[weakest]}."
    return said


def margin_rows(r):
    """The cells of each margin, by their headings."""
    for name, each in r.margins.items():
        if name == "stroke" and each.ratio >= 1:
            continue
        title, unit = MARGINS[name]
        limit = "not rated" if name == "contact" and not each.limit else each.limit
        yield {"Margins": title, "unit": unit, "demand": each.demand, "limit": limit, "ratio": ratio(each)}


def unrated(r):
    return f"No margin covers {'; '.join(r.unrated)}."


def runs_away(r):
    return bool(r.capacity) and r.kinematics.travel_raising is None


def true_travel(r):
    """It is empty if the travel under load is the nominal one, to three digits."""
    if not r.capacity:
        return ""
    moves, force = r.kinematics, r.load.axial_force if r.load else r.capacity.allowable
    under = f"True travel at {whole(force)} N and a friction of {moves.friction}:"
    if runs_away(r):
        return f"{under} none, since the load runs away"
    up, down, nominal = (digits(moves[f"travel_{key}"], 3) for key in ("raising", "lowering", "per_turn"))
    sinks = ", so that the load sinks," * (moves.travel_raising * moves.travel_per_turn < 0)
    return "" if up == down == nominal else f"{under} {up} mm per turn raising{sinks} and {down} lowering"


def motor_rows(motor):
    brake = f"needed, to hold {digits(motor.holding_torque / 1000, 3)} N m" if motor.needs_brake else "not needed"
    return {
        "Peak torque": f"{digits(motor.peak_torque / 1000, 3)} N m",
        "RMS torque": f"{digits(motor.rms_torque / 1000, 3)} N m",
        "Top speed": f"{digits(motor.speed, 3)} rpm, for {digits(motor.feed_rate, 3)} mm/s",
        "Peak power": f"{digits(motor.power, 3)} W",
        "Inertia to drive": f"{digits(motor.inertia, 3)} kg mm²",
        "Brake": brake,
    }


def life_load(life):
    light, heavy = sorted(life.mean_loads)
    return f"at a mean load of {whole(heavy)} N" + f" one way and {whole(light)} N the other" * bool(light)
