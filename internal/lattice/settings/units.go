package settings

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/rational"
	"github.com/trussform/trussform/internal/source/typo"
)

// unit is so many of the SI unit with the given powers of kilograms, metres and seconds.
type unit struct {
	size               rational.Rat
	mass, length, time int
}

func (u unit) times(v unit) unit {
	return unit{u.size.Mul(v.size), u.mass + v.mass, u.length + v.length, u.time + v.time}
}

func (u unit) power(k int) unit {
	if k < 0 {
		return unit{u.size.Inv(), -u.mass, -u.length, -u.time}.power(-k)
	}
	product := unit{size: rational.Int(1)}
	for range k {
		product = product.times(u)
	}
	return product
}

// scaled takes a decimal, which is exact.
func (u unit) scaled(factor string) unit {
	size, _ := notation.ParseNumber(factor) // the factors are those of this file
	return u.times(unit{size: size})
}

// unitTable has each unit under each of its spellings.
type unitTable map[string]unit

func newUnitTable() unitTable {
	table := unitTable{}
	add := func(u unit, spellings string) {
		for _, s := range strings.Fields(spellings) {
			table[s] = u
		}
	}
	// A prefix goes with a unit in its own alphabet, and a prefix in full with a unit in full.
	prefixes := []struct{ factor, latin, cyrillic, full string }{
		{"1", "", "", ""}, {"1e-6", "µ", "мк", "micro"}, {"1e-6", "μ", "мк", "micro"}, {"1e-6", "u", "мк", "micro"},
		{"1e-3", "m", "м", "milli"}, {"1e-2", "c", "с", "centi"}, {"1e-1", "d", "д", "deci"}, {"1e1", "da", "да", "deca"},
		{"1e2", "h", "г", "hecto"}, {"1e3", "k", "к", "kilo"}, {"1e6", "M", "М", "mega"}, {"1e9", "G", "Г", "giga"},
	}
	addPrefixed := func(u unit, latin, cyrillic string, full ...string) {
		for _, p := range prefixes {
			add(u.scaled(p.factor), p.latin+latin+" "+p.cyrillic+cyrillic)
			for _, word := range full {
				add(u.scaled(p.factor), p.full+word+" "+p.full+word+"s")
			}
		}
	}
	const gravity = "9.80665" // the standard one, which defines the kilogram-force
	one := rational.Int(1)
	metre, kilogram := unit{size: one, length: 1}, unit{size: one, mass: 1}
	newton := unit{size: one, mass: 1, length: 1, time: -2}
	addPrefixed(metre, "m", "м", "metre", "meter")
	addPrefixed(kilogram.scaled("1e-3"), "g", "г", "gram")
	addPrefixed(newton, "N", "Н", "newton")
	addPrefixed(newton.times(metre), "Nm", "Нм")
	addPrefixed(newton.times(metre.power(-2)), "Pa", "Па", "pascal")
	add(metre, "метр метра метров")
	add(kilogram.scaled("1e3"), "t т tonne tonnes")
	add(newton.scaled(gravity), "kgf кгс кГ кГс")
	add(newton.scaled(gravity).scaled("1e3"), "tf тс")
	add(unit{size: one, time: 1}, "s с")
	add(unit{size: one}, "rad рад")

	inch, pound := metre.scaled("0.0254"), kilogram.scaled("0.45359237")
	poundForce := newton.scaled(gravity).scaled("0.45359237")
	add(inch, "in inch inches")
	add(inch.scaled("12"), "ft foot feet")
	add(pound, "lb")
	add(poundForce, "lbf")
	add(poundForce.scaled("1e3"), "kip kips")
	add(poundForce.times(inch.power(-2)), "psi")
	add(poundForce.times(inch.power(-2)).scaled("1e3"), "ksi")
	return table
}

// find returns the unit that a word names. It may end in its power, as cm2 does.
func (table unitTable) find(word string) (unit, bool) {
	if last := len(word) - 1; last > 0 && word[last] >= '2' && word[last] <= '4' {
		u, ok := table.spelt(word[:last])
		if !ok {
			return unit{}, false
		}
		return u.power(int(word[last] - '0')), true
	}
	return table.spelt(word)
}

// spelt forgives a word whose letters come from both keyboards, as кH with a Latin H does.
func (table unitTable) spelt(word string) (unit, bool) {
	if u, ok := table[word]; ok {
		return u, true
	}
	has := func(script *unicode.RangeTable) bool {
		return strings.ContainsFunc(word, func(r rune) bool { return unicode.Is(script, r) })
	}
	if !has(unicode.Latin) || !has(unicode.Cyrillic) {
		return unit{}, false
	}
	for _, name := range slices.Sorted(maps.Keys(table)) {
		if typo.Latin(name) == typo.Latin(word) {
			return table[name], true
		}
	}
	return unit{}, false
}

// inOtherCase returns the units that differ from a word in capitals alone. Those matter: mN is not MN.
func (table unitTable) inOtherCase(word string) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		if strings.EqualFold(name, word) {
			names = append(names, name)
		}
	}
	return names
}
