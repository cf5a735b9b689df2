package notation

import "testing"

func TestTextHasGreekLettersAndHarmonicNumbers(t *testing.T) {
	for plain, want := range map[string]string{
		"2mu alpha1 mud":                  "2μ α1 mud",
		"harmonic(2n) - harmonic(n, 2)^2": "H₂ₙ − (Hₙ⁽²⁾)²",
		"harmonic(n)^2 + harmonic(n/2)":   "Hₙ² + harmonic(n/2)",
	} {
		n, _ := Parse(plain)
		if got := Text.Print(n); got != want {
			t.Errorf("%s is printed as %s", plain, got)
		}
		back, err := ParsePrinted(want, "mu", "alpha1")
		if err != nil || Plain.Print(back) != Plain.Print(n) {
			t.Errorf("%s comes back as %v (%v)", want, Plain.Print(back), err)
		}
	}
	if n, err := ParsePrinted("Hₙ + μ", "Hₙ", "μ", "mu"); err != nil || Plain.Print(n) != "Hₙ + μ" {
		t.Errorf("declared names become %v (%v)", Plain.Print(n), err)
	}
}
