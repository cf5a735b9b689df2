package publish

import (
	"bytes"
	"cmp"
	"encoding/json"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/recurrence/search"
)

// JSON returns the indented encoding of one of this package's JSON types.
func JSON(v any) string { // any: as in encoding/json
	var b bytes.Buffer
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	_ = e.Encode(v) // the types hold only strings, numbers and truth values
	return b.String()
}

// raw is JSON that is already encoded.
type raw = json.RawMessage

func settingsJSON(settings []model.Definition) map[string]string {
	m := map[string]string{}
	for _, s := range settings {
		m[s.Name] = notation.Plain.Print(s.Value)
	}
	return m
}

// FormulaJSON is a formula for a program. Expressions are in the language of a family file.
type FormulaJSON struct {
	Formula string            `json:"formula"`
	LaTeX   string            `json:"latex"`
	Cases   []caseJSON        `json:"cases"`
	Lengths map[string]string `json:"lengths,omitempty"`
}

type caseJSON struct {
	When      string            `json:"when,omitempty"`
	Undefined bool              `json:"undefined,omitempty"`
	Formula   string            `json:"formula,omitempty"`
	Where     map[string]string `json:"where,omitempty"`
	Skeleton  string            `json:"skeleton,omitempty"`
	Steps     []stepJSON        `json:"steps,omitempty"`
}

type stepJSON struct {
	Name       string   `json:"name"`
	Along      string   `json:"along"`
	At         []int    `json:"at"`
	Terms      []string `json:"terms"`
	Recurrence []string `json:"recurrence,omitempty"`
	Solution   string   `json:"solution"`
}

type outcomeJSON struct {
	Name      string   `json:"name"`
	Found     bool     `json:"found"`
	Indices   []string `json:"indices,omitempty"`
	Positions []string `json:"positions,omitempty"`
	*FormulaJSON
	Reason       string         `json:"reason,omitempty"`
	Known        []knownJSON    `json:"known,omitempty"`
	Proved       bool           `json:"proved"`
	Rigidity     string         `json:"rigidity"`
	Unproved     string         `json:"unproved,omitempty"`
	Fitted       points         `json:"fitted"`
	Verified     points         `json:"verified"`
	AtRandom     bool           `json:"at_random_dimensions"`
	CrossChecked points         `json:"cross_checked"`
	Followed     []followedJSON `json:"followed,omitempty"`
}

type followedJSON struct {
	Line int    `json:"line"`
	UpTo int    `json:"up_to"`
	Why  string `json:"why"`
}

type knownJSON struct {
	At    []int  `json:"at"`
	Value string `json:"value"`
}

// points is values of the orders. With one order, each is a bare number.
type points [][]int

func (p points) MarshalJSON() ([]byte, error) {
	flat := []int{}
	for _, point := range p {
		flat = append(flat, point...)
		if len(point) > 1 {
			return json.Marshal([][]int(p))
		}
	}
	return json.Marshal(flat)
}

func plain(n *expr.Node) string {
	if n == nil {
		return ""
	}
	return notation.Plain.Print(n)
}

func definitions(f *typeset.Formula, defs []typeset.Definition) map[string]string {
	m := map[string]string{}
	for _, d := range defs {
		m[d.Name] = plain(f.WithSequences(d.Value))
	}
	return m
}

// lengthsJSON writes each length and ratio in the family's own symbols, since the keys of an object have no order.
func lengthsJSON(lengths []typeset.Definition) map[string]string {
	m, all := map[string]string{}, typeset.Formula{Lengths: lengths}
	for _, l := range lengths {
		m[l.Name] = plain(all.WriteOut(l.Value))
	}
	return m
}

// EncodeFormula returns a formula for a program.
func EncodeFormula(f *typeset.Formula) *FormulaJSON {
	out := &FormulaJSON{Formula: notation.Plain.Print(f.Node()), LaTeX: notation.LaTeX.Print(f.Named()), Lengths: lengthsJSON(f.Lengths)}
	for _, b := range f.Branches {
		out.Cases = append(out.Cases, caseJSON{When: plain(b.When), Undefined: b.Void, Formula: plain(f.WithSequences(b.Body)), Where: definitions(f, b.Where)})
	}
	return out
}

// addSteps gives each case its skeleton, and the sequences of its coefficients along some orders.
func (out *FormulaJSON) addSteps(f *typeset.Formula, along []search.Order) {
	for k := range out.Cases {
		out.Cases[k].Skeleton = plain(f.Branches[k].Plain.Body)
		for _, s := range induction.Steps(f, k, along) {
			step := stepJSON{Name: s.Name, Along: s.Along, At: s.At, Recurrence: coefficients(s.Recurrence), Solution: plain(f.WithSequences(s.Value))}
			for _, v := range s.Terms {
				step.Terms = append(step.Terms, notation.Plain.Print(algebra.FromValue(v)))
			}
			out.Cases[k].Steps = append(out.Cases[k].Steps, step)
		}
	}
}

func coefficients(c recurrence.Recurrence) (list []string) {
	for _, x := range c {
		list = append(list, x.String())
	}
	return list
}

// DerivationJSON is the output of derive and of forces.
type DerivationJSON struct {
	Title    string         `json:"title"`
	Orders   []string       `json:"orders"`
	Results  []outcomeJSON  `json:"results"`
	Critical []criticalJSON `json:"critical,omitempty"`
}

// EncodeOutcomes returns outcomes for a program.
func EncodeOutcomes(f *family.Family, outcomes []induction.Outcome, steps bool) DerivationJSON {
	out := DerivationJSON{Title: f.Heading(), Orders: append([]string{}, f.OrderNames()...)}
	for _, o := range outcomes {
		r := outcomeJSON{Name: o.Name, Found: o.Formula != nil, Indices: o.Indices, Positions: o.Positions, Reason: o.Reason,
			Fitted: o.Fitted, Verified: o.Verified, AtRandom: o.AtRandom, CrossChecked: o.CrossChecked}
		r.Proved, r.Rigidity = o.Proved, "sampled"
		if o.Rigid {
			r.Rigidity = "proved"
		}
		if !o.Proved {
			r.Unproved = cmp.Or(o.Unproved, o.Reason, "no proof was sought")
		}
		for _, l := range o.Followed {
			r.Followed = append(r.Followed, followedJSON(l))
		}
		for _, k := range o.Known {
			r.Known = append(r.Known, knownJSON{k.Orders, "undefined"})
			if k.Formula != nil {
				r.Known[len(r.Known)-1].Value = notation.Plain.Print(k.Formula.Node())
			}
		}
		if o.Formula != nil {
			r.FormulaJSON = EncodeFormula(o.Formula)
		}
		if steps && o.Formula != nil && len(o.Positions) > 0 { // a sequence needs values for them
			r.addSteps(o.Formula, nil)
		} else if steps && o.Formula != nil {
			r.addSteps(o.Formula, orders(f))
		}
		out.Results = append(out.Results, r)
	}
	return out
}
