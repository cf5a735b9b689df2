# ======================================================================================
# Part 2: cells, which let one identity speak of all orders, joints and bars.
# ======================================================================================
# A cell is the whole points that satisfy some linear inequalities, in one residue class of each
# variable, such as "i is odd and 3 <= i <= 2n - 3". A piece of work runs on a cell and asks it
# questions, such as "is i <= n?". Where the answer differs from point to point, the cell shrinks to
# the points that say yes, and the work is run again on the others. So no point is ever left out.
#
# An inequality c + a*i + b*n >= 0 is kept as (c, {(i, a), (n, b)}), in whole numbers.

LONGEST_PERIOD = 2520


def whole(name):
    return sp.Symbol(name, integer=True)


@lru_cache(None)
def wholes_in(x):
    return sorted((s for s in x.free_symbols if s.is_integer), key=str)


@lru_cache(None)
def inequality(x):
    """Returns x >= 0 as an inequality, or None if x is not linear in whole variables."""
    terms = dict(expanded(x).as_coefficients_dict())
    if not all(c.is_Rational and (v == 1 or v.is_Symbol and v.is_integer) for v, c in terms.items()):
        return None
    scale = sp.ilcm(1, *[c.q for c in terms.values()])
    constant = int(terms.pop(sp.S.One, 0) * scale)
    return tightened(constant, {v: int(c * scale) for v, c in terms.items()})


def tightened(constant, terms):
    """Divides an inequality by the common factor of its terms: 2i - 1 >= 0 becomes i - 1 >= 0."""
    divisor = 0
    for c in terms.values():
        divisor = gcd(divisor, c)
    return constant // (divisor or 1), frozenset((v, c // divisor) for v, c in terms.items() if c)


def opposite(bound):
    return -bound[0] - 1, frozenset((v, -c) for v, c in bound[1])


@lru_cache(None)
def left_side(bound):
    return sp.Add(bound[0], *[c * v for v, c in bound[1]])


def shadow(bounds, variable):
    """Fourier-Motzkin elimination: the inequalities without a variable that follow from some with it."""
    lower, upper, rest = [], [], set()
    for bound in bounds:
        terms = dict(bound[1])
        if variable not in terms:
            rest.add(bound)
        else:
            (lower if terms[variable] > 0 else upper).append((bound[0], terms))
    for (c, f), (d, g) in product(lower, upper):
        p, q = -g[variable], f[variable]
        rest.add(tightened(p * c + q * d, {v: p * f.get(v, 0) + q * g.get(v, 0) for v in {*f, *g}}))
    strongest = {}
    for constant, terms in rest:
        strongest[terms] = min(constant, strongest.get(terms, constant))
    return frozenset((constant, terms) for terms, constant in strongest.items() if terms or constant < 0)


@lru_cache(None)
def is_empty(bounds, classes):
    """True only if no whole point satisfies some inequalities, within some residue classes."""
    if classes:
        classes, moved = dict(classes), set()
        for constant, terms in bounds:
            constant += sum(c * classes[v][1] for v, c in terms if v in classes)
            moved.add(tightened(constant, {v: c * classes.get(v, (1, 0))[0] for v, c in terms}))
        return is_empty(frozenset(moved), frozenset())
    if any(constant < 0 and not terms for constant, terms in bounds):
        return True
    weight = Counter()
    for _, terms in bounds:
        for v, c in terms:
            weight[v] += 1 if abs(c) == 1 else 100  # with the coefficient 1, elimination loses nothing
    if not weight:
        return False
    return is_empty(shadow(bounds, min(weight, key=lambda v: (weight[v], v.name))), classes)


class NoPoints(Exception):
    """Ends the work on a cell that has turned out to be empty."""


def cases(cell, work):
    """Runs work on cells that together are the given one. Returns them, each with its result."""
    results, waiting = [], [cell]
    while waiting:
        cell = waiting.pop().copy()
        cell.waiting = waiting
        try:
            if cell.allows():
                result = work(cell)
                if result is not None:
                    results.append((cell.pruned(), result))
        except NoPoints:
            pass
        except Failure as failure:
            failure.cell = failure.cell or cell.pruned()
            raise
    return results


def all_orders():
    """The cell of all orders, and of all positions that go with them."""
    cell = Cell(tuple(v for v, _ in ORDERS), frozenset(inequality(v - least) for v, least in ORDERS))
    found = cases(cell, lambda cell: cell.enter(POSITIONS, [v for v, *_ in POSITIONS]))
    if len(found) != 1:
        raise Failure("the orders and positions do not form one range")
    return found[0][0]


class Region:
    """The geometry of a cell. Part 3 adds the values of formulas on it."""

    def __init__(self, variables, bounds, classes=()):
        self.variables, self.bounds = variables, bounds
        self.classes = dict(classes)  # variable: (period, residue)
        self.waiting = None  # the cells on which the present work has yet to run

    def __str__(self):
        sides = [left_side(bound) for bound in self.bounds]
        texts = {f"{x} >= 0" for x in sides if -x not in sides}
        texts |= {f"{x} = 0" for x in sides if -x in sides and not x.could_extract_minus_sign()}
        texts |= {f"{v} mod {p} = {r}" for v, (p, r) in self.classes.items()}
        return ", ".join(sorted(texts)).replace("'", "").replace("#", "index") or "the truss"

    def copy(self, *more):
        return Cell(self.variables, self.bounds.union(more), self.classes)

    def allows(self, *more):
        return not is_empty(self.bounds.union(more), frozenset(self.classes.items()))

    def pruned(self):
        """The same cell, without the inequalities that follow from the others."""
        cell = self.copy()
        for bound in sorted(self.bounds, key=lambda b: (-len(b[1]), b[0], sorted((v.name, c) for v, c in b[1]))):
            cell.bounds -= {bound}
            if cell.allows(opposite(bound)):
                cell.bounds |= {bound}
        return cell

    def meet(self, other):
        """The points that are in both cells."""
        cell = self.copy(*other.bounds)
        cell.variables += tuple(v for v in other.variables if v not in self.variables)
        for v, (p, r) in other.classes.items():
            q, s = cell.classes.get(v, (1, 0))
            period = p * q // gcd(p, q)
            common = [x for x in range(r, period, p) if x % q == s]
            if common:
                cell.classes[v] = period, common[0]
            else:
                cell.bounds |= {inequality(sp.S(-1))}
        return cell

    def points(self, given=None):
        """The points with some given values; a variable with no end takes its first six."""
        given = given or {}
        cell = self.copy(*[inequality(s * (v - x)) for v, x in given.items() for s in (1, -1)])
        free = [v for v in self.variables if v not in given]
        if not cell.allows():
            return
        if not free:
            yield given
            return
        least, most = cell.extent(free[0])
        for x in range(least, least + 6 if most is None else most + 1):
            yield from self.points({**given, free[0]: sp.Integer(x)})

    def extent(self, variable):
        """Bounds on a variable, or None where there is none."""
        bounds = self.bounds
        for other in self.variables:
            if other != variable:
                bounds = shadow(bounds, other)
        least = max((-c for c, terms in bounds if (variable, 1) in terms), default=None)
        return least, min((c for c, terms in bounds if (variable, -1) in terms), default=None)

    # The questions. Each may shrink the cell.

    def ask(self, bound):
        yes, no = self.allows(bound), self.allows(opposite(bound))
        if yes and no:
            self.waiting.append(self.copy(opposite(bound)))
            self.bounds |= {bound}
        elif not yes and not no:
            raise NoPoints
        return yes

    def assume(self, x):
        """Keeps only the points at which x >= 0."""
        self.bounds |= {inequality(self.linear(x))}
        if not self.allows():
            raise NoPoints

    def residue(self, variable, modulus):
        p, r = self.classes.get(variable, (1, 0))
        period = p * modulus // gcd(p, modulus)
        if period > LONGEST_PERIOD:
            raise Failure(f"the period {period} is too long to be followed")
        if period != p:
            for other in range(r + p, period, p):
                self.waiting.append(self.copy())
                self.waiting[-1].classes[variable] = period, other
            self.classes[variable] = period, r
            if not self.allows():
                raise NoPoints
        return r % modulus

    def fix(self, variable):
        """Gives a variable that has only a few values each of them in turn, and returns it; else None."""
        least, most = self.extent(variable)
        if least is None or most is None or most - least > 100:
            return None
        return next((sp.Integer(x) for x in range(least, most) if self.ask(inequality(x - variable))), sp.Integer(most))

    def linear(self, x):
        """Returns x in a linear form: 2*n*s becomes one if s is 0 or 1."""
        x = sp.sympify(x)
        for variable in wholes_in(x):
            if inequality(x) is None:
                value = self.fix(variable)
                x = x if value is None else self.value(x, {variable: value})
        if inequality(x) is None:
            raise Failure(f"cannot decide for all orders: {x} is not linear")
        return expanded(x)

    def enter(self, ranges, variables):
        """Adds a variable for each range, and returns the values of the indices."""
        indices = {}
        for (index, *limits), variable in zip(ranges, variables):
            first, last, *step = self.values(limits, indices)
            self.variables += (variable,)
            indices[index] = variable
            if step:  # then the variable counts the rounds
                indices[index] = first + step[0] * variable
                first, last = 0, self.floor((last - first) / step[0])
            self.assume(variable - first)
            self.assume(last - variable)
        return indices

    def inside(self, other, where=None):
        """Whether the point lies in another cell, whose variables may be given values."""
        bounds, multiples = conditions(other, tuple((where or {}).items()))
        if any(self.known_fraction(x) for x in multiples):
            return False
        bounds = [inequality(x) or inequality(self.linear(x)) for x in bounds]
        if not self.allows(*bounds):
            return False
        return all(self.fraction(x) == 0 for x in multiples) and all(self.ask(bound) for bound in bounds)

    def fraction(self, x):
        """Returns x - floor(x), for a polynomial in whole variables."""
        return fraction_at(x, tuple((v, self.residue(v, modulus)) for v, modulus in periods(x)))

    def known_fraction(self, x):
        """`fraction` if the cell's classes fix it, else None."""
        if all(self.classes.get(v, (1, 0))[0] % modulus == 0 for v, modulus in periods(x)):
            return self.fraction(x)
        return None

    def same(self, label, other):
        return group(label) == group(other) and all(self.sign(x - y) == 0 for x, y in zip(label[1:], other[1:]))

    def touching(self):
        """The inequalities, each moved up to the points: for an even n, n >= 1 becomes n >= 2."""
        for constant, terms in sorted(self.pruned().bounds, key=lambda bound: str(left_side(bound))):
            for _ in range(LONGEST_PERIOD):
                if self.allows(opposite((constant - 1, terms))):
                    break
                constant -= 1
            yield constant, terms

    def equations(self):
        """Values for the variables that the others fix on this cell."""
        solved = {}
        for constant, terms in self.touching():
            if not self.allows((constant - 1, terms)):
                self.solve(left_side((constant, terms)), solved)
        return solved

    def solve(self, zero, solved):
        zero = expanded(zero.xreplace(solved))
        present = [v for v in self.variables if zero.has(v)]
        if present:
            v = present[-1]
            value = expanded(v - zero / zero.coeff(v))
            solved.update({w: expanded(x.xreplace({v: value})) for w, x in solved.items()})
            solved[v] = value

    # A piece is a cell and some values on it. A list of pieces stands for their sum.

    def total(self, pieces, size, where=None):
        total = [sp.S.Zero] * size
        for cell, values in pieces:
            if self.inside(cell, where):
                total = [x + y for x, y in zip(total, self.values(values, where) if where else values)]
        return total


@lru_cache(None)
def conditions(cell, where):
    """What must not be negative, and what must be whole, for some values to lie in a finished cell."""
    where = dict(where)
    bounds = sorted((left_side(bound) for bound in cell.bounds), key=str)
    multiples = [expanded((where.get(v, v) - r) / p) for v, (p, r) in cell.classes.items()]
    return [x.xreplace(where) for x in bounds], multiples


@lru_cache(None)
def periods(x):
    """For each variable of an expanded polynomial, a step that changes it by a whole number."""
    terms = sp.Add.make_args(x)
    return [(v, int(sp.ilcm(1, *[t.as_coeff_Mul()[0].q for t in terms if t.has(v)]))) for v in wholes_in(x)]


@lru_cache(None)
def fraction_at(x, residues):
    return x.xreplace({v: sp.Integer(r) for v, r in residues}) % 1


def group(label):
    return label[0], len(label) - 1


def label_variables(label):
    return {whole(f"#{k + 1}"): index for k, index in enumerate(label[1:])}


def gather(field, label, pieces, variables):
    """Adds some pieces to a field at a label, for all values of some variables."""
    own = label_variables(label)
    for cell, values in pieces:

        def place(cell):
            cell.variables += tuple(own)
            for variable, index in own.items():
                cell.assume(variable - index)
                cell.assume(index - variable)
            return values

        field[group(label)] += sum_over(cases(cell, place), variables)


def at(cell, field, label, size):
    """What has been gathered at a label."""
    return cell.total(field[group(label)], size, label_variables(label))


def look_up(cell, names, label):
    """Returns the part that has a label, and the values of its variables. There must be just one."""
    found = []
    for part, pieces in names[group(label)]:
        count, *values = cell.total(pieces, 1 + len(part.variables), label_variables(label))
        if count != 0:
            found.append((count, part, dict(zip(part.variables, values))))
    if len(found) != 1 or not cell.vanishes(found[0][0] - 1):
        raise Failure(f"{show(label)} is " + ("defined twice" if found else "missing"))
    return found[0][1:]
