package lower

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// Code is a lowered program: the tables of an [rt.Program], and the functions
// that its shapes stand for.
type Code struct {
	Shapes    []rt.Shape
	Sites     []rt.Site
	Static    []rt.Word
	Constants int
	Reserve   int

	Funcs []*Func
	// Entries has, for each root, the tag of a suspension of a call of it. The
	// arguments are its fields.
	Entries map[flat.QName]rt.Word
	// Constructors has the tag of each constructor that has one.
	Constructors map[flat.QName]rt.Word
}

// A Role says why a function exists.
type Role uint8

// The roles.
const (
	Rule      Role = iota // a function of the program
	Wrapper               // applies a constructor or a primitive
	Suspended             // the body of a suspension; nothing calls it
	Part                  // a piece of a function that is too large
)

// A Func is a graph of blocks without cycles. A variable may be assigned more than once.
type Func struct {
	source.Span
	// Name is that of the program's function that this one is, or is made from.
	Name flat.QName
	Role Role
	// Recursive says that the function of that name may call itself.
	Recursive bool
	// Repeated says that it may run any number of times. Only shortcuts mark it.
	Repeated bool
	// Interpreted says that an executable holds it as data; see [Options.MaxCode].
	Interpreted bool
	// Index is its position in Code.Funcs.
	Index  int
	Params []Var
	// Vars has the source's name of each variable, or "".
	Vars []string
	// Unboxed has the floats that are computed here and needed as a word once at most,
	// besides in frames. They need not be on the heap until then.
	Unboxed map[Var]bool
	// Blocks has each block after all that lead to it.
	Blocks []*Block
	// Reserve is the most words that it allocates.
	Reserve int
	// Entry starts the function again if it had to unwind at once.
	Entry *Frame

	// Suspensions are the shapes whose fields are its arguments.
	Suspensions []rt.ID
	// Later, if it may be run ahead, is the tag of the suspension that it then ends with.
	// After the arguments, that has the pace at which it is to go on.
	Later rt.Word
	// Partial is the shape of its partial call without arguments, or 0.
	Partial rt.ID
}

// Size counts the instructions and the ends of blocks.
func (f *Func) Size() (n int) {
	for _, b := range f.Blocks {
		n += 1 + len(b.Instrs)
	}
	return n
}

// A Var numbers a variable of a function.
type Var int32

// NoVar is a variable that is not needed.
const NoVar Var = -1

// An Atom is a variable or, if Var is NoVar, a constant word.
type Atom struct {
	Var  Var
	Word rt.Word
}

// IsConst reports whether a is a constant.
func (a Atom) IsConst() bool { return a.Var == NoVar }

// IsPositive reports whether a is a constant, small and positive integer.
func (a Atom) IsPositive() bool { return a.Word.IsSmall() && rt.Positive(a.Word) }

func constant(w rt.Word) Atom { return Atom{NoVar, w} }
func variable(v Var) Atom     { return Atom{Var: v} }

// A Frame is what a function saves if it unwinds at some point.
type Frame struct {
	source.Span
	Tag rt.Word
	// Live are the variables that are needed afterwards, in the order of the fields.
	Live []Var
	// Demand is nil if an unbound variable will do as the result.
	Demand *Demand
}

// A Demand is the need of an operation for a value. It is no analysis: the optimizer has
// already turned what package analysis finds to be demanded into strict bindings.
type Demand struct {
	source.Span
	// Operation is its name, or "" for a case.
	Operation string
	// Integer marks the demand of integer arithmetic. If code unwinds wherever
	// such a result, or that of a Compute, is no small integer, then all operands
	// of arithmetic are small. Only shortcuts mark it.
	Integer bool
	// Guesses are what a free variable is narrowed to. Without any, the operation waits.
	Guesses []rt.Word
}

// A Block is a sequence of instructions with one way in.
type Block struct {
	// Index is its position in Func.Blocks.
	Index  int
	Instrs []Instr
	End    End
}

// An Instr goes on with the next one, unless it unwinds.
type Instr interface{ instr() }

// Move assigns a variable.
type Move struct {
	To   Var
	From Atom
}

// Peek assigns the value of From if that is at hand, and else something lazy that is of no other use.
type Peek struct {
	To, From Var
	// Likely, here and below, says that the variable is hardly ever a cell.
	Likely bool
}

// Alloc allocates objects and cells, which may refer to each other.
type Alloc struct {
	Objects []Object
	// Ahead, unless nil, is the function whose suspension is the one object. Code may run that ahead instead.
	Ahead *Func
}

// An Object is a constructor, a partial call, a suspension or a free variable.
type Object struct {
	To    Var
	Tag   rt.Word
	Words []Atom
}

// Eval replaces a variable by its head normal form.
type Eval struct {
	Var   Var
	Frame *Frame
	// Known says that it is a value already; the instruction is there for [Demand.Integer].
	Known  bool
	Likely bool
}

// Call assigns the head normal form of a call.
type Call struct {
	To Var
	Target
	Frame *Frame
}

// A Target is what a call enters: a function, a primitive or, without either,
// the partial call that is its first argument, with one or two more.
type Target struct {
	source.Span
	Func      *Func
	Primitive rt.ID
	Args      []Atom
}

// Compute assigns the value of a scalar operation.
type Compute struct {
	To   Var
	Term *Term
	// Frame is there for a division, which may raise an error, for Commit, and for [Demand.Integer].
	Frame *Frame
}

func (*Move) instr()    {}
func (*Peek) instr()    {}
func (*Alloc) instr()   {}
func (*Eval) instr()    {}
func (*Call) instr()    {}
func (*Compute) instr() {}

// An End leaves a block.
type End interface{ end() }

// Return returns a head normal form, or the result of an action. Unless Evaluated, it must evaluate Value first.
type Return struct {
	Value     Atom
	Evaluated bool
	Likely    bool
}

// TailCall returns the result of a call.
type TailCall struct {
	Target
	// Blame, unless zero, is the tag of a frame that tells the place of the call.
	Blame rt.Word
}

// Goto goes on with another block.
type Goto struct{ To *Block }

// Switch branches on a value.
type Switch struct {
	source.Span
	Subject Var
	By      Comparison
	Cases   []Case
	// Default is nil if the cases cover all values.
	Default *Block
}

// A Comparison says how a switch compares.
type Comparison uint8

// The comparisons.
const (
	ByTag   Comparison = iota // constructors
	ByWord                    // small integers and characters
	ByValue                   // other numbers; see [rt.Machine.Same]
)

// A Case loads the fields of its constructor, and goes on with a block.
type Case struct {
	Word   rt.Word
	Fields []Var
	To     *Block
}

// Test branches on a comparison.
type Test struct {
	source.Span
	Term       *Term
	Then, Else *Block
}

// Try computes on small integers. It takes Else if the result would be none,
// or if a divisor is not positive.
type Try struct {
	To         Var
	Op         Op
	A, B       Atom
	Then, Else *Block
}

// Choose is a choice.
type Choose struct {
	Frame       *Frame
	Left, Right *Block
	// Attempt, unless nil, is all that Left does. It may be tried before the
	// choice point is complete; see [rt.Machine.Attempt].
	Attempt *TailCall
	// Offer, unless nil, is what Left returns; see [rt.Machine.Offer].
	Offer *Atom
}

// Fail has no result.
type Fail struct {
	source.Span
	Site int32
}

func (*Return) end()   {}
func (*TailCall) end() {}
func (*Goto) end()     {}
func (*Switch) end()   {}
func (*Test) end()     {}
func (*Try) end()      {}
func (*Choose) end()   {}
func (*Fail) end()     {}

// Successors returns the blocks that b may go on with.
func (b *Block) Successors() []*Block {
	switch end := b.End.(type) {
	case *Goto:
		return []*Block{end.To}
	case *Switch:
		var blocks []*Block
		for _, c := range end.Cases {
			blocks = append(blocks, c.To)
		}
		if end.Default != nil {
			blocks = append(blocks, end.Default)
		}
		return blocks
	case *Test:
		return []*Block{end.Then, end.Else}
	case *Try:
		return []*Block{end.Then, end.Else}
	case *Choose:
		return []*Block{end.Left, end.Right}
	default:
		return nil
	}
}

// Size returns the number of words that a allocates.
func (a *Alloc) Size() (n int) {
	for _, o := range a.Objects {
		n += len(o.Words)
	}
	return n
}
