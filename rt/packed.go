package rt

import (
	"unicode/utf8"
	"unsafe"
)

// A list of characters takes sixteen times the room of its text. So a file that has
// been read stays packed in raw words, and becomes a list piece by piece, on demand.

const (
	pieceBytes = 4096
	wordBytes  = 8
)

// packedText is NewText, except that all beyond the first piece is a suspension.
func (m *Machine) packedText(text []byte) Word {
	rest := Nil
	for len(text) > pieceBytes {
		start := characterStart(text, len(text)-pieceBytes)
		piece := text[start:]
		words, raw := m.allocWords(1 + (len(piece)+wordBytes-1)/wordBytes)
		words[0] = At(len(words)-1, markRaw)
		copy(rawBytes(words), piece)
		text, rest = text[:start], m.cell(idPacked, raw|bigTag, small(len(piece)), rest)
	}
	return m.textBefore(string(text), rest)
}

// characterStart returns the last place up to i at which no character is cut in two.
func characterStart(text []byte, i int) int {
	for start := i; start > i-utf8.UTFMax; start-- {
		if start == 0 || utf8.RuneStart(text[start]) {
			return start
		}
	}
	return i
}

func rawBytes(words []Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&words[1])), wordBytes*(len(words)-1))
}

func unpack(m *Machine, _ int, self, _ Word) Word {
	piece := rawBytes(m.words(m.Field(self, 1)))[:m.Field(self, 2).int()]
	return m.textBefore(string(piece), m.Field(self, 3))
}
