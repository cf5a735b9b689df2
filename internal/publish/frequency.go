package publish

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/vibration"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// Spectra is the frequencies of one flexibility result over some rows.
type Spectra struct {
	Outcome induction.Outcome
	Mass    *expr.Node
	Rows    []induction.Row
	Spectra []*vibration.Spectrum // nil for a mechanism
	Modes   int
	Digits  int
}

// percent returns a bound's error to three digits, or 0 where it is lost in rounding.
func percent(bound, exact float64) string {
	const noise = 1e-11 // just below the last of the vibration.MaxDigits digits
	if e := bound/exact - 1; math.Abs(e) > noise {
		return decimal.Float64(100*e, 3)
	}
	return "0"
}

// Document returns the frequencies for people.
func (s Spectra) Document() (d document.Document) {
	sum := Letter(s.Outcome.Quantity)
	mass := expr.Var("M")
	d.Add(document.Heading{Level: 2, Text: s.Outcome.Name})
	d.Say(0, document.Phrase("Circular frequencies, with the mass %s at each joint. Dunkerley's lower bound is %s, where",
		document.Math(expr.Relation(mass, "==", s.Mass)), document.Math(expr.Over(expr.Int(1), expr.Apply("sqrt", expr.Product(mass, sum))))))
	if s.Outcome.Formula != nil {
		d.Add(Formula(s.Outcome.Formula, "", sum, "the truss is a mechanism").Indented(1)...)
	} else {
		d.Say(1, document.Phrase("%s has no closed form here, and was added up at each order", document.Math(sum)))
	}
	table := startTable(s.Rows)
	deviation := document.Phrase("error, %")
	table.Head = append(table.Head, document.Phrase("Dunkerley"), deviation, document.Phrase("Rayleigh"), deviation)
	for k := range s.Modes {
		table.Head = append(table.Head, document.Math(expr.Var(fmt.Sprint("ω", k+1))))
	}
	for i, spectrum := range s.Spectra {
		cells := make([]document.Line, 4+s.Modes)
		for k := range cells {
			if spectrum == nil {
				cells[k] = mechanismMark()
			} else if texts := s.texts(spectrum); k < len(texts) {
				cells[k] = document.Math(notation.Digits(texts[k]))
			}
		}
		table.Rows[i] = append(table.Rows[i], cells...)
	}
	return append(d, document.Heading{Level: 2, Silent: true}, table)
}

func (s Spectra) texts(spectrum *vibration.Spectrum) []string {
	first := spectrum.Frequencies[0]
	texts := []string{
		decimal.Float64(spectrum.Dunkerley, s.Digits), percent(spectrum.Dunkerley, first),
		decimal.Float64(spectrum.Rayleigh, s.Digits), percent(spectrum.Rayleigh, first),
	}
	for _, w := range spectrum.Frequencies[:min(s.Modes, len(spectrum.Frequencies))] {
		texts = append(texts, decimal.Float64(w, s.Digits))
	}
	return texts
}

// JSON returns the frequencies for a program.
func (s Spectra) JSON() string {
	type rowJSON struct {
		With           map[string]string `json:"with"`
		Mechanism      bool              `json:"mechanism,omitempty"`
		Dunkerley      json.Number       `json:"dunkerley,omitempty"`
		DunkerleyError json.Number       `json:"dunkerley_error_percent,omitempty"`
		Rayleigh       json.Number       `json:"rayleigh,omitempty"`
		RayleighError  json.Number       `json:"rayleigh_error_percent,omitempty"`
		Frequencies    []json.Number     `json:"frequencies,omitempty"`
	}
	out := struct {
		Result  string    `json:"result"`
		Mass    string    `json:"mass"`
		Formula string    `json:"formula,omitempty"`
		Rows    []rowJSON `json:"rows"`
	}{Result: s.Outcome.Name, Mass: notation.Plain.Print(s.Mass)}
	if s.Outcome.Formula != nil {
		out.Formula = notation.Plain.Print(s.Outcome.Formula.Node())
	}
	for i, spectrum := range s.Spectra {
		row := rowJSON{With: settingsJSON(s.Rows[i].Settings), Mechanism: spectrum == nil}
		if spectrum != nil {
			var n []json.Number
			for _, text := range s.texts(spectrum) {
				n = append(n, json.Number(text))
			}
			row.Dunkerley, row.DunkerleyError, row.Rayleigh, row.RayleighError, row.Frequencies = n[0], n[1], n[2], n[3], n[4:]
		}
		out.Rows = append(out.Rows, row)
	}
	return JSON(out)
}

// Bounds is the bounds on the first frequency of a family, as formulas.
type Bounds struct {
	induction.Bounds
	Family *family.Family
	Mass   *expr.Node
	// MassGiven is false where the mass only stands at 1 for lack of a value.
	MassGiven bool
}

// Document returns the bounds for people, each above the sums that it is made of.
func (b Bounds) Document() (d document.Document) {
	f, style := b.Family, lattice.NewStyle(b.Family)
	mass, own := expr.Var(style.Fresh("M", "m", "μ")), Letter(model.Flexibility)
	shape, squares := expr.Var(style.Fresh("U₁", "V₁")), expr.Var(style.Fresh("U₂", "V₂"))
	sum := func(left *expr.Node, o induction.Outcome) {
		o.Name = notation.Text.Print(left)
		if o.Formula == nil {
			d.Add(notFound(f, o).Indented(1)...)
			return
		}
		d.Add(Formula(o.Formula, "", left, "the truss is a mechanism").Indented(1)...)
		d.Say(2, Evidence(f, o))
	}
	each := mass
	if b.MassGiven {
		each = expr.Relation(mass, "==", b.Mass)
	}
	d.Say(0, document.Phrase("Bounds on the first circular frequency, with the mass %s at each joint of %s.", document.Math(each), document.Plain(b.Own.Name)))
	d.Add(document.Heading{Level: 2, Line: document.Phrase("Dunkerley's lower bound").Capital()}, document.Equation{Left: expr.Var("ω_D"), Right: induction.LowerBound(mass, own)})
	sum(own, b.Own)
	d.Add(document.Heading{Level: 2, Line: document.Phrase("Rayleigh's upper bound").Capital()}, document.Equation{Left: expr.Var("ω_R"), Right: induction.UpperBound(mass, shape, squares)})
	d.Say(1, document.Phrase("under a unit force at every mass, %s is the sum of their displacements and %s that of the squares", document.Math(shape), document.Math(squares)))
	sum(shape, b.Shape)
	sum(squares, b.Squares)
	return append(d, rigidity(f, b.Outcomes())...)
}

// Entries returns the bounds for an algebra system.
func (b Bounds) Entries() []Entry {
	entry := func(name string, formula *expr.Node, sums ...induction.Outcome) Entry {
		var notes []string
		for _, e := range Entries(b.Family, sums) {
			notes = append(notes, e.Note)
		}
		formula = withinRanges(b.Family, b.Own.Positions, formula)
		return Entry{b.Own.Name + "." + name, formula, "with the mass " + notation.Plain.Print(b.Mass) + " at each joint; " + strings.Join(slices.Compact(notes), "; ")}
	}
	return []Entry{entry("dunkerley", b.Dunkerley(b.Mass), b.Own), entry("rayleigh", b.Rayleigh(b.Mass), b.Shape, b.Squares)}
}

// JSON returns the bounds for a program, and the sums as derive would.
func (b Bounds) JSON() string {
	type boundJSON struct {
		Name    string `json:"name"`
		Found   bool   `json:"found"`
		Formula string `json:"formula,omitempty"`
		Proved  bool   `json:"proved"`
	}
	out := struct {
		Title   string        `json:"title"`
		Orders  []string      `json:"orders"`
		Mass    string        `json:"mass"`
		Results []boundJSON   `json:"results"`
		Sums    []outcomeJSON `json:"sums"`
	}{Title: b.Family.Heading(), Orders: b.Family.OrderNames(), Mass: notation.Plain.Print(b.Mass), Sums: EncodeOutcomes(b.Family, b.Outcomes(), false).Results}
	proved := []bool{b.Own.Proved, b.Shape.Proved && b.Squares.Proved}
	formulas := []*expr.Node{b.Dunkerley(b.Mass), b.Rayleigh(b.Mass)}
	for k, e := range b.Entries() {
		out.Results = append(out.Results, boundJSON{e.Key, e.Formula != nil, plain(formulas[k]), proved[k]})
	}
	return JSON(out)
}
