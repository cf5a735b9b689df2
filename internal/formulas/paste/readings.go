package paste

import (
	"fmt"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/source"
)

// Some text can be read in two ways: a/2h is a/(2h) or (a/2)h. At such a place the reader asks a
// question, and takes the first way unless it was told to take the other. So a set of questions
// names a reading, and all readings are found by reading the text again with more of them.
//
// For "a/2h + [k/2]" the empty set gives a/(2h) + k/2, and meets two questions. Those lead to the
// sets {slash}, {brackets} and {slash, brackets}. A writer mostly keeps to one habit, so the sets
// of whole topics are tried first, and then those of single places.

// standing says what the other way of reading a place is worth.
type standing uint8

const (
	open    standing = iota // both ways are usual, and no rule chooses
	ruled                   // a rule chooses the first, but people write it for the other too
	slipped                 // the other way mends a slip, of which the text shows no sign
	damaged                 // the other way mends damage that shows, as in text from a PDF
)

// question is a place that can be read in two ways. With no place, it is every one of its topic.
type question struct {
	standing standing
	topic    string
	pos      source.Pos
}

func (q question) isRepair() bool { return q.standing == slipped || q.standing == damaged }

// everywhere returns the question for a whole text. Damage of all kinds comes together.
func (q question) everywhere() question {
	if q.standing == damaged {
		return question{standing: damaged}
	}
	return question{standing: q.standing, topic: q.topic}
}

// otherWay notes a place with two readings, and reports whether the second is wanted. The topic
// of a repair is shown to the user.
func (r *reader) otherWay(s standing, pos source.Pos, topic string) bool {
	q := question{s, topic, pos}
	if s == damaged {
		r.distrust(pos, topic)
	}
	if r.err == nil {
		r.asked = append(r.asked, q)
	}
	return r.isTurned(q)
}

func (r *reader) isTurned(q question) bool {
	return slices.Contains(r.turned, q) || slices.Contains(r.turned, q.everywhere())
}

// distrust notes a doubt that only the writer can settle.
func (r *reader) distrust(pos source.Pos, why string) {
	if r.doubt == nil {
		r.doubt = inDoubt(pos, why)
	}
}

func inDoubt(pos source.Pos, why string) *source.Error {
	return source.Errorf(pos, "the reading is in doubt: %s", why)
}

// Readings returns the ways to read an equation, with any definitions and remarks. The most usual
// is first, and those that repair the text are last. An error is a *source.Error.
func Readings(text string, names Names) ([]Reading, error) {
	tokens, st, err := scanAll(text)
	if err != nil {
		return nil, err
	}
	s := &search{names: names, tokens: tokens, style: st, seen: map[string]bool{}}
	first := s.read(nil)
	if slices.ContainsFunc(first.asked, func(q question) bool { return q.standing == damaged }) {
		s.read([]question{{standing: damaged}})
	}
	isMended := len(s.repaired) > 0
	if isMended {
		first.doubt.Msg += "; " + offer(s.repaired[0])
	}
	s.explore(first, question.everywhere)
	isComplete := s.explore(first, func(q question) question { return q })
	switch {
	case len(s.usual) == 0 && isMended:
		return nil, first.doubt
	case len(s.usual) == 0:
		return nil, first.err
	}
	at := slices.IndexFunc(first.asked, func(q question) bool { return q.standing == open })
	if !isComplete && at >= 0 && s.usual[0].Doubt == nil {
		s.usual[0].Doubt = inDoubt(first.asked[at].pos, "there are too many ways to read this; add brackets")
	}
	return append(s.usual, s.repaired...), nil
}

// search gathers the readings of one text.
type search struct {
	names  Names
	tokens []item
	style  style

	seen            map[string]bool
	usual, repaired []Reading
}

// read reads the text with some questions answered the other way, and keeps a reading that is new.
func (s *search) read(turned []question) *reader {
	r := newReader(s.tokens, s.style, s.names)
	r.turned = turned
	reading := r.read()
	if r.err != nil {
		return r
	}
	reading.Doubt = r.doubt
	for _, q := range slices.Backward(r.asked) {
		switch {
		case !r.isTurned(q):
		case q.isRepair():
			reading.Repaired, reading.Doubt = true, inDoubt(q.pos, q.topic)
		case q.standing == open:
			reading.openAt = q.pos
		}
	}
	identity := fmt.Sprint(reading.Repaired, reading.text())
	switch {
	case s.seen[identity]:
	case reading.Repaired:
		reading.Doubt.Msg += "; " + offer(reading)
		s.repaired = append(s.repaired, reading)
	default:
		s.usual = append(s.usual, reading)
	}
	s.seen[identity] = true
	return r
}

// explore reads the text with each set of questions, the smaller sets first, and reports whether it
// came to their end. Widen gives the question that stands for one that was asked.
func (s *search) explore(first *reader, widen func(question) question) (isComplete bool) {
	const mostReadings, mostTokens = 1000, 300000 // round numbers, which keep the wait to about a second
	left := min(mostReadings, mostTokens/(len(s.tokens)+1))
	for queue := []*reader{first}; len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		for _, q := range r.laterQuestions(widen) {
			if left--; left < 0 {
				return false
			}
			next := s.read(append(slices.Clip(r.turned), q))
			if !q.isRepair() || q == q.everywhere() { // slips are not tried in pairs
				queue = append(queue, next)
			}
		}
	}
	return true
}

// laterQuestions returns those that came up after the last one that was turned, so that no set is made twice.
func (r *reader) laterQuestions(widen func(question) question) (later []question) {
	met := map[question]bool{}
	for _, asked := range r.asked {
		q := widen(asked)
		switch {
		case met[q]:
		case slices.Contains(r.turned, q):
			later = nil
		default:
			later = append(later, q)
		}
		met[q] = true
	}
	return later
}

// text returns a reading in a form that has only one.
func (r Reading) text() string {
	var parts []string
	for _, l := range r.Links {
		text := notation.Plain.Print(l.Body)
		for _, d := range l.Where {
			text += fmt.Sprintf(", %s = %s", d.Name, notation.Plain.Print(d.Value))
		}
		if l.When != nil {
			text += ", " + notation.Plain.Print(l.When)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " = ")
}

// offer returns the words that offer a reading to be confirmed.
func offer(r Reading) string {
	return "the likely reading is " + r.text() + "; if that is meant, give it in this form"
}
