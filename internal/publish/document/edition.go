package document

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/expr/tree"
	"github.com/trussform/trussform/internal/publish/words"
)

// Edition is a document in one language, ready for a writer. Its lines are plain texts and
// expressions, and each heading has its Text.
type Edition struct {
	Blocks   []Block
	Language words.Language
}

// In returns the edition of a document in a language.
func (d Document) In(language words.Language) Edition {
	each := func(lines []Line) (said []Line) {
		for _, l := range lines {
			said = append(said, l.In(language))
		}
		return said
	}
	e := Edition{Language: language}
	for _, block := range d {
		switch b := block.(type) {
		case Heading:
			if b.Line != nil {
				b.Text, b.Line = b.Line.Written(language), nil
			}
			block = b
		case Paragraph:
			b.Line = b.Line.In(language)
			block = b
		case Equation:
			if b.Role != nil {
				b.Label, b.Role = b.Role.Written(language), nil
			}
			b.Left, b.Right, b.When = withDecimalSign(b.Left, language), withDecimalSign(b.Right, language), withDecimalSign(b.When, language)
			b.Rounded = withDecimalSign(b.Rounded, language)
			block = b
		case Table:
			b.Caption, b.Head, b.Rows = b.Caption.In(language), each(b.Head), slices.Clone(b.Rows)
			for k, row := range b.Rows {
				b.Rows[k] = each(row)
			}
			block = b
		case Figure:
			b.Caption = b.Caption.In(language)
			block = b
		}
		e.Blocks = append(e.Blocks, block)
	}
	return e
}

// English returns the edition in the default language.
func (d Document) English() Edition { return d.In(words.Language{}) }

// Text returns the document for a terminal, in English.
func (d Document) Text() string { return d.English().Text() }

// withDecimalSign returns n with commas in its decimals, if the language has those. Otherwise it returns n itself.
func withDecimalSign(n *expr.Node, language words.Language) *expr.Node {
	if !language.IsRussian() {
		return n
	}
	changed := false
	other := tree.Rewrite(n, func(part *expr.Node) *expr.Node {
		if part.Op != expr.Const || !strings.Contains(part.Name, ".") {
			return nil
		}
		number := *part
		number.Name, changed = strings.Replace(part.Name, ".", ",", 1), true
		return &number
	})
	if !changed {
		return n
	}
	return other
}

// localised returns an expression, as some notation prints it, with the language's words in its conditions
// and its names of functions.
func (e Edition) localised(printed string) string {
	if !e.Language.IsRussian() {
		return printed
	}
	pairs := []string{`\tan`, `\operatorname{tg}`, `\cot`, `\operatorname{ctg}`, ">tan<", ">tg<", ">cot<", ">ctg<"}
	pairs = append(pairs, "{not }", "{"+e.Language.Text("not")+" }", ">not\u00a0", ">"+e.Language.Text("not")+"\u00a0")
	for _, space := range []string{" ", "\u00a0"} {
		for _, phrase := range []string{" and ", " or ", " is even", " is odd", " is a multiple of "} {
			translated := strings.Replace(phrase, strings.TrimSpace(phrase), e.Language.Text(strings.TrimSpace(phrase)), 1)
			pairs = append(pairs, strings.ReplaceAll(phrase, " ", space), strings.ReplaceAll(translated, " ", space))
		}
	}
	printed = strings.NewReplacer(pairs...).Replace(printed)
	return tangent.ReplaceAllStringFunc(printed, strings.NewReplacer("tan", "tg", "cot", "ctg").Replace)
}

var tangent = regexp.MustCompile(`\b(tan|cot)[(²³⁴⁵⁶⁷⁸⁹]`)

// caption returns one with its label, as "Figure 2. The forces".
func (e Edition) caption(label, number string, caption Line) Line {
	if number == "" {
		return caption
	}
	return Plain(fmt.Sprintf(e.Language.Text(label), number) + ". ").Then(caption)
}

// The labels of captions, as keys of the catalogue.
const figureLabel, tableLabel = "Figure %s", "Table %s"

// File returns the edition as a whole document of a format: html, docx, or else latex.
func (e Edition) File(format string) ([]byte, error) {
	switch format {
	case "html":
		return []byte(e.HTML()), nil
	case "docx":
		return e.Word()
	}
	return []byte(e.LaTeXDocument()), nil
}
