package acceptance

import (
	"io"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/cli"
)

func bench(b *testing.B, lines ...string) {
	for _, line := range lines {
		b.Run(line, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if status := cli.Run(b.Context(), strings.Fields(line), nil, io.Discard, io.Discard); status != 0 {
					b.Fatalf("status %d", status)
				}
			}
		})
	}
}

func BenchmarkDerive(b *testing.B) {
	for _, name := range parametric() {
		if path(name) == name {
			bench(b, "derive "+name)
		}
	}
}

func BenchmarkLevers(b *testing.B) {
	bench(b, "derive ../../testdata/families/gerber.truss", "derive ../../testdata/families/overhang.truss")
}

// BenchmarkMidSpan is the work that is compared with PARI/GP.
func BenchmarkMidSpan(b *testing.B) { bench(b, "derive girder --result middle.deflection") }

func BenchmarkForces(b *testing.B) {
	bench(b, "forces girder", "forces rafter", "forces pratt", "forces howe", "forces camber", "forces portal")
}

func BenchmarkSolve(b *testing.B) {
	const diamond, girder = "solve diamond --digits 30 --format json --set a=1,h=1,P=1,EF=1,n=", "solve girder --load middle --format json --set n="
	bench(b, diamond+"1000", diamond+"2000", diamond+"4000", girder+"200", girder+"1000", girder+"10000")
}
