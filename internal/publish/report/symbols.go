package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
)

// entry is one result of the paper.
type entry struct {
	induction.Outcome
	result model.Result
	// letter stands for the quantity, and symbol adds the number of the load case.
	letter, symbol *expr.Node
	// numbers are those of its equations, once they are written.
	numbers []int
}

// nameResults gives each quantity a letter that no formula uses.
func (p *paper) nameResults() {
	outcomes := p.Outcomes
	if p.bounds != nil {
		outcomes = slices.Concat(outcomes, []induction.Outcome{p.bounds.Shape, p.bounds.Squares})
	}
	outcomes, p.lengths = publish.WithCommonLengths(p.Family, outcomes)
	if p.bounds != nil {
		p.bounds = &induction.Bounds{Own: p.bounds.Own, Shape: outcomes[len(p.Outcomes)], Squares: outcomes[len(p.Outcomes)+1]}
	}
	p.style = lattice.NewStyle(p.Family)
	p.style.Adopt(p.lengths, p.Family.Env())
	for _, name := range slices.Concat(p.Family.Names(), lettersOf(outcomes)) {
		stem, _, _ := strings.Cut(name, "_")
		p.style.Taken = append(p.style.Taken, name, strings.TrimRight(notation.InGreek(stem), "0123456789₀₁₂₃₄₅₆₇₈₉"))
	}
	choices := map[model.Quantity][]string{
		model.Displacement: {"Δ", "δ", "u", "v", "w", "η", "ξ", "y"}, model.BarForce: {"N", "T", "O", "Z", "G"},
		model.Reaction: {"R", "Y", "Q", "V"}, model.Flexibility: {"Δ_Σ", "δ_Σ", "Ψ"},
	}
	letters, loads := map[string]string{}, p.loadCases()
	for k, r := range p.Results {
		if letters[r.Find] == "" {
			letters[r.Find] = p.style.Fresh(choices[r.Quantity]...)
		}
		e := &entry{Outcome: outcomes[k], result: r, letter: expr.Var(letters[r.Find]), symbol: expr.Var(letters[r.Find])}
		if len(loads) > 1 && r.Load != "" {
			e.symbol = subscripted(letters[r.Find], slices.Index(loads, r.Load)+1)
		}
		p.entries = append(p.entries, e)
	}
}

// subscripted adds a number to a letter. One that has a number already gets the second after a comma.
func subscripted(letter string, number int) *expr.Node {
	digits := strings.Map(func(r rune) rune { return '₀' + r - '0' }, strconv.Itoa(number))
	if stem := strings.TrimRight(letter, "₀₁₂₃₄₅₆₇₈₉"); stem != letter {
		return expr.Var(stem + "_" + letter[len(stem):] + "," + digits)
	}
	return expr.Var(letter + digits)
}

// lettersOf returns all names that some formulas make up.
func lettersOf(outcomes []induction.Outcome) (names []string) {
	for _, o := range outcomes {
		if o.Formula == nil {
			continue
		}
		for _, def := range slices.Concat(o.Formula.Lengths, o.Formula.Letters()) {
			names = append(names, def.Name)
		}
	}
	return names
}

// claimLetters comes before the letters of a result are printed. If an earlier formula has given one of
// them another meaning, they get a subscript: the number of the load case, or else the first that is free.
func (p *paper) claimLetters(e *entry) {
	meanings := map[string]string{}
	for _, def := range e.Formula.Letters() {
		meanings[def.Name] += notation.Plain.Print(def.Value) + ";"
	}
	clashes := func(names map[string]string) bool {
		for name, meaning := range meanings {
			if old, used := p.letters[cmp.Or(names[name], name)]; used && old != meaning {
				return true
			}
		}
		return false
	}
	names := map[string]string{}
	for number := max(2, slices.Index(p.loadCases(), e.result.Load)+1); clashes(names); number++ {
		for name, meaning := range meanings {
			isShared := p.letters[name] == meaning && slices.ContainsFunc(e.Formula.Sequences, func(def typeset.Definition) bool { return def.Name == name })
			if !isShared {
				names[name] = subscripted(name, number).Name
			}
		}
	}
	for name, meaning := range meanings {
		p.letters[cmp.Or(names[name], name)] = meaning
	}
	e.Formula = e.Formula.Relettered(names)
}

// loadCases returns those of the results.
func (p *paper) loadCases() []string { return p.Family.Only(p.Results).LoadCases() }

func (p *paper) loadName(load string) document.Line {
	if loads := p.loadCases(); len(loads) > 1 {
		return document.Textf("%d (%s)", slices.Index(loads, load)+1, load)
	}
	return document.Plain(load)
}

// meaning says what the letter of a quantity stands for. Its name in the file is added, as the appendices use that.
func (p *paper) meaning(e *entry) document.Line {
	line := p.definition(e, document.Math(e.letter))
	if slices.Contains(strings.Fields(line.Written(p.language)), e.result.Find) {
		return line
	}
	return p.definition(e, document.Math(e.letter).Text(" ("+e.result.Find+")"))
}

func (p *paper) definition(e *entry, letter document.Line) document.Line {
	lines := slices.DeleteFunc(slices.Clone(p.Family.Finds), func(l model.FindLine) bool { return l.Name != e.result.Find })
	l := lines[0]
	target, along := document.Math(tree.Indexed(l.Target.Group, l.Target.Indices...)), publish.Direction(l.Along)
	switch {
	case l.Quantity == model.Flexibility:
		return document.Phrase("%s is the sum of the flexibilities of the joints named in Appendix A", letter)
	case len(lines) > 1 || len(l.Ranges) > 0 || l.If != nil:
		return document.Phrase("%s is the sum that Appendix A defines", letter)
	case l.Quantity == model.BarForce:
		return document.Phrase("%s is the force in the bar %s", letter, target)
	case l.Quantity == model.Reaction:
		return document.Phrase("%s is the reaction at the joint %s along %s", letter, target, along)
	case family.Axis(l.Along) != nil && notation.Plain.Print(family.Axis(l.Along)) == "-"+"xyz"[p.Family.Dim-1:p.Family.Dim]:
		return document.Phrase("%s is the deflection of the joint %s, positive downwards", letter, target)
	}
	return document.Phrase("%s is the displacement of the joint %s along %s", letter, target, along)
}

// cite returns some numbers of equations, as "(2)–(5), (7)".
func cite(numbers []int) document.Line { return document.Plain(publish.Runs(numbers, "(%d)", "–")) }
