package rt

import (
	"math"
	"math/big"
	"unsafe"
)

// FloatSize is the number of words of a float: a header, and its bits.
const FloatSize = 2

const floatHeader = 1<<indexShift | markRaw

type boxedFloat struct {
	header Word
	value  float64
}

// Float returns the value of a float.
func (m *Machine) Float(w Word) float64 {
	return (*boxedFloat)(unsafe.Add(m.base, w>>indexShift*8)).value
}

// PutFloat writes a float into the next words, which the caller has reserved, for TakeFloat.
func (m *Machine) PutFloat(f float64) *Machine {
	*(*boxedFloat)(unsafe.Add(m.base, m.hp*8)) = boxedFloat{floatHeader, f}
	return m
}

// TakeFloat allocates that float, and returns the word for it.
func (m *Machine) TakeFloat() Word {
	m.hp += FloatSize
	return Word(m.hp-FloatSize)<<indexShift | floatTag
}

// NewFloat returns the word for a float.
func (m *Machine) NewFloat(f float64) Word {
	return m.New(floatTag, floatHeader, Word(math.Float64bits(f)))
}

// AppendFloat appends the words of a float, and returns their tag.
func AppendFloat(words []Word, f float64) ([]Word, Word) {
	return append(words, floatHeader, Word(math.Float64bits(f))), floatTag
}

func init() { provide(numberPrimitives) }

// numberPrimitives has those that the code of a program does not compute in place.
func numberPrimitives() []Primitive {
	rounding := func(name string, round func(float64) float64) Primitive {
		return Primitive{"Prelude." + name + "Float", func(m *Machine, _ int, x, _ Word) Word {
			switch f := round(m.Float(x)); {
			case math.Abs(f) < 1<<62:
				return Small(int64(f))
			case math.IsInf(f, 0) || math.IsNaN(f):
				return m.raise("cannot " + name + " " + showFloat(f))
			default:
				n, _ := big.NewFloat(f).Int(nil)
				return m.NewBigInt(n)
			}
		}}
	}
	list := []Primitive{
		rounding("truncate", math.Trunc),
		rounding("round", math.RoundToEven),
		{"Prelude.powFloat", func(m *Machine, _ int, x, y Word) Word {
			return m.NewFloat(Pow(m.Float(x), m.Float(y)))
		}},
	}
	for name, f := range map[string]func(float64) float64{
		"sqrt": math.Sqrt, "exp": Exp, "log": Log,
		"sin": Sin, "cos": Cos, "tan": Tan,
		"asin": Asin, "acos": Acos, "atan": Atan,
		"sinh": Sinh, "cosh": Cosh, "tanh": Tanh,
		"asinh": Asinh, "acosh": Acosh, "atanh": Atanh,
	} {
		list = append(list, Primitive{"Prelude." + name + "Float",
			func(m *Machine, _ int, x, _ Word) Word { return m.NewFloat(f(m.Float(x))) }})
	}
	return list
}
