package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trussform/trussform/internal/induction"
	"github.com/trussform/trussform/internal/publish/canvas"
	"github.com/trussform/trussform/internal/source/textfile"
)

// withOutput adds -o.
func (r *request) withOutput() *request {
	usage := "write to this file, and not to standard output"
	if r.formats != nil {
		usage = "write to this file, whose ending picks the format, and not to standard output"
	}
	r.cmd.Flags().StringVarP(&r.output, "output", "o", "", usage)
	return r
}

func (r *request) withPictureOutput() *request { return r.withFormats("svg", "png", "pdf", "tikz") }

func (r *request) toFile() bool { return r.output != "" && r.output != "-" }

// formatsOf returns the formats that a file with an ending may hold, the usual one first.
// Known is false for an ending that promises nothing, such as .txt or .out.
func formatsOf(ending string) (formats []string, known bool) {
	formats, known = map[string][]string{
		".tex": {"latex", "tikz"}, ".tikz": {"tikz"}, ".html": {"html"}, ".htm": {"html"}, ".md": {"markdown"},
		".json": {"json"}, ".csv": csvFormats(),
		".py": {"sympy"}, ".mpl": {"maple"}, ".wl": {"mathematica"}, ".m": {"mathematica"},
		".svg": {"svg"}, ".png": {"png"}, ".pdf": {"pdf"},
		".docx": {"docx"}, ".doc": nil, ".xls": nil, ".xlsx": nil, ".mw": nil, ".nb": nil,
	}[strings.ToLower(ending)]
	return formats, known
}

// csvFormats returns CSV for programs, and then its forms for spreadsheets.
func csvFormats() []string { return []string{"csv", "spreadsheet", "spreadsheet-semicolon"} }

// checkOutput keeps -o off the input, and lets the name of the file pick the format.
func (r *request) checkOutput() error {
	if !r.toFile() && r.format == "docx" && isTerminal(r.gate.out) {
		return errors.New("a Word file cannot be shown in a terminal; name one with -o FILE.docx")
	}
	if !r.toFile() {
		return nil
	}
	if slices.ContainsFunc(r.cmd.Flags().Args(), func(arg string) bool { return sameFile(arg, r.output) }) {
		return fmt.Errorf("-o %s would replace the input", r.output)
	}
	if r.formats == nil {
		return nil
	}
	fitting, known := formatsOf(filepath.Ext(r.output))
	fitting = slices.DeleteFunc(fitting, func(format string) bool { return !slices.Contains(r.formats, format) })
	switch given := r.cmd.Flags().Changed("format"); {
	case given && len(fitting) > 0 && !slices.Contains(fitting, r.format):
		return fmt.Errorf("%s would be %s, but --format says %s", r.output, fitting[0], r.format)
	case given:
	case len(fitting) > 0:
		r.format = fitting[0]
	case known || r.format != "text":
		return fmt.Errorf("the ending of %s names none of the formats %s", r.output, strings.Join(r.formats, ", "))
	}
	return nil
}

func (r *request) print(text string) error {
	if r.unrendered != nil {
		return r.unrendered
	}
	return r.stream(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// answer prints a command's output, and turns a negative answer into its exit status.
func (r *request) answer(text string, positive bool) error {
	if err := r.print(text); err != nil || positive {
		return err
	}
	return errNegative
}

// answerFormulas is answer for the text of some outcomes, which is no answer if none has a formula.
func (r *request) answerFormulas(text string, outcomes []induction.Outcome, positive bool) error {
	if r.toFile() && noneFound(outcomes) {
		return r.leaveFile(reasons(outcomes))
	}
	return r.answer(text, positive)
}

func noneFound(outcomes []induction.Outcome) bool {
	return len(outcomes) > 0 && !slices.ContainsFunc(outcomes, func(o induction.Outcome) bool { return o.Formula != nil || o.Recurrence != nil })
}

func reasons(outcomes []induction.Outcome) (text string) {
	for _, o := range outcomes {
		text += fmt.Sprintf("%s: no formula was found: %s\n", o.Name, o.Reason)
	}
	return text
}

// leaveFile ends a command that has no answer for the file of -o, and says why.
func (r *request) leaveFile(why string) error {
	fate := "is not written"
	if exists(r.output) {
		fate = "is left as it was"
	}
	r.remark(why + r.output + " " + fate)
	return errNegative
}

func (r *request) writePicture(p *canvas.Picture) error {
	data, err := p.File(r.format)
	if err != nil {
		return err
	}
	return r.print(string(data))
}

// stream has fill write to standard output, or to the file of -o.
func (r *request) stream(fill func(io.Writer) error) error {
	if !r.toFile() {
		return fill(r.stdout)
	}
	// The answer is made first, so that work which is left behind has no file open.
	var answer bytes.Buffer
	if err := fill(&answer); err != nil {
		return err
	}
	err := r.gate.pass(func() error { return textfile.Replace(r.output, answer.Bytes()) })
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", r.output, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
