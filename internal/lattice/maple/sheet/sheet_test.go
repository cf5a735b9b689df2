package sheet

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
)

func numberOf(n int) string {
	if n < 58 {
		return string(rune('!' + n))
	}
	text := ""
	for ; n >= 16; n /= 16 {
		text += string(rune('[' + n%16))
	}
	return text + string(rune('k'+n))
}

func callOf(name string, parts ...string) string {
	return "-%" + numberOf(len(name)) + name + "G6" + numberOf(len(parts)+1) + strings.Join(parts, "")
}

func leaf(name, text string) string { return callOf(name, "Q"+numberOf(len(text))+text+`6"`) }

func worksheet(payload string) string {
	return fmt.Sprintf(`<?xml version="1.0"?><Worksheet><Group><Input><Text-field style="Text">prose x:=1;<Equation executable="true" display="%s">no</Equation>
</Text-field></Input><Output><Text-field style="Maple Input">y:=2;</Text-field></Output></Group></Worksheet>`, base64.StdEncoding.EncodeToString([]byte(payload)))
}

func TestTwoDimensionalInput(t *testing.T) {
	x, two, space := leaf("mi", "x"), leaf("mn", "2"), leaf("mo", "~")
	times, blank := leaf("mo", "&InvisibleTimes;"), callOf("mrow", leaf("mi", ""), space)
	for want, parts := range map[string][]string{
		"x:=2 *x^(2);":                   {x, leaf("mo", "&coloneq;"), two, space, callOf("msup", x, two)},
		"2*x-((x)/(2))*sqrt(Pi);":        {two, x, leaf("mo", "&uminus0;"), callOf("mfrac", x, two), callOf("msqrt", leaf("mi", "&pi;"))},
		"x(2)+2*(x);":                    {x, callOf("mfenced", two), leaf("mo", "+"), two, callOf("mfenced", x)},
		"for  x  to  2;":                 {leaf("mo", "for"), space, x, space, leaf("mo", "to"), space, two},
		"ф[2];":                          {callOf("msub", leaf("mi", "&#1092;"), two), leaf("mo", "#"), x},
		"x:=" + Unreadable + "(mtable);": {x, leaf("mo", ":="), callOf("mtable", x)},
		"beta+beta+beta*Pi;":             {leaf("mi", "&beta;"), leaf("mo", "&plus;"), leaf("mi", "&#946;"), leaf("mo", "+"), leaf("mi", "&#x3B2;"), leaf("mi", "&#960;")},
		"( x* 2 *x );":                   {callOf("mfenced", callOf("mrow", times, x, leaf("mo", "&sdot;"), times, two, leaf("mo", "&#8290;"), x, times))},
		"x[x,2]+x(2);":                   {callOf("msub", x, callOf("mrow", x, leaf("mo", "&InvisibleComma;"), two)), leaf("mo", "&#8292;"), x, leaf("mo", "&af;"), callOf("mfenced", two)},
		"x*x*x^(2)*x[2];":                {callOf("msup", x, blank), callOf("msub", x, callOf("mrow")), callOf("msubsup", x, blank, two), callOf("msubsup", x, two, blank)},
		"(x^(2))^(x)-((x)^(1/(2)));":     {callOf("msup", callOf("msup", x, two), x), leaf("mo", "&minus;"), callOf("mroot", x, two)},
		"sqrt(2*x);":                     {callOf("msqrt", two, x)},
		"2*label_L7;":                    {two, callOf("maction", x, `/%+actiontypeGQ4maplesoft:label(L7)6"`)},
		"2*" + Unreadable + "(odd);":     {two, leaf("mi", "&odd;")},
		Unreadable + "(mover)+2;":        {leaf("mi", `#mover(mi("x"))`), leaf("mo", "+"), two},
	} {
		if got, err := Read("w", strings.NewReader(worksheet(callOf("mrow", parts...)))); err != nil || strings.TrimSpace(got.Text) != want {
			t.Errorf("%q, %v; want %q", got.Text, err, want)
		}
	}
}

func TestASmallPayloadCannotGrowWithoutBound(t *testing.T) {
	// Each row holds the one before it twice: the leaf takes five places in the table, and a row three.
	const rows = 60
	payload := leaf("mi", "x")
	for k := rows; k > 0; k-- {
		payload = callOf("mrow", payload, "F"+numberOf(3*k+1))
	}
	for text, want := range map[string]string{
		worksheet(payload): "limit", worksheet(callOf("mrow", `F"`)): "damaged", worksheet(payload)[:200]: "cut short", `{VERSION 6}{SECT 0 {PARA "`: "never closed",
	} {
		if _, err := Read("w", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
}

func TestLargePlotsArePassedOver(t *testing.T) {
	plot := strings.Repeat("TUZOV3RLVWI8b2I8Uj1NRExD\n", 10<<20/25)
	for _, text := range []string{
		`<Worksheet><Input><Text-field style="Maple Input">a&lt;<Font encoding="UTF-8">\320\233</Font>;</Text-field></Input><Output><Plot>` + plot + `</Plot></Output></Worksheet>`,
		"{VERSION 6}{PARA 0 \"> \\+\" 0 \"\" {MPLTEXT 1 0 2 \"a\r\n<\"}{TEXT -1 1 \"\\\"{\"}{MPLTEXT 1 0 2 \"\\313;\"}}{PARA 13 \"\" {INLPLOT \"" + plot + "\"}}",
	} {
		if got, err := Read("w", strings.NewReader(text)); err != nil || got.Text != "a<Л;" || !got.OnlyInput {
			t.Errorf("%q, %v", got.Text, err)
		}
	}
}

// FuzzEquation demands that no payload makes a panic, or more text than it has room for.
func FuzzEquation(f *testing.F) {
	f.Add([]byte(callOf("mrow", leaf("mi", "x"), leaf("mo", "~"), callOf("mfrac", "F%", leaf("mn", "2")), callOf("mfenced", `/%%openGQ"[6"`, "F%"))))
	f.Fuzz(func(t *testing.T, data []byte) {
		const room = 10000
		if text, _ := readEquation(base64.StdEncoding.EncodeToString(data), room); len(text) > room+len("; ") {
			t.Fatalf("%d bytes", len(text))
		}
	})
}
