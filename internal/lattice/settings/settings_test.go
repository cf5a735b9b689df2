package settings

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

func spelt(all List) string {
	var parts []string
	for _, s := range all {
		var values []string
		for _, n := range s.Values {
			values = append(values, notation.Plain.Print(n))
		}
		parts = append(parts, fmt.Sprintf("%s%v", s.Name, values))
	}
	return strings.Join(parts, " ")
}

func expect(t *testing.T, reader Reader, cases map[string]string) {
	t.Helper()
	for text, want := range cases {
		r := reader
		all, err := r.List(text)
		if err != nil || spelt(all) != want {
			t.Errorf("%s: got %s, %v; want %s", text, spelt(all), err, want)
		}
	}
}

func TestListsAndRanges(t *testing.T) {
	expect(t, Reader{}, map[string]string{
		"n=5,a=3/2":     "n[5] a[3/2]",
		"h=1,2,3;a=4;":  "h[1 2 3] a[4]",
		"n=2..7 step 2": "n[2 4 6]",
		"a=3m":          "a[3*m]",
	})
}

// The sizes are the definitions: 1 kgf = 9.80665 N, 1 in = 25.4 mm, 1 lb = 0.45359237 kg.
func TestUnitsAreTurnedIntoSI(t *testing.T) {
	expect(t, Reader{Names: []string{"n"}, Units: true}, map[string]string{
		"a=3m, h=200 cm":             "a[3] h[2]",
		"a=3 м; h=1500мм":            "a[3] h[3/2]",
		"P=10 кН,Q=10 кH":            "P[10000] Q[10000]",
		"E=2.1e5 MPa":                "E[210000000000]",
		"E=2.1·10⁵ МПа":              "E[210000000000]",
		"E=2.1*10^5 N/mm2":           "E[210000000000]",
		"F=9 cm^2,9 cm2,9 см²":       "F[9/10000 9/10000 9/10000]",
		"q=5 kN/m,5 kN m⁻¹,5 kN/(m)": "q[5000 5000 5000]",
		"E=2 kgf/cm^2":               "E[196133]",
		"P=20 tf,20 тс":              "P[196133 196133]",
		"M=400 kg,0.4 t,400000 г":    "M[400 400 400]",
		"g=9.8 m/s^2":                "g[49/5]",
		"EF=200 GPa*10 cm2":          "EF[200000000]",
		"a=1/2 cm,3*cm,1 m+20 cm":    "a[1/200 3/100 6/5]",
		"EF=200 GPa*pi*(20 mm)^2/4":  "EF[20000000*pi]",
		"a=10 ft":                    "a[381/125]",
		"a=3000 cm/n":                "a[30/n]",
		"a=L/n,L=50 m":               "a[L/n] L[50]",
		"a=2s":                       "a[2*s]",
		"T=30°C":                     "T[30]",
		"h=100,150,200 cm":           "h[1 3/2 2]",
		"h=100..200 cm step 50":      "h[1 3/2 2]",
		"h=1..2 m step 50 cm":        "h[1 3/2 2]",
		"h=100..200 step 50 cm":      "h[1 3/2 2]",
		"EF=100,2*10^2 GPa*10 cm2":   "EF[100000000 200000000]",
		"P=10 000 Н, 1 250 000.5 Н":  "P[10000 2500001/2]",
		"a=3 м., h=2 м.":             "a[3] h[2]",
	})
}

func TestADeclaredNameIsNoUnit(t *testing.T) {
	expect(t, Reader{Names: []string{"m", "inf"}, Units: true}, map[string]string{
		"a=3m": "a[3*m]", "a=3м": "a[3]", "a=3 metre": "a[3]", "a=30 cm": "a[3/10]", "a=inf": "a[inf]",
	})
}

func TestDecimalCommas(t *testing.T) {
	expect(t, Reader{Units: true, DecimalComma: true}, map[string]string{
		"h=1,2":               "h[6/5]",
		"h=1, 2":              "h[1 2]",
		"h=1,5; 2,5 м,a=3":    "h[3/2 5/2] a[3]",
		"h=1.5,2":             "h[3/2 2]",
		"E=2,1e5 МПа":         "E[210000000000]",
		"h=1,5..2,5 шаг 0,5":  "h[3/2 2 5/2]",
		"P=1 000,5":           "P[2001/2]",
		"h=0,5..1,5 step 0,5": "h[1/2 1 3/2]",
	})
}

func TestBadSettingsAreRefusedAtTheirPlace(t *testing.T) {
	for text, want := range map[string]string{
		"n=1,n=2": "twice", "n": `expected "="`, "n=": "expected a number", "n=1..10^9": "limit",
		"h=inf": "finite", "h=-Infinity": "finite", "h=NaN": "finite", "h=∞": "finite", "n=1..inf": "finite",
		"P=10 KN": "write kN", "E=2 мпа": "МПа", "a=3 m 20 cm": "side by side", "q=10 kN/2 m": "ambiguous",
		"h=50 cm, 2": "needs a unit", "h=50 cm..200": "needs a unit", "h=1,2,3": "semicolons",
		"h=50, 1 m+20 cm": "needs a unit",
	} {
		r := Reader{Units: true, DecimalComma: true}
		_, err := r.List(text)
		if got := fmt.Sprint(err); !strings.HasPrefix(got, "column ") || !strings.Contains(got, want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		units      bool
		text, want string
	}{
		{false, "P=10 kN", "--si"},
		{false, "a=3m, h=2L, n=1..5", ""},
		{false, "a=0.1..0.5", "step 1"},
		{false, "P=10,000", "parts a list"},
		{false, "h=1,5", "as in 1.5,"},
		{false, "h=1,5;2,5", "as in 2.5,"},
		{false, "h=1,2,3, a=1, 2, b=1.5,2, m=1,2, c=max(1,2)", ""},
		{true, "EF=2,1e5 МПа*10 см2", "as in 2.1e5,"},
		{true, "P=1,500 kN", "thousands"},
		{true, "h=1..2 step 50 cm", "longer than its range"},
		{true, "EF=200 GPa", "times an area"},
		{true, "EF=2e6 кг/см2*10 см2", "kgf"},
		{true, "a=3 kN", "length"},
		{true, "P=10 м", "force"},
		{true, "EF=200 GPa*10 cm2, P=2 kN/м*3 м, a=1 м+20 cm, q=2 kN", ""},
		{true, "P=10 тонн", "тонн is not a known unit"},
		{true, "a=2L, L=3 м, h=2 sqrt(2), b=2 pi", ""},
		{true, "P=2t", "in full"},
		{true, "a=100..300 cm", "step 1 in SI"},
		{true, "a=3m", "metre"},
		{true, "q=3 kN/m", "metre"},
		{true, "P=10 т", "kgf"},
		{true, "E=2e6 кг/см2", "kgf"},
		{true, "P=10 тс, rho=7850 kg/м3", ""},
	} {
		r := Reader{Names: []string{"m", "t"}, Integers: []string{"m"}, Lengths: []string{"a"}, Units: c.units}
		_, err := r.List(c.text)
		if got := strings.Join(r.Warnings, "\n"); err != nil || !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s: %q, %v", c.text, got, err)
		}
	}
}

func TestNewSymbolsAreThoseWithNoValue(t *testing.T) {
	f, err := catalogue.Builtin("warren")
	if err != nil {
		t.Fatal(err)
	}
	all, _ := new(Reader).List("a=L/n,L=2b,EF=2h")
	rows, _ := all.Rows()
	g, err := f.With(rows[0]...)
	if err != nil || !slices.Equal(NewSymbols(f, g), []string{"b"}) {
		t.Errorf("got %v, %v", NewSymbols(f, g), err)
	}
}

// Whatever is read, each name has a value; and a text with no unit means the same with units and without.
func FuzzList(f *testing.F) {
	for _, seed := range []string{"a=3m, h=200 cm", "E=2,1·10⁵ кгс/см²", "h=1..2 m step 50 cm;n=1,2", "a=1/2 kN/(m*s^-2)", "T=3°C,a=L/n"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, decimalComma bool) {
		r := Reader{Names: []string{"n"}, Units: true, DecimalComma: decimalComma}
		_, _ = r.Value(text)
		all, err := r.List(text)
		if slices.ContainsFunc(all, func(s Setting) bool { return len(s.Values) == 0 }) {
			t.Errorf("got %s", spelt(all))
		}
		plain := Reader{Names: r.Names, DecimalComma: decimalComma}
		same, errPlain := plain.List(text)
		if err == nil && errPlain == nil && !r.Converted && !strings.Contains(spelt(all), "pi") && spelt(all) != spelt(same) {
			t.Errorf("%s with units, and %s without", spelt(all), spelt(same))
		}
	})
}
