package sheet

import (
	"html"
	"slices"
	"strings"
)

// One character may come as itself, by its number or by its name: β, &#946;, &#x3b2; or &beta;. So
// entities first become characters, and each character then gets the spelling of 1-D input.

// ownEntities are the names that Maple adds to those of MathML, or uses in its own way.
const ownEntities = `Assign := uminus0 - and and or or not not`

// signs pairs characters with their spelling.
const signs = `≔ := ⋅ * × * · * ∗ * − - ≤ <= ≥ >= ≠ <> → -> ∷ :: ⟨ < ⟩ >`

// greek pairs the letters with their names, by which Maple knows them.
const greek = `α alpha β beta γ gamma δ delta ε epsilon ϵ varepsilon ζ zeta η eta θ theta ϑ vartheta ι iota κ kappa ϰ varkappa λ lambda μ mu µ mu
ν nu ξ xi ο omicron π Pi ϖ varpi ρ rho ϱ varrho σ sigma ς varsigma τ tau υ upsilon φ phi ϕ varphi χ chi ψ psi ω omega
Α Alpha Β Beta Γ Gamma Δ Delta Ε Epsilon Ζ Zeta Η Eta Θ Theta Ι Iota Κ Kappa Λ Lambda Μ Mu Ν Nu Ξ Xi Ο Omicron Π PI Ρ Rho Σ Sigma
Τ Tau Υ Upsilon Φ Phi Χ Chi Ψ Psi Ω Omega`

// newSpeller returns what spells characters. An invisible times becomes a space, which multiplies
// only between two operands: Maple leaves stray ones where text was edited.
func newSpeller() *strings.Replacer {
	invisible := []string{"\u2061", "", "\u2062", " ", "\u2063", ",", "\u2064", "+", "\u200b", "", "\u2060", ""}
	return strings.NewReplacer(slices.Concat(invisible, strings.Fields(signs), strings.Fields(greek))...)
}

// character returns what an entity stands for, or the entity if it is not known.
func character(entity string) string {
	for pair := range slices.Chunk(strings.Fields(ownEntities), 2) {
		if entity == "&"+pair[0]+";" {
			return pair[1]
		}
	}
	text := html.UnescapeString(entity)
	if len(text) > 1 && strings.HasSuffix(text, ";") { // only its start is a name, as in &notation;
		return entity
	}
	return text
}
