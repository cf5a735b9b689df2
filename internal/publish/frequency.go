package publish

import (
	"encoding/json"
	"fmt"
	"math"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/induction"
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
	d.Say(0, document.Plain("Circular frequencies, with the mass ").Math(expr.Relation(mass, "==", s.Mass)).Text(" at each joint. Dunkerley's lower bound is ").
		Math(expr.Over(expr.Int(1), expr.Apply("sqrt", expr.Product(mass, sum)))).Text(", where"))
	if s.Outcome.Formula != nil {
		d.Add(Formula(s.Outcome.Formula, "", sum, "the truss is a mechanism").Indented(1)...)
	} else {
		d.Say(1, document.Math(sum).Text(" has no closed form here, and was added up at each order"))
	}
	table := startTable(s.Rows)
	for _, head := range []string{"Dunkerley", "error, %", "Rayleigh", "error, %"} {
		table.Head = append(table.Head, document.Plain(head))
	}
	for k := range s.Modes {
		table.Head = append(table.Head, document.Math(expr.Var(fmt.Sprint("ω", k+1))))
	}
	for i, spectrum := range s.Spectra {
		cells := make([]document.Line, 4+s.Modes)
		for k := range cells {
			if spectrum == nil {
				cells[k] = document.Plain(mechanismMark)
			} else if texts := s.texts(spectrum); k < len(texts) {
				cells[k] = document.Math(expr.Digits(texts[k]))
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
	}{Result: s.Outcome.Name, Mass: s.Mass.String()}
	if s.Outcome.Formula != nil {
		out.Formula = s.Outcome.Formula.Node().String()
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
