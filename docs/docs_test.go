// Package docs_test runs the commands that the manual shows, and keeps its pictures fresh.
package docs_test

import (
	"bufio"
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/trussform/trussform/internal/cli"
	"github.com/trussform/trussform/internal/lattice/catalogue"
)

var update = flag.Bool("update", false, "rewrite the pictures and the page of families")

// run runs a line as a shell would, and returns all that it prints.
func run(t *testing.T, line string) (string, int) {
	line, file, redirected := strings.Cut(line, " > ")
	var args []string
	for _, word := range regexp.MustCompile(`'[^']*'|\S+`).FindAllString(line, -1)[1:] {
		args = append(args, strings.Trim(word, "'"))
	}
	var out bytes.Buffer
	if args[0] == "serve" && !slices.Contains(args, "--help") {
		return "", serve(t, args)
	}
	status := cli.Run(t.Context(), args, strings.NewReader(""), &out, &out)
	if redirected {
		save(t, file, out.String())
		return "", status
	}
	return out.String(), status
}

// serve starts the page, fetches it from the address that is printed, and stops it.
func serve(t *testing.T, args []string) int {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer stdout.Close()
		status <- cli.Run(ctx, append(args, "--no-browser", "--port", "0"), strings.NewReader(""), stdout, io.Discard)
	}()
	address, _ := bufio.NewReader(printed).ReadString('\n')
	response, err := http.Get(strings.TrimSpace(address))
	if err != nil {
		t.Fatalf("%v: %v", args, err)
	}
	response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Errorf("%v: %s", args, response.Status)
	}
	stop()
	return <-status
}

func save(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// A block with a name after its language is a file. In a console block "..." stands for any lines.
func TestPages(t *testing.T) {
	pages, _ := filepath.Glob("*.md")
	for _, page := range append(pages, "../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text := read(t, page)
			for _, link := range regexp.MustCompile(`\]\(([^)#]+)`).FindAllStringSubmatch(text, -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
					t.Error(err)
				}
			}
			t.Chdir(t.TempDir())
			for _, block := range regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```").FindAllStringSubmatch(text, -1) {
				if block[2] != "" {
					save(t, block[2], block[3])
				}
				for _, step := range strings.Split("\n"+block[3], "\n$ ")[1:] {
					line, want, _ := strings.Cut(strings.TrimSuffix(step, "\n")+"\n", "\n")
					pattern := strings.ReplaceAll(regexp.QuoteMeta(want), "\\.\\.\\.\n", "(?:.*\n)*")
					if got, status := run(t, line); !regexp.MustCompile("^"+pattern+"$").MatchString(got) || want == "" && status != 0 {
						t.Errorf("%s: status %d\n%s", line, status, got)
					}
				}
			}
			// Commands in running text must succeed, unless they have a placeholder.
			for _, m := range regexp.MustCompile("`(trussform [^`]*)`|go run \\./cmd/(trussform [^#\n]*)").FindAllStringSubmatch(text, -1) {
				if line := m[1] + m[2]; !regexp.MustCompile(`[A-Z]{4}`).MatchString(line) {
					if out, status := run(t, line); status != 0 {
						t.Errorf("%s: status %d\n%s", line, status, out)
					}
				}
			}
		})
	}
}

func TestExamplesInHelp(t *testing.T) {
	worksheet := read(t, "../testdata/worksheets/warren.txt")
	t.Chdir(t.TempDir())
	save(t, "worksheet.txt", worksheet)
	help, _ := run(t, "trussform --help")
	_, list, _ := strings.Cut(help, "Available Commands:")
	commands := regexp.MustCompile(`(?m)^  ([a-z]+) `).FindAllStringSubmatch(list, -1)
	for _, command := range commands {
		if command[1] == "help" || command[1] == "completion" {
			continue
		}
		help, _ := run(t, "trussform "+command[1]+" --help")
		_, examples, _ := strings.Cut(help, "Examples:\n")
		examples, _, _ = strings.Cut(examples, "\n\n")
		if examples == "" {
			t.Errorf("%s has no example", command[1])
		}
		for line := range strings.Lines(examples) {
			if out, status := run(t, strings.TrimSpace(line)); status != map[string]int{"mechanism": 1}[command[1]] {
				t.Errorf("%s: status %d\n%s", line, status, out)
			}
		}
	}
	if len(commands) < 15 {
		t.Errorf("only %d commands", len(commands))
	}
}

// alike compares two texts, letting numbers differ in the last place, as floats do between processors.
func alike(a, b string) bool {
	number := regexp.MustCompile(`-?\d+(\.\d+)?`)
	xs, ys := number.FindAllString(a, -1), number.FindAllString(b, -1)
	for i := range min(len(xs), len(ys)) {
		x, _ := strconv.ParseFloat(xs[i], 64)
		if y, _ := strconv.ParseFloat(ys[i], 64); max(x-y, y-x) > 0.011 {
			return false
		}
	}
	return len(xs) == len(ys) && number.ReplaceAllString(a, "") == number.ReplaceAllString(b, "")
}

func TestPicturesAreFresh(t *testing.T) {
	want := map[string]string{}
	arm := filepath.Join(t.TempDir(), "arm.truss")
	save(t, arm, regexp.MustCompile("(?s)```truss arm.truss\n(.*?)```").FindStringSubmatch(read(t, "recipes.md"))[1])
	influence := regexp.MustCompile(`trussform plot arm.truss (.*) -o influence.svg`).FindStringSubmatch(read(t, "recipes.md"))
	want["pictures/influence.svg"], _ = run(t, "trussform plot '"+arm+"' "+influence[1])
	for _, m := range regexp.MustCompile(`(?m)^\$ (trussform plot .*) -o (\S+)$`).FindAllStringSubmatch(read(t, "tutorial.md"), -1) {
		want["pictures/"+m[2]], _ = run(t, m[1])
	}
	page := "# Built-in families\n\nEach is an ordinary [family file](format.md), which `trussform show NAME` prints. Each is drawn at a small order,\nunder its first load case.\n"
	for _, name := range catalogue.Names() {
		f, err := catalogue.Builtin(name)
		if err != nil {
			t.Fatal(err)
		}
		var results []string
		for _, r := range f.Results() {
			results = append(results, "`"+r.Name()+"`")
		}
		page += fmt.Sprintf("\n## %s\n\n![%s](pictures/%[1]s.svg)\n\nResults: %[3]s.\n", name, f.Title, strings.Join(results, ", "))
		want["pictures/"+name+".svg"], _ = run(t, "trussform draw "+name)
	}
	want["families.md"] = page
	for path, text := range want {
		if *update {
			save(t, path, text)
		} else if !alike(read(t, path), text) {
			t.Errorf("%s is stale; run: go test ./docs -update", path)
		}
	}
}
