// Package own has its types and functions before it has any Curry.
package own

import (
	"errors"
	"math/big"
	"strconv"
	"strings"
	"time"

	shapes "example.com/own/geo"
)

//go:generate curryspec gen Own.curry --func Describe --func Rename --func Depth --func Mirror --func Total --func Chain --func Eval --func Derive --func Swap --func Unwrap --func Move --func Corners --func Later --func Weekend --func Widen --func Narrow --func Bill --func Mark --func Pupils --func "Enrolled=\\(Course _ m) -> Map.size m"
//go:generate curryspec gen Own.curry -o calls_curry.go --func Stock --func Restock --func Counts --func Grade --func Allowed --func Common --func Cell --func Same --func Named --func Walk --func Parsed --func Skipped --func Halves --func Joined --func Crash --func Lookup=lookup' --func Again --func Factorial --func Greet --append Greet --bytes Greet --func Head=head' --bytes Head --func Parity --bytes Parity --func Mask

// Embedded structs.

type Audit struct {
	Author string
	Type   uint8
}

type Contact struct{ Mail []byte }

type Account struct {
	Audit
	*Contact
	ID     int32
	Active Flag
	Notes  Notes
	secret []rune
}

type (
	Flag  bool
	Notes []string
)

// Recursive types.

type Tree struct {
	Label    string
	Children []*Tree
}

type Link struct {
	Value int64
	Next  *Link
}

// An interface, with values and pointers.

type Expr interface{ expr() }

type (
	Num     int64
	ExprVar struct{ Name string }
	Add     struct{ Left, Right Expr }
	Mul     struct{ Left, Right Expr }
)

func (Num) expr()     {}
func (ExprVar) expr() {}
func (*Add) expr()    {}
func (*Mul) expr()    {}

// Generic types.

type Pair[A, B any] struct {
	First  A
	Second B
}

type Outcome[T any] interface{ outcome() }

type (
	Good[T any] struct{ Value T }
	Bad         struct{ Reason string }
)

func (Good[T]) outcome() {}
func (Bad) outcome()     {}

// Types of other packages.

type (
	Point    = shapes.Point
	Figure   = shapes.Figure
	Weekday  = time.Weekday
	Duration = time.Duration
	Number   = *big.Int
)

type Sizes struct {
	Small  int8
	Large  uint64
	Ratio  float32
	Letter byte
}

// Invoice mentions Status, which gen declares.
type Invoice struct {
	Status Status
	Lines  Pair[uint8, Notes]
}

// Maps.

type Shelf map[string]uint16

type Store struct {
	Shelves map[uint8]Shelf
	Open    map[Weekday]struct{}
}

type Directory map[string]Directory

// Curry only reads these two.
type (
	Course struct {
		Title string
		Marks map[string]uint8
	}
	School struct{ Courses []*Course }
)

func markCount(c *Course) int { return len(c.Marks) }

type Spot struct{ Row, Column int }

// Functions.

var ErrEmpty = errors.New("empty")

func parse(s string) (int64, error) {
	if s == "" {
		return 0, ErrEmpty
	}
	return strconv.ParseInt(s, 10, 64)
}

func Cut(s, separator string) (before, after string, found bool) { return strings.Cut(s, separator) }

func join(parts ...string) string { return strings.Join(parts, "/") }

var explode = func(n int) int { panic(n) }

func separator() string { return ":" }

func findTree(label string) *Tree {
	if label == "" {
		return nil
	}
	return &Tree{Label: label}
}

func depthOf(t *Tree) (int, error) { return Depth(*t) }

func number(n int64) Number { return big.NewInt(n) }

func times(a, b Number) Number { return new(big.Int).Mul(a, b) }
