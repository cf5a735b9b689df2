# ======================================================================================
# Part 5: sums over a range whose ends are symbols.
# ======================================================================================
# A sum of t**k * r**t is closed, and the closed form is confirmed by its difference. Any other term
# is cut into partial fractions, and its index is shifted or reversed into a standard form. Sums
# of one standard term then cancel, but for a few terms at their ends.

T = sp.Dummy("t")


class PartialSum(sp.Function):
    """PartialSum(f, m) is the sum of f over T = 1..m. A term whose divisor is zero counts as 0."""


def sum_over(pieces, variables):
    """Sums pieces over all values of some variables, the last one first."""
    pieces = [(cell, values) for cell, values in pieces if any(x != 0 for x in values) and cell.allows()]
    for variable in reversed(variables):
        pieces = [piece for cell, values in pieces for piece in sum_piece(cell.pruned(), values, variable)]
    return pieces


def sum_piece(inner, values, variable):
    limits = [bound for bound in inner.bounds if variable in dict(bound[1])]
    equations = [bound for bound in limits if not inner.allows((bound[0] - 1, bound[1]))]
    if equations:  # then one fixes the variable, and the other limits become those of the outer cell
        constant, terms = min(equations, key=lambda bound: (abs(dict(bound[1])[variable]), str(left_side(bound))))
        limits = [(constant, terms), opposite((constant - 1, terms))]
    others = tuple(v for v in inner.variables if v != variable)
    outer = Cell(others, shadow(inner.bounds.union(limits), variable), inner.classes)
    period, residue = outer.classes.pop(variable, (1, 0))

    def add(cell):
        first = last = None  # of t, where the variable is period*t + residue
        for bound in sorted(limits, key=lambda bound: str(left_side(bound))):
            c = dict(bound[1])[variable]
            end = cell.floor(left_side(bound).xreplace({variable: sp.Integer(residue)}) / abs(c * period))
            if c > 0 and (first is None or not cell.not_negative(first + end)):
                first = -end
            if c < 0 and (last is None or not cell.not_negative(end - last)):
                last = end
        cell.assume(last - first)
        count = expanded(last - first + 1)
        if count.is_Integer and count <= 6:
            rounds = [cell.values(values, {variable: expanded(period * (first + k) + residue)}) for k in range(count)]
            return [sp.Add(*column) for column in zip(*rounds)]
        return [add_up(cell, sp.sympify(x).xreplace({variable: period * T + residue}), first, last) for x in values]

    return cases(outer, add)


@lru_cache(None)
def terms_of(x):
    """Writes x as a sum of c * T**k * r**T * rest, and returns each c under (k, r, rest)."""
    one = sp.S.One
    if not x.has(T):
        return {(0, one, one): x}
    if x == T:
        return {(1, one, one): one}
    total = defaultdict(list)
    if x.is_Add:
        for a in x.args:
            for key, c in terms_of(a).items():
                total[key].append(c)
    elif x.is_Mul or x.is_Pow and x.exp.is_Integer and x.exp > 1:
        left, right = x.as_two_terms() if x.is_Mul else (x.base, x.base ** (x.exp - 1))
        for ((k, r, f), c), ((l, s, g), d) in product(terms_of(left).items(), terms_of(right).items()):
            total[k + l, r * s, f * g].append(c * d)
    elif x.is_Pow and not x.base.has(T) and not sp.diff(x.exp, T).has(T):
        return {(0, x.base ** sp.diff(x.exp, T), one): x.xreplace({T: sp.S.Zero})}
    elif isinstance(x, (sp.cos, sp.sin)) and not sp.diff(x.args[0], T).has(T):
        step, start = sp.diff(x.args[0], T), x.args[0].xreplace({T: sp.S.Zero})
        return {
            (0, Rotation(step), one): by_rotations(x.func, rotation(start), 0),
            (0, 1 / Rotation(step), one): by_rotations(x.func, 0, rotation(-start)),
        }
    else:
        return {(0, one, x): one}
    return {key: sp.Add(*parts) for key, parts in total.items()}


def add_up(cell, term, first, last):
    """The sum of a term over T = first..last."""
    total, open_terms = [], defaultdict(int)
    for (k, ratio, rest), c in terms_of(term).items():
        if rest != 1:
            if ratio.has(Rotation):
                raise Failure("this script cannot check a sum of waves that does not close")
            open_terms[rest * ratio**T] += c * T**k
            continue
        ratio, power = ratio_and_powers(cell, ratio)
        ratio = sp.S.One if is_zero(ratio - 1) else ratio
        for end, sign in (last + 1, 1), (first, -1):
            total.append(sign * c * antidifference(k, ratio).xreplace({T: end}) * power(end))
    for rest, polynomial in open_terms.items():
        total.append(add_up_open(cell, polynomial, rest, first, last))
    return sp.Add(*total)


@lru_cache(None)
def antidifference(k, ratio):
    """The polynomial p for which p(T) * ratio**T has the difference T**k * ratio**T."""
    if ratio == 1:
        j = sp.Dummy(integer=True)
        p = expanded(sp.summation(j**k, (j, 1, T - 1)))
    else:
        p, difference = 0, T**k
        for j in range(k + 1):
            p += (-ratio) ** j * difference / (ratio - 1) ** (j + 1)
            difference = expanded(difference.xreplace({T: T + 1}) - difference)
    if not is_zero(ratio * p.xreplace({T: T + 1}) - p - T**k):
        raise Failure("a closed sum is not confirmed by its difference")
    return p


def add_up_open(cell, polynomial, rest, first, last):
    """The sum of polynomial * rest, where the rest has roots or divisors that vary."""
    roots, divisors = sp.S.One, sp.S.One
    for factor in sp.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if not base.is_polynomial(T) or not power.is_Rational or power.q > 2:
            roots *= factor
        else:
            roots *= base ** (power % 1)
            divisors *= base ** sp.floor(power)
    total = []
    if roots == 1:
        for (k, _, _), c in terms_of(polynomial).items():
            for d, fraction in partial_fractions(T**k * divisors):
                if fraction.is_polynomial(T):
                    total.append(c * d * add_up(cell, fraction, first, last))
                else:
                    total.append(c * d * add_up_standard(cell, fraction, roots, 1 / fraction, first, last))
        return sp.Add(*total)
    return add_up_standard(cell, polynomial * divisors, roots, roots**2, first, last)


@lru_cache(None)
def partial_fractions(x):
    """Returns pairs (c, f) whose products add up to x, where f is a power of T, or one over a power of a factor."""
    pairs = []
    for part in sp.Add.make_args(sp.apart(x, T)):
        above, below = sp.fraction(sp.together(part))
        c, below = factored(below).as_independent(T, as_Add=False)
        base, power = below.as_base_exp()
        leading = sp.LC(base, T) if base.has(T) else sp.S.One
        for (k, _, _), d in terms_of(above).items():
            pairs.append((d / c / leading**power, T**k / expanded(base / leading) ** power))
    if not is_zero(x - sp.Add(*[c * f for c, f in pairs])):
        raise Failure("partial fractions do not add up")
    return pairs


def add_up_standard(cell, rational, roots, guide, first, last):
    """The sum of rational * roots, with the index counted from the mean of the zeros of a polynomial, the guide."""
    direction, shift = 1, sp.S.Zero
    if guide.is_polynomial(T):
        coefficients = sp.Poly(guide, T).all_coeffs()
        centre = expanded(sp.cancel(-coefficients[1] / coefficients[0] / (len(coefficients) - 1)))
        linear = sp.Add(*[x for x in sp.Add.make_args(centre) if inequality(x) is not None])
        if centre != linear:
            direction = 1 if (centre - linear).could_extract_minus_sign() else -1
        elif not cell.not_negative(first - centre):
            direction = -1
            if not cell.not_negative(centre - last):
                middle = cell.floor(centre)
                halves = (first, middle), (middle + 1, last)
                return sp.Add(*[add_up_standard(cell, rational, roots, guide, *half) for half in halves])
        shift = direction * cell.floor(direction * linear)
    first, last = (first - shift, last - shift) if direction > 0 else (shift - last, shift - first)
    moved = {T: direction * T + shift}
    outside, roots = sp.S.One, roots.xreplace(moved)
    if roots.is_Pow and roots.exp == sp.S.Half:
        outside, roots = cell.root(roots.base).as_independent(T, as_Add=False)
    total = []
    for (k, _, divisors), c in terms_of(rational.xreplace(moved)).items():
        for d, fraction in partial_fractions(T**k * divisors):
            term = fraction * roots
            total.append(c * d * (partial_sum(cell, term, last) - partial_sum(cell, term, first - 1)))
    return outside * sp.Add(*total)


def partial_sum(cell, term, last):
    """PartialSum(term, last), with the whole number in `last` taken out as single terms."""

    def single(t):
        if all(cell.nonzero(p.base.xreplace({T: t})) for p in term.atoms(sp.Pow) if p.exp.is_negative):
            return cell.value(term, {T: t})
        return sp.S.Zero

    last = expanded(last)
    steps = sp.floor(last.as_coeff_Add()[0])
    start = last - steps
    if abs(steps) > 1000:
        raise Failure("a sum has too many single terms")
    total = sp.S.Zero if start == 0 else PartialSum(term, start)
    total += sp.Add(*[single(start + k) for k in range(1, steps + 1)])
    return total - sp.Add(*[single(start + k) for k in range(steps + 1, 1)])


def by_residues(cell, whole_sum):
    """Cuts a PartialSum up to 2*m into its even and its odd terms, both up to m; and so for any factor."""
    term, last = whole_sum.args
    step = 0
    for v, c in last.as_coefficients_dict().items():
        if v != 1:
            step = gcd(step, int(c * cell.classes.get(v, (1, 0))[0]))
    if step <= 1:
        return whole_sum
    count = cell.floor(last / step)
    classes = [add_up(cell, term.xreplace({T: step * T - r}), sp.S.One, count) for r in range(step)]
    return sp.Add(*classes) + partial_sum(cell, term, last) - partial_sum(cell, term, step * count)


if __name__ == "__main__":
    if hasattr(sys.stdout, "reconfigure"):  # a console may lack the letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    prove()
