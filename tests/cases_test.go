package tests

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

// A testCase is a program with its expectation, as testdata/cases/README.md describes.
type testCase struct {
	name, file, outFile, text string
}

func allCases(t *testing.T) []testCase {
	paths, _ := filepath.Glob(testdata("cases/*/*"))
	var cases []testCase
	for _, path := range paths {
		extension := filepath.Ext(path)
		if extension == ".out" {
			continue
		}
		stem := strings.TrimSuffix(path, extension)
		c := testCase{name: filepath.Base(filepath.Dir(path)) + "/" + filepath.Base(stem), file: path, outFile: stem + ".out"}
		if extension == "" {
			c.file = filepath.Join(path, "Main.curry")
		}
		text, err := os.ReadFile(c.file)
		if err != nil {
			t.Fatal(err)
		}
		c.text = string(text)
		cases = append(cases, c)
	}
	if len(cases) == 0 {
		t.Fatal("there are no cases")
	}
	return cases
}

// header returns the text of each line "-- key: text".
func (c testCase) header(key string) (texts []string) {
	for _, match := range regexp.MustCompile(`(?m)^(?:> )?-- `+key+`: ?(.*?)\r?$`).FindAllStringSubmatch(c.text, -1) {
		texts = append(texts, match[1])
	}
	return texts
}

func (c testCase) number(key string) int {
	n, _ := strconv.Atoi(strings.Join(c.header(key), ""))
	return n
}

func (c testCase) args() (args []string) {
	for _, match := range regexp.MustCompile(`"([^"]*)"|'([^']*)'|(\S+)`).FindAllStringSubmatch(strings.Join(c.header("args"), " "), -1) {
		args = append(args, strings.Join(match[1:], ""))
	}
	return args
}

func (c testCase) stdin() string {
	return strings.Join(append(c.header("stdin"), ""), "\n")
}

func (c testCase) settings() pipeline.Settings {
	s := pipeline.Settings{Values: c.number("values")}
	for _, name := range c.header("search") {
		s.Search = pipeline.Search(slices.Index(pipeline.SearchNames, name))
	}
	return s
}

// Without -long, one case in so many is compiled, or written out and read again.
const (
	nativeSample  = 20
	rewriteSample = 4
)

func TestCases(t *testing.T) {
	t.Parallel()
	for i, c := range allCases(t) {
		t.Run(c.name, func(t *testing.T) {
			if strings.HasPrefix(c.name, "stress/") && !*long {
				t.Skip("needs -long")
			}
			t.Parallel()
			unit, err := pipeline.Load(c.file, compile.Config{})
			if want := c.header("error"); want != nil {
				if err == nil {
					_, err = pipeline.Prepare(unit, "", pipeline.Options{})
				}
				checkRejection(t, want[0], err)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			for mode, name := range pipeline.ModeNames {
				t.Run(name, func(t *testing.T) { c.interpret(t, unit, pipeline.Mode(mode)) })
			}
			for _, format := range []pipeline.Format{pipeline.Curry, pipeline.FCY} {
				if *long || i%rewriteSample == 0 {
					t.Run(pipeline.FormatNames[format], func(t *testing.T) { c.rewrite(t, unit, format) })
				}
			}
			if *long || i%nativeSample == 0 && !testing.Short() {
				t.Run("native", func(t *testing.T) { c.compile(t, unit, pipeline.DefaultMaxCode) })
			}
			if *long || i%nativeSample == nativeSample/2 && !testing.Short() {
				t.Run("partly interpreted", func(t *testing.T) { c.compile(t, unit, 1+i%300) })
			}
		})
	}
}

func prepare(t *testing.T, unit *compile.Unit, mode pipeline.Mode) *pipeline.Goal {
	goal, err := pipeline.Prepare(unit, "", pipeline.Options{Mode: mode, Check: true})
	if err != nil {
		t.Fatal(err)
	}
	return goal
}

func (c testCase) interpret(t *testing.T, unit *compile.Unit, mode pipeline.Mode) {
	got, err := interpret(prepare(t, unit, mode), c.settings(), c.args(), c.stdin())
	c.check(t, got, err)
}

func (c testCase) rewrite(t *testing.T, unit *compile.Unit, format pipeline.Format) {
	text, err := pipeline.Emit(unit, "", format, pipeline.Options{Mode: pipeline.Auto, Check: true})
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), unit.Main().Name+"."+pipeline.FormatNames[format])
	must(os.WriteFile(path, text.Bytes, 0o600))
	if unit, err = pipeline.Load(path, compile.Config{ImportDirs: []string{filepath.Dir(c.file)}}); err != nil {
		t.Fatal(err)
	}
	c.interpret(t, unit, pipeline.Off)
}

func (c testCase) compile(t *testing.T, unit *compile.Unit, maxCode int) {
	path := filepath.Join(t.TempDir(), "program.exe")
	settings := c.settings()
	settings.MaxCode = maxCode
	if err := prepare(t, unit, pipeline.Auto).Build(t.Context(), settings, path); err != nil {
		t.Fatal(err)
	}
	got, err := execute(path, c.args(), c.stdin())
	c.check(t, got, err)
}

func (c testCase) check(t *testing.T, got result, err error) {
	out, readErr := os.ReadFile(c.outFile)
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	if want := c.number("exit"); got.status != want {
		t.Errorf("status %d, want %d\n%s", got.status, want, got.stderr)
	}
	if limit := int64(c.number("memory")); limit > 0 && got.peak > limit<<20 {
		t.Errorf("the run took %d MB, over %d", got.peak>>20, limit)
	}
	wantLines, gotLines := strings.Split(string(out), "\n"), strings.Split(got.stdout, "\n")
	if c.settings().Search != pipeline.DepthFirst {
		slices.Sort(wantLines)
		slices.Sort(gotLines)
	}
	if !slices.Equal(wantLines, gotLines) {
		t.Errorf("output (-want +got):\n%s", cmp.Diff(wantLines, gotLines))
	}
	for _, want := range c.header("stderr") {
		if !strings.Contains(got.stderr, want) {
			t.Errorf("standard error lacks %q:\n%s", want, got.stderr)
		}
	}
}

// quotedSource would supply every word by itself.
var quotedSource = regexp.MustCompile(`(?m)^ *\d* *\|.*$`)

func checkRejection(t *testing.T, want string, err error) {
	if !errors.As(err, new(*source.Diagnostics)) {
		t.Fatalf("the program is not rejected; the error is %v", err)
	}
	words := strings.Fields(strings.ToLower(want))
	words[0] = "curry:" + words[0] + ":"
	message := strings.ToLower(quotedSource.ReplaceAllString(err.Error(), ""))
	for _, word := range words {
		if !strings.Contains(message, word) {
			t.Errorf("the message lacks %q:\n%v", word, err)
		}
	}
}
