# The one step of part 1 that is a test in numbers, and no proof.


def check_small_trusses(truss, kinds):
    """Tests rigidity at the first orders: the joint equations must have full rank, to 30 digits of 60."""
    mpmath.mp.dps = 60
    numbers = {s: sp.Rational(sp.prime(k + 5), sp.prime(k + 4)) for k, s in enumerate(SYMBOLS)}
    for point in islice(truss.orders.points(), 4):
        rows = []
        for part in truss.bars + truss.links:
            for indices in part.cell.points(point):
                row = defaultdict(int)
                for (name, *index), sign in zip(part.joints, (1, -1)):
                    for axis, x in enumerate(part.vector):
                        x = x.xreplace({**indices, **numbers})
                        key = name, tuple(k.xreplace(indices) for k in index), axis
                        row[key] += sign * mpmath.mpmathify(sp.N(x, 60))
                rows.append(row)
        equations = AXES * sum(len(list(joint.cell.points(point))) for joint in truss.joints)
        expected = any(r != "mechanism" and list(cell.points(point)) for cell, r in kinds)
        where = ", ".join(f"{v} = {x}" for v, x in point.items()) or "the given size"
        if (rank(rows) == equations) != expected:
            raise Failure(f"at {where} the rank of the joint equations is not as the proof has it")
        print(f"ok  at {where} the truss is {'rigid' if expected else 'a mechanism'}")


def rank(rows):
    count = 0
    while rows:
        row = rows.pop()
        pivot = max(row, key=lambda key: abs(row[key]))
        if abs(row[pivot]) < 1e-30:
            continue
        count += 1
        for other in rows:
            if other.get(pivot):
                factor = other[pivot] / row[pivot]
                for key, x in row.items():
                    other[key] -= factor * x
                other[pivot] = 0
    return count
