package page

import (
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/publish"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/recurrence/terms"
	"github.com/trussform/trussform/internal/source/textfile"
)

// sequence answers with the law of some pasted terms. It needs no family.
func sequence(c *call) error {
	text, err := textfile.Decode("", []byte(c.Terms))
	if err != nil {
		return err
	}
	comma, err := terms.ParseComma(c.Comma)
	if err != nil {
		return err
	}
	law, err := terms.Guess(c.ctx, text, terms.Options{Column: c.Column, From: 1, Comma: comma})
	if err != nil {
		return err
	}
	guess := publish.Guess{Law: law, Steps: true}
	var d document.Document
	for _, note := range law.Notes {
		if note.Line > 0 {
			d.Say(0, document.Phrase("line").Text(" ").Then(document.Int(note.Line)).Text(": ").Then(document.Message(note.Text)))
		} else {
			d.Say(0, document.Message(note.Text))
		}
	}
	d.Add(guess.Document()...)
	e := &formulaEvent{Name: c.say(document.Phrase("Law of a sequence")), Standing: "none", HTML: d.In(c.language).HTMLBody(false)}
	if law.Refusal == nil {
		guess.Steps = false
		e.Standing = "guessed"
		e.Copies = c.copies(guess.Document(), guess.Code(notation.Maple))
	}
	c.send(event{Sought: []string{e.Name}})
	c.send(event{Formula: e})
	return nil
}
