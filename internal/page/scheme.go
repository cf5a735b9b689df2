package page

import (
	"errors"
	"io"
	"math"
	"net/http"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/lattice"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/publish/drawing"
	"github.com/trussform/trussform/internal/rational"
)

// slider is an order or a position.
type slider struct {
	Name  string `json:"name"`
	From  int    `json:"from"`
	To    int    `json:"to"`
	Value int    `json:"value"`
}

type jointJSON struct {
	Name string     `json:"name"`
	Line int        `json:"line"`
	At   [2]float64 `json:"at"`
	// Velocity is zero unless the truss is a mechanism.
	Velocity [2]float64 `json:"velocity"`
}

type barJSON struct {
	Name string `json:"name"`
	Line int    `json:"line"`
	Ends [2]int `json:"ends"`
}

type schemeEvent struct {
	SVG       string      `json:"svg"`
	Title     string      `json:"title"`
	Notes     string      `json:"notes"`
	Joints    []jointJSON `json:"joints"`
	Bars      []barJSON   `json:"bars"`
	Sliders   []slider    `json:"sliders"`
	Loads     []string    `json:"loads"`
	Load      string      `json:"load"`
	Results   []string    `json:"results"`
	Spatial   bool        `json:"spatial"`
	Mechanism bool        `json:"mechanism"`
	// Incomplete says that the text has errors, and this is what could be drawn of it.
	Incomplete bool `json:"incomplete"`
	// BadValues says why the typed values were not used, and Reading how they were understood.
	BadValues string `json:"badValues"`
	Reading   string `json:"reading"`
}

// sliders gives each order and position a range, and its value within that.
func (c *call) sliders(f *family.Family) (sliders []slider, settings []model.Definition) {
	const reach, mostBars = 20, 1500 // orders beyond the least, and a size that is drawn at once; by feel
	var orders []int
	add := func(s slider, usual int) {
		chosen, ok := c.Whole[s.Name]
		s.Value = min(max(usual, s.From), s.To)
		if ok {
			s.Value = min(max(chosen, s.From), s.To)
		}
		sliders, settings = append(sliders, s), append(settings, model.Definition{Name: s.Name, Value: expr.Int(s.Value)})
	}
	usual := f.Least()
	if slices.ContainsFunc(f.Orders, func(o model.Order) bool { _, ok := c.Whole[o.Name]; return !ok }) {
		usual = drawing.SmallOrder(c.ctx, f.AtMiddle())
	}
	for k, o := range f.Orders {
		point := f.Least()
		point[k] += reach
		for bars, _ := f.Size(point...); bars > mostBars && point[k] > max(o.Least+1, usual[k]); bars, _ = f.Size(point...) {
			point[k]--
		}
		add(slider{Name: o.Name, From: o.Least, To: point[k]}, usual[k])
		orders = append(orders, sliders[k].Value)
	}
	env := f.Env(orders...)
	for _, g := range f.Positions {
		from, errFrom := env.Int(g.From)
		to, errTo := env.Int(g.To)
		if errFrom != nil || errTo != nil || to < from {
			break // building the truss says what is wrong
		}
		add(slider{Name: g.Index, From: from, To: to}, (from+to)/2)
		env.Set(g.Index, rational.Whole(sliders[len(sliders)-1].Value))
	}
	return sliders, settings
}

// prepare returns the scheme that the controls ask for. That of a mechanism has no forces, and is no error.
// That of a truss with errors comes with them, if it can be drawn in part. The family has the typed values.
func (c *call) prepare(f *family.Family) (*drawing.Scheme, []slider, error) {
	sliders, settings := c.sliders(f)
	g, err := f.With(settings...)
	if err != nil {
		return nil, nil, err
	}
	options := drawing.Options{Labels: c.Labels, Language: c.language}
	if len(f.Loads) > 0 {
		options.Load, options.Forces, options.Deformed = c.loadCase(f), c.Forces, c.Deformed
	}
	s, err := drawing.Prepare(c.ctx, g, options)
	if errors.Is(err, statics.ErrMechanism) {
		err = nil
	}
	if s != nil {
		s.Turn = math.Mod(c.Turn, 360) * math.Pi / 180
	}
	return s, sliders, err
}

// loadCase returns the one that is chosen, or else the first.
func (c *call) loadCase(f *family.Family) string {
	loads := append(f.LoadCases(), "")
	return loads[max(0, slices.Index(loads[:len(loads)-1], c.Load))]
}

// drawn returns the scheme, whose numbers must be those that were typed.
func (c *call) drawn() (*drawing.Scheme, error) {
	f, err := c.familyBy(family.ParseDraft)
	if err != nil {
		return nil, err
	}
	typed, err := c.readValues(f)
	if err != nil {
		return nil, err
	}
	s, _, err := c.prepare(typed.families[0])
	return s, err
}

func scheme(c *call) error {
	f, err := c.familyBy(family.ParseDraft)
	if err != nil {
		return err
	}
	// The picture goes on following the text while the values are wrong.
	g, badValues := f, ""
	typed, err := c.readValues(f)
	if err != nil {
		badValues = err.Error()
	} else {
		g = typed.families[0]
	}
	s, sliders, err := c.prepare(g)
	if s == nil {
		return err
	}
	sketch, t := s.Sketch(), s.Truss
	e := &schemeEvent{
		SVG: sketch.Picture.SVG(), Title: sketch.Picture.Title, Notes: c.say(document.Join(sketch.Notes, "; ")), Sliders: sliders,
		Loads: f.LoadCases(), Load: s.Load, Spatial: t.Dim == 3, Mechanism: sketch.Velocities != nil, Incomplete: err != nil,
		BadValues: badValues, Reading: c.say(typed.reading()),
	}
	for _, r := range f.Results() {
		e.Results = append(e.Results, r.Name())
	}
	for k, j := range t.Joints {
		joint := jointJSON{Name: j.String(), Line: j.Line.Pos.Line, At: [2]float64{sketch.Joints[k].X, sketch.Joints[k].Y}}
		if e.Mechanism {
			joint.Velocity = [2]float64{sketch.Velocities[k].X, sketch.Velocities[k].Y}
		}
		e.Joints = append(e.Joints, joint)
	}
	for _, b := range t.Bars {
		e.Bars = append(e.Bars, barJSON{b.String(), b.Line.Pos.Line, [2]int{b.From, b.To}})
	}
	var warnings []problem
	if slips := slices.Concat(f.Warnings, t.Doubles()); len(slips) > 0 {
		warnings = c.problems(slips)
	}
	for k := range warnings {
		warnings[k].Warning = true
	}
	if err != nil {
		warnings = c.problems(err)
	}
	c.send(event{Scheme: e, Problems: warnings})
	return nil
}

// barForces answers with what pointing at the scheme shows. It is asked for after the picture, which must not wait.
func barForces(c *call) error {
	s, err := c.drawn()
	if err != nil || s.Load == "" || s.Velocities != nil {
		return err
	}
	const digits = 4
	numeric, err := lattice.Truss(c.ctx, s.Truss, []string{s.Load}, nil, digits)
	if err != nil {
		return err
	}
	decimal := func(n lattice.Number) *expr.Node { return notation.Digits(eval.Decimal(n.Value, digits)) }
	var e event
	exact, response := c.exactForces(s), numeric.Responses[0]
	for bar := range s.Truss.Bars {
		force := document.Math(decimal(response.Forces.At(bar)))
		if exact != nil && len(exact[bar].FreeNames()) > 0 {
			force = document.Math(exact[bar]).Text(" ≈ ").Then(force)
		}
		e.Bars = append(e.Bars, c.say(document.Phrase("force %s", force)))
	}
	for joint := range s.Truss.Joints {
		var parts []*expr.Node
		for _, column := range response.Displacements {
			parts = append(parts, decimal(column.At(joint)))
		}
		line := document.Phrase("displacement (%s)", document.Line{}.List(parts))
		if held := slices.Index(numeric.Held, joint); held >= 0 {
			parts = nil
			for _, column := range response.Reactions {
				parts = append(parts, decimal(column.At(held)))
			}
			line = line.Text(", ").Then(document.Phrase("reaction (%s)", document.Line{}.List(parts)))
		}
		e.Joints = append(e.Joints, c.say(line))
	}
	c.send(e)
	return nil
}

// exactForces returns those of a scheme in its symbols, or nil if they would be long or slow.
func (c *call) exactForces(s *drawing.Scheme) (forces []*expr.Node) {
	const mostBars, longest = 300, 60 // the latter in characters; by taste
	t := s.Written
	if t.Excess() > 0 || len(t.Bars) > mostBars || !statics.HasNumericMatrix(t) {
		return nil
	}
	style := lattice.NewStyle(t.Family)
	solution, err := lattice.Truss(c.ctx, t, []string{s.Load}, style, publish.ShortDigits)
	for bar := 0; bar < len(t.Bars) && err == nil; bar++ {
		force := style.Inline(solution.Responses[0].Forces.At(bar).Value)
		if slices.ContainsFunc(force.FreeNames(), func(use *expr.Node) bool { return !slices.Contains(t.Family.Names(), use.Name) }) {
			force = style.Unname(force)
		}
		if typeset.Width(force) > longest {
			force = expr.Int(0) // it has no names, and so is not shown
		}
		forces = append(forces, force)
	}
	return forces
}

func picture(c *call) error {
	s, err := c.drawn()
	if err != nil {
		return err
	}
	p, _ := s.Draw()
	return c.sendFile(p.File(c.Format))
}

// builtInPicture answers with the scheme of a built-in family, for the gallery.
func builtInPicture(w http.ResponseWriter, r *http.Request) {
	f, err := catalogue.Builtin(strings.TrimSuffix(r.PathValue("name"), ".svg"))
	var s *drawing.Scheme
	if err == nil {
		s, err = drawing.Prepare(r.Context(), f, drawing.Options{})
	}
	if err != nil {
		http.NotFound(w, r)
		return
	}
	p, _ := s.Figure()
	w.Header().Set("Content-Type", "image/svg+xml")
	w.Header().Set("Cache-Control", "max-age=3600")
	_, _ = io.WriteString(w, p.SVG()) // the browser may have gone
}
