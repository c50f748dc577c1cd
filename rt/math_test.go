package rt

import (
	"math"
	"os"
	"strconv"
	"strings"
	"testing"
)

// TestFloatingFunctions reads lines of a name, the arguments, and the nearest float to the true result.
func TestFloatingFunctions(t *testing.T) {
	unary := map[string]func(float64) float64{
		"exp": Exp, "log": Log, "sin": Sin, "cos": Cos, "tan": Tan, "asin": Asin, "acos": Acos, "atan": Atan,
		"sinh": Sinh, "cosh": Cosh, "tanh": Tanh, "asinh": Asinh, "acosh": Acosh, "atanh": Atanh,
	}
	text, err := os.ReadFile("testdata/floats.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if fields[0] == "#" {
			continue
		}
		numbers := make([]float64, len(fields)-1)
		for i := range numbers {
			if numbers[i], err = strconv.ParseFloat(fields[i+1], 64); err != nil {
				t.Fatal(err)
			}
		}
		got, want := Pow(numbers[0], numbers[1]), numbers[len(numbers)-1]
		if fields[0] != "pow" {
			got = unary[fields[0]](numbers[0])
		}
		if math.Float64bits(got) != math.Float64bits(want) && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%v is %v, want %v", fields[:len(fields)-1], got, want)
		}
	}
}
