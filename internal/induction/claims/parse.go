package claims

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/trussform/trussform/internal/formulas/paste"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/source"
	"github.com/trussform/trussform/internal/source/typo"
)

// Claim is a formula that is said to be a result. Its Formula has the letters written out.
type Claim struct {
	family.Claim
	// Link is the claim as it was read.
	Link paste.Link
	// Reading is that of the text that it is from. A chain gives several claims; Place counts them from 0.
	Reading paste.Reading
	Place   int
	// Rival, in a verdict, is another usual reading of the text, if one had to be chosen.
	Rival *paste.Link

	others []paste.Reading // the other ways to read the text
}

// readAs returns the claim in the same place of another reading.
func (c Claim) readAs(reading paste.Reading) Claim {
	c.Reading, c.Link = reading, reading.Links[c.Place]
	c.Formula = c.Link.Formula()
	return c
}

// OfFile returns the claims that stand in a family's file.
func OfFile(f *family.Family) (list []Claim) {
	for _, c := range f.Claims {
		list = append(list, Claim{Claim: c, Link: paste.Link{Body: c.Formula}})
	}
	return list
}

// Parse reads "LOAD.FIND = FORMULA", with the formula as it was pasted. The name may be left out
// if only one result is given. A line that starts with another name starts another claim. The
// error is a *source.Error.
func Parse(f *family.Family, results []model.Result, text string) (list []Claim, _ error) {
	names := paste.Names{Orders: coordinates(f), Symbols: f.Settable(), Defined: f.Env().Defs}
	for _, s := range f.Settings {
		names.Fixed = append(names.Fixed, s.Name)
	}
	letters := map[string]string{}
	for _, r := range f.Results() {
		names.Sought = append(names.Sought, r.Find)
		letters[r.Name()] = map[model.Quantity]string{model.Displacement: "Δ", model.BarForce: "S", model.Reaction: "R"}[r.Quantity]
	}
	parts, err := byResult(f, results, withoutOwnRemarks(f, text))
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		names.Letter = letters[part.result]
		readings, err := paste.Readings(part.text, names)
		if err != nil {
			return nil, err
		}
		first := readings[0]
		others := slices.DeleteFunc(readings[1:], func(r paste.Reading) bool { return len(r.Links) != len(first.Links) })
		for k := range first.Links {
			claim := Claim{Claim: family.Claim{Result: part.result, Pos: part.pos}, Place: k, others: others}.readAs(first)
			err = f.CheckAngles(claim.Formula)
			if err != nil && !slices.ContainsFunc(others, func(r paste.Reading) bool { return f.CheckAngles(r.Links[k].Formula()) == nil }) {
				return nil, source.At(part.pos, err)
			}
			list = append(list, claim)
		}
	}
	return list, nil
}

// section is the text about one result. All before it is blanked, so that it keeps its places.
type section struct {
	result, text string
	pos          source.Pos
}

// The name of a result: before "=", as the key of an exported table, or as a heading in LaTeX.
const resultPattern = `^\s*(?:([\pL\pN_]+(?:\s*\.\s*[\pL\pN_]+)?)\s*:?=|results\["([^"]+)"\]\s*:?=|\\par\\medskip\\noindent\\textbf\{([^}]+)\}.*)`

func byResult(f *family.Family, chosen []model.Result, lines []string) (sections []section, _ error) {
	var names []string
	for _, r := range f.Results() {
		names = append(names, r.Name())
	}
	start := regexp.MustCompile(resultPattern)
	for k, line := range lines {
		match := append(start.FindStringSubmatch(line), "", "", "", "")
		name := strings.NewReplacer(" ", "", `\_`, "_").Replace(match[1] + match[2] + match[3])
		pos := source.Pos{Line: k + 1, Col: 1}
		switch {
		case slices.Contains(names, name):
			// The branches of one formula come each with the name, and share its definitions.
			before := strings.Repeat(" ", utf8.RuneCountInString(match[0]))
			isBranch := strings.Contains(line, "   if ") && len(before) > 3
			if isBranch {
				before = ";Δ=" + before[3:]
			}
			if last := len(sections) - 1; !isBranch || last < 0 || sections[last].result != name {
				sections = append(sections, section{name, strings.Repeat("\n", k), pos})
			}
			line = before + line[len(match[0]):]
		case match[3] != "": // the title
			line = ""
		case strings.Contains(name, ".") || sections == nil && name != "" && len(chosen) > 1 && len(name) > 4:
			return nil, source.Errorf(pos, "there is no result %q%s", name, typo.Choices(name, names))
		case sections != nil || strings.TrimSpace(line) == "":
		case len(chosen) > 1:
			return nil, source.Errorf(pos, "a claim starts with the name of a result and \"=\"%s", typo.Choices("", names))
		default:
			sections = append(sections, section{chosen[0].Name(), strings.Repeat("\n", k), pos})
		}
		if sections != nil {
			sections[len(sections)-1].text += line + "\n"
		}
	}
	if sections == nil {
		return nil, source.Errorf(source.Pos{Line: 1, Col: 1}, "the formula is missing")
	}
	return sections, nil
}
