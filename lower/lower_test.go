package lower_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

var root = flat.QName{Module: "M", Name: "f"}

func lowered(t *testing.T, text string) *lower.Code {
	unit, err := compile.Load("M.curry", compile.Config{Sources: map[string]string{"M.curry": "module M where\n" + text}})
	if err != nil {
		t.Fatal(err)
	}
	roots := []flat.QName{root}
	p := simplify.Program(link.Program(unit.Modules, roots), simplify.Options{Roots: roots, Open: true})
	return lower.Program(p, lower.Options{Roots: roots, Shortcuts: true})
}

func series(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(parts, separator)
}

// A large function is cut into parts of bounded size, and still gives its value.
func TestLargeFunctions(t *testing.T) {
	const n, sum, most = 1500, 1500 * 1501 / 2, 700
	for body, want := range map[string]int64{
		series(n, "x * %d", " + "):                                            2 * sum,
		"foldr (+) 0 [" + series(n, "x + %d", ", ") + "]":                     2*n + sum,
		"case x * 700 of {" + series(n, "%[1]d -> x + %[1]d * x", "; ") + "}": 2802,
	} {
		code := lowered(t, "f :: Int -> Int\nf x = "+body)
		for _, f := range code.Funcs {
			size := 0
			for _, b := range f.Blocks {
				for _, in := range b.Instrs {
					if size++; isAlloc(in) {
						size += len(in.(*lower.Alloc).Objects)
					}
				}
			}
			if size > most {
				t.Errorf("%.20s… has a function of size %d", body, size)
			}
		}
		m := eval.Load(code, nil).NewMachine(t.Context(), rt.Options{})
		m.Start(m.Suspend(code.Entries[root], rt.Small(2)), rt.DepthFirst)
		if got, err := m.Next(); err != nil || got != rt.Small(want) {
			t.Errorf("%.20s… gives %d, %v; want %d", body, got.Int(), err, want)
		}
	}
}

func isAlloc(in lower.Instr) bool {
	_, ok := in.(*lower.Alloc)
	return ok
}

func TestClosedTermsAreData(t *testing.T) {
	code := lowered(t, "f :: [(Int, Maybe Float, String)]\nf = ["+series(500, `(%[1]d, Just %[1]d.5, "a")`, ", ")+"]")
	if f := code.Funcs[0]; len(code.Funcs) != 1 || len(f.Blocks) != 1 || len(f.Blocks[0].Instrs) != 0 {
		t.Errorf("a table takes %d functions, the first with %d instructions", len(code.Funcs), len(f.Blocks[0].Instrs))
	}
}

func TestSharedConstants(t *testing.T) {
	const uses = "\nf :: Int -> Int\nf n = if n == 0 then 0 else c !! n + c !! f (n - 1)"
	for constant, want := range map[string]int{
		"c :: [Int]\nc = 1 : map (* 2) c":          1,
		"c :: [Int]\nc = (0 ? 1) : map (* 2) c":    0,
		"c :: [Int]\nc = let x free in x : tail c": 0,
	} {
		if got := lowered(t, constant+uses).Constants; got != want {
			t.Errorf("%q gives %d shared constants; want %d", constant, got, want)
		}
	}
}

func TestPrimitivesFindTheirConstructors(t *testing.T) {
	code := lowered(t, "data T = C Int\nf :: T\nf external")
	if !slices.ContainsFunc(code.Shapes, func(s rt.Shape) bool { return s.Name == "M.C" }) {
		t.Error("the constructor has no shape")
	}
}

// A list is made ahead. A tree is not, as a pruned search needs little of it.
func TestOnlyChainsRunAhead(t *testing.T) {
	for program, want := range map[string]int{
		"f :: Int -> [Int]\nf n = n : f (n + 1)":                                                                        1,
		"data N = Z | S N\nf :: Int -> N\nf n = if n == 0 then Z else S (f (n - 1))":                                    1,
		"f :: [Int] -> ([Int], [Int])\nf [] = ([], [])\nf (x : xs) = let (a, b) = f xs in (x : b, a)":                   1,
		"data T = T T Int T\nf :: Int -> T\nf n = T (f (n + 1)) n (f (n + 2))":                                          0,
		"data T = T Int [T]\nf :: Int -> T\nf n = T n [f (n + 1), f (n + 2)]":                                           0,
		"data T = T T T T\nf :: Int -> T\nf n = let a = f (n + 1); b = f (n + 2) in if n > 0 then T a b a else T b a b": 0,
	} {
		if got := strings.Count(lowered(t, program).String(), "= ahead "); got != want {
			t.Errorf("%q runs %d calls ahead; want %d", program, got, want)
		}
	}
}
