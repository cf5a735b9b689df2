package acceptance

import (
	"path/filepath"
	"strings"
	"testing"
)

// A mast laid on three supports: its first ring needs single holds, and the others hold each other.
func boom(t *testing.T) string {
	text := strings.Replace(run(t, 0, "show", "mast"), "N[(s + 1) mod 3, j]    for s = 0..2, j = 1..n", "N[(s + 1) mod 3, j] for s = 0..2, j = 0..n", 1)
	supports := "support N[0, 0] along x, y, z\nsupport N[1, 0] along y\nsupport N[0, n] along x, y"
	return write(t, "boom.truss", strings.Replace(text, "support N[s, 0] along x, y, z  for s = 0..2", supports, 1))
}

func TestJointsThatStandOnlyTogetherAreProvedRigid(t *testing.T) {
	t.Parallel()
	quick := []string{"rafter", "mast", "baltimore"}
	for _, name := range sweep(quick, append(quick, "pennsylvania", boom(t))) {
		file := write(t, "proof.json", "")
		run(t, 0, "prove", name, "-o", file)
		for _, out := range []string{run(t, 0, "derive", name), run(t, 0, "verify", file)} {
			if !strings.Contains(out, "  proved for every ") || strings.Contains(out, "is rigid") {
				t.Errorf("%s:\n%s", name, out)
			}
		}
	}
}

// Both diagonals in one face and none in the next leave the count of bars as it was. The load
// passes down a leg, so only the proof of rigidity can tell that the storey sways.
func TestAMastWithAMovedBraceIsNotRigid(t *testing.T) {
	t.Parallel()
	loaded, _, _ := strings.Cut(run(t, 0, "show", "mast"), "load tip")
	file := write(t, "mast.truss", loaded+"load top = (0, 0, -P) at N[2, n]\nfind foot = force leg[2, 1]\n")
	good := runJSON[proofFile](t, 0, "prove", file)
	const braces = "N[s, j-1], N[(s + 1) mod 3, j]  for s = 0..2, j = 1..n"
	for moved, order := range map[string]string{
		" if s != 0 or j != 1\nbar brace[0, 1] = N[2, 0], N[1, 1]":                         "1",
		" if s != 0 or j != 9 or n != 977\nbar brace[0, 9] = N[2, 8], N[1, 9] if n == 977": "977",
	} {
		c := good
		c.Family = strings.Replace(good.Family, braces, braces+moved, 1)
		c.wantRefusal(t, moved, "at n = "+order+": hold at N.y: joint N")
	}
}

func TestTheProofSetsOutTheHoldsOfAGroup(t *testing.T) {
	t.Parallel()
	for lang, lines := range map[string][]string{
		"en": {"take the one that moves farthest", "State w₂, under a unit force along y at L[j]:", "The elimination order gives",
			"The force (0, 1/2) is left on L[2j], of the same step.", "add up to 1/2, which is less than 1"},
		"ru": {"с наибольшим по модулю перемещением", "Состояние w₂, от единичной силы вдоль оси y в узле L[j]:", "Порядок исключения узлов",
			"Сила (0, 1/2) остаётся в узле L[2j]; это узел того же шага.", "равна 1/2, что меньше 1"},
	} {
		out := run(t, 0, "prove", "rafter", "--result", "lower.heel", "--lang", lang)
		// Post j is 2jh long, and takes the whole of the unit force.
		for _, line := range append(lines, "post[j] = −1/(2j h)", "t(L[i]) = 1") {
			if !strings.Contains(out, line) {
				t.Errorf("%s: no %q in\n%s", lang, line, out)
			}
		}
	}
}

// Up to the missing brace the holds follow no law, and the proof must not be lost over them.
func TestAProofIsWrittenThoughItsHoldsHaveNoShortForm(t *testing.T) {
	t.Parallel()
	const braces = "N[s, j-1], N[(s + 1) mod 3, j]  for s = 0..2, j = 1..n"
	file := write(t, "mast.truss", strings.Replace(run(t, 0, "show", "mast"), braces, braces+" if j != 9 or s != 1", 1))
	certificate := filepath.Join(t.TempDir(), "mast.json")
	run(t, 0, "prove", file, "-o", certificate)
	if out := run(t, 0, "verify", certificate); !strings.Contains(out, "cases(undefined, n ≥ 9, ") || !strings.Contains(out, "  proved for every n ≥ 1") {
		t.Error(out)
	}
}
