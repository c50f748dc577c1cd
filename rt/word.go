package rt

import (
	"math"
	"unsafe"
)

// A Word is a value, or a reference to an expression that has none yet.
//
//	63            32 31       11 10   3 2 0
//	|       small integer             |  1|
//	| code point    | shape     |      |010|  atom: character, constant constructor, function
//	| heap index    | shape     | size |100|  object: constructor, partial call, number, frame
//	| heap index    | shape     | size |000|  cell: suspension or free variable
//
// The lower half is the tag. It says all about the target, so nothing on the
// heap has a header, and a case needs no load to find its branch.
type Word uint64

const (
	kindCell   = 0
	kindAtom   = 2
	kindObject = 4
	kindMark   = 6 // no value: the header of raw words, or a note of the collector
	kindMask   = 7

	sizeShift  = 3
	shapeShift = 11
	indexShift = 32
	tagMask    = 1<<indexShift - 1

	// largeSize in a tag says that the shape, or the header of raw words, has the size.
	largeSize = 255

	// MaxShapes is how many shapes a tag can tell apart.
	MaxShapes = 1 << (indexShift - shapeShift)
	// MinSmall and MaxSmall bound the integers that fit a word.
	MinSmall, MaxSmall = -1 << 62, 1<<62 - 1
)

// The first word of a cell is its state. Besides these, that can be a value,
// another cell that it stands for, or the threads that wait while it is pending.
const (
	unevaluated Word = 0
	pending     Word = 1 << sizeShift // a suspension that is being evaluated, or an unbound variable
	// Constant is the state of a top-level constant that has not been evaluated.
	Constant Word = 2 << sizeShift
)

// The tags of marks.
const (
	markMoved    Word = iota<<sizeShift | kindMark // the upper half is the new index
	markShrunk                                     // as markMoved, for a cell that has lost its fields
	markTrailed                                    // the upper half indexes the collector's saved states
	markSelected                                   // likewise, for the result of a selector
	markNext                                       // a tail that is the cell after it, in the copy of a list
	markRaw                                        // the upper half counts the raw words that follow
	markRawNegative
)

// AtomTag returns the word for a shape without fields.
func AtomTag(id ID) Word { return Word(id)<<shapeShift | kindAtom }

// ObjectTag returns the tag of an object with that many fields.
func ObjectTag(id ID, fields int) Word {
	if fields == 0 {
		return AtomTag(id)
	}
	return Word(id)<<shapeShift | Word(min(fields, largeSize))<<sizeShift | kindObject
}

// CellTag returns the tag of a suspension with that many fields after its state.
func CellTag(id ID, fields int) Word {
	return Word(id)<<shapeShift | Word(min(1+fields, largeSize))<<sizeShift
}

// FrameTag returns the tag of a frame with that many fields after its parent.
func FrameTag(id ID, fields int) Word { return ObjectTag(id, 1+fields) }

// At returns the reference with the given tag to the words from index on.
func At(index int, tag Word) Word { return Word(index)<<indexShift | tag }

// Lazy reports whether w is a cell, or the zero word by which code unwinds.
func (w Word) Lazy() bool { return w&kindMask == kindCell }

// ID returns the shape of w, which must not be a small integer.
func (w Word) ID() ID { return ID(w) >> shapeShift }

// Is reports whether w has the given tag.
func (w Word) Is(tag Word) bool { return uint32(w) == uint32(tag) }

// IsSmall reports whether w is a small integer.
func (w Word) IsSmall() bool { return w&1 != 0 }

func (w Word) isObject() bool  { return w&kindMask == kindObject }
func (w Word) isPointer() bool { return w&3 == 0 }
func (w Word) index() int      { return int(w >> indexShift) }
func (w Word) tag() Word       { return w & tagMask }
func (w Word) tagSize() int    { return int(uint8(w >> sizeShift)) }

// Small returns the word for an integer between MinSmall and MaxSmall.
func Small(n int64) Word { return Word(n)<<1 | 1 }

// Int returns the value of a small integer.
func (w Word) Int() int64 { return int64(w) >> 1 }

func small(n int) Word  { return Small(int64(n)) }
func (w Word) int() int { return int(w.Int()) }

// Char returns the word for a character.
func Char(r rune) Word { return Word(r)<<indexShift | charTag }

// Rune returns the code point of a character.
func (w Word) Rune() rune { return rune(w >> indexShift) }

// Bool returns True or False.
func Bool(b bool) Word {
	if b {
		return True
	}
	return False
}

// MaxBlock is the most words of a view.
const MaxBlock = 256

// A Block is a view of the heap. It is valid until the next call that allocates.
type Block = [MaxBlock]Word

// The accessors below skip Go's bounds checks. A reference is made only by an
// allocation or by the collector, and its tag bounds the fields that are read.
//
// Into a large function, Go inlines only what has 20 nodes at most (see -gcflags=-m=2).
// So what emitted code calls all the time is written tersely, and calls nothing itself.

func (m *Machine) slot(index int) *Word { return (*Word)(unsafe.Add(m.base, index*8)) }

// Field returns word i of an object or cell.
func (m *Machine) Field(w Word, i int) Word {
	return *(*Word)(unsafe.Add(unsafe.Add(m.base, w>>indexShift*8), i*8))
}

// Fields returns the first words of an object or cell.
func (m *Machine) Fields(w Word) *Block { return (*Block)(unsafe.Add(m.base, w>>indexShift*8)) }

// Top returns the words that are allocated next.
func (m *Machine) Top() *Block { return (*Block)(unsafe.Add(m.base, m.hp*8)) }

// Alloc takes n words of those that the caller has reserved. It returns
// the reference to the first, which has yet to be tagged.
func (m *Machine) Alloc(n int) Word {
	m.hp += n
	return Word(m.hp-n) << indexShift
}

// AllocLarge is Top and Alloc for any number of words.
func (m *Machine) AllocLarge(n int) ([]Word, Word) {
	at := m.take(n)
	return m.heap[at : at+n], At(at, 0)
}

// allocWords is AllocLarge for words that have not been reserved.
func (m *Machine) allocWords(n int) ([]Word, Word) {
	at := m.alloc(n)
	return m.heap[at : at+n], At(at, 0)
}

// setHeap makes r the heap.
func (m *Machine) setHeap(r region) {
	m.memory, m.heap, m.base = r, r.words, unsafe.Pointer(unsafe.SliceData(r.words))
	m.room = len(m.heap) - m.slack
}

// FloatOfBits returns a float literal. Go would compute on its own constants exactly, and lacks some.
func FloatOfBits(bits uint64) float64 { return math.Float64frombits(bits) }

// SquareRoot is math.Sqrt, for code that imports only this package.
func SquareRoot(x float64) float64 { return math.Sqrt(x) }
