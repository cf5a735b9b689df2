package publish

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// basis says what a verdict rests on, and for which orders.
func basis(f *family.Family, v claims.Verdict) document.Line {
	identical := document.Plain("it is identical to the derived formula")
	when := v.Claim.Link.When
	if when != nil {
		identical = identical.Text(" where ").Math(when)
	}
	f = f.Over(v.Positions)
	rigid := v.Outcome.Rigid && v.Mechanisms == nil
	switch {
	case v.Proved && when != nil && len(v.Positions) > 0:
		return identical.Text(", and so, where that is met, " + theorem(f, rigid, false))
	case v.Proved && when != nil && rigid:
		return identical.Text(", and so proved for those orders")
	case v.Proved && when != nil:
		return identical.Text(", and so proved for those of these orders at which the truss is rigid")
	case v.Proved && len(f.Orders)+len(v.Positions) > 0:
		return identical.Text(", and so " + theorem(f, rigid, false))
	case v.Basis == claims.Identity && v.Outcome.Proved && !v.Proved:
		return identical.Text(", but not proved: " + v.Unproved)
	case v.Basis == claims.Identity:
		return identical.Text(" (" + Evidence(f, v.Outcome) + ")")
	}
	return document.Plain(byValues(f, v))
}

func byValues(f *family.Family, v claims.Verdict) string {
	where := ""
	if !v.Holds {
		where = comparedAt(f, v) // otherwise the heading says it
	}
	switch {
	case v.Outcome.Formula != nil:
		return "the identity with the derived formula could not be decided, so only exact values were compared" + where
	case v.Basis == claims.Digits:
		return fmt.Sprintf("no formula was derived, so only values were compared%s: exactly where the redundancy is low, and otherwise to %d digits", where, claims.Precision)
	}
	return "no formula was derived, so only exact values were compared" + where
}

func comparedAt(f *family.Family, v claims.Verdict) string {
	if len(f.Orders) == 0 || len(v.Compared) == 0 {
		return ""
	}
	if len(v.Positions) > 0 && v.Holds {
		return " at " + Points(f, v.Compared) + ", for every " + withAnd(v.Positions)
	}
	return " at " + Points(f, v.Compared)
}

// failureInWords returns "n = 2, k = 3" for the point at which a claim fails.
func failureInWords(f *family.Family, v claims.Verdict) string {
	var parts []string
	for k, name := range slices.Concat(f.OrderNames(), v.Positions) {
		parts = append(parts, fmt.Sprintf("%s = %d", name, v.At[k]))
	}
	return strings.Join(parts, ", ")
}

// verdictInWords says "holds" only of what was decided.
func verdictInWords(f *family.Family, v claims.Verdict) string {
	switch {
	case !v.Holds:
		return "is false"
	case v.Decided():
		return "holds"
	case len(f.Orders) == 0:
		return fmt.Sprintf("agrees to %d digits; not decided", claims.Precision)
	}
	return "agrees" + comparedAt(f, v) + "; not decided"
}

func slip(s claims.Slip) document.Line {
	switch s.Kind {
	case claims.Sign:
		return document.Plain("the overall sign is wrong")
	case claims.Factor:
		return document.Plain("it is off by a constant factor: it is the right formula times ").Math(s.Detail)
	case claims.Shift:
		return document.Math(s.Detail.Args[0]).Text(" is off by one: the claim is right with ").Math(s.Detail.Args[1]).Text(" in place of ").Math(s.Detail.Args[0])
	case claims.Partly:
		return document.Plain("it is true only when ").Math(s.Detail)
	}
	return document.Math(s.Detail).Text(" has the wrong dimension")
}

// inWords returns a small formula within a sentence.
func inWords(line document.Line, f *typeset.Formula) document.Line {
	for k, b := range f.Branches {
		if k > 0 {
			line = line.Text("; ")
		}
		line = line.Math(f.WithSequences(b.Flat()))
		if b.When != nil {
			line = line.Text(" if ").Math(b.When)
		}
	}
	// A ratio here need not be the claim's own, though it has the same letter.
	if slices.ContainsFunc(f.Lengths, typeset.Definition.IsRatio) {
		for _, l := range f.Lengths {
			line = line.Text(", ").Math(expr.Relation(expr.Var(l.Name), "==", l.Value))
		}
	}
	return line
}

// claimInWords names a claim, by its number and its place in a chain.
func claimInWords(c claims.Claim) string {
	name := strings.TrimSpace("the claim " + c.Reading.Number)
	if len(c.Reading.Links) > 1 {
		return fmt.Sprintf("part %d of %s", c.Place+1, name)
	}
	return name
}

// asRead shows a claim as it was understood.
func asRead(f *family.Family, c claims.Claim, left *expr.Node) (d document.Document) {
	d.Add(document.Equation{Label: "claimed", Left: left, Right: c.Link.Body, When: c.Link.When, Indent: 1})
	for _, def := range slices.Backward(c.Link.Where) {
		d.Add(document.Equation{Left: expr.Var(def.Name), Right: def.Value, Indent: 2})
	}
	for _, note := range readingNotes(f, c) {
		d.Say(1, note)
	}
	return d
}

// readingNotes returns what a reader should know of how a text was taken.
func readingNotes(f *family.Family, c claims.Claim) (notes []document.Line) {
	if c.Link.Left != nil {
		notes = append(notes, document.Plain("this is solved for the result; the left side was ").Math(c.Link.Left))
	}
	if _, index, found := strings.Cut(c.Reading.Labelled, "_"); found {
		notes = append(notes, document.Plain("the subscript "+strings.TrimRight(index, "'")+" on the left is taken as a label, and not as an order"))
	}
	for _, def := range c.Reading.Differing {
		equals := func(n *expr.Node) *expr.Node { return expr.Relation(expr.Var(def.Name), "==", n) }
		line := document.Plain("the claim's definition ").Math(equals(def.Value))
		notes = append(notes, line.Text(" differs from the file's ").Math(equals(f.Env().Defs[def.Name])).Text("; the claim is judged with its own"))
	}
	for _, name := range c.Reading.Unused {
		notes = append(notes, document.Math(expr.Var(name)).Text(" is defined, and not used"))
	}
	return notes
}

// Verdicts returns the judgement of each claim.
func Verdicts(f *family.Family, verdicts []claims.Verdict) (d document.Document) {
	for _, v := range verdicts {
		left := Letter(v.Outcome.Quantity)
		d.Add(document.Heading{Level: 2, Text: v.Claim.Result + ": " + claimInWords(v.Claim) + " " + verdictInWords(f, v)})
		d.Add(asRead(f, v.Claim, left)...)
		if v.Holds || v.Outcome.Formula == nil {
			d.Say(1, basis(f, v))
		}
		if v.Holds && v.Mechanisms != nil {
			d.Say(1, document.Plain("the truss is a mechanism when ").Math(v.Mechanisms).Text(", and the claim does not apply there"))
		}
		if v.Holds {
			continue
		}
		if v.Right != nil {
			where := document.Plain("it fails")
			if len(v.At) > 0 && v.Earliest {
				where = document.Plain("it first fails at " + failureInWords(f, v))
			} else if len(v.At) > 0 {
				where = document.Plain("it fails at " + failureInWords(f, v))
			}
			if len(v.Numbers) > 0 {
				where = where.Text(", with ").List(Equalities(v.Numbers))
			}
			d.Say(1, where.Text(":"))
			if v.Claimed == nil {
				d.Say(2, document.Plain("the claim has no value there"))
			} else {
				d.Say(2, inWords(document.Plain("the claim gives "), v.Claimed))
			}
			d.Say(2, inWords(document.Plain("the truss gives "), v.Right))
		}
		for _, s := range v.Slips {
			d.Say(1, slip(s))
		}
		for _, l := range v.Letters {
			d.Say(1, document.Plain("wrong coefficient: ").Math(expr.Var(l.Name)))
			d.Say(2, document.Plain("the claim has ").Math(expr.Relation(expr.Var(l.Name), "==", l.Value)))
			d.Say(2, inWords(document.Plain("it should be "), l.Right))
		}
		for k := 0; k < len(v.Terms) && v.Letters == nil; k++ {
			t := v.Terms[k]
			line := document.Plain("wrong term: ").Math(t.Of)
			if !t.Outer.IsInt(1) {
				line = line.Text(", after drawing out ").Math(t.Outer)
			}
			d.Say(1, line)
			d.Say(2, inWords(document.Plain("the claim has the coefficient "), t.Claimed))
			d.Say(2, inWords(document.Plain("the right coefficient is "), t.Right))
		}
		if v.Outcome.Formula != nil {
			d.Say(1, document.Plain("the derived formula is"))
			d.Add(Formula(v.Outcome.Formula, v.Claim.Result, left, "the truss is a mechanism").Indented(2)...)
		}
	}
	return d
}

// VerdictsJSON returns the judgements for a program.
func VerdictsJSON(f *family.Family, verdicts []claims.Verdict) string {
	type slipJSON struct {
		Kind claims.SlipKind `json:"kind"`
		Text string          `json:"text"`
	}
	type termJSON struct {
		Term    string `json:"term"`
		Outer   string `json:"outer_factor"`
		Claimed string `json:"claimed"`
		Right   string `json:"right"`
	}
	type letterJSON struct {
		Name    string `json:"name"`
		Claimed string `json:"claimed"`
		Right   string `json:"right"`
	}
	type verdictJSON struct {
		Result   string         `json:"result"`
		Claim    string         `json:"claim"`
		Holds    bool           `json:"holds"`
		Decided  bool           `json:"decided"`
		Proved   bool           `json:"proved"`
		Unproved string         `json:"unproved,omitempty"`
		Basis    claims.Basis   `json:"basis"`
		Compared points         `json:"compared,omitempty"`
		Derived  string         `json:"derived,omitempty"`
		At       map[string]int `json:"first_failure,omitempty"`
		Numbers  []string       `json:"with,omitempty"`
		Claimed  string         `json:"claimed_value,omitempty"`
		Right    string         `json:"right_value,omitempty"`
		Slips    []slipJSON     `json:"slips,omitempty"`
		Terms    []termJSON     `json:"wrong_terms,omitempty"`
		Letters  []letterJSON   `json:"wrong_coefficients,omitempty"`
		When     string         `json:"when,omitempty"`
		Void     string         `json:"mechanism_when,omitempty"`
		Notes    []string       `json:"notes,omitempty"`
	}
	text := func(formula *typeset.Formula) string {
		if formula == nil {
			return ""
		}
		return formula.Node().String()
	}
	out := struct {
		Title   string        `json:"title"`
		Holds   bool          `json:"holds"`
		Decided bool          `json:"decided"`
		Proved  bool          `json:"proved"`
		Claims  []verdictJSON `json:"claims"`
	}{Title: f.Heading(), Holds: true, Decided: true, Proved: true}
	for _, v := range verdicts {
		entry := verdictJSON{Result: v.Claim.Result, Claim: v.Claim.Formula.String(), Holds: v.Holds, Decided: v.Decided(), Basis: v.Basis, Compared: v.Compared,
			Proved: v.Proved, Unproved: v.Unproved, Derived: text(v.Outcome.Formula), At: map[string]int{}, Claimed: text(v.Claimed), Right: text(v.Right)}
		for i, n := range v.At {
			entry.At[slices.Concat(f.OrderNames(), v.Positions)[i]] = n
		}
		for _, s := range v.Numbers {
			entry.Numbers = append(entry.Numbers, s.Name+"="+expr.Plain.Print(s.Value))
		}
		for _, s := range v.Slips {
			entry.Slips = append(entry.Slips, slipJSON{s.Kind, slip(s).String()})
		}
		for _, t := range v.Terms {
			entry.Terms = append(entry.Terms, termJSON{t.Of.String(), t.Outer.String(), text(t.Claimed), text(t.Right)})
		}
		for _, l := range v.Letters {
			entry.Letters = append(entry.Letters, letterJSON{l.Name, l.Value.String(), text(l.Right)})
		}
		if when := v.Claim.Link.When; when != nil {
			entry.When = when.String()
		}
		if v.Mechanisms != nil {
			entry.Void = v.Mechanisms.String()
		}
		for _, note := range readingNotes(f, v.Claim) {
			entry.Notes = append(entry.Notes, note.String())
		}
		out.Holds = out.Holds && v.Holds
		out.Decided = out.Decided && v.Decided()
		out.Proved = out.Proved && v.Proved
		out.Claims = append(out.Claims, entry)
	}
	return JSON(out)
}
