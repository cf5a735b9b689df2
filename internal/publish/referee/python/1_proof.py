# ======================================================================================
# All that follows is the same for every truss. Part 1: the proof.
# ======================================================================================
# The imports come again, since the family's own names may have hidden some of them.
from builtins import *
import sys
from collections import Counter, defaultdict, namedtuple
from functools import lru_cache
from itertools import islice, product
from math import gcd

import mpmath
import sympy as sp
from sympy.simplify.fu import TR8

# A Part is what one line of the data gives on one cell (part 2), with `variables` for the line's
# indices. A label is a name with indices, as ("L", i - 1). `vector` is the place of a joint, the
# offset from a bar's first joint to its second, a force, or a direction. `flexibility` is l^3/EF.
Part = namedtuple("Part", "line cell variables label joints vector flexibility", defaults=[None])


class Truss:
    """The joints, bars, links, loads and finds, for all orders at once."""

    def __init__(self):
        self.orders = all_orders()
        self.joint_names, self.bar_names = defaultdict(list), defaultdict(list)
        self.joints = self.read(JOINTS, "'", self.joint)
        self.name(self.joints, self.joint_names)
        for line in SECOND_NAMES:
            self.name(self.read([line], "'", self.second_name), self.joint_names)
        self.bars = self.read(BARS, "'", self.bar)
        self.name(self.bars, self.bar_names)
        for parts, names in (self.joints, self.joint_names), (self.bars, self.bar_names):
            for part in parts:
                cases(part.cell, lambda cell: look_up(cell, names, part.label))
        self.loads = self.read(LOADS, "''", self.load)
        self.terms = self.read(FINDS, "''", self.term)
        self.links = self.read(SUPPORTS, "'", self.link)
        # The directions v of the links of a joint span the same space as the columns of the sum of v*v^T.
        self.held = defaultdict(list)
        for link in self.links:
            square = [x * y for x in link.vector for y in link.vector]
            gather(self.held, link.joints[0], [(link.cell, square)], link.variables)

    def read(self, lines, mark, fill):
        """Cuts lines into parts. The mark keeps their variables apart from those of other lines."""
        parts = []
        for line in lines:
            ranges = line.get("over", [])
            variables = [whole(r[0].name + mark) for r in ranges]

            def one(cell):
                indices = cell.enter(ranges, variables)
                if cell.holds(line.get("when", True), indices):
                    return fill(cell, lambda key: cell.values(line[key], indices), line)

            parts += [Part(line, cell, variables, *rest) for cell, rest in cases(self.orders, one)]
        return parts

    def name(self, parts, names):
        """Files parts under their labels, so that look_up can find them."""
        for part in parts:
            found = defaultdict(list)
            gather(found, part.label, [(part.cell, [1, *part.variables])], part.variables)
            for group, pieces in found.items():
                names[group].append((part, pieces))

    def find_joint(self, cell, label):
        """Returns the first name of a joint, and its place."""
        part, indices = look_up(cell, self.joint_names, label)
        return cell.values(part.joints[0], indices), cell.values(part.vector, indices)

    def find_bar(self, cell, label):
        """Returns the two joints of a bar, and the offset between them."""
        part, indices = look_up(cell, self.bar_names, label)
        return cell.values(part.joints, indices), cell.values(part.vector, indices)

    # Each of these turns a line into the label, the joints and the vector of a Part.

    def joint(self, cell, get, line):
        return get("joint"), [get("joint")], get("at")

    def second_name(self, cell, get, line):
        joint, place = self.find_joint(cell, get("same_as"))
        return get("joint"), [joint], place

    def bar(self, cell, get, line):
        (first, start), (second, end) = [self.find_joint(cell, label) for label in get("ends")]
        offset = tuple(sp.expand(y - x) for x, y in zip(start, end))
        flexibility = length(cell, offset) ** 3 * cell.value(1 / get("stiffness"))
        return get("bar"), [first, second], offset, flexibility

    def link(self, cell, get, line):
        return None, [self.find_joint(cell, get("joint"))[0]], get("along")

    def load(self, cell, get, line):
        if "joint" in line:  # a force, or a settlement
            return None, [self.find_joint(cell, get("joint"))[0]], get("amount")
        ends, offset = self.find_bar(cell, get("bar"))
        l = length(cell, offset)
        # Half of a weight acts on each end. A free lengthening is kept times the length.
        factor = {"weight": l / 2, "strain": l * l, "misfit": l}[line["kind"]]
        return get("bar"), ends, tuple(factor * x for x in get("amount"))

    def term(self, cell, get, line):
        if "bar" in line:
            return (get("bar"), *self.find_bar(cell, get("bar")))
        along = get("along")
        return None, [self.find_joint(cell, get("joint"))[0]], tuple(x / length(cell, along) for x in along)

    def free_directions(self, cell, joint):
        """Returns directions that span those in which no link holds a joint."""
        held = sp.Matrix(AXES, AXES, at(cell, self.held, joint, AXES * AXES))
        return held.nullspace(iszerofunc=lambda x: not cell.nonzero(x))

    def excess(self):
        """Returns the number of bars and independent links, less that of joint equations."""
        pieces = []
        for bar in self.bars:
            pieces += sum_over([(bar.cell, [1])], bar.variables)
        for joint in self.joints:
            freedoms = cases(joint.cell, lambda cell: [-len(self.free_directions(cell, joint.label))])
            pieces += sum_over(freedoms, joint.variables)
        return pieces


class State:
    """A force density q = force/length in every bar. Making one checks that it is in equilibrium."""

    def __init__(self, truss, orders, name, forces=(), load=None, shares=None):
        # A share is some formulas, a factor, and values for the indices after a bar's own.
        self.truss, self.orders, self.name, self.load = truss, orders, name, load
        self.shares = shares or [(name, 1, ())]
        self.densities = []  # for each part of the bars, q on its cells
        self.forces = defaultdict(list)  # on each joint, the sum of all forces but those of its links
        for bar in truss.bars:
            with Step(f"{name}: the force in the bars {show(bar.label)}"):
                pieces = cases(orders.meet(bar.cell), lambda cell: self.density(cell, bar.label))
            pieces = [(cell, q) for cell, q in pieces if q != 0]
            self.densities.append(pieces)
            for joint, sign in zip(bar.joints, (1, -1)):
                pulls = [(cell, [sign * q * x for x in bar.vector]) for cell, q in pieces]
                gather(self.forces, joint, pulls, bar.variables)
        for force in forces:
            for joint in force.joints:
                gather(self.forces, joint, [(orders.meet(force.cell), force.vector)], force.variables)
        for joint in truss.joints:
            with Step(f"{name}: equilibrium of the joints {show(joint.label)}"):
                cases(orders.meet(joint.cell), lambda cell: self.check_joint(cell, joint.label))
        print(f"ok  {name}: every joint is in equilibrium")

    def density(self, cell, bar):
        q = sp.S.Zero
        for name, factor, place in self.shares:
            q += factor * cell.value(FORCES[name][bar[0]], dict(zip(INDICES, bar[1:] + place)))
        return q

    def check_joint(self, cell, joint):
        force = at(cell, self.forces, joint, AXES)
        for direction in self.truss.free_directions(cell, joint):
            cell.demand_zero(dot(force, direction))


def mohr(one, other, weighted=True, first=()):
    """The Maxwell-Mohr sum of q*q'*l^3/EF over the bars, and before that over some more variables."""
    total = []
    for bar, these, those in zip(one.truss.bars, one.densities, other.densities):
        weight = bar.flexibility if weighted else 1
        terms = [(x.meet(y), [p * q * weight]) for x, p in these for y, q in those]
        total += sum_over(terms, [*bar.variables, *first])
    return total


def work(state, virtual):
    """The work of the forces that `virtual` balances, on the strains of a state and of its load case."""
    total = mohr(state, virtual)
    for load in state.truss.loads:
        kind = load.line["kind"]
        if load.line["case"] != state.load or kind in ("force", "weight"):
            continue

        def imposed(cell):
            if kind == "settlement":
                return [dot(at(cell, virtual.forces, load.joints[0], AXES), load.vector)]
            return [virtual.density(cell, load.label) * load.vector[0]]

        total += sum_over(cases(virtual.orders.meet(load.cell), imposed), load.variables)
    return total


def sought_force(state, terms):
    """The sum of the bar forces or reactions that a find asks for, in one state."""
    total = []
    for term in terms:

        def force(cell):
            if term.line["quantity"] == "reaction":
                return [-dot(at(cell, state.forces, term.joints[0], AXES), term.vector)]
            return [state.density(cell, term.label) * length(cell, term.vector)]

        total += sum_over(cases(state.orders.meet(term.cell), force), term.variables)
    return total


def determinant(cell, rows):
    """That of a matrix of sums, by minors. It is not multiplied out, as SymPy's own would be."""
    rows = [[cell.total(entry, 1)[0] for entry in row] for row in rows]

    @lru_cache(None)
    def minor(columns):
        if not columns:
            return sp.S.One
        row = rows[len(rows) - len(columns)]
        return sp.Add(*[(-1) ** k * row[c] * minor(columns[:k] + columns[k + 1 :]) for k, c in enumerate(columns)])

    return minor(tuple(range(len(rows))))


class Results:
    """The results at some orders at which the truss has the given self-stresses, and no more."""

    def __init__(self, truss, orders, self_stresses):
        self.truss, self.orders, self.self_stresses = truss, orders, self_stresses
        self.delta = [[mohr(s, t) for t in self_stresses] for s in self_stresses]
        self.states = {}

    def state(self, name, forces, load=None):
        if name not in self.states:
            self.states[name] = State(self.truss, self.orders, name, forces, load)
        return self.states[name]

    def compatible(self, state, primary, read):
        """What `read` gives in the true state, if it gives `primary` in one that is only in equilibrium.

        The true state adds X[k] times each self-stress, so that it does no work on any of them:
        delta*X + gaps = 0.
        """
        # By Cramer's rule, that is the determinant of delta with a border, over that of delta.
        bordered = [row + [work(state, s)] for row, s in zip(self.delta, self.self_stresses)]
        bordered.append([read(s) for s in self.self_stresses] + [primary])

        def true_value(cell):
            divisor = determinant(cell, self.delta)
            if cell.vanishes(divisor):
                raise Failure("the self-stresses are not independent")
            return [determinant(cell, bordered) / divisor]

        return cases(state.orders, true_value)

    def result(self, load, find, by):
        terms = [term for term in self.truss.terms if term.line["find"] == find]
        loads = [p for p in self.truss.loads if p.line["case"] == load and p.line["kind"] in ("force", "weight")]
        if by == "unit forces in turn":
            return [piece for term in terms for piece in self.dunkerley(term)]
        if by == "the whole truss":
            return self.reaction(loads, terms)
        loaded = self.state(f"load {load}", loads, load)
        if by == "Maxwell-Mohr":
            unit = self.state(f"unit {find}", terms)
            return self.compatible(loaded, work(loaded, unit), lambda s: work(s, unit))
        return self.compatible(loaded, sought_force(loaded, terms), lambda s: sought_force(s, terms))

    def dunkerley(self, term):
        """The sum, over some joints, of each one's displacement under a unit force of its own."""
        joint = term.joints[0]
        shares = [(f"unit at {joint[0]}.{axis}", x, joint[1:]) for axis, x in zip("xyz", term.vector) if x != 0]
        one_force = term._replace(variables=[])
        unit = State(self.truss, self.orders.meet(term.cell), f"unit at {show(joint)}", [one_force], None, shares)
        corrections = self.compatible(unit, [], lambda s: work(s, unit))
        return mohr(unit, unit, first=term.variables) + sum_over(corrections, term.variables)

    def reaction(self, loads, terms):
        """A reaction that the resultant and the moment of all outer forces fix.

        A rigid motion is sought in which each link moves by its share in that reaction. Links and
        loads together do no work in it, so the reaction is the work of the loads, reversed.
        """

        def wrench(cell, force, joint):
            place = self.truss.find_joint(cell, joint)[1]
            force, place = [sp.Matrix([*v, 0][:3]) for v in (force, place)]
            return [*force, *place.cross(force)]

        outer = []
        for load in loads:
            for joint in load.joints:
                pieces = cases(self.orders.meet(load.cell), lambda cell: wrench(cell, load.vector, joint))
                outer += sum_over(pieces, load.variables)

        def by_motion(cell):
            motion, equations = sp.symbols("u:6", cls=sp.Dummy), []
            for link in self.truss.links:
                if cell.inside(link.cell):
                    here = [t for t in terms if cell.inside(t.cell) and cell.same(t.joints[0], link.joints[0])]
                    share = sum(dot(t.vector, link.vector) for t in here)
                    equations.append(cell.reduced(dot(motion, wrench(cell, link.vector, link.joints[0])) - share))
            for solution in sp.linsolve(equations, motion):
                solution = [cell.value(x.xreplace(dict.fromkeys(motion, sp.S.Zero))) for x in solution]
                for equation in equations:
                    cell.demand_zero(equation.xreplace(dict(zip(motion, solution))))
                return [-dot(solution, cell.total(outer, 6))]
            raise Failure("the equilibrium of the whole truss does not fix the reaction")

        return cases(self.orders, by_motion)


def times(these, those):
    return [(x.meet(y), [p * q]) for x, (p,) in these for y, (q,) in those]


class ChainResults(Results):
    """The same, where the self-stresses are one formula in their number, from 1 to a count that grows."""

    def __init__(self, truss, orders, count):
        super().__init__(truss, orders, [])
        self.number, self.row = whole("number'"), whole("row'")
        self.chain, self.twin = [self.self_stress(v, count) for v in (self.number, self.row)]
        self.check_independence()
        self.delta = mohr(self.twin, self.chain)
        self.solved = {}

    def self_stress(self, number, count):
        numbers = self.orders.copy(inequality(number - 1), inequality(count - number))
        numbers.variables += (number,)
        return State(self.truss, numbers, "chain", shares=[("chain", 1, (number,))])

    def check_independence(self):
        """Each self-stress must have a bar or a link that carries a force in it, and in none before it."""

        def force(cell, state, part):
            if part.label is None:
                return dot(at(cell, state.forces, part.joints[0], AXES), part.vector)
            return state.density(cell, part.label)

        def loaded(state, part):
            return cases(state.orders.meet(part.cell), lambda cell: [1] if cell.nonzero(force(cell, state, part)) else None)

        def is_in(cell, pieces):
            return any(cell.inside(other) for other, _ in pieces)

        owned, lacking = [], []
        for part in self.truss.bars + self.truss.links:
            before = [(cell.meet(self.chain.orders).copy(inequality(self.number - self.row - 1)), one) for cell, one in loaded(self.twin, part)]
            before = sum_over(before, [self.row])
            for piece, one in loaded(self.chain, part):
                owned += sum_over(cases(piece, lambda cell: None if is_in(cell, before) else one), part.variables)
            lacking = cases(self.chain.orders, lambda cell: None if is_in(cell, owned) else True)
            if not lacking:
                return
        raise Failure(f"the self-stresses are not shown to be independent, where {lacking[0][0]}")

    def multiples(self, state):
        """The given X under the forces that a state balances. They must close every gap."""

        def multiple(cell):
            total = sp.S.Zero
            for name, factor, place in state.shares:
                indices = dict(zip(INDICES, (*place, self.number)))
                x = cell.value(REDUNDANTS[state.load or name[len("unit at ") :]], indices)
                for _ in CONSTANTS if place else ():  # these depend on the place, so they cannot wait
                    x = cell.value(x, {k: cell.value(CONSTANTS[k], indices) for k in x.free_symbols if k in CONSTANTS})
                total += factor * x
            return [total]

        if state not in self.solved:
            with Step(f"{state.name}: the equations of compatibility"):
                multiples = cases(state.orders.meet(self.chain.orders), multiple)
                gaps = work(state, self.twin) + sum_over(times(self.delta, multiples), [self.number])
                cases(state.orders.meet(self.twin.orders), lambda cell: cell.demand_zero(cell.total(gaps, 1)[0]))
            print(f"ok  {state.name}: the redundants are compatible")
            self.solved[state] = multiples
        return self.solved[state]

    def compatible(self, state, primary, read):
        return primary + sum_over(times(read(self.chain), self.multiples(state)), [self.number])


def redundancies(truss, self_stresses):
    """Cuts the orders by the number of redundants, which is "mechanism" where the truss is one.

    A truss has at least as many independent self-stresses as its excess of unknowns over equations,
    and just as many if and only if it is rigid.
    """
    excess = truss.excess()
    products = [[mohr(s, t, weighted=False) for t in self_stresses] for s in self_stresses]

    def count(cell):
        r = cell.total(excess, 1)[0]
        if cell.sign(r) < 0:
            return "mechanism"
        if "chain" in FORCES:
            return cell.linear(r)
        for k in range(len(self_stresses) + 1):
            if cell.sign(r - k) == 0:
                one_more = [row[: k + 1] for row in products[: k + 1]]
                if len(one_more) > k and cell.nonzero(determinant(cell, one_more)):
                    return "mechanism"
                return k
        if all(by == "the whole truss" for *_, by in RESULTS):  # they need no self-stress
            return 0
        raise Failure("the truss has more redundants than there are self-stresses")

    found = cases(truss.orders, count)
    if len({r for _, r in found}) == 1:
        return [(truss.orders, found[0][1])]
    return found


def check_undefined(cell, claim):
    try:
        cell.value(claim)
    except Undefined:
        return
    raise Failure("the truss is a mechanism, but the claim has a value")


def prove():
    with Step("the list of claims"):
        if set(CLAIMS) != {name for name, *_ in RESULTS}:
            raise Failure("CLAIMS and RESULTS must have the same names")
    with Step("building the truss"):
        truss = Truss()
    with Step("the count of redundants"):
        names = [name for name in FORCES if name.startswith("self-stress ")]
        self_stresses = [State(truss, truss.orders, name) for name in names]
        kinds = redundancies(truss, self_stresses)
    for orders, r in kinds:
        print(f"{orders}: " + ("a mechanism" if r == "mechanism" else f"taken as rigid, with {r} self-stress(es) in use"))
        with Step("the Maxwell-Mohr sums of the self-stresses"):
            if r == "mechanism":
                method = None
            elif "chain" in FORCES:
                method = ChainResults(truss, orders, r)
            else:
                method = Results(truss, orders, self_stresses[:r])
        for name, load, find, by in RESULTS:
            with Step(f"the claim {name}"):
                claim = sp.sympify(CLAIMS[name], strict=True)
                if method is None:
                    cases(orders, lambda cell: check_undefined(cell, claim))
                else:
                    truth = method.result(load, find, by)
                    cases(orders, lambda cell: cell.demand_zero(cell.value(claim) - cell.total(truth, 1)[0]))
            print(f"ok  {name}: the claim " + ("has no value" if method is None else "holds"))
    with Step("rigidity at the first orders"):
        check_small_trusses(truss, kinds)
    print("Every identity holds.")


class Failure(Exception):
    """An identity that is false, or that this script cannot confirm."""

    cell = None


class Undefined(Failure):
    """A formula that has no value."""


class Step:
    """Names a step of the proof, and ends the script if it fails."""

    def __init__(self, name):
        self.name = name

    def __enter__(self):
        pass

    def __exit__(self, kind, error, trace):
        if isinstance(error, Failure):
            print(f"FAILED  {self.name}: {error}")
            if error.cell is not None and error.cell.variables:
                print(f"        where {error.cell}")
            sys.exit(1)
        if isinstance(error, Exception):
            print(f"FAILED  {self.name}: it could not be worked out ({kind.__name__}: {error})")
            sys.exit(1)


def dot(v, w):
    return sp.Add(*[x * y for x, y in zip(v, w)])


def length(cell, v):
    return cell.root(dot(v, v))


def show(label):
    return label[0] + (str(list(label[1:])).replace("'", "") if label[1:] else "")
