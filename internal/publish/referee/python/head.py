# The proof of some formulas for a truss, written by "trussform prove --format sympy".
# Run it with Python 3 and SymPy. It needs nothing else.
# It exits with 0 if every identity holds; else it names the one that fails, and exits with 1.
#
# WHAT IT CHECKS, for all orders at once and with the dimensions as symbols:
#   1. Each joint and bar is defined once, and each joint that a line names is there.
#   2. Each state in FORCES is in equilibrium at every joint. The equations are built from
#      JOINTS, BARS, SUPPORTS, LOADS and FINDS.
#   3. There are as many independent self-stresses as bars and links leave over, and compatibility
#      gives their share in the true forces. Where there are more, or the bars are too few, the
#      truss is a mechanism, and the claim must have no value (nan). Where the redundants grow in number
#      with the order, their values in REDUNDANTS are put into every equation of compatibility.
#   4. The Maxwell-Mohr sum over the bars, or the force, reaction or displacement, equals the claim.
# The script cuts the ranges into cases and does the sums by itself. FORCES and REDUNDANTS are only guesses to it.
#
# WHAT IT TAKES ON TRUST:
#   - That the data below is your truss. Compare it with the family file, line by line.
#   - The linear theory of trusses: hinges, rigid supports, Hooke's law and virtual work.
#   - That the truss is rigid wherever step 3 finds no mechanism. This is only tested, in numbers,
#     at the first four sets of orders and positions.
#   - That a divisor or determinant which is not zero as a formula is not zero at a lone order
#     either. Dimensions at which one is zero are left out. Linear factors of divisors are checked
#     for all orders, but only those that SymPy keeps as it reads the data: it takes (n - 7)/(n - 7)
#     for 1, and 0/(n - 7) for 0, even at n = 7.
#   - SymPy, and the code that follows the data.
from sympy import *
