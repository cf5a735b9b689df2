package acceptance

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/lattice/catalogue"
)

// sharedWords holds the Latin words that Russian print has too, and those that a user types.
const sharedWords = `sqrt sin cos tan cot tg ctg mod abs min max sum floor ceil piecewise harmonic pi phi
trussform solve table frequency node bar load find order angle at displacement force reaction flexibility
along for symbol length let support stiffness claim title source position truss own sun lower deflection`

// englishIn returns the Latin words of an output that are neither notation nor words of the input.
func englishIn(output, input string) (found []string) {
	word := regexp.MustCompile(`[A-Za-z]{2,}`)
	input = regexp.MustCompile(`(?m)#.*|^(title|source) .*`).ReplaceAllString(input, "")
	known := word.FindAllString(input+" "+sharedWords+" EF ux uy uz vx vy vz Rx Ry Rz", -1)
	// The small words of a file's syntax are those of English sentences too.
	output = regexp.MustCompile("`[^`]*`|--[a-z-]+|\"[^\"]*\"").ReplaceAllString(output, "")
	for _, w := range word.FindAllString(output, -1) {
		if !slices.Contains(known, w) || slices.Contains([]string{"if", "and", "or", "for", "along"}, w) {
			found = append(found, w)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(found)))
}

// russianCommands returns some that between them say most of what the program can.
func russianCommands() [][]string {
	var commands [][]string
	for line := range strings.Lines(`derive warren --steps
derive skew
derive two-span --set n=2
forces warren --set a=1,h=1
check rafter --result lower.heel
check warren --claim upper.deflection=P*n*a/EF
table rafter --load lower
table skew --set n=1..4
limit warren --set a=1,h=1.5,P=1,EF=1
solve warren --set n=2,a=1.5,h=1
solve diamond --set n=3,a=1,h=1 --two-stage top,bottom
mechanism skew --set n=3
mechanism two-span --set n=2
frequency warren --set n=1..3,a=1,h=1
prove warren
prove two-span
prove skew`) {
		commands = append(commands, strings.Fields(line))
	}
	for _, name := range sweep(nil, catalogue.Names()) {
		commands = append(commands, []string{"derive", name}, []string{"prove", name})
	}
	return commands
}

func TestRussianOutputHasNoEnglish(t *testing.T) {
	t.Parallel()
	for _, args := range russianCommands() {
		t.Run(strings.Join(args, " "), func(t *testing.T) {
			t.Parallel()
			o := attempt(t, append(args, "--lang", "ru")...)
			text := o.stdout + o.stderr
			if found := englishIn(text, run(t, 0, "show", args[1])); found != nil || o.status > 1 {
				t.Errorf("status %d, and English: %q\n%.1500s", o.status, found, text)
			}
			// A point may part runs, as in 1..10, but no decimals.
			if decimal := regexp.MustCompile(`.*\d\.\d.*`).FindString(text); decimal != "" {
				t.Errorf("a decimal point in %s", decimal)
			}
		})
	}
	for _, terms := range []string{"1 4 9 16 25 36 49", "1 4 9 16", "2 3 5 7 11 13 17 19 23"} {
		o := attempt(t, append([]string{"guess", "--lang", "ru"}, strings.Fields(terms)...)...)
		if found := englishIn(o.stdout+o.stderr, ""); found != nil {
			t.Errorf("English: %q\n%s%s", found, o.stdout, o.stderr)
		}
	}
}

func TestErrorsInFilesAreToldInRussian(t *testing.T) {
	t.Parallel()
	for _, file := range must(filepath.Glob("../../testdata/slips/*.truss")) {
		english, russian := attempt(t, "derive", file), attempt(t, "derive", file, "--lang", "ru")
		if english.status != russian.status || strings.Count(english.stderr, "\n") != strings.Count(russian.stderr, "\n") {
			t.Errorf("the errors differ:\n%s\n%s", english.stderr, russian.stderr)
		}
		for line := range strings.Lines(strings.ReplaceAll(russian.stderr, file, "")) {
			if found := englishIn(line, string(must(os.ReadFile(file)))); found != nil {
				t.Errorf("%s: English %q in %s", file, found, line)
			}
		}
	}
}

func TestProgramsReadTheSameInAnyLanguage(t *testing.T) {
	t.Parallel()
	for _, line := range []string{
		"derive skew --format json", "derive warren --format sympy", "check rafter --result lower.heel --format json",
		"table skew --set n=1..4 --format csv", "frequency warren --set n=1..2,a=1.5,h=1 --format csv",
	} {
		args := strings.Fields(line)
		if english, russian := run(t, 0, args...), run(t, 0, append(args, "--lang", "ru")...); english != russian {
			t.Errorf("%s:\n%s\n%s", line, english, russian)
		}
	}
}

func TestRussianFragmentsCompile(t *testing.T) {
	long(t)
	t.Parallel()
	bodies := map[string]string{}
	for _, args := range russianCommands() {
		fragment := attempt(t, append(args, "--lang", "ru", "--format", "latex")...).stdout
		head, _, _ := strings.Cut(fragment, "\n")
		bodies[strings.Join(regexp.MustCompile(`\\usepackage\S+`).FindAllString(head, -1), "")] += fragment
	}
	for preamble, body := range bodies {
		if body != "" {
			compile(t, `\documentclass{article}`+preamble+"\\begin{document}\n"+body+`\end{document}`)
		}
	}
}
