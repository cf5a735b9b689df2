# ======================================================================================
# Part 3: the value of a formula on a cell, and the test for zero.
# ======================================================================================

factored = lru_cache(None)(sp.factor)
expanded = lru_cache(None)(sp.expand)
SHOWN_NONZERO = set()  # divisors with their cells, since each stands in many terms


@lru_cache(None)
def factors(x):
    """Returns the rational factor of x, and its other factors with their powers."""
    number, rest = sp.S.One, []
    for factor in sp.Mul.make_args(factored(x)):
        base, power = factor.as_base_exp()
        if factor.is_Rational:
            number *= factor
        else:
            rest.append((base, power) if power.is_Integer else (factor, sp.S.One))
    return number, rest


@lru_cache(None)
def is_plain(x):
    """Whether x is one formula everywhere: a polynomial, over powers of the positive symbols."""
    if x.is_Pow:
        return x.exp.is_Integer and is_plain(x.base) and (x.exp > 0 or x.base in SYMBOLS)
    if x.is_Add or x.is_Mul:
        return all(is_plain(a) for a in x.args)
    return x.is_Symbol or x.is_Rational


@lru_cache(None)
def is_polynomial(x):
    return is_plain(x) and all(s.is_integer for s in x.free_symbols)


class Cell(Region):
    def values(self, x, where=None):
        """`value` for the parts of a label, a vector or a list of those."""
        if isinstance(x, (tuple, list)):
            return tuple(self.values(part, where) for part in x)
        return x if isinstance(x, str) else self.value(x, where)

    def value(self, x, where=None):
        """Returns x with values for some variables, and with no case, floor, min or (-1)**n left."""
        x, where = sp.sympify(x), where or {}
        if is_plain(x):
            return x.xreplace(where)
        if x is sp.nan:
            raise Undefined("the formula has no value")
        if x.is_Float:
            return sp.Rational(x)
        if x.is_NumberSymbol:
            return x
        if isinstance(x, sp.Piecewise):
            return self.value(next((v for v, when in x.args if self.holds(when, where)), sp.nan), where)
        if isinstance(x, sp.Sum):
            return self.sum(x, where)
        if isinstance(x, PartialSum):
            return partial_sum(self, x.args[0].xreplace(where), self.value(x.args[1], where))
        args = self.values(x.args, where)
        if x.is_Add or x.is_Mul:
            return x.func(*args)
        if x.is_Pow:
            return self.power(*args)
        return self.function(x.func, args)

    def function(self, function, args):
        if not args:
            raise Failure("a value is not a finite real number")
        x, varies = args[0], any(wholes_in(a) for a in args)
        if function is sp.Abs:
            return self.root(x * x)
        if function is sp.floor:
            return self.floor(x)
        if function is sp.ceiling:
            return -self.floor(-x)
        if function is sp.Mod:
            return expanded(x - args[1] * self.floor(x * self.power(args[1], sp.S(-1))))
        if function is sp.harmonic:
            if self.sign(x) < 0:
                raise Failure("there is no harmonic number of a negative number")
            return partial_sum(self, T ** -(args[1] if args[1:] else 1), x)
        if function in (sp.Min, sp.Max) and varies:
            for y in args[1:]:
                if self.not_negative(y - x) == (function is sp.Max):
                    x = y
            return x
        if function in (sp.cos, sp.sin, sp.tan, sp.cot):
            turns = expanded(expanded(x).coeff(sp.pi) / 2)
            if is_polynomial(turns):
                x = expanded(x - 2 * sp.pi * (turns - self.fraction(turns)))
            if wholes_in(x):
                return self.wave(function, expanded(x))
            x = sp.expand_trig(function(x)) if x.free_symbols else function(x)
            return x if x.has(sp.cos, sp.sin, sp.tan, sp.cot) else self.value(x)
        return function(*args)

    def wave(self, function, angle):
        """A sine or cosine of an angle that varies (part 4), or a quotient of those."""
        sin, cos = sp.sin(angle), sp.cos(angle)
        if function is sp.tan:
            return sin * self.power(cos, sp.S(-1))
        if function is sp.cot:
            return cos * self.power(sin, sp.S(-1))
        return function(angle)

    def holds(self, condition, where):
        condition = sp.sympify(condition)
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And):
            return all(self.holds(c, where) for c in condition.args)
        if isinstance(condition, sp.Or):
            return any(self.holds(c, where) for c in condition.args)
        if isinstance(condition, sp.Not):
            return not self.holds(condition.args[0], where)
        if isinstance(condition, sp.ITE):
            return self.holds(condition.args[1 if self.holds(condition.args[0], where) else 2], where)
        x = self.value(condition.lhs, where) - self.value(condition.rhs, where)
        if condition.rel_op in ("==", "!="):
            return (self.sign(x) == 0) == (condition.rel_op == "==")
        if condition.rel_op in (">=", "<"):
            return self.not_negative(x) == (condition.rel_op == ">=")
        return self.not_negative(-x) == (condition.rel_op == "<=")

    def not_negative(self, x):
        bound = inequality(x)
        return self.sign(x) >= 0 if bound is None else self.ask(bound)

    def sign(self, x):
        if inequality(x) is not None:
            return int(self.ask(inequality(x))) - int(self.ask(inequality(-x)))
        number, rest = factors(x)
        sign = sp.sign(number)
        for base, power in rest:
            sign *= self.sign_of_factor(base) ** abs(power)
        return int(sign)

    def sign_of_factor(self, x):
        if inequality(x) is not None:
            return self.sign(x)
        variables, sign = wholes_in(x), self.evident_sign(x)
        if sign is not None:
            return sign
        if len(variables) == 1 and is_polynomial(x):  # it has no whole root, since it is irreducible
            v, past = variables[0], None
            for root in sp.Poly(x, v).real_roots():
                past = sp.floor(root) + 1
                if not self.ask(inequality(v - past)):
                    return sp.sign(x.xreplace({v: past - 1}))
            return sp.sign(x.xreplace({v: past or sp.S.Zero}))
        return self.sign(self.linear(x))

    def floor(self, x):
        x = expanded(x)
        if is_polynomial(x):
            return x - self.fraction(x)
        if not wholes_in(x):
            return sp.floor(x)
        for size in range(20):  # a quotient such as (i + 1)/n has only a few floors
            for k in size, -size - 1:
                if self.not_negative(x - k) and not self.not_negative(x - k - 1):
                    return sp.Integer(k)
        raise Failure(f"cannot decide the floor of {x} for all orders")

    def power(self, base, exponent):
        if exponent.is_Rational:
            if exponent < 0 and not self.nonzero(base):
                raise Failure("a divisor is zero")
            return self.root(base) ** exponent.p if exponent.q == 2 else base**exponent
        exponent = expanded(exponent)
        if base == 0:
            return self.power(base, sp.Integer(self.sign(exponent)))
        if is_polynomial(exponent) and self.fraction(exponent) == 0 and factors(base)[0] < 0:
            sign = 1 if self.fraction(expanded(exponent / 2)) == 0 else -1
            return sign * (-base) ** exponent
        return base**exponent

    def root(self, x):
        """The square root, with all squares taken out of it."""
        if waves_in(x):
            return root_of_waves(self, x)
        letters = defaultdict(lambda: sp.Dummy(positive=True))  # for 2**i, 5**i and so on

        def by_primes(power):
            terms = expanded(power.exp).as_coefficients_dict()
            if not (power.base.is_Rational and power.base > 0 and all(c.is_Integer for c in terms.values())):
                return power
            primes = sp.factorrat(power.base).items()
            return sp.Mul(*[(sp.S(p) if v == 1 else letters[p**v]) ** (k * c) for p, k in primes for v, c in terms.items()])

        root = self.plain_root(x.xreplace({p: by_primes(p) for p in x.atoms(sp.Pow) if wholes_in(p.exp)}))
        return root.xreplace({letter: power for power, letter in letters.items()})

    def plain_root(self, x):
        has_roots = x.has(sp.Abs) or any(not p.exp.is_Integer for p in x.atoms(sp.Pow))
        number, rest = factors(expanded(x) if has_roots else x)  # so that their squares come out
        outside, inside = sp.sqrt(abs(number)), sp.sign(number)
        for base, power in rest:
            if base.is_positive and base.is_Symbol:
                outside *= base ** (power / 2)
                continue
            inside *= base ** (power % 2)
            half = power // 2
            if half % 2 == 0:
                outside *= base**half
            elif is_polynomial(base):
                outside *= base**half * (1 if self.not_negative(base) else -1)
            else:
                outside *= self.absolute(base) ** half
        return outside * sp.sqrt(expanded(inside))

    def split_roots(self, x):
        """Gives each factor of known sign a root of its own: sqrt(b**2 - a**2) is sqrt(a + b)*sqrt(b - a).

        Other factors stay under one root, since two of them may both be negative.
        """

        def split(root):
            number, rest = factors(root.base)
            if len(rest) < 2:
                return root
            outside, inside = abs(number) ** root.exp, sp.sign(number)
            for base, power in rest:
                sign = self.evident_sign(base)
                if sign is None:
                    inside *= base**power
                else:
                    outside *= expanded(sign * base) ** (power * root.exp)
                    inside *= sp.Integer(sign) ** power
            return outside * expanded(inside) ** root.exp

        return x.xreplace({p: split(p) for p in x.atoms(sp.Pow) if is_root(p) and not p.has(T)})

    def absolute(self, x):
        sign = self.evident_sign(x)
        return sp.Abs(x) if sign is None else sign * x

    def evident_sign(self, x):
        """1 or -1, if that is the sign of each term in the positive symbols; else None."""
        symbols = [s for s in SYMBOLS if x.has(s)]
        if symbols and is_plain(x) and x.is_polynomial(*symbols):
            coefficients = sp.Poly(x, *symbols).coeffs()
            if all(is_polynomial(c) and sp.total_degree(c) <= 1 for c in coefficients):
                signs = {self.sign(c) for c in coefficients} - {0}
                return signs.pop() if len(signs) == 1 else None
        least = {v: self.extent(v)[0] for v in wholes_in(x)}
        shifted = expanded(x.xreplace({v: c + sp.Dummy(nonnegative=True) for v, c in least.items() if c is not None}))
        if shifted.is_positive:
            return 1
        return -1 if shifted.is_negative else None

    def sum(self, x, where):
        """A Sum that stands in a formula."""
        *inner, limits = x.limits
        term = sp.Sum(x.function, *inner) if inner else x.function
        variable = whole(f"{limits[0]}'{len(self.variables)}")
        first, last = self.values(limits[1:], where)

        def one(cell):
            return [cell.value(term, {**where, **cell.enter([(limits[0], first, last)], [variable])})]

        return self.total(sum_over(cases(self, one), [variable]), 1)[0]

    def reduced(self, x):
        """Returns x with the equations of the cell put in."""
        solved = self.equations() if wholes_in(x) else None
        return self.value(x, solved) if solved else x

    def nonzero(self, x):
        """False where x is zero. The points at which a linear factor is zero get cells of their own."""
        if (self.bounds, frozenset(self.classes.items()), x) in SHOWN_NONZERO:
            return True
        for base, power in factors(x)[1]:
            if power > 0 and inequality(base) is not None and self.sign(base) == 0:
                return False
        if self.vanishes(x):
            return False
        SHOWN_NONZERO.add((self.bounds, frozenset(self.classes.items()), x))
        return True

    def vanishes(self, x):
        """True only if x is zero at every point of the cell, for all values of the symbols."""
        rounds = 0
        while True:
            bounds = self.bounds
            x = self.reduced(x)
            if self.expands_to_zero(x):
                return True
            split = self.split_roots(x)
            if split != x and self.expands_to_zero(split):
                return True
            sums = x.atoms(PartialSum)
            if sums and self.expands_to_zero(x.xreplace({s: by_residues(self, s) for s in sums})):
                return True
            if x.has(*CONSTANTS):  # most identities hold whatever these are, so their values come last
                x = self.value(x, {k: self.value(CONSTANTS[k]) for k in x.free_symbols if k in CONSTANTS})
                rounds += 1
                if rounds > len(CONSTANTS):
                    raise Failure("the constants are defined by each other")
                continue
            # On a narrow cell a formula may hold at each point, and yet not be an identity.
            for constant, terms in self.touching() if wholes_in(x) else ():
                if not self.allows((constant - 40, terms)) and self.allows((constant - 1, terms)):
                    self.ask(opposite((constant - 1, terms)))
                    break
            if self.bounds == bounds:
                return False

    def expands_to_zero(self, x):
        if has_powers(x):  # 2**(n/2) is a whole power only within the class of n
            x = x.xreplace({v: p * v + r for v, (p, r) in self.classes.items()})
        return is_zero(x)

    def demand_zero(self, x):
        if not self.vanishes(x):
            if any(s.args[0].has(PartialSum) for s in x.atoms(PartialSum)):
                raise Failure("this script cannot rearrange a sum within a sum, so it neither confirms nor refutes this")
            raise Failure("the two sides are not shown to be equal")


@lru_cache(None)
def square_of_ratio(ratio):
    """x = e/(d + sqrt(d**2 - e**2)) is a root of e*x**2 - 2*d*x + e."""
    e, d = Cell((), frozenset()).values(RATIOS[ratio])
    return 2 * d * ratio / e - 1


def is_root(x):
    return x.is_Pow and x.exp.is_Rational and not x.exp.is_Integer


def positive_ratio(x, y):
    """The positive number x/y, or None. It sees through numbers written in two ways, as cos(2*pi/7) and sin(3*pi/14)."""
    if x.is_number or x.free_symbols != y.free_symbols:
        return None
    if not any(a.is_number for a in (x + y).atoms(sp.Function, sp.Pow)):
        return None
    if is_zero(x - y):
        return sp.S.One
    symbols = sorted(x.free_symbols, key=str)
    if not x.is_polynomial(*symbols) or not y.is_polynomial(*symbols):
        return None
    ratio = sp.Poly(x, *symbols).LC() / sp.Poly(y, *symbols).LC()
    return ratio if ratio.is_positive and is_zero(x - ratio * y) else None


def has_powers(x):
    return any(wholes_in(p.exp) for p in x.atoms(sp.Pow))


@lru_cache(None)
def is_zero(x):
    """Whether the numerator of x expands to zero.

    Each root, each power such as 2**n and each sum that stays open is taken as one more symbol.
    Of those, only r**k = y is used, for a root r of y, and the equation of each of the RATIOS.
    Roots share a symbol if their radicands differ only by a positive number as a factor.
    """
    if x.is_Rational:
        return x == 0
    letters, relations = {}, []  # (r, k, y) says that r**k = y
    radicands = defaultdict(list)  # by the degree of their root

    def letter(atom, degree=None, power=None):
        if atom not in letters:
            letters[atom] = sp.Dummy()
            if degree:
                relations.append((letters[atom], degree, in_letters(power)))
        return letters[atom]

    @lru_cache(None)
    def in_letters(x):
        if x.is_Symbol or x.is_Rational:
            return x
        if x.is_Add or x.is_Mul or x.is_Pow and x.exp.is_Integer:
            return x.func(*map(in_letters, x.args))
        if x.is_Pow and x.exp.is_Rational:
            return root_in_letters(expanded(x.base), x.exp.q) ** x.exp.p
        if isinstance(x, sp.Abs):
            return root_in_letters(expanded(x.args[0] ** 2), 2)
        if x.is_Pow and wholes_in(x.exp):
            return power_in_letters(x)
        return letter(x)

    @lru_cache(None)
    def root_in_letters(radicand, degree):
        for other in radicands[degree]:
            ratio = positive_ratio(radicand, other)
            if ratio is not None:
                return in_letters(sp.root(ratio, degree)) * root_in_letters(other, degree)
        root = letter(sp.root(radicand, degree), degree, radicand)
        radicands[degree].append(radicand)
        return root

    def power_in_letters(x):
        """Writes 12**(n + 1) as 12 * (2**n)**2 * 3**n."""
        number, rest = factors(x.base)
        terms = expanded(x.exp).as_coefficients_dict()
        if not is_polynomial(x.exp) or not all(c.is_Integer for c in terms.values()):
            return letter(x)
        result = sp.S.One
        for base, power in [*sp.factorrat(number).items(), *rest]:
            for v, c in terms.items():
                result *= (in_letters(sp.S(base)) if v == 1 else letter((base, v))) ** (c * power)
        return result

    x = in_letters(without_waves(x, letter))
    relations.insert(0, (IMAGINARY, 2, sp.S.NegativeOne))
    ratios = [(ratio, 2, in_letters(square_of_ratio(ratio))) for ratio in RATIOS if x.has(ratio)]
    relations.extend(ratios)
    symbols = sorted(x.free_symbols.union([IMAGINARY], letters.values(), *[y.free_symbols for *_, y in relations]), key=sp.default_sort_key)
    ring = sp.ring(symbols, sp.QQ)[0]
    top = quotient(x, ring, {})[0]
    for root, degree, power in reversed(relations):  # outer roots first
        above, below = quotient(power, ring, {})
        place = ring.symbols.index(root)
        while top.degree(place) >= degree:
            top = lowered(top, place, degree, above, multiplied(ring.one, below))
    numbers = {s: atom for atom, s in letters.items() if isinstance(atom, sp.Expr) and atom.is_number}
    return not top or bool(numbers) and numbers_cancel(top, numbers)


def multiplied(polynomial, powers):
    for factor, power in powers.items():
        polynomial = polynomial * factor**power
    return polynomial


def quotient(x, ring, known):
    """Returns the numerator of x, and the factors of its denominator with their powers."""
    if x in known:
        return known[x]
    if x.is_Add:
        parts, below = [quotient(a, ring, known) for a in x.args], Counter()
        for _, own in parts:
            below |= own
        above = sum((multiplied(top, below - own) for top, own in parts), ring.zero)
    elif x.is_Mul:
        above, below = ring.one, Counter()
        for top, own in (quotient(a, ring, known) for a in x.args):
            above, below = above * top, below + own
    elif x.is_Pow:
        above, below = quotient(x.base, ring, known)
        if x.exp < 0:
            if not above:
                raise Failure("a divisor is zero")
            above, below = multiplied(ring.one, below).quo_ground(above.LC), Counter({above.monic(): 1})
        power = abs(int(x.exp))
        above, below = above**power, Counter({f: k * power for f, k in below.items()})
    else:
        above, below = ring(x), Counter()
    place = ring.symbols.index(IMAGINARY)
    while above.degree(place) >= 2:  # at once, or products of waves would swell
        above = lowered(above, place, 2, -ring.one, ring.one)
    known[x] = above, below
    return above, below


def lowered(polynomial, place, degree, above, below):
    """Puts above/below for r**degree in the highest powers of one symbol r, and clears the denominator."""
    ring = polynomial.ring
    least = max(degree, polynomial.degree(place) - degree + 1)
    low = {powers: c for powers, c in polynomial.items() if powers[place] < least}
    high = {p[:place] + (p[place] - degree,) + p[place + 1 :]: c for p, c in polynomial.items() if p[place] >= least}
    return ring(low) * below + ring(high) * above


def numbers_cancel(polynomial, numbers):
    """Whether each coefficient is zero, for numbers such as cos(pi/7) in place of some symbols."""
    coefficients = defaultdict(int)
    for powers, c in polynomial.items():
        pairs = list(zip(polynomial.ring.symbols, powers))
        number = sp.Mul(*[numbers[s] ** k for s, k in pairs if s in numbers])
        coefficients[tuple(k for s, k in pairs if s not in numbers)] += sp.QQ.to_sympy(c) * number
    if any(abs(sp.N(c, 30)) > 1e-20 for c in coefficients.values()):
        return False
    return all(c == 0 or sp.minimal_polynomial(c, T) == T for c in coefficients.values())
