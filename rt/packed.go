package rt

import (
	"unicode/utf8"
	"unsafe"
)

// A list of characters takes sixteen times the room of its text. So a file that has been read
// stays packed as its bytes, outside the heap, and becomes a list one piece at a time, on demand.

// pieceBytes is small enough for a piece's list to stay in the processor's first cache.
const pieceBytes = 1024

// A packed is a text that suspensions refer to as a host.
type packed struct {
	text       string
	world      *world
	references int
}

// packedTexts counts the bytes of a world's packed texts.
type packedTexts struct {
	held int64
	// unswept were read since the last full collection that was made for their sake.
	unswept int64
}

func (p *packed) retain() {
	if p.references++; p.references == 1 {
		p.world.held += int64(len(p.text))
	}
}

func (p *packed) release() {
	if p.references--; p.references == 0 {
		p.world.held -= int64(len(p.text))
	}
}

// roomForPacked returns the length that a further text must stay below.
func (m *Machine) roomForPacked() int64 { return max(1, min(m.budget/2, m.budget-m.world.held)) }

// packedText is NewText, except that all beyond the first piece is a suspension. The bytes
// must not change. It may unwind.
func (m *Machine) packedText(bytes []byte) Word {
	text := unsafe.String(unsafe.SliceData(bytes), len(bytes))
	if len(text) <= pieceBytes {
		return m.NewText(text)
	}
	// Only a collection finds that a text is no longer needed, and the heap alone may give no cause for one.
	const least = 16 << 20
	w := m.world
	w.unswept += int64(len(text))
	list := m.piece(m.newHost(&packed{text: text, world: w}), 0)
	if w.unswept > min(max(least, 8*int64(m.oldTop)), m.budget/4) {
		w.unswept = 0
		return m.afterFullCollection(list)
	}
	return list
}

// afterFullCollection unwinds, to return a value after the main loop has made a full collection.
func (m *Machine) afterFullCollection(v Word) Word {
	m.young, m.limit = 0, 0
	return m.unwind(sigReturn, v)
}

// piece returns the list of a packed text from a place on.
func (m *Machine) piece(host Word, from int) Word {
	text := m.hostValue(host).(*packed).text[from:]
	if len(text) <= pieceBytes {
		return m.NewText(text)
	}
	length := characterStart(text, pieceBytes)
	return m.textBefore(text[:length], m.cell(idPacked, host, small(from+length)))
}

func unpack(m *Machine, _ int, self, _ Word) Word {
	return m.piece(m.Field(self, 1), m.Field(self, 2).int())
}

// characterStart returns the last place up to i at which no character is cut in two.
func characterStart(text string, i int) int {
	for start := i; start > i-utf8.UTFMax; start-- {
		if utf8.RuneStart(text[start]) {
			return start
		}
	}
	return i
}
