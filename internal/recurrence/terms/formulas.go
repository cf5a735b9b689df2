package terms

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/algebra"
	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/formulas/typeset"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/recurrence"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/diagnostic"
)

var (
	unknownCall = regexp.MustCompile(`(?:^|[^\\\pL])(\pL{3,})[(\[]`)
	rootSign    = regexp.MustCompile(`(?i)sqrt|√|1/2`)
)

// readFormulas reads terms that have symbols or labels. For any other text the error is errNumbers.
func (r *reader) readFormulas(text string) (s Sequence, _ error) {
	l, err := r.layOut(r.cut(text))
	if err != nil {
		return s, err
	}
	if err := l.readDashes(); err != nil {
		return s, err
	}
	key, err := indexKey(l.terms)
	if err != nil {
		return s, err
	}
	s.Notes, s.Indexed = l.notes, key != ""
	if s.Indexed && isLetterKey(key) {
		s.Letter = key
	}
	var all strings.Builder
	for _, t := range l.terms {
		all.WriteString(joined(t.text) + "\n")
	}
	for _, d := range l.definitions {
		all.WriteString(d.left + " = " + joined(d.text) + "\n")
	}
	r.prose = proseOf(all.String())
	names, parted := symbolsOf(all.String(), r.prose)
	if wordy := wordyNames(names, all.String()); len(wordy) > 0 {
		s.Notes = append(s.Notes, Note{Text: "these words are read as symbols: " + strings.Join(wordy, ", ")})
	}
	if parted != nil {
		s.Notes = append(s.Notes, Note{Text: "letters that run together are read as a product: " + strings.Join(parted, ", ")})
	}
	s.Notes = append(s.Notes, unused(l)...)
	var errs diagnostic.Errors
	meanings := append(halves(names), r.meanings(l.definitions, names, &errs)...)
	for k := 0; k < len(l.terms) && !errs.Full(); k++ {
		t, at := l.terms[k], r.From+k
		if s.Indexed {
			at = t.numbers[key]
		}
		if (field{text: t.text}).isGap() {
			continue
		}
		v, err := r.value(t, names, meanings)
		if err == nil {
			err = s.add(at, v, t.pos)
		}
		if err != nil {
			errs.Add(t.pos, err)
		}
	}
	if len(errs) > 0 {
		return s, errs
	}
	s.Notes = append(s.Notes, r.glosses...)
	if r.chosen != nil {
		s.Notes = append(s.Notes, Note{Text: fmt.Sprintf("the divisor after a slash is read so that each term is a length or a force, as in %s", notation.Plain.Print(r.chosen))})
	}
	if slices.ContainsFunc(s.Terms, func(t recurrence.ValueTerm) bool { return t.Value.Size() > 0 }) {
		r.setStyle(&s, l.terms[0].name(), meanings)
	}
	return s, nil
}

// unused notes the definitions that no formula needs, since one may be a term with a slip in its label.
// That of a root serves to name it.
func unused(l layout) (notes []Note) {
	for _, d := range l.definitions {
		name := wordsOf(d.left)
		isUsed := len(name) > 0 && slices.ContainsFunc(slices.Concat(l.terms, l.definitions), func(t labelled) bool { return strings.Contains(spelled(t.text), name[0].stem) })
		if !isUsed && (len(d.numbers) > 0 || !rootSign.MatchString(d.text)) {
			notes = append(notes, Note{d.pos.Line, fmt.Sprintf("%q is not labelled as the terms are, and none of them uses it; it is passed over", d.left)})
		}
	}
	return notes
}

// joined undoes Maple's breaks in a long line, which may fall within a number.
func joined(text string) string { return strings.ReplaceAll(text, "\\\n", "") }

// meanings reads the definitions of letters.
func (r *reader) meanings(definitions []labelled, names []string, errs *diagnostic.Errors) (meanings []typeset.Definition) {
	for _, d := range definitions {
		name, err := paste.Formula(d.left, names)
		if err != nil || name.Op != expr.Name {
			errs.Add(d.pos, source.Errorf(d.pos, "this is neither a term nor the definition of a letter"))
			continue
		}
		value, err := r.parse(d.entry, names)
		earlier := slices.IndexFunc(meanings, func(m typeset.Definition) bool { return m.Name == name.Name })
		switch {
		case err != nil:
			errs.Add(d.pos, err)
		case earlier < 0:
			meanings = append(meanings, typeset.Definition{Name: name.Name, Value: value})
		case notation.Plain.Print(meanings[earlier].Value) != notation.Plain.Print(value):
			errs.Add(d.pos, source.Errorf(d.pos, "%s is given two meanings", name.Name))
		}
	}
	return meanings
}

// parse reads an entry as one formula. An error has its place in the whole text.
func (r *reader) parse(e entry, names []string) (*expr.Node, error) {
	r.meter.Check()
	if e.text == "" || (field{text: e.text}).isFailedCell() || e.text == "FAIL" || isProse(e.text) && !slices.Contains(names, e.text) && !strings.ContainsAny(e.text, "+/") {
		return nil, source.Errorf(e.pos, "%q is neither a number nor a formula; write _ for a missing term", shortened(e.text))
	}
	for _, m := range unknownCall.FindAllStringSubmatch(e.text, -1) {
		if w := (word{stem: m[1]}); slices.Contains(names, w.stem) && !w.isGreek() {
			return nil, source.Errorf(e.pos, "the function %q is not known; if it is a factor, put a star after it", w.stem)
		}
	}
	text, err := r.rewrite(withoutGroupMarks(joined(e.text)))
	if err != nil {
		return nil, source.At(e.pos, err)
	}
	n, glosses, err := paste.Glossed(text, names)
	if err != nil {
		var words []string
		for _, w := range wordsOf(text) {
			if slices.Contains(r.prose, w.stem) {
				words = append(words, w.stem)
			}
		}
		if words != nil {
			return nil, source.Errorf(e.pos, "words are not taken as symbols, and this entry cannot be read with them: %q; delete them, or put a star before a factor", shortened(strings.Join(words, " ")))
		}
		if n := byDimension(text, names); n != nil {
			r.chosen = cmp.Or(r.chosen, n)
			return n, nil
		}
		return nil, within(e, err)
	}
	for _, gloss := range glosses {
		r.glosses = append(r.glosses, Note{e.pos.Line, fmt.Sprintf("the words %q are passed over", gloss)})
	}
	return n, nil
}

// within moves an error from its place in an entry to that in the whole text.
func within(e entry, err error) error {
	placed := source.At(source.Pos{Line: 1, Col: 1}, err)
	if placed.Pos.Line == 1 {
		placed.Pos.Col += e.pos.Col - 1
	}
	placed.Pos.Line += e.pos.Line - 1
	return placed
}

func (r *reader) env(meanings []typeset.Definition) *eval.Env {
	env := &eval.Env{Defs: map[string]*expr.Node{}, Roomy: true, Meter: r.meter}
	for _, m := range meanings {
		env.Defs[m.Name] = m.Value
	}
	return env
}

// value returns a term, with the letters of its label and of the definitions written out.
func (r *reader) value(t labelled, names []string, meanings []typeset.Definition) (rational.Value, error) {
	if x, err := r.number(field{withoutGroupMarks(t.text), t.pos}); t.text != "" && err == nil {
		return x.Value(), nil
	}
	n, err := r.parse(t.entry, names)
	if err != nil {
		return rational.Value{}, err
	}
	env := r.env(meanings)
	for key, number := range t.numbers {
		env.Set(key, rational.Whole(number))
	}
	v, err := env.Eval(n)
	if err != nil {
		return v, within(t.entry, err)
	}
	return v, nil
}

// setStyle chooses the letters for a sequence with symbols, and the order in which they are printed.
func (r *reader) setStyle(s *Sequence, label string, meanings []typeset.Definition) {
	style := &typeset.Style{Lead: "P"}
	for _, t := range s.Terms {
		style.Symbols = append(style.Symbols, algebra.Symbols(t.Value)...)
	}
	// The load comes first and other capitals last, as in a paper.
	rank := func(name string) int {
		if name == style.Lead {
			return -1
		}
		return strings.Compare(strings.ToLower(name), name)
	}
	slices.SortFunc(style.Symbols, func(a, b string) int { return cmp.Or(rank(a)-rank(b), strings.Compare(a, b)) })
	style.Symbols = slices.Compact(style.Symbols)
	if at := slices.IndexFunc(style.Symbols, stiffness.MatchString); at >= 0 {
		style.Trail = style.Symbols[at]
	}
	for _, m := range meanings {
		if v, err := r.env(meanings).Eval(m.Value); err == nil && v.Has(rational.IsRoot) {
			style.Declare(m.Name, v, nil)
		}
		style.Taken = append(style.Taken, m.Name)
	}
	if !style.IsFree(s.Letter) {
		s.Letter = ""
	}
	style.Variables = []string{style.Fresh(recurrence.Variable, cmp.Or(s.Letter, "k"), "m", "j")}
	style.Taken = append(style.Taken, s.Letter)
	nameRoots(style, s.Terms)
	label = notation.InGreek(label)
	if len([]rune(label)) != 1 || len(wordsOf(label)) != 1 {
		label = "Δ"
	}
	s.Name, s.Style = style.Fresh(label, "Δ"), style
}

// nameRoots gives letters to the roots in the last term, the simplest first, so that √(a² + h²) is c.
func nameRoots(style *typeset.Style, terms []recurrence.ValueTerm) {
	roots := slices.DeleteFunc(terms[len(terms)-1].Value.Vars(), func(x *rational.Var) bool { return !rational.IsRoot(x) })
	slices.SortStableFunc(roots, func(x, y *rational.Var) int { return len(x.Name) - len(y.Name) })
	for _, root := range roots {
		style.Cubes(root.Value())
	}
}
