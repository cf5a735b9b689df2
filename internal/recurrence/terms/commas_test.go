package terms

import (
	"fmt"
	"strings"
	"testing"
)

func TestTheOnlySensibleReadingIsTaken(t *testing.T) {
	for text, want := range map[string]string{
		"2,5 6,5 12,5":                                  "2.5 6.5 12.5",
		"2,5, 6,5, 12,5, 20,5, 30,05":                   "2.5 6.5 12.5 20.5 30.05",
		"1,5, 3, 4,5, 6, 7,5, 9":                        "1.5 3 4.5 6 7.5 9",
		"0,5\n0,25\n0,125":                              "0.5 0.25 0.125",
		"Δ, мм\n2,5\n6,5\n12,5":                         "2.5 6.5 12.5",
		"Δ,мм\n2,5\n6,5\n12,5\n20,5\n30,5":              "2.5 6.5 12.5 20.5 30.5",
		"1,1/2\n2,2/3\n3,3/4":                           "1/2 2/3 3/4",
		"Deflection\n1,-2,4,-8,16,-32,64":               "1 -2 4 -8 16 -32 64",
		"1,1,L/2\n2,4,L/2\n3,9,L/2\n4,16,L/2\n5,25,L/2": "1 4 9 16 25",
		"n | A | unit\n1 | 1/2 | kN/m\n2 | 1e3 | kN/m":  "1/2 1000",
		"1,6,19,44":                                     "1 6 19 44",
		"1,100,200,300":                                 "1 100 200 300",
		"1, 6,19, 44, 85, 146, 231":                     "1 6 19 44 85 146 231",
		"1,1\n2,4\n3,9\n4,16\n5,25\n6,36":               "1 4 9 16 25 36",
		"x,y\n1,100\n2,200\n3,300\n4,400":               "100 200 300 400",
		"500 1,000 1,500 2,000 2,500 3,000 3,500 4,000": "500 1000 1500 2000 2500 3000 3500 4000",
		"1,000\n1,000,000\n2,500.5":                     "1000 1000000 2500.5",
		"1\t1,000\n2\t1,000,000":                        "1000 1000000",
		"n,A\n1,\"2,5\"\n2,7\n3,\"1,25\"":               "2.5 7 1.25",
		"1.0\t2,5\n2.0\t7\n3.0\t1":                      "2.5 7 1",
		"n;A;B\n1,0;2,5;x\n2,0;7;y":                     "2.5 7",
		"n,A,B\n1.00,2.5,x\n2.00,7,y":                   "2.5 7",
		"1\u00a0000 2\u202f500 3'000":                   "1000 2500 3000",
		"1 000\n2 000\n3 000":                           "1000 2000 3000",
		"1\t500,5\n2\t1.500\n3\t1.002.000,25":           "500.5 1500 1002000.25",
		"1,5 мм\n3 мм\n4,5 мм\n6 мм":                    "1.5 3 4.5 6",
		"1\n– 4\n9\n− 16":                               "1 -4 9 -16",
		"250, 1 000, 2 250":                             "250 1000 2250",
		"1\t1\u2009250,5\n2\t12 000":                    "1250.5 12000",
	} {
		expectTerms(t, text, Options{}, 1, want)
	}
}

func TestTwoReadingsAreNamedAndCanBeChosen(t *testing.T) {
	for text, readings := range map[string]map[Comma]string{
		"1,000 2,000 3,000 4,000 5,000":               {Decimal: "1 2 3 4 5", Thousands: "1000 2000 3000 4000 5000"},
		"1.000,5\n2.000,5\n3.000,5\n4.000,5\n5.000,5": {Decimal: "1000.5 2000.5 3000.5 4000.5 5000.5", Separator: "5 5 5 5 5"},
		"n,A\n1,\"1,250\"\n2,\"2,500\"\n3,\"3,750\"":  {Decimal: "1.25 2.5 3.75", Thousands: "1250 2500 3750"},
		"D1 = 1,250*a\nD2 = 2,500*a\nD3 = 3,750*a":    {Decimal: "1.25*a 2.5*a 3.75*a", Thousands: "1250*a 2500*a 3750*a"},
	} {
		_, err := read(text, "", 1)
		for comma, want := range readings {
			if err == nil || !strings.Contains(err.Error(), "--comma "+string(comma)+" gives") {
				t.Errorf("%q: %v does not name %s", text, err, comma)
			}
			expectTerms(t, text, Options{Comma: comma}, 1, want)
		}
	}
}

func TestMixedCommasAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"2,5 6,5 12,5,20,5 30,5": `f:1:9: the commas in "12,5,20,5"`,
		"1,5;2,5;1,234,567":      "f:1:9: the commas in",
		"1,5 мм\n3 см\n4,5 мм":   `"мм" is not a rational`,
		"1 000 2 000 3 000 4":    "blanks seem to part both",
	} {
		if _, err := read(text, "", 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", text, err, want)
		}
	}
}

func TestCellsKeepTheDecimalCommaAndWarnOfThousands(t *testing.T) {
	const text = "1\t1,000\n2\t2,000\n3\t3,000\n4\t4,000\n5\t5,000"
	if law := expectTerms(t, text, Options{}, 1, "1 2 3 4 5"); len(law.Notes) != 1 || !strings.Contains(law.Notes[0].Text, "the law is 1000*n") {
		t.Errorf("the notes are %v", law.Notes)
	}
	chosen := expectTerms(t, text, Options{Comma: Decimal}, 1, "1 2 3 4 5")
	certain := expectTerms(t, "1\t0,500\n2\t1,000\n3\t1,500\n4\t2,000\n5\t2,500", Options{}, 1, "0.5 1 1.5 2 2.5")
	if len(chosen.Notes)+len(certain.Notes) > 0 {
		t.Errorf("needless notes: %v, %v", chosen.Notes, certain.Notes)
	}
}

func TestLinesThatMayBeOneNumberGetAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"1 100\n2 200\n3 300":      "may be one number",
		"1 1/2\n2 1/2\n3 1/2":      "may be one number",
		"1 1/2; 2 1/2; 3 1/2":      "may be one number",
		"– 1\n– 4\n– 9":            "taken as a minus",
		"n A\n1 100\n2 200\n3 300": "",
		"1\t100\n2\t200\n3\t300":   "",
		"1 500\n2 1000\n3 1500":    "",
		"1 1/2\n2 3/2\n3 5/2":      "",
	} {
		s, err := read(text, "", 1)
		if err != nil || want == "" && s.Notes != nil || !strings.Contains(fmt.Sprint(s.Notes), want) {
			t.Errorf("%q: %v, %v", text, s.Notes, err)
		}
	}
}

func TestADivisorIsReadSoThatTheTermIsALength(t *testing.T) {
	law := expectTerms(t, "P(a^3+c^3)/2h^2EF\nP(3a^3+c^3)/h^2EF\nP(19a^3+3c^3)/2h^2EF", Options{}, 1,
		"P*(a^3+c^3)/(2*h^2*EF) P*(3*a^3+c^3)/(h^2*EF) P*(19*a^3+3*c^3)/(2*h^2*EF)")
	if !strings.Contains(fmt.Sprint(law.Notes), "the divisor") {
		t.Errorf("the notes are %v", law.Notes)
	}
	if _, err := read("a/2h\n3a/2h\n5a/2h", "", 1); err == nil || !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("with no load, got %v", err)
	}
}

func TestTwoColumnsThatCountUpAreATableWithAWarning(t *testing.T) {
	for _, c := range []struct {
		text, terms, decimals string
		first                 int
	}{
		{"0,1\n1,2\n2,3\n3,4\n4,5\n5,6\n", "1 2 3 4 5 6", "0.1 1.2 2.3 3.4 4.5 5.6", 0},
		{"1,5\n2,5\n3,5\n4,5", "5 5 5 5", "1.5 2.5 3.5 4.5", 1},
		{"1,100\n2,200\n3,300\n4,400\n5,500", "100 200 300 400 500", "1.1 2.2 3.3 4.4 5.5", 1},
	} {
		law := expectTerms(t, c.text, Options{}, c.first, c.terms)
		if !strings.Contains(fmt.Sprint(law.Notes), "(warning); --comma decimal gives") {
			t.Errorf("%q: the notes are %v", c.text, law.Notes)
		}
		expectTerms(t, c.text, Options{Comma: Decimal}, 1, c.decimals)
	}
}
