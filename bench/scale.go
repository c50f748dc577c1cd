package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A shape is a way in which programs grow.
type shape struct {
	name string
	size int
	// files returns the modules at a size, the main one last, and what they print.
	files func(n int) (texts []string, output int)
}

// fill puts i in the place of "#", and i-1 in that of "@".
func fill(format string, i int) string {
	return strings.NewReplacer("#", strconv.Itoa(i), "@", strconv.Itoa(i-1)).Replace(format)
}

// each joins the filled formats, for i from 1 to n.
func each(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		b.WriteString(fill(format, i))
	}
	return b.String()
}

// The programs get their input from the arguments, so that nothing is computed ahead.
const prologue = "import System.Environment (getArgs)\n"

func module(imports, declarations, result string) string {
	return prologue + imports + declarations + "main :: IO ()\nmain = do\n  args <- getArgs\n  let zero = length args\n  print (" + result + ")\n"
}

var shapes = []shape{
	{"functions", 1000, func(n int) ([]string, int) {
		return []string{module("", "f0 :: Int -> Int\nf0 x = x\n"+each(n, "f# :: Int -> Int\nf# x = if x < 0 then # else f@ (x + 1)\n"),
			fmt.Sprintf("f%d zero", n))}, n
	}},
	{"list elements", 10000, func(n int) ([]string, int) {
		return []string{module("", "xs :: [Int]\nxs = [0"+each(n, ", #")+"]\n", "length (filter (> zero) xs)")}, n
	}},
	{"constructors, deriving", 100, func(n int) ([]string, int) {
		return []string{module("", "data T = C0"+each(n, " | C#")+"\n  deriving (Eq, Ord, Show, Read, Enum, Bounded)\n",
			"length [c | c <- [toEnum zero .. maxBound], c > C0, c /= C0, show c /= \"\"]")}, n
	}},
	{"statements of a do block", 500, func(n int) ([]string, int) {
		return []string{module("", "f :: Int -> Maybe Int\nf x0 = do\n"+each(n, "  x# <- Just (x@ + 1)\n")+fmt.Sprintf("  return x%d\n", n),
			"maybe 0 id (f zero)")}, n
	}},
	{"operators in a chain", 2000, func(n int) ([]string, int) {
		return []string{module("", "f :: Int -> Int\nf x = x"+each(n, " + x")+"\n", "f (zero + 1)")}, n + 1
	}},
	{"rules on strings", 500, func(n int) ([]string, int) {
		return []string{module("", "f :: String -> Int\n"+each(n, "f \"key#\" = #\n"), fmt.Sprintf(`f ("key" ++ show (zero + %d))`, n))}, n
	}},
	{"nested parentheses", 100, func(n int) ([]string, int) {
		return []string{module("", "f :: Int -> Int\nf x = "+each(n, "(1 + ")+"x"+each(n, ")")+"\n", "f zero")}, n
	}},
	{"modules in a chain", 20, func(n int) ([]string, int) {
		texts := []string{"module M0 where\nf0 :: Int -> Int\nf0 x = x\n"}
		for i := 1; i <= n; i++ {
			texts = append(texts, fmt.Sprintf("module M%d where\nimport M%d\nf%[1]d :: Int -> Int\nf%[1]d x = f%[2]d (x + 1)\n", i, i-1))
		}
		return append(texts, module(fmt.Sprintf("import M%d\n", n), "", fmt.Sprintf("f%d zero", n))), n
	}},
}

// write puts the program of a size into a new folder.
func (s shape) write(parent string, n int) (main string, w workload, err error) {
	dir, err := os.MkdirTemp(parent, "scale")
	if err != nil {
		return "", w, err
	}
	texts, output := s.files(n)
	for i, text := range texts {
		main = filepath.Join(dir, fmt.Sprintf("M%d.curry", i))
		if err := os.WriteFile(main, []byte(text), 0o600); err != nil {
			return "", w, err
		}
	}
	return main, workload{output: strconv.Itoa(output)}, nil
}

func (b *bench) scale() {
	b.header("shape", "size", "check", "× 10", "ratio", "run --pe auto", "× 10", "ratio", "build", "× 10", "ratio")
	for _, s := range shapes {
		b.row(s.name, func() ([]string, error) {
			small, err := b.timeShape(s, s.size)
			if err != nil {
				return nil, err
			}
			large, err := b.timeShape(s, 10*s.size)
			if err != nil {
				return nil, err
			}
			texts := []string{strconv.Itoa(s.size)}
			for i := range small {
				texts = append(texts, seconds(small[i]), seconds(large[i]), ratio(large[i]/small[i]))
			}
			return texts, nil
		})
	}
}

// timeShape returns the seconds of check, run and build. It builds once, because
// Go's cache would answer a second time.
func (b *bench) timeShape(s shape, n int) ([]float64, error) {
	file, w, err := s.write(b.dir, n)
	if err != nil {
		return nil, err
	}
	rounds, executable := min(b.rounds, 3), b.executable("scaled")
	var times []float64
	for _, step := range []struct {
		rounds  int
		want    workload
		command []string
	}{
		{rounds, workload{}, []string{b.curryspec, "check", file}},
		{rounds, w, []string{b.curryspec, "run", "--pe", "auto", file}},
		{1, workload{}, []string{b.curryspec, "build", file, "-o", executable}},
		{1, w, []string{executable}},
	} {
		t, err := b.race(step.rounds, step.want, step.command)
		if err != nil {
			return nil, fmt.Errorf("at size %d: %w", n, err)
		}
		times = append(times, t[0])
	}
	return times[:3], nil
}
