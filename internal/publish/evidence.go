package publish

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish/document"
)

// Evidence says on what a formula rests.
func Evidence(f *family.Family, o induction.Outcome) document.Line {
	switch {
	case o.General && o.Proved:
		return document.Phrase("from the formula for all orders, which is proved")
	case o.General:
		return document.Phrase("from the formula for all orders, which is verified and not proved")
	case len(f.Orders) == 0 && len(o.Positions) > 0:
		return clauses(document.Phrase("solved exactly at every %s", positionRanges(f.Over(o.Positions))), crossCheck(f, o))
	case len(f.Orders) == 0:
		return clauses(document.Phrase("solved exactly"), crossCheck(f, o))
	case o.Proved:
		return Theorem(f, o)
	}
	var unproved, followed document.Line
	if o.Unproved != "" {
		unproved = notProved(o.Unproved)
	}
	if o.Digits > 0 {
		return clauses(document.Phrase("solved in symbols for large %s; the stiffness method agrees to %s digits at %s (at random dimensions)",
			document.Plain(f.Orders[0].Name), document.Int(o.Digits), Points(f, o.Verified)), unproved)
	}
	if len(o.Followed) > 0 {
		followed = Undecided(f, o)
	}
	return clauses(fitting(f, o), followed, crossCheck(f, o), unproved)
}

// fitting says where a formula was fitted, and where and how it was verified.
func fitting(f *family.Family, o induction.Outcome) document.Line {
	line := document.Phrase("fitted on %s; verified at %s", Points(f, o.Fitted), Points(f, o.Verified))
	if o.Chained {
		line = document.Phrase("solved from the equations of the redundants, whose coefficients were fitted on %s; verified at %s", Points(f, o.Fitted), Points(f, o.Verified))
	}
	if o.Indices != nil && o.Quantity == model.BarForce {
		line = document.Phrase("%s, on every bar", line)
	} else if o.Indices != nil {
		line = document.Phrase("%s, at every joint", line)
	}
	if len(o.Positions) > 0 {
		line = document.Phrase("%s, for every %s", line, allOf(plainLines(o.Positions)))
	}
	if o.Curtailed {
		line = document.Phrase("%s (larger trusses cost too much to solve)", line)
	}
	if o.AtRandom {
		line = document.Phrase("%s (exactly, at random dimensions)", line)
	}
	return line
}

func notProved(reason string) document.Line {
	return document.Phrase("not proved: %s", document.Message(reason))
}

func crossCheck(f *family.Family, o induction.Outcome) document.Line {
	switch {
	case o.Formula != nil && o.Formula.Otherwise != nil:
		return nil
	case len(o.CrossChecked) == 0:
		return document.Phrase("too large or too ill-conditioned for the stiffness cross-check")
	case len(f.Orders) == 0:
		return document.Phrase("the stiffness method agrees")
	}
	return document.Phrase("the stiffness method agrees at %s", Points(f, o.CrossChecked))
}

// Theorem says for which orders an outcome is proved. It must be one that is.
func Theorem(f *family.Family, o induction.Outcome) document.Line {
	return theorem(f.Over(o.Positions), o.Rigid, o.Mechanism != nil)
}

// theorem says what the checker has accepted. Mechanisms says that some have been named.
func theorem(f *family.Family, rigid, mechanisms bool) document.Line {
	switch {
	case !rigid && len(f.Orders)+len(f.Positions) == 0:
		return document.Phrase("proved for this truss, if it is rigid")
	case !rigid:
		return document.Phrase("proved for %s at which the truss is rigid", everyOrder(f))
	case mechanisms:
		return document.Phrase("proved for %s; there is no other mechanism", everyOrder(f))
	}
	return document.Phrase("proved for %s", everyOrder(f))
}

func everyOrder(f *family.Family) document.Line {
	var ranges []string
	for _, order := range f.Orders {
		ranges = append(ranges, fmt.Sprintf("%s ≥ %d", order.Name, order.Least))
	}
	if len(f.Orders)+len(f.Positions) == 0 {
		return document.Phrase("this truss")
	}
	return document.Phrase("every %s", positionRanges(f, ranges...))
}

// positionRanges lists those of a family, after some other ranges.
func positionRanges(f *family.Family, ranges ...string) document.Line {
	for _, g := range f.Positions {
		ranges = append(ranges, fmt.Sprintf("%s ≤ %s ≤ %s", notation.Text.Print(g.From), g.Index, notation.Text.Print(g.To)))
	}
	return document.Enumerate(plainLines(ranges))
}

// rigidity says once what is known of it, if some formula is proved while that is not.
func rigidity(f *family.Family, outcomes []induction.Outcome) (d document.Document) {
	var solved [][]int
	hasMechanisms := false
	for _, o := range outcomes {
		if o.Proved && !o.Rigid {
			solved = slices.Concat(solved, o.Fitted, o.Verified)
		}
		hasMechanisms = hasMechanisms || o.Mechanism != nil
	}
	if len(f.Orders) > 0 && solved != nil {
		slices.SortFunc(solved, slices.Compare)
		points := Points(f, slices.CompactFunc(solved, slices.Equal))
		line := document.Phrase("The truss is rigid at the orders solved: %s.", points)
		if hasMechanisms {
			line = document.Phrase("But for the mechanisms named, the truss is rigid at the orders solved: %s.", points)
		}
		d.Add(document.Heading{Level: 2, Line: document.Phrase("Rigidity"), Silent: true})
		d.Say(0, line)
	}
	return d
}

// Undecided names the lines of the file that were only followed, and how far.
func Undecided(f *family.Family, o induction.Outcome) document.Line {
	var lines []int
	upTo := o.Followed[0].UpTo
	for _, l := range o.Followed {
		lines = append(lines, l.Line)
		upTo = min(upTo, l.UpTo)
	}
	first := document.Plain(f.Orders[0].Name)
	extent := document.Phrase("up to %s = %s", first, document.Int(upTo))
	if len(f.Orders) > 1 {
		extent = document.Phrase("up to %s along %s, along %s and along both together", document.Int(upTo), first, document.Plain(f.Orders[1].Name))
	}
	if len(lines) > 1 {
		return document.Phrase("lines %s cannot be decided for all orders, and were followed %s", document.Plain(runs(lines)), extent)
	}
	return document.Phrase("line %s cannot be decided for all orders, and was followed %s", document.Plain(runs(lines)), extent)
}

// Points describes values of the orders in few words.
func Points(f *family.Family, points [][]int) document.Line {
	along := func(order int, values []int) document.Line {
		return document.Plain(f.Orders[order].Name + " = " + runs(values))
	}
	var firsts, seconds []int
	for _, p := range points {
		firsts = append(firsts, p[0])
		seconds = append(seconds, p[len(p)-1])
	}
	if len(f.Orders) == 1 {
		return along(0, firsts)
	}
	if len(points) <= 2 {
		var each []string
		for _, p := range points {
			each = append(each, "("+f.Describe(p)+")")
		}
		return allOf(plainLines(each))
	}
	return document.Phrase("%s pairs among %s and %s", document.Int(len(points)), along(0, firsts), along(1, seconds))
}

// runs writes whole numbers as "1..10, 101".
func runs(values []int) string { return Runs(values, "%d", "..") }

// Runs writes whole numbers in a format, and three or more in a row as the ends with a sign between.
func Runs(values []int, format, sign string) string {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	var parts []string
	for from, to := 0, 0; from < len(values); from = to + 1 {
		to = from
		for to+1 < len(values) && values[to+1] == values[to]+1 {
			to++
		}
		part := fmt.Sprintf(format, values[from])
		if to-from < 2 {
			to = from
		} else {
			part += sign + fmt.Sprintf(format, values[to])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}
