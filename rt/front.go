package rt

import (
	"unicode/utf8"
	"unsafe"
)

// A Front lets plain code add to the front of slices, in constant time for a list
// that only grows. It keeps free room before the last few lists that it has made.
// What it has handed out is never written again, so lists may share their ends.
type Front[T any] struct {
	// rooms[0] serves the short lists, which come and go, and the others take turns.
	rooms [4][]T
	turn  int
	// debt is how much more has been copied than the additions have paid for.
	debt int
}

const (
	shortList = 16
	minRoom   = 64
	// An addition pays for copying so many elements. A list that is added to in
	// several ways costs more, and is left to the machine, which shares it.
	copyAllowance = 32
	maxDebt       = 1 << 12
)

// Prepend returns the elements followed by the list.
func Prepend[T any](f *Front[T], list []T, elements ...T) []T {
	f.debt -= copyAllowance * len(elements)
	for i := range f.rooms {
		room := f.rooms[i]
		if end := len(room); len(elements) <= end && len(list) > 0 && len(list) <= cap(room)-end && &room[:end+1][end] == &list[0] {
			return f.put(i, elements, len(list))
		}
	}
	if f.debt += len(list); f.debt > maxDebt {
		panic(GiveUp)
	}
	i, n := 0, len(elements)+len(list)
	if n > shortList {
		f.turn++
		i = 1 + f.turn%(len(f.rooms)-1)
	}
	if len(f.rooms[i]) < n {
		f.rooms[i] = make([]T, max(2*n, minRoom))
	}
	f.put(i, list, 0)
	return f.put(i, elements, len(list))
}

// put writes elements at the end of a room, and returns them with the n that follow.
func (f *Front[T]) put(i int, elements []T, n int) []T {
	room := f.rooms[i]
	start, end := len(room)-len(elements), len(room)+n
	f.rooms[i] = room[:start]
	if len(elements) == 1 { // quicker than a call
		room[start] = elements[0]
	} else {
		copy(room[start:], elements)
	}
	return room[start:end:end]
}

// PrependList is Prepend for a list of any length, which lazy evaluation might not have made.
func PrependList[T any](a *Attempt, f *Front[T], prefix, list []T) []T {
	a.Spend(len(prefix))
	return Prepend(f, list, prefix...)
}

// PrependText is Prepend for strings. It gives up where AppendText would.
func PrependText(f *Front[byte], s string, prefix []byte) string {
	if s != "" && !utf8.RuneStart(s[0]) {
		panic(GiveUp)
	}
	text := Prepend(f, unsafe.Slice(unsafe.StringData(s), len(s)), prefix...)
	return unsafe.String(unsafe.SliceData(text), len(text))
}
