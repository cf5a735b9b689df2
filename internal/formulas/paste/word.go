package paste

// Word's linear form has rows as █(a&b@c&d), and cases as {█(…)┤ or Ⓒ(…). Its ┤ closes a bracket
// with nothing, or comes before the sign that does.

// withoutWordArrays returns some tokens with LaTeX's environments for those.
func withoutWordArrays(tokens []item) (out []item) {
	environment := func(edge, name string, at item) []item {
		list := []item{{kind: command, text: edge}, {kind: mark, text: "{"}, {kind: word, text: name}, {kind: mark, text: "}"}}
		for k := range list {
			list[k].pos = at.pos
		}
		return list
	}
	var open []string // for each round bracket, the environment that it begins, or ""
	for k := 0; k < len(tokens); k++ {
		t := tokens[k]
		switch {
		case t.is("█", "Ⓒ") && k+1 < len(tokens) && tokens[k+1].is("("):
			name := "matrix"
			if last := len(out) - 1; last >= 0 && out[last].is("{") {
				name, out = "cases", out[:last]
			}
			if t.is("Ⓒ") {
				name = "cases"
			}
			out, open = append(out, environment("begin", name, t)...), append(open, name)
			k++
		case t.is("("):
			out, open = append(out, t), append(open, "")
		case t.is(")") && len(open) > 0:
			name := open[len(open)-1]
			open = open[:len(open)-1]
			if name == "" {
				out = append(out, t)
			} else {
				out = append(out, environment("end", name, t)...)
			}
		case !t.is("┤"):
			out = append(out, t)
		}
	}
	return out
}
