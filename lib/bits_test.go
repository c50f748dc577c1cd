package lib_test

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

const bitsProgram = `import Data.Bits

row x y n = print
  [ x .&. y, x .|. y, xor x y, complement x, shiftL x n, shiftR x n, shift x (-n)
  , setBit x n, clearBit x n, complementBit x n, fromEnum (testBit x n), popCount x ]

huge = 2 ^ 70 :: Int

edges = do
  print [shiftL 0 huge, shiftR 5 huge, shiftR (-huge) huge, unsafeShiftL 3 (-1), unsafeShiftR huge (-huge) - huge]
  catch (print (shiftL 1 (-1))) (\_ -> putStrLn "error")
  catch (print (shiftR 1 (-huge))) (\_ -> putStrLn "error")

main = do
  edges
`

// nearEdge returns a number whose length is often about that of a small integer or a word.
func nearEdge(r *rand.Rand) *big.Int {
	length := []uint{0, 1, 7, 31, 61, 62, 63, 64, 65, 128, 200}[r.IntN(11)]
	n := new(big.Int).Lsh(big.NewInt(1), length)
	if r.IntN(2) == 0 {
		n.Rsh(n.Mul(n, new(big.Int).SetUint64(r.Uint64())), 64)
	}
	if n.Add(n, big.NewInt(r.Int64N(3)-1)); r.IntN(2) == 0 {
		n.Neg(n)
	}
	return n
}

// TestBits compares Data.Bits with math/big, on the machine and as the specializer computes it.
func TestBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	rows, want := "", "[0,0,-1,3,0]\nerror\nerror\n"
	for range 150 {
		x, y, n := nearEdge(r), nearEdge(r), []int{0, 1, 2, 30, 61, 62, 63, 64, 65, 130}[r.IntN(10)]
		z := func() *big.Int { return new(big.Int) }
		ones := strings.Count(x.Text(2), "1") * x.Sign()
		rows += fmt.Sprintf("  row (%d) (%d) %d\n", x, y, n)
		want += fmt.Sprintf("[%d,%d,%d,%d,%d,%d,%[6]d,%d,%d,%d,%d,%d]\n",
			z().And(x, y), z().Or(x, y), z().Xor(x, y), z().Not(x), z().Lsh(x, uint(n)), z().Rsh(x, uint(n)),
			z().SetBit(x, n, 1), z().SetBit(x, n, 0), z().SetBit(x, n, 1-x.Bit(n)), x.Bit(n), ones)
	}
	path := filepath.Join(t.TempDir(), "Rows.curry")
	if err := os.WriteFile(path, []byte(bitsProgram+rows), 0o666); err != nil {
		t.Fatal(err)
	}
	unit, err := compile.Load(path, compile.Config{})
	if err != nil {
		t.Fatal(err)
	}
	for _, mode := range []pipeline.Mode{pipeline.Off, pipeline.Auto} {
		goal, err := pipeline.Prepare(unit, "", pipeline.Options{Mode: mode})
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		if _, err := goal.Interpret(t.Context(), pipeline.Settings{}, pipeline.Process{Stdout: &out, Stderr: &out}); err != nil {
			t.Fatal(err)
		}
		got := strings.Split(out.String(), "\n")
		for i, line := range strings.Split(want, "\n") {
			if i >= len(got) || got[i] != line {
				t.Fatalf("--pe %s, line %d: got %q, want %s", mode, i+1, got[min(i, len(got)-1)], line)
			}
		}
	}
}
