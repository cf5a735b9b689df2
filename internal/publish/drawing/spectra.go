package drawing

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/trussform/trussform/internal/formulas/notation"
	"github.com/trussform/trussform/internal/lattice/family"
	"github.com/trussform/trussform/internal/lattice/model"
	"github.com/trussform/trussform/internal/lattice/statics"
	"github.com/trussform/trussform/internal/lattice/vibration"
	"github.com/trussform/trussform/internal/parallel"
	"github.com/trussform/trussform/internal/publish/document"
	"github.com/trussform/trussform/internal/rational/decimal"
)

// Spectra are the frequencies of a family with numbers, at some values of its one order.
type Spectra struct {
	family  *family.Family
	mass    float64
	orders  []int
	spectra []vibration.Spectrum // empty for a mechanism
}

// NewSpectra works them out for the masses of a flexibility.
func NewSpectra(ctx context.Context, f *family.Family, find string, mass float64, orders []int) (Spectra, error) {
	const digits = 4 // more than a picture shows
	s := Spectra{f, mass, orders, make([]vibration.Spectrum, len(orders))}
	return s, parallel.Each(len(orders), func(k int) error {
		t, err := f.Build(orders[k])
		if err != nil || len(t.Finds[find]) == 0 {
			return err
		}
		s.spectra[k], err = vibration.Analyse(ctx, t, find, mass, 0, digits)
		if errors.Is(err, statics.ErrMechanism) {
			return nil
		}
		return err
	})
}

// series returns one number of each spectrum that has a frequency of some rank.
func (s Spectra) series(name document.Line, rank int, pick func(vibration.Spectrum) float64) Series {
	series := Series{Name: name}
	for _, spectrum := range s.spectra {
		y := math.NaN()
		if rank < len(spectrum.Frequencies) {
			y = pick(spectrum)
		}
		series.Values = append(series.Values, y)
	}
	return series
}

func (s Spectra) mode(name document.Line, rank int) Series {
	return s.series(name, rank, func(spectrum vibration.Spectrum) float64 { return spectrum.Frequencies[rank] })
}

func (s Spectra) plot(series ...Series) Plot {
	withMass := *s.family
	withMass.Settings = append(slices.Clip(withMass.Settings), model.Definition{Name: "M", Value: notation.Digits(decimal.Float64(s.mass, 6))})
	note := describe(&withMass, nil, "", true)
	return Plot{Title: s.family.Heading(), Note: note, Across: s.family.Orders[0].Name, Up: "ω", Orders: s.orders, Series: series}
}

// Bounds returns the plot of the first frequency between its bounds.
func (s Spectra) Bounds() Plot {
	return s.plot(s.mode(document.Phrase("the first frequency"), 0),
		s.series(document.Phrase("Rayleigh's upper bound"), 0, func(spectrum vibration.Spectrum) float64 { return spectrum.Rayleigh }),
		s.series(document.Phrase("Dunkerley's lower bound"), 0, func(spectrum vibration.Spectrum) float64 { return spectrum.Dunkerley }))
}

// All returns the plot of every frequency. A line joins those of one rank.
func (s Spectra) All() Plot {
	p := s.plot(s.mode(document.Phrase("the first frequency"), 0))
	p.Alike = true
	for _, spectrum := range s.spectra {
		for len(p.Series) < len(spectrum.Frequencies) {
			p.Series = append(p.Series, s.mode(nil, len(p.Series)))
		}
	}
	return p
}
