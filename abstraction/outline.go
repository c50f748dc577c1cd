package abstraction

// A Level says how much two terms must have in common to count as alike. Each
// takes in those before it. What the last leaves out are facts: ranges, constructors
// that a test has shown, computed numbers, and arithmetic that is still to be done.
type Level uint8

// The levels.
const (
	Code      Level = iota // the frames of the stack, and the operand that each waits for
	Position               // the known data that the frames hold, in records too
	Program                // the known data in their lists and closures, and keys: indices, and texts and constructors that driving has looked at
	Constants              // known numbers, short lists of them, and the other texts and constructors without fields
	Shape                  // the constructors and thunks that the program has built
	Levels                 // the number of levels
)

// An Outline sums a term up, so that its like can be found without a search. Its
// hashes only guide the specializer: a collision costs precision, never correctness.
type Outline struct {
	// Hash identifies the term at each level.
	Hash [Levels]uint64
	// Inner identifies, at the level Program, the innermost frame, the two innermost, and so on.
	// Frames identifies each of them by itself, at the level Constants.
	Inner, Frames []uint64
	// Own is the number of frames up to the first that holds a part of a known program, in a closure too, or 0 if none does.
	// OwnCode identifies their Code.
	Own     int
	OwnCode uint64
	Known   []Datum
}

// A Datum is a piece of known data in a term.
type Datum struct {
	Hash uint64
	// Level is the first at which it counts.
	Level Level
	// Atom is nil for a literal or a function.
	Atom *Atom
	// Rigid says that every term holds it in which this one is embedded.
	Rigid bool
}

// Mix combines two hashes.
func Mix(a, b uint64) uint64 {
	a = (a ^ b*0x9e3779b97f4a7c15) * 0xff51afd7ed558ccd
	return a ^ a>>32 + 1
}

// Outline returns the outline of a term that has a spine.
func (t *Term) Outline() *Outline {
	if t.outline != nil {
		return t.outline
	}
	o := outliner{stamp: stamps.Add(1)}
	for _, frame := range t.Spine {
		frame.stamp = o.stamp
	}
	var awaited *Node
	for i := len(t.Spine) - 1; i >= 0; i-- {
		frame := t.Spine[i]
		o.Frames = append(o.Frames, 0)
		if o.add(Code, uint64(frame.ID)); frame.Packed { // it holds a position in known data
			o.addKnown(Datum{Hash: Mix(2, uint64(frame.ID)), Level: Position, Rigid: true})
		}
		for k, arg := range frame.Args {
			if arg == awaited {
				o.add(Code, uint64(k))
			} else {
				o.visit(arg, Position)
			}
		}
		o.Inner, awaited = append(o.Inner, o.Hash[Program]), frame
		if o.Own == 0 && o.positioned {
			o.Own, o.OwnCode = len(o.Inner), o.Hash[Code]
		}
	}
	for i := 0; i < len(o.thunks); i++ { // last, so that what the stack reaches too counts as the stack's
		for _, arg := range o.thunks[i].Args {
			o.visit(arg, Shape)
		}
	}
	t.outline = &o.Outline
	return t.outline
}

type outliner struct {
	Outline
	stamp      uint32
	thunks     []*Node
	positioned bool
}

func (o *outliner) add(from Level, token uint64) {
	if last := len(o.Frames) - 1; from <= Constants {
		o.Frames[last] = Mix(o.Frames[last], token)
	}
	for level := from; level < Levels; level++ {
		o.Hash[level] = Mix(o.Hash[level], token)
	}
}

func (o *outliner) addKnown(d Datum) {
	o.add(d.Level, d.Hash)
	o.Known, o.positioned = append(o.Known, d), o.positioned || d.Level == Position || d.Level == Program && d.Atom != nil && !d.Atom.Flat
}

// visit adds a node, which counts from the level floor on at the earliest.
func (o *outliner) visit(n *Node, floor Level) {
	switch {
	case n.Kind == Lit:
		if n.Learnt || !n.Exact() {
			return
		}
		if n.IsIndex() {
			floor = Program // it is a key in a thunk too, and is given up before the data that it selects from
		} else {
			floor = max(floor, Constants)
		}
		o.addKnown(Datum{n.hash(), floor, nil, n.IsIndex()})
	case n.Atom != nil:
		switch a := n.Atom; {
		case a.Pinned || !a.Flat:
		case a.Tested || a.Opened && (a.Text || !a.isSmall() || floor == Position):
			floor = max(floor, Program)
		default:
			floor = max(floor, Constants)
		}
		o.addKnown(Datum{Mix(1, uint64(n.Atom.ID)), floor, n.Atom, !n.Atom.isSmall()})
	case n.stamp == o.stamp:
	case n.IsSlot(): // which keys have a slot is no more than a fact
		n.stamp = o.stamp
		o.visit(n.Args[1], max(floor, Program))
		o.visit(n.Args[2], floor)
	case n.Kind == Thunk && !n.View:
		n.stamp, o.thunks = o.stamp, append(o.thunks, n)
		if !n.Arithmetic {
			o.add(Shape, uint64(n.ID))
		}
	default:
		n.stamp = o.stamp
		if n.Kind == Partial || n.Sequence {
			floor = max(floor, Program)
		}
		if n.Kind == Partial {
			o.addKnown(Datum{Hash: Mix(2, uint64(n.ID)), Level: floor})
		} else if n.Var == nil {
			o.add(Shape, uint64(n.ID))
		}
		for _, key := range n.Keys() {
			if key.Key {
				o.add(max(floor, Program), key.hash())
			}
		}
		for _, arg := range n.Args {
			o.visit(arg, floor)
		}
	}
}

func (s *Symbol) hash() (token uint64) {
	var buffer [16]byte
	for _, b := range s.appendKey(buffer[:0]) {
		token = Mix(token, uint64(b))
	}
	return token
}
