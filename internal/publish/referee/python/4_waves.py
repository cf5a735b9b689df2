# ======================================================================================
# Part 4: sines and cosines of angles that change with an order or an index, here called waves.
# ======================================================================================
# With z = cos(x) + i*sin(x), a cosine is (z + 1/z)/2. So an identity of waves becomes one of
# quotients of polynomials, and a sum of waves becomes a geometric one.

IMAGINARY = sp.Dummy("i")  # a symbol like any other, but that the test for zero knows its square


class Rotation(sp.Function):
    """Rotation(x) is cos(x) + i*sin(x). It stands only in the ratio of a geometric sum."""


def is_wave(x):
    return isinstance(x, (sp.cos, sp.sin)) and bool(wholes_in(x))


def waves_in(x):
    return [wave for wave in x.atoms(sp.cos, sp.sin) if is_wave(wave)]


def rotation(angle):
    return sp.cos(angle) + IMAGINARY * sp.sin(angle)


def by_rotations(function, forward, backward):
    """The cosine or sine of an angle, from the rotations by it and by its opposite."""
    return (forward + backward) / 2 if function is sp.cos else IMAGINARY * (backward - forward) / 2


def angle_terms(wave):
    return expanded(wave.args[0]).as_coefficients_dict().items()


def without_waves(x, letter):
    """Puts a letter for the rotation by each kind of term in the angles, such as pi/n or pi*i/n."""
    waves, parts = waves_in(x), defaultdict(lambda: 1)
    for wave in waves:
        for kind, c in angle_terms(wave):
            parts[kind] = sp.ilcm(parts[kind], c.q)

    def turned(wave, sign):
        factors = []
        for kind, c in angle_terms(wave):
            varies = wholes_in(kind)
            factors.append(letter(Rotation(kind / parts[kind])) ** (sign * c * parts[kind]) if varies else rotation(sign * c * kind))
        return sp.Mul(*factors)

    return x.xreplace({wave: by_rotations(wave.func, turned(wave, 1), turned(wave, -1)) for wave in waves})


@lru_cache(None)
def harmonics(x):
    """Writes products of waves as sums of waves, so that an index which only seems to matter drops out."""
    while True:
        linear = expanded(TR8(expanded(x)))
        if linear == x:
            return x
        x = linear


def root_of_waves(cell, square):
    """A square root. Cosines of the multiples of one angle are written in the sine of its half, as in a chord."""
    square = harmonics(square)
    waves = waves_in(square)
    angles = [wave.args[0].as_coeff_Mul() for wave in waves]
    if len({kind for _, kind in angles}) != 1 or any(wave.func is sp.sin for wave in waves):
        return cell.plain_root(square)
    unit, s = abs(sp.gcd_list([c for c, _ in angles])), sp.Dummy(real=True)
    half = unit * angles[0][1] / 2
    square = expanded(square.xreplace({wave: sp.chebyshevt(abs(c) / unit, 1 - 2 * s**2) for wave, (c, _) in zip(waves, angles)}))
    outside = sp.S.One
    p, q = sp.fraction(sp.together(half / sp.pi))
    if square.is_polynomial(s) and None not in (inequality(p), inequality(q)) and cell.sign(p) > 0 and cell.not_negative(q - 2 * p):
        for factor, wave in (s**2, sp.sin(half)), (1 - s**2, sp.cos(half)):  # neither is negative up to a right angle
            while sp.rem(square, factor, s) == 0:
                square, outside = sp.quo(square, factor, s), outside * wave
    return outside * cell.plain_root(square.xreplace({s: sp.sin(half)}))


def ratio_and_powers(cell, ratio):
    """Returns a ratio without its Rotations, and a function for its powers."""
    powers = {base: k for base, k in ratio.as_powers_dict().items() if isinstance(base, Rotation)}
    size = ratio.xreplace(dict.fromkeys(powers, sp.S.One))
    angle = expanded(sp.Add(*[base.args[0] * k for base, k in powers.items()]))
    # A sum divides by ratio - 1. The orders at which the angle could be whole turns are taken one by one.
    p, q = sp.fraction(sp.together(angle / (2 * sp.pi)))
    if wholes_in(angle):
        if not p.is_Rational or inequality(q) is None:
            raise Failure(f"this script cannot sum waves with the step {angle}")
        if not cell.not_negative(q - abs(p) - 1):
            angle = cell.value(angle, {v: cell.fix(v) for v in wholes_in(angle)})
    return size * cell.value(rotation(angle)), lambda k: cell.power(size, k) * cell.value(rotation(angle * k))
