package rt

import (
	"slices"
	"sync"
	"unsafe"
)

// An ID numbers a shape. Those of a program follow the machine's own.
type ID = uint32

// Code is what a shape does. It returns a head normal form, or zero to unwind.
//
//	suspension    self is the cell
//	partial call  self is the call, and arg its next argument
//	frame         self is the frame, and arg what is returned to it; lim is Resumed
//	action        self is the action, and arg says whether it runs within main
//	primitive     self and arg are its arguments
type Code func(m *Machine, lim int, self, arg Word) Word

// Code2 applies a partial call to two arguments.
type Code2 func(m *Machine, lim int, self, first, second Word) Word

// A Kind is a class of shapes.
type Kind uint8

// The kinds. Normal forms and unification enter constructors only.
const (
	Internal Kind = iota
	Constructor
	Partial
	Suspension
	Frame
	// DemandFrame is a frame that takes no free variable. The machine narrows
	// one to the shape's Guesses or, without any, waits until it is bound.
	DemandFrame
	// External is a primitive; for an action, the value that stands for it.
	External
)

// A Shape describes all words with one ID.
type Shape struct {
	Kind Kind
	// Name is the qualified name of a constructor or function. For a
	// DemandFrame it names the operation that waits, unless that is a case.
	Name string
	// Size counts the words on the heap.
	Size int
	// Index is a constructor's position in its type, or the number of arguments
	// that a partial call lacks. The shape with one more argument has the next ID.
	Index int
	// Labels names the fields of a record.
	Labels []string
	// Precedence is one more than that of a constructor declared infix, or 0.
	Precedence int
	// Site indexes Program.Sites.
	Site int32
	// Guesses has literals and the tags of constructors.
	Guesses []Word
	// Selects, unless zero, is a constructor's tag: the suspension only takes
	// field Index from its one argument, which the collector may do for it.
	Selects Word
	// Lasting marks a top-level constant whose value survives backtracking.
	Lasting bool

	Code  Code
	Code2 Code2
	// Force, if a suspension has it, does all of [Machine.Force] in place of Code.
	Force Code
}

// A Site is a place in the source. Sites of the library have only Func.
type Site struct {
	Func                string
	File                string
	Line, Column, Width int
	// Text is the line, from column TextColumn on.
	Text       string
	TextColumn int
}

// StaticBase is the heap index of Program.Static.
const StaticBase = 4 + knownTerms

// A Program is what machines run. It must not be changed once one has started.
type Program struct {
	// Shapes has the shapes from FirstID on.
	Shapes []Shape
	// Sites starts with the unknown place.
	Sites []Site
	// Static is the part of the heap that never moves. It starts with the cells
	// of Constants top-level constants.
	Static    []Word
	Constants int
	// Reserve is the most words that one function reserves.
	Reserve int

	link     sync.Once
	shapes   []Shape
	kinds    []Kind
	force    []Code
	code     []Code
	code2    []Code2
	idle     sync.Pool
	debugged bool // it calls a primitive of a debugger
}

// A codeTable is a view of the code of each shape. Every ID is within its type, so Go checks no bounds.
type codeTable = [MaxShapes]Code

//go:nocheckptr
func tableOf(code []Code) *codeTable { return (*codeTable)(unsafe.Pointer(unsafe.SliceData(code))) }

// prepare joins the program's shapes with the machine's, and finds their code.
func (p *Program) prepare() {
	p.link.Do(func() {
		p.shapes = append(builtinShapes(), p.Shapes...)
		p.kinds = make([]Kind, len(p.shapes))
		p.force = make([]Code, len(p.shapes))
		p.code = make([]Code, len(p.shapes))
		p.code2 = make([]Code2, len(p.shapes))
		for id, s := range p.shapes {
			switch {
			case s.Kind == External:
				s.Code = primitiveCode(s.Name)
				p.debugged = p.debugged || slices.ContainsFunc(debugPrimitives(), func(d Primitive) bool { return d.Name == s.Name })
			case s.Kind == Partial && s.Index == 1:
				s.Code2 = applyAndApply
			case s.Kind == Partial && s.Index == 2:
				s.Code = extend
			case s.Kind == Partial:
				s.Code, s.Code2 = extend, extendTwice
			}
			switch {
			case s.Kind == Partial: // see [Machine.Act]
				s.Force = s.Code
			case s.Kind == External || ID(id) >= idReturn && ID(id) <= idCatch:
				s.Force = (*Machine).Perform
			case s.Force == nil:
				s.Force = force
			}
			p.kinds[id], p.force[id], p.code[id], p.code2[id] = s.Kind, s.Force, s.Code, s.Code2
		}
	})
}
