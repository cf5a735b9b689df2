package family

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational/hashing"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

// register finds joints or bars by their labels.
type register struct {
	what   string
	groups map[string]*group
	// recent holds the last groups used, since a line keeps to one or two.
	recent [2]*group
	// cut names the groups with a line that an error has cut short.
	cut []string
}

// errFollowOn ends a line that uses a joint or bar which an error, already reported, has left out.
var errFollowOn = errors.New("missing after an earlier error")

// noting returns add, made to note the groups of the lines that fail.
func (r *register) noting(add func(*model.NodeLine, *loop) error) func(*model.NodeLine, *loop) error {
	return func(line *model.NodeLine, l *loop) error {
		err := add(line, l)
		if err != nil {
			r.cut = append(r.cut, line.Ref.Group)
		}
		return err
	}
}

func (r *register) group(name string) *group {
	for _, g := range r.recent {
		if g != nil && g.name == name {
			return g
		}
	}
	r.recent = [2]*group{r.groups[name], r.recent[0]}
	return r.recent[0]
}

// group holds the entries of one name. Most groups have one index that counts up from
// near zero, and a slice serves those; the map takes the rest.
type group struct {
	name   string
	dense  []entry
	sparse map[Index]entry
}

type entry struct{ place, line int32 } // line is 0 where there is no entry

func (g *group) get(x Index) entry {
	if k := x.at[0]; x.size == 1 && k >= 0 && int(k) < len(g.dense) && g.dense[k].line != 0 {
		return g.dense[k]
	}
	if g.sparse == nil {
		return entry{}
	}
	return g.sparse[x]
}

func (g *group) put(x Index, e entry) {
	const widestGap = 16 // bounds the empty entries that one index can add; any small number would do
	if k := int(x.at[0]); x.size == 1 && k >= 0 && k < len(g.dense)+widestGap {
		for len(g.dense) <= k {
			g.dense = append(g.dense, entry{})
		}
		g.dense[k] = e
		return
	}
	if g.sparse == nil {
		g.sparse = map[Index]entry{}
	}
	g.sparse[x] = e
}

func (r *register) define(l *loop, ref model.Ref, place int) (Label, error) {
	label, err := l.label(ref)
	if err != nil {
		return label, err
	}
	if r.groups == nil {
		r.groups = map[string]*group{}
	}
	g := r.group(ref.Group)
	if g == nil {
		g = &group{name: ref.Group}
		if label.Index.size == 1 {
			g.dense = make([]entry, 0, l.rounds+2)
		}
		r.groups[ref.Group] = g
	}
	if old := g.get(label.Index); old.line != 0 {
		return label, source.Errorf(ref.Pos, "%s %s is defined twice, first on line %d", r.what, label, old.line)
	}
	g.put(label.Index, entry{int32(place), int32(ref.Pos.Line)})
	return label, nil
}

func (r *register) find(l *loop, ref model.Ref) (int, error) {
	label, err := l.label(ref)
	if err != nil {
		return 0, err
	}
	g := r.group(ref.Group)
	if slices.Contains(r.cut, ref.Group) && (g == nil || g.get(label.Index).line == 0) {
		return 0, errFollowOn
	}
	if g == nil {
		return 0, source.Errorf(ref.Pos, "there is no %s %s", r.what, label)
	}
	if e := g.get(label.Index); e.line != 0 {
		return int(e.place), nil
	}
	return 0, source.Errorf(ref.Pos, "there is no %s %s%s", r.what, label, g.extent(label))
}

// extent tells which labels a group with one index does have.
func (g *group) extent(missing Label) string {
	var all []int32
	for k, e := range g.dense {
		if e.line != 0 {
			all = append(all, int32(k))
		}
	}
	for x := range g.sparse {
		if x.size != 1 {
			return ""
		}
		all = append(all, x.at[0])
	}
	low, high := all[0], all[0]
	for _, k := range all {
		low, high = min(low, k), max(high, k)
	}
	if k := missing.Index.at[0]; missing.Index.size == 1 && k > low && k < high {
		return ""
	}
	return fmt.Sprintf("; %s runs from %[1]s[%d] to %[1]s[%[3]d]", missing.Group, low, high)
}

func samePlace(p, q *Joint) bool {
	return p.At[0].Equal(q.At[0]) && p.At[1].Equal(q.At[1]) && p.At[2].Equal(q.At[2])
}

// checkPlaces names joints that coincide: nearly always one joint that got two names.
func (b *builder) checkPlaces() {
	const golden = 0x9e3779b97f4a7c15 // 2⁶⁴/φ, the multiplier of Fibonacci hashing
	// An open hash table of places in the list, plus one.
	table := make([]int32, 2<<bits.Len(uint(len(b.Joints))))
	for i := range b.Joints {
		q := &b.Joints[i]
		hash := hashing.Vector(q.At) * golden >> 32
		slot := &table[hash%uint64(len(table))]
		for ; *slot != 0 && !samePlace(&b.Joints[*slot-1], q); slot = &table[hash%uint64(len(table))] {
			hash++
		}
		if *slot == 0 {
			*slot = int32(i + 1)
		} else if p := &b.Joints[*slot-1]; !b.errs.Full() {
			b.report(q.Line.Ref.Pos, inOnePlace(p, q))
		}
	}
}

// checkLoose names joints that no bar reaches.
func (b *builder) checkLoose() {
	reached := make([]bool, len(b.Joints))
	for i := range b.Bars {
		reached[b.Bars[i].From], reached[b.Bars[i].To] = true, true
	}
	for i, ok := range reached {
		if !ok && len(b.links[i]) < b.Dim {
			b.report(b.Joints[i].Line.Ref.Pos, fmt.Errorf("joint %s has no bar", b.Joints[i].Label))
		}
	}
	if len(b.Bars) == 0 && len(b.errs) == 0 {
		pos := b.Family.Nodes[0].Pos // of a draft
		if len(b.Family.Bars) > 0 {
			pos = b.Family.Bars[0].Pos
		}
		b.report(pos, fmt.Errorf("the truss has no bars"))
	}
}

// Doubles names the bars that join the same two joints as an earlier one. They are
// legal, and act side by side, but are more often a slip.
func (t *Truss) Doubles() diagnostic.Errors {
	var found diagnostic.Errors
	seen := map[[2]int]int{}
	for i := range t.Bars {
		bar := &t.Bars[i]
		ends := [2]int{min(bar.From, bar.To), max(bar.From, bar.To)}
		if first, ok := seen[ends]; ok {
			found.Add(bar.Line.Pos, t.Errorf(bar.Line.Ref.Pos, "bar %s joins the same joints as %s (line %d); the two count side by side",
				bar.Label, t.Bars[first].Label, t.Bars[first].Line.Pos.Line))
		} else {
			seen[ends] = i
		}
	}
	return found
}

// Coincident names the joints that lie where an earlier one does, though their coordinates are
// written differently, as 4cos(π/5) and 1 + √5 are. They count as separate joints.
func (t *Truss) Coincident() diagnostic.Errors {
	if !slices.ContainsFunc(t.Joints, func(j Joint) bool { return MayHideZero(j.At) }) {
		return nil
	}
	// Rounded places pick the pairs that are worth exact algebra.
	const bits, near = 96, 1e-9 // with ample room for cancellation and rounding
	encloser := eval.NewEncloser(bits, algebra.TrialPoint(t.Family.Symbols, 0))
	places := make([][3]float64, len(t.Joints))
	var found diagnostic.Errors
	for i, q := range t.Joints {
		for axis, c := range q.At {
			places[i][axis] = math.NaN() // near to nothing
			if z := encloser.Enclose(c); z.Known() {
				places[i][axis], _ = z.Middle().Float64()
			}
		}
		for k, p := range t.Joints[:i] {
			if !slices.EqualFunc(places[i][:], places[k][:], func(x, y float64) bool { return math.Abs(x-y) <= near*max(1, math.Abs(x)) }) {
				continue
			}
			if same, _ := vanishes(p.At.Sub(q.At)); same {
				found.Add(q.Line.Pos, t.Errorf(q.Line.Ref.Pos, "%v", inOnePlace(&p, &q)))
				break
			}
		}
	}
	return found
}

func inOnePlace(first, second *Joint) error {
	return fmt.Errorf("joints %s and %s (line %d) are in one place; if they are one joint, write: node %[1]s = %[2]s",
		second.Label, first.Label, first.Line.Pos.Line)
}

// warnOfExponents names the numbers such as 2E+3 in a file that has a name E.
func (r *reader) warnOfExponents(tokens []notation.Token) {
	for _, t := range tokens {
		at := strings.IndexAny(t.Text, "eE")
		if t.Kind == notation.Numeral && at >= 0 && r.names[t.Text[at:at+1]] != nil && strings.ContainsAny(t.Text, "+-") {
			r.warn(t.Pos, "%s is read as one number; if you mean the name %s, put a space after it", t.Text, t.Text[at:at+1])
		}
	}
}
