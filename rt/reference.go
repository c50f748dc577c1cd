package rt

import "unsafe"

// An IORef is an object whose one field changes, and backtracking does not undo that.

// Reference is the tag of an IORef.
const Reference = Word(idRef)<<shapeShift | 1<<sizeShift | kindObject

// Store writes to an IORef, unless that is older than the last collection or the
// newest choice point. Then it returns false, and [Machine.Overwrite] must do it.
func (m *Machine) Store(ref, w Word) bool {
	if ref < m.barrier {
		return false
	}
	*(*Word)(unsafe.Add(m.base, ref>>indexShift*8)) = w
	return true
}

// Overwrite changes the first word of a cell or object for good.
func (m *Machine) Overwrite(x, w Word) {
	slot := m.slot(x.index())
	// An IORef that holds something young is remembered already.
	if x < m.young && m.isYoung(w) && (!x.isObject() || !m.isYoung(*slot)) {
		m.remembered = append(m.remembered, x)
	}
	*slot = w
	if len(m.choices) > 0 {
		m.keepHeap()
	}
}

func (m *Machine) isYoung(w Word) bool { return w.isPointer() && w >= m.young }

func init() { provide(referencePrimitives) }

func referencePrimitives() []Primitive {
	return []Primitive{
		{"Data.IORef.newIORef", func(m *Machine, _ int, self, _ Word) Word { return m.New(Reference, m.Field(self, 0)) }},
		{"Data.IORef.prim_readIORef", func(m *Machine, _ int, self, _ Word) Word { return m.Field(m.Arg(self, 0), 0) }},
		{"Data.IORef.prim_writeIORef", func(m *Machine, _ int, self, _ Word) Word {
			m.Overwrite(m.Arg(self, 0), m.Field(self, 1))
			return Unit
		}},
	}
}
