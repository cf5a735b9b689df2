package publish

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction/claims"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/publish/document"
)

// basis says what a verdict rests on, and for which orders.
func basis(f *family.Family, v claims.Verdict) document.Line {
	identical := document.Phrase("it is identical to the derived formula")
	when := v.Claim.Link.When
	if when != nil {
		identical = document.Phrase("it is identical to the derived formula where %s", document.Math(when))
	}
	f = f.Over(v.Positions)
	rigid := v.Outcome.Rigid && v.Mechanisms == nil
	switch {
	case v.Proved && when != nil && len(v.Positions) > 0:
		return document.Phrase("%s, and so, where that is met, %s", identical, theorem(f, rigid, false))
	case v.Proved && when != nil && rigid:
		return document.Phrase("%s, and so proved for those orders", identical)
	case v.Proved && when != nil:
		return document.Phrase("%s, and so proved for those of these orders at which the truss is rigid", identical)
	case v.Proved && len(f.Orders)+len(v.Positions) > 0:
		return document.Phrase("%s, and so %s", identical, theorem(f, rigid, false))
	case v.Basis == claims.Identity && v.Outcome.Proved && !v.Proved:
		return document.Phrase("%s, but not proved: %s", identical, document.Message(v.Unproved))
	case v.Basis == claims.Identity:
		return identical.Text(" (").Then(Evidence(f, v.Outcome)).Text(")")
	}
	return byValues(f, v)
}

func byValues(f *family.Family, v claims.Verdict) document.Line {
	compared := document.Phrase("only exact values were compared")
	isRounded := v.Outcome.Formula == nil && v.Basis == claims.Digits
	if isRounded {
		compared = document.Phrase("only values were compared")
	}
	if !v.Holds { // otherwise the heading says where
		compared = comparedAt(f, v, compared)
	}
	switch {
	case v.Outcome.Formula != nil:
		return document.Phrase("the identity with the derived formula could not be decided, so %s", compared)
	case isRounded:
		return document.Phrase("no formula was derived, so %s: exactly where the redundancy is low, and otherwise to %s digits", compared, document.Int(claims.Precision))
	}
	return document.Phrase("no formula was derived, so %s", compared)
}

// comparedAt adds to a line the orders at which values were compared.
func comparedAt(f *family.Family, v claims.Verdict, line document.Line) document.Line {
	if len(f.Orders) == 0 || len(v.Compared) == 0 {
		return line
	}
	line = document.Phrase("%s at %s", line, Points(f, v.Compared))
	if len(v.Positions) > 0 && v.Holds {
		return document.Phrase("%s, for every %s", line, document.Enumerate(plainLines(v.Positions)))
	}
	return line
}

// failureInWords returns "n = 2, k = 3" for the point at which a claim fails.
func failureInWords(f *family.Family, v claims.Verdict) document.Line {
	var parts []string
	for k, name := range slices.Concat(f.OrderNames(), v.Positions) {
		parts = append(parts, fmt.Sprintf("%s = %d", name, v.At[k]))
	}
	return document.Plain(strings.Join(parts, ", "))
}

// judgement says "holds" only of what was decided.
func judgement(f *family.Family, v claims.Verdict) document.Line {
	switch {
	case !v.Holds:
		return document.Phrase("is false")
	case v.Decided():
		return document.Phrase("holds")
	case len(f.Orders) == 0:
		return document.Phrase("agrees to %s digits; not decided", document.Int(claims.Precision))
	}
	return document.Phrase("%s; not decided", comparedAt(f, v, document.Phrase("agrees")))
}

// VerdictInWords returns a verdict that is short enough for a cell of a table.
func VerdictInWords(f *family.Family, v claims.Verdict) document.Line {
	hasFailure := !v.Holds && v.Right != nil && len(v.At) > 0
	switch {
	case hasFailure && v.Earliest:
		return document.Phrase("is false, and first fails at %s", failureInWords(f, v))
	case hasFailure:
		return document.Phrase("is false, and fails at %s", failureInWords(f, v))
	case v.Holds && v.Proved:
		return document.Phrase("holds and is proved")
	case v.Holds && v.Decided() && len(f.Orders) > 0:
		return document.Phrase("holds, but is not proved")
	}
	return judgement(f, v)
}

func slip(s claims.Slip) document.Line {
	switch s.Kind {
	case claims.Sign:
		return document.Phrase("the overall sign is wrong")
	case claims.Factor:
		return document.Phrase("it is off by a constant factor: it is the right formula times %s", document.Math(s.Detail))
	case claims.Shift:
		written, right := document.Math(s.Detail.Args[0]), document.Math(s.Detail.Args[1])
		return document.Phrase("%s is off by one: the claim is right with %s in place of %s", written, right, written)
	case claims.Partly:
		return document.Phrase("it is true only when %s", document.Math(s.Detail))
	}
	return document.Phrase("%s has the wrong dimension", document.Math(s.Detail))
}

// inWords returns a small formula within a sentence.
func inWords(f *typeset.Formula) (line document.Line) {
	for k, b := range f.Branches {
		if k > 0 {
			line = line.Text("; ")
		}
		line = line.Then(provided(document.Math(f.WithSequences(b.Flat())), b.When))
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
func claimInWords(c claims.Claim) document.Line {
	number, part := document.Plain(c.Reading.Number), document.Int(c.Place+1)
	switch {
	case len(c.Reading.Links) > 1 && c.Reading.Number != "":
		return document.Phrase("part %s of the claim %s", part, number)
	case len(c.Reading.Links) > 1:
		return document.Phrase("part %s of the claim", part)
	case c.Reading.Number != "":
		return document.Phrase("the claim %s", number)
	}
	return document.Phrase("the claim")
}

// asRead shows a claim as it was understood.
func asRead(f *family.Family, v claims.Verdict, left *expr.Node) (d document.Document) {
	c := v.Claim
	d.Add(document.Equation{Role: document.Phrase("claimed"), Left: left, Right: c.Link.Body, When: c.Link.When, Indent: 1})
	for _, def := range slices.Backward(c.Link.Where) {
		d.Add(document.Equation{Left: expr.Var(def.Name), Right: def.Value, Indent: 2})
	}
	for _, note := range readingNotes(f, v) {
		d.Say(1, note)
	}
	return d
}

// readingNotes returns what a reader should know of how a text was taken.
func readingNotes(f *family.Family, v claims.Verdict) (notes []document.Line) {
	c := v.Claim
	if c.Rival != nil && v.Holds {
		notes = append(notes, document.Phrase("the text can also be read as %s; the verdict is on the reading above", document.Math(c.Rival.Formula())))
	} else if c.Rival != nil {
		notes = append(notes, document.Phrase("the text can also be read as %s, which does not hold either", document.Math(c.Rival.Formula())))
	}
	for _, gloss := range c.Reading.Glosses {
		notes = append(notes, document.Phrase("these words are taken as an explanation, and passed over: %s", document.Plain(gloss)))
	}
	if c.Reading.IsMagnitude {
		notes = append(notes, document.Phrase("the text gives a magnitude; the verdict is on the formula above, with its sign"))
	}
	if c.Link.Left != nil {
		notes = append(notes, document.Phrase("this is solved for the result; the left side was %s", document.Math(c.Link.Left)))
	}
	if _, index, found := strings.Cut(c.Reading.Labelled, "_"); found {
		notes = append(notes, document.Phrase("the subscript %s on the left is taken as a label, and not as an order", document.Plain(strings.TrimRight(index, "'"))))
	}
	for _, def := range c.Reading.Differing {
		equals := func(n *expr.Node) *expr.Node { return expr.Relation(expr.Var(def.Name), "==", n) }
		notes = append(notes, document.Phrase("the claim's definition %s differs from the file's %s; the claim is judged with its own",
			document.Math(equals(def.Value)), document.Math(equals(f.Env().Defs[def.Name]))))
	}
	for _, name := range c.Reading.Unused {
		notes = append(notes, document.Phrase("%s is defined, and not used", document.Math(expr.Var(name))))
	}
	return notes
}

// Verdicts returns the judgement of each claim.
func Verdicts(f *family.Family, verdicts []claims.Verdict) (d document.Document) {
	for _, v := range verdicts {
		left := Letter(v.Outcome.Quantity)
		d.Add(document.Heading{Level: 2, Line: document.Plain(v.Claim.Result + ": ").Then(claimInWords(v.Claim)).Text(" ").Then(judgement(f, v))})
		d.Add(asRead(f, v, left)...)
		if v.Holds || v.Outcome.Formula == nil {
			d.Say(1, basis(f, v))
		}
		if v.Holds && v.Mechanisms != nil {
			d.Say(1, document.Phrase("the truss is a mechanism when %s, and the claim does not apply there", document.Math(v.Mechanisms)))
		}
		if v.Holds {
			continue
		}
		if v.Right != nil {
			where := document.Phrase("it fails")
			if len(v.At) > 0 && v.Earliest {
				where = document.Phrase("it first fails at %s", failureInWords(f, v))
			} else if len(v.At) > 0 {
				where = document.Phrase("it fails at %s", failureInWords(f, v))
			}
			if len(v.Numbers) > 0 {
				where = document.Phrase("%s, with %s", where, mathList(Equalities(v.Numbers)))
			}
			d.Say(1, where.Text(":"))
			if v.Claimed == nil {
				d.Say(2, document.Phrase("the claim has no value there"))
			} else {
				d.Say(2, document.Phrase("the claim gives %s", inWords(v.Claimed)))
			}
			d.Say(2, document.Phrase("the truss gives %s", inWords(v.Right)))
		}
		for _, s := range v.Slips {
			d.Say(1, slip(s))
		}
		for _, l := range v.Letters {
			d.Say(1, document.Phrase("wrong coefficient: %s", document.Math(expr.Var(l.Name))))
			d.Say(2, document.Phrase("the claim has %s", document.Math(expr.Relation(expr.Var(l.Name), "==", l.Value))))
			d.Say(2, document.Phrase("it should be %s", inWords(l.Right)))
		}
		for k := 0; k < len(v.Terms) && v.Letters == nil; k++ {
			t := v.Terms[k]
			line := document.Phrase("wrong term: %s", document.Math(t.Of))
			if !t.Outer.IsInt(1) {
				line = document.Phrase("wrong term: %s, after drawing out %s", document.Math(t.Of), document.Math(t.Outer))
			}
			d.Say(1, line)
			d.Say(2, document.Phrase("the claim has the coefficient %s", inWords(t.Claimed)))
			d.Say(2, document.Phrase("the right coefficient is %s", inWords(t.Right)))
		}
		if v.Outcome.Formula != nil {
			d.Say(1, document.Phrase("the derived formula is"))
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
		return notation.Plain.Print(formula.Node())
	}
	out := struct {
		Title   string        `json:"title"`
		Holds   bool          `json:"holds"`
		Decided bool          `json:"decided"`
		Proved  bool          `json:"proved"`
		Claims  []verdictJSON `json:"claims"`
	}{Title: f.Heading(), Holds: true, Decided: true, Proved: true}
	for _, v := range verdicts {
		entry := verdictJSON{Result: v.Claim.Result, Claim: notation.Plain.Print(v.Claim.Formula), Holds: v.Holds, Decided: v.Decided(), Basis: v.Basis, Compared: v.Compared,
			Proved: v.Proved, Unproved: v.Unproved, Derived: text(v.Outcome.Formula), At: map[string]int{}, Claimed: text(v.Claimed), Right: text(v.Right)}
		for i, n := range v.At {
			entry.At[slices.Concat(f.OrderNames(), v.Positions)[i]] = n
		}
		for _, s := range v.Numbers {
			entry.Numbers = append(entry.Numbers, s.Name+"="+notation.Plain.Print(s.Value))
		}
		for _, s := range v.Slips {
			entry.Slips = append(entry.Slips, slipJSON{s.Kind, slip(s).String()})
		}
		for _, t := range v.Terms {
			entry.Terms = append(entry.Terms, termJSON{notation.Plain.Print(t.Of), notation.Plain.Print(t.Outer), text(t.Claimed), text(t.Right)})
		}
		for _, l := range v.Letters {
			entry.Letters = append(entry.Letters, letterJSON{l.Name, notation.Plain.Print(l.Value), text(l.Right)})
		}
		if when := v.Claim.Link.When; when != nil {
			entry.When = notation.Plain.Print(when)
		}
		if v.Mechanisms != nil {
			entry.Void = notation.Plain.Print(v.Mechanisms)
		}
		for _, note := range readingNotes(f, v) {
			entry.Notes = append(entry.Notes, note.String())
		}
		out.Holds = out.Holds && v.Holds
		out.Decided = out.Decided && v.Decided()
		out.Proved = out.Proved && v.Proved
		out.Claims = append(out.Claims, entry)
	}
	return JSON(out)
}
