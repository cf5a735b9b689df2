package publish

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// Evidence says on what a formula rests.
func Evidence(f *family.Family, o induction.Outcome) string {
	switch {
	case len(f.Orders) == 0 && o.Digits > 0:
		return fmt.Sprintf("solved in symbols for all large orders; the stiffness method agrees to %d digits at this one (at random dimensions)", o.Digits)
	case len(f.Orders) == 0 && o.Chained && o.Proved:
		return "from the formula for all orders, which is proved"
	case len(f.Orders) == 0 && o.Chained:
		return "from the formula for all orders, which is verified and not proved"
	case len(f.Orders) == 0 && len(o.Positions) > 0:
		return "solved exactly at every " + withAnd(positionRanges(f.Over(o.Positions))) + crossCheck(f, o)
	case len(f.Orders) == 0:
		return "solved exactly" + crossCheck(f, o)
	case o.Proved:
		return theorem(f.Over(o.Positions), o.Rigid, o.Mechanism != nil)
	}
	text := "fitted on " + Points(f, o.Fitted) + "; verified at " + Points(f, o.Verified)
	if o.Digits > 0 {
		text = fmt.Sprintf("solved in symbols for large %s; the stiffness method agrees to %d digits at %s (at random dimensions)", f.Orders[0].Name, o.Digits, Points(f, o.Verified))
		return strings.TrimSuffix(text+"; not proved: "+o.Unproved, "; not proved: ")
	}
	if o.Chained {
		text = "solved from the equations of the redundants, whose coefficients were " + text
	}
	if o.Indices != nil && o.Quantity == family.BarForce {
		text += ", on every bar"
	} else if o.Indices != nil {
		text += ", at every joint"
	}
	if len(o.Positions) > 0 {
		text += ", for every " + strings.Join(o.Positions, " and ")
	}
	if o.Curtailed {
		text += " (larger trusses cost too much to solve)"
	}
	if o.AtRandom {
		text += " (exactly, at random dimensions)"
	}
	if len(o.Followed) > 0 {
		text += "; " + Undecided(f, o)
	}
	text += crossCheck(f, o)
	if o.Unproved != "" {
		text += "; not proved: " + o.Unproved
	}
	return text
}

func crossCheck(f *family.Family, o induction.Outcome) string {
	switch {
	case o.Formula != nil && o.Formula.Otherwise != nil:
		return ""
	case len(o.CrossChecked) == 0:
		return "; too large or too ill-conditioned for the stiffness cross-check"
	case len(f.Orders) == 0:
		return "; the stiffness method agrees"
	}
	return "; the stiffness method agrees at " + Points(f, o.CrossChecked)
}

// theorem says what the checker has accepted. Mechanisms says that some have been named.
func theorem(f *family.Family, rigid, mechanisms bool) string {
	switch text := "proved for " + everyOrder(f); {
	case !rigid && len(f.Orders)+len(f.Positions) == 0:
		return text + ", if it is rigid"
	case !rigid:
		return text + " at which the truss is rigid"
	case mechanisms:
		return text + "; there is no other mechanism"
	default:
		return text
	}
}

func everyOrder(f *family.Family) string {
	var ranges []string
	for _, order := range f.Orders {
		ranges = append(ranges, fmt.Sprintf("%s ≥ %d", order.Name, order.Least))
	}
	switch {
	case len(f.Orders) > 0:
		return "every " + withAnd(append(ranges, positionRanges(f)...))
	case len(f.Positions) > 0:
		return "every " + withAnd(positionRanges(f))
	}
	return "this truss"
}

func positionRanges(f *family.Family) (ranges []string) {
	for _, g := range f.Positions {
		ranges = append(ranges, fmt.Sprintf("%s ≤ %s ≤ %s", expr.Text.Print(g.From), g.Index, expr.Text.Print(g.To)))
	}
	return ranges
}

// withAnd returns "a, b and c".
func withAnd(items []string) string {
	last := len(items) - 1
	return strings.TrimPrefix(strings.Join(items[:last], ", ")+" and ", " and ") + items[last]
}

// rigidity says once what is known of it, if some formula is proved while that is not.
func rigidity(f *family.Family, outcomes []induction.Outcome) (d document.Document) {
	var solved [][]int
	subject := "The truss is rigid"
	for _, o := range outcomes {
		if o.Proved && !o.Rigid {
			solved = slices.Concat(solved, o.Fitted, o.Verified)
		}
		if o.Mechanism != nil {
			subject = "But for the mechanisms named, the truss is rigid"
		}
	}
	if len(f.Orders) > 0 && solved != nil {
		slices.SortFunc(solved, slices.Compare)
		d.Add(document.Heading{Level: 2, Text: "Rigidity", Silent: true})
		d.Say(0, document.Textf("%s at the orders solved: %s.", subject, Points(f, slices.CompactFunc(solved, slices.Equal))))
	}
	return d
}

// Undecided names the lines of the file that were only followed, and how far.
func Undecided(f *family.Family, o induction.Outcome) string {
	var lines []int
	upTo := o.Followed[0].UpTo
	for _, l := range o.Followed {
		lines = append(lines, l.Line)
		upTo = min(upTo, l.UpTo)
	}
	subject := "line " + runs(lines) + " cannot be decided for all orders, and was"
	if len(lines) > 1 {
		subject = "lines " + runs(lines) + " cannot be decided for all orders, and were"
	}
	if len(f.Orders) > 1 {
		return fmt.Sprintf("%s followed up to %d along %s, along %s and along both together", subject, upTo, f.Orders[0].Name, f.Orders[1].Name)
	}
	return fmt.Sprintf("%s followed up to %s = %d", subject, f.Orders[0].Name, upTo)
}

// Points describes values of the orders in few words.
func Points(f *family.Family, points [][]int) string {
	var firsts, seconds []int
	for _, p := range points {
		firsts = append(firsts, p[0])
		seconds = append(seconds, p[len(p)-1])
	}
	if len(f.Orders) == 1 {
		return f.Orders[0].Name + " = " + runs(firsts)
	}
	if len(points) <= 2 {
		var each []string
		for _, p := range points {
			each = append(each, "("+f.Describe(p)+")")
		}
		return strings.Join(each, " and ")
	}
	return fmt.Sprintf("%d pairs among %s = %s and %s = %s", len(points), f.Orders[0].Name, runs(firsts), f.Orders[1].Name, runs(seconds))
}

// runs writes whole numbers as "1..10, 101".
func runs(values []int) string {
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	var parts []string
	for i := 0; i < len(values); {
		j := i
		for j+1 < len(values) && values[j+1] == values[j]+1 {
			j++
		}
		if j-i < 2 {
			parts = append(parts, fmt.Sprint(values[i]))
			j = i
		} else {
			parts = append(parts, fmt.Sprint(values[i], "..", values[j]))
		}
		i = j + 1
	}
	return strings.Join(parts, ", ")
}
