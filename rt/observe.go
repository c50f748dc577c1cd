package rt

// This file and observe_report.go are Debug.Observe, after the semantics of Hood
// by Encina, Llana and Rubio. An observed value is a copy that is made on demand,
// one constructor or application at a time, and each step is written to a log.
// So what others demand of the original leaves no trace.
//
// The paper's log is a file. Here it is a tree: an observation names the one
// before it in its branch of the search.

// An observation is an entry of the log. Its position there is its number.
type observation struct {
	kind observationKind
	// previous is the branch's observation before this one.
	previous int32
	// It is about field port of the observation parent, which is 0 for a label.
	parent, port int32
	// text is a label, or the text of a value without fields.
	text string
	// shape is that of a constructor.
	shape ID
	// final says that the search has found a value right after it.
	final bool
}

type observationKind uint8

const (
	observedLabel observationKind = iota // its one field is the value
	observedAtom
	observedVariable // its text tells it from others
	observedConstructor
	observedFunction
	observedCall // of the parent; its fields are the argument and the result
)

// maxObservations bounds the log's memory, and the report.
const maxObservations = 1 << 21

// note adds to the log, and returns the number of the entry, or 0 if there is no room.
func (m *Machine) note(o observation) Word {
	w := m.world
	if len(w.observations) >= maxObservations {
		return Small(0)
	}
	if w.observations == nil {
		w.observations = []observation{{}}
	}
	o.previous = int32(m.get(observerRegister))
	m.set(observerRegister, int64(len(w.observations)))
	w.observations = append(w.observations, o)
	return small(len(w.observations) - 1)
}

// noteValue records that the branch has come to a value.
func (m *Machine) noteValue() {
	if log := m.world.observations; log != nil {
		log[m.get(observerRegister)].final = true
	}
}

func observe(m *Machine, lim int, label, x Word) Word {
	if !m.world.reports {
		return m.Eval(lim, x)
	}
	return m.watch(lim, x, m.note(observation{text: m.Text(label)}), Small(0))
}

// watch evaluates x, which is a field of an observation, and returns its copy.
func (m *Machine) watch(lim int, x, parent, port Word) Word {
	if x = m.Eval(lim-FrameCharge, x); x == 0 {
		return m.save(0, idWatched, parent, port)
	}
	return m.observed(x, parent, port)
}

// forceWatch is the suspension of watch. It goes through the main loop, so that
// observers of observers do not pile up on Go's stack.
func forceWatch(m *Machine, _ int, self, _ Word) Word {
	x, parent, port := m.Field(self, 1), m.Field(self, 2), m.Field(self, 3)
	m.save(x, idEvaluate)
	return m.save(0, idWatched, parent, port)
}

// observed notes a head normal form, and returns a copy whose parts are watched.
func (m *Machine) observed(v, parent, port Word) Word {
	if parent == Small(0) {
		return v
	}
	o := observation{parent: int32(parent.int()), port: int32(port.int())}
	switch v = m.Deref(v); {
	case v.Lazy():
		o.kind, o.text = observedVariable, m.variableName(v)
	case v.IsSmall() || m.kinds[v.ID()] != Partial && (m.kinds[v.ID()] != Constructor || !v.isObject()):
		o.kind, o.text = observedAtom, m.Show(1<<10, v)[0]
	case m.kinds[v.ID()] == Partial:
		o.kind = observedFunction
		return m.object(idWatchedFunction, v, m.note(o))
	default:
		o.kind, o.shape = observedConstructor, v.ID()
		number := m.note(o)
		fields := make([]Word, m.size(v))
		for i := range fields {
			fields[i] = m.cell(idWatch, m.Field(v, i), number, small(i))
		}
		return m.New(v.tag(), fields...)
	}
	m.note(o)
	return v
}

// applyWatched applies the copy of a function.
func applyWatched(m *Machine, _ int, self, arg Word) Word {
	f, call := m.Field(self, 0), m.Field(self, 1)
	if call != Small(0) {
		call = m.note(observation{kind: observedCall, parent: int32(call.int())})
	}
	m.save(f, idApply, m.cell(idWatch, arg, call, Small(0)))
	return m.save(0, idWatched, call, Small(1))
}

// variableName gives one variable one name, for as long as the machine remembers it.
func (m *Machine) variableName(x Word) string {
	for number, y := range m.Remembered {
		if y == x && number < 0 {
			return variableName(^number)
		}
	}
	// A tracer's numbers are not negative.
	m.Remember(x, ^m.world.variables)
	m.world.variables++
	return variableName(m.world.variables - 1)
}
