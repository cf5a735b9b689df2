package canvas

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"strings"
	"testing"
)

func rising() *Picture {
	return &Picture{Shapes: []Shape{{Points: []Point{{}, {X: 100, Y: 50}}, Stroke: Black(), Width: 2}}}
}

func TestBoundsHoldEverything(t *testing.T) {
	p := rising()
	p.Texts = []Text{{Text: "Ферма", At: Point{X: -200, Y: 300}, Size: 10}}
	box := p.Texts[0].Box()
	for _, at := range append(box.Vertices(), p.Shapes[0].Points...) {
		if !p.Bounds().Contains(at) {
			t.Errorf("%v is outside %v", at, p.Bounds())
		}
	}
}

func TestSVGTurnsYDownwards(t *testing.T) {
	var file struct {
		Line struct {
			X1 float64 `xml:"x1,attr"`
			Y1 float64 `xml:"y1,attr"`
			X2 float64 `xml:"x2,attr"`
			Y2 float64 `xml:"y2,attr"`
		} `xml:"line"`
	}
	err := xml.Unmarshal([]byte(rising().SVG()), &file)
	if l := file.Line; err != nil || l.X2-l.X1 != 100 || l.Y2-l.Y1 != -50 {
		t.Errorf("got %+v, %v", l, err)
	}
}

func TestTextIsNeverMarkup(t *testing.T) {
	p := &Picture{Texts: []Text{{Text: "<b> 5%", Size: 10, Colour: Black()}}}
	if !strings.Contains(p.SVG(), "&lt;b&gt; 5%") || !strings.Contains(p.TikZ(), `5\%`) {
		t.Errorf("got\n%s\n%s", p.SVG(), p.TikZ())
	}
}

func TestPNGHasInkOnTheLineOnly(t *testing.T) {
	data, err := rising().PNG()
	if err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	middle, _, _, _ := picture.At(size.X/2, size.Y/2).RGBA()
	aside, _, _, _ := picture.At(size.X/4, size.Y/4).RGBA()
	if middle != 0 || aside != 0xffff {
		t.Errorf("red is %#x on the line and %#x above it", middle, aside)
	}
}

func TestPDFIsAWholeFile(t *testing.T) {
	data, err := rising().PDF()
	if err != nil || !bytes.HasPrefix(data, []byte("%PDF-")) || !bytes.HasSuffix(bytes.TrimSpace(data), []byte("%%EOF")) {
		t.Errorf("got %.20q, %v", data, err)
	}
}
