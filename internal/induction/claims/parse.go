package claims

import (
	"slices"

	"github.com/trussform/trussform/internal/formulas/expr"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/source"
)

// Parse reads "LOAD.FIND = FORMULA", with the formula as it was pasted. The name may be
// left out if the family has one result. The error is a *source.Error.
func Parse(f *family.Family, text string) (family.Claim, error) {
	var names []string
	for _, r := range f.Results() {
		names = append(names, r.Name())
	}
	tokens := expr.ScanText(text)
	claim := family.Claim{Pos: source.Pos{Line: 1, Col: 1}}
	sign := slices.IndexFunc(tokens, func(t expr.Token) bool { return t.Is("=", ":=") })
	for _, t := range tokens[:max(sign, 0)] {
		claim.Result += t.Text
	}
	switch {
	case slices.Contains(names, claim.Result):
		tokens = tokens[sign+1:]
	case len(names) == 1 && (sign != 3 || !tokens[1].Is(".")):
		claim.Result = names[0]
	case sign < 0:
		return claim, source.Errorf(claim.Pos, "a claim starts with the name of a result and \"=\"%s", source.Choices("", names))
	default:
		return claim, source.Errorf(claim.Pos, "there is no result %q%s", claim.Result, source.Choices(claim.Result, names))
	}
	if len(tokens) == 0 {
		return claim, source.Errorf(source.Pos{Line: 1, Col: len([]rune(text)) + 1}, "the formula is missing")
	}
	var err error
	claim.Formula, err = expr.ParsePasted(tokens, f.Names())
	return claim, err
}
