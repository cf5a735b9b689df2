package acceptance

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/eval"
	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/rational"
)

// eachRelease runs a test on the folder of each release's record.
func eachRelease(t *testing.T, test func(t *testing.T, folder string)) {
	records := must(filepath.Glob("../../testdata/released/*/runs.jsonl"))
	if len(records) == 0 {
		t.Fatal("there is no record of a release")
	}
	for _, record := range records {
		folder := filepath.Dir(record)
		t.Run(filepath.Base(folder), func(t *testing.T) { test(t, folder) })
	}
}

// jsonValue is decoded JSON of a shape that only the record knows.
type jsonValue = any

func releasedLines(folder, name string) []string {
	text := string(must(os.ReadFile(filepath.Join(folder, name))))
	return strings.Split(strings.TrimSpace(text), "\n")
}

func TestReleasedCommandsAndFlagsRemain(t *testing.T) { eachRelease(t, checkCommandsAndFlags) }

func checkCommandsAndFlags(t *testing.T, folder string) {
	run(t, 0, "--version")
	run(t, 0, "-v")
	for _, line := range releasedLines(folder, "flags.txt") {
		words := strings.Fields(line)
		help := run(t, 0, words[0], "--help")
		if !strings.Contains(help, "Usage:\n  trussform "+words[0]) {
			t.Errorf("the command %s is gone", words[0])
		}
		for _, word := range words[1:] {
			if strings.HasPrefix(word, "-") {
				run(t, 0, words[0], word+"=1", "--help") // an unknown flag is refused before help is given
			} else if !regexp.MustCompile(`--format .*\b` + word + `\b`).MatchString(help) {
				t.Errorf("%s has lost the format %s", words[0], word)
			}
		}
	}
	for _, file := range must(os.ReadDir(filepath.Join(folder, "families"))) {
		run(t, 0, "show", strings.TrimSuffix(file.Name(), ".truss"))
	}
}

func TestReleasedCertificatesStillVerify(t *testing.T) {
	names := must(filepath.Glob("../../testdata/released/*/certificates/*.json"))
	if len(names) == 0 {
		t.Fatal("there is no released certificate")
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			if verdict := run(t, 0, "verify", name); !strings.Contains(verdict, "proved") {
				t.Errorf("the verdict is:\n%s", verdict)
			}
		})
	}
}

func TestReleasedRunsGiveTheSameValuesAndKeys(t *testing.T) { eachRelease(t, checkRuns) }

// isSlow picks the families that take seconds, whose runs are left to CI.
func isSlow(command string) bool {
	return regexp.MustCompile(`^derive .*/(crossed|continuous|diamond|pennsylvania|three-span|vault|dome|viaduct)\.`).MatchString(command)
}

func checkRuns(t *testing.T, folder string) {
	t.Parallel()
	oldKeys, newKeys := map[string]bool{}, map[string]bool{}
	for _, line := range releasedLines(folder, "runs.jsonl") {
		var record struct {
			Command string
			Status  int
			Output  jsonValue
		}
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatal(err)
		}
		if isSlow(record.Command) && sweep(true, false) {
			continue
		}
		args := strings.Fields(record.Command)
		r := releasedRun{t: t, family: &family.Family{Model: model.Model{Orders: []model.Order{{Name: "n", Least: 1}}}}}
		if filepath.Ext(args[1]) == ".truss" {
			args[1] = filepath.Join(folder, args[1])
			r.family = must(catalogue.Open(args[1]))
		}
		output := runJSON[jsonValue](t, record.Status, args...)
		r.compare(record.Command+": ", record.Output, output)
		collectKeys(oldKeys, args[0], record.Output)
		collectKeys(newKeys, args[0], output)
	}
	for _, key := range slices.Sorted(maps.Keys(oldKeys)) {
		if !newKeys[key] {
			t.Errorf("the key %s is gone", key)
		}
	}
}

// collectKeys adds the path of each key. It covers the parts whose values may change.
func collectKeys(keys map[string]bool, path string, v jsonValue) {
	keys[path] = true
	switch v := v.(type) {
	case []jsonValue:
		for _, item := range v {
			collectKeys(keys, path, item)
		}
	case map[string]jsonValue:
		if strings.HasSuffix(path, ".where") || strings.HasSuffix(path, ".lengths") {
			return // the keys are letters of the layout
		}
		for key, item := range v {
			collectKeys(keys, path+"."+key, item)
		}
	}
}

// mayChange reports whether a key holds wording, layout or evidence, and not a result.
func mayChange(key string) bool {
	return slices.Contains([]string{
		"latex", "cases", "bars", "lengths", "reason", "known", "slips", "wrong_terms", "basis", "compared",
		"fitted", "verified", "cross_checked", "at_random_dimensions", "spare_terms", "more_terms_needed", "unproved", "followed",
	}, key)
}

// mayImprove reports whether a key says that something was not proved, which a later release may prove.
func mayImprove(key string, old jsonValue) bool {
	return key == "proved" && old == false || key == "rigidity" && old == "sampled"
}

// releasedRun compares the output of one command with its record.
type releasedRun struct {
	t      *testing.T
	family *family.Family
	// group and indices are set within the formula of a bar group.
	group   string
	indices []jsonValue
}

func (r releasedRun) compare(path string, old, now jsonValue) {
	if fmt.Sprintf("%T", old) != fmt.Sprintf("%T", now) {
		r.t.Errorf("%s was %v, and is %v", path, old, now)
		return
	}
	switch old := old.(type) {
	case map[string]jsonValue:
		if indices, ok := old["indices"].([]jsonValue); ok {
			r.indices = indices
			_, r.group, _ = strings.Cut(old["name"].(string), ".")
		}
		for key, item := range old {
			if !mayChange(key) && !mayImprove(key, item) {
				r.compare(path+"."+key, item, now.(map[string]jsonValue)[key])
			}
		}
	case []jsonValue:
		list := now.([]jsonValue)
		if len(list) != len(old) {
			r.t.Errorf("%s had %d items, and has %d", path, len(old), len(list))
			return
		}
		for i := range old {
			r.compare(fmt.Sprintf("%s[%d]", path, i), old[i], list[i])
		}
	case string:
		if old != now && !r.sameValues(old, now.(string)) {
			r.t.Errorf("%s was %s, and is %s", path, old, now)
		}
	default:
		if old != now {
			r.t.Errorf("%s was %v, and is %v", path, old, now)
		}
	}
}

// sameValues compares two formulas in symbols, at the first orders and at every bar of those.
func (r releasedRun) sameValues(old, now string) bool {
	const orders = 24 // past the last case of the convoy, and two of the longest periods
	before, errBefore := notation.ParsePrinted(old)
	after, errAfter := notation.ParsePrinted(now)
	if errBefore != nil || errAfter != nil {
		return false
	}
	for k := range orders {
		point := r.family.Least()
		for i := range point {
			point[i] += k / (i + 1)
		}
		for _, index := range r.barsAt(point) {
			env := r.family.Env(point...)
			env.Own = true
			for i, at := range index {
				env.Set(r.indices[i].(string), rational.Whole(at))
			}
			want, errWant := env.Eval(before)
			got, errGot := env.Eval(after)
			if errors.Is(errWant, expr.ErrUndefined) && errors.Is(errGot, expr.ErrUndefined) {
				continue
			}
			if errWant != nil || errGot != nil || !eval.Same(want, got) {
				return false
			}
		}
	}
	return true
}

// barsAt returns the indices of the group's bars, or one empty list for a result.
func (r releasedRun) barsAt(orders []int) (indices [][]int) {
	if r.group == "" {
		return [][]int{nil}
	}
	for _, bar := range must(r.family.Build(orders...)).Bars {
		if bar.Group == r.group {
			indices = append(indices, bar.Index.Ints())
		}
	}
	return indices
}

func TestReleasedFormulasAreComparedByValue(t *testing.T) {
	r := releasedRun{t: t, family: must(catalogue.Open("cantilever")), group: "post", indices: []jsonValue{"i"}}
	const old = "cases(-P, 1 <= i and i <= n - 1, 0)"
	if !r.sameValues(old, "cases(0, i == n, -P)") {
		t.Error("another spelling counts as another value")
	}
	if r.sameValues(old, "-P") {
		t.Error("a wrong force in the last bar goes unseen")
	}
}
