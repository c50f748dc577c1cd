package plain

import "slices"

// useBuffers makes a function that builds a list append it to a buffer, which it takes and returns.
// What is returned is a sequence of pieces. Where all paths after a call agree on the pieces up to
// the call's result, those are pushed first, and the buffer is passed on. So a recursion under a
// constructor becomes a tail call, and text that several functions make is written once.
//
// A list that ends in another one is copied, which is only done where that cannot cost more than
// a constant factor, or is metered. Other functions go on to return cells.
//
// Both sides of a choice get the same buffer. The right one overwrites what the left has pushed,
// which is of no use by then.
func useBuffers(p *Program) {
	p.analyse()
	p.markRepeated(false)
	b := &buffering{Program: p, builders: map[result]bool{}, extensions: p.extensions()}
	b.choose()
	for _, f := range p.Funcs {
		for i := range f.Results {
			if b.builders[result{f, i}] {
				b.newWriter(result{f, i}).write()
			}
		}
	}
	for _, f := range p.Funcs {
		f.Body = rewrite(f.Body, b.call)
	}
	p.buffered = true
}

type buffering struct {
	*Program
	builders   map[result]bool
	extensions extensions
	// passed has the buffer that a call gets for one of its results, which is a buffer then.
	passed map[*Var]*Var
}

// choose finds the results that are built in buffers.
func (b *buffering) choose() {
	b.passed = map[*Var]*Var{}
	var all []result
	for _, f := range b.Funcs {
		for i, v := range f.Results {
			if v.Shape.kind == listKind && !v.Lazy && !f.Cached && f != b.Entry &&
				!v.flow().tail().lazy && (!v.Shape.isText() || !v.flow().head().lazy) {
				all, b.builders[result{f, i}] = append(all, result{f, i}), true
			}
		}
	}
	for changed := true; changed; {
		changed = false
		writers, builds := map[result]*writer{}, map[result]bool{}
		for _, r := range all {
			if b.builders[r] {
				writers[r] = b.newWriter(r)
			}
		}
		for grown := true; grown; {
			grown = false
			for _, r := range all {
				if w := writers[r]; w != nil && !builds[r] && (w.extends || slices.ContainsFunc(w.callees, func(callee result) bool { return builds[callee] })) {
					builds[r], grown = true, true
				}
			}
		}
		for r, w := range writers {
			if !builds[r] || w.copiesTooMuch {
				b.builders[r], changed = false, true
			}
		}
	}
	if b.appends && b.Entry.effect&chooses == 0 {
		b.builders[result{b.Entry, 0}] = true
	}
}

// call gives a call its buffers: new ones, unless a writer has passed its own.
func (b *buffering) call(t *Term) *Term {
	first := t
	for i, v := range t.Vars {
		if t.Op != Call || !b.builders[result{t.Func, i}] {
			continue
		}
		buffer := b.passed[v]
		if buffer == nil {
			buffer, t.Vars[i] = newBuffer(v), newBuffer(v)
			first, t.Next = let(t.Span, buffer, Open, nil, first), let(t.Span, v, Contents, vars(t.Vars[i]), t.Next)
		}
		t.Args = append(t.Args, buffer)
	}
	return first
}

func newBuffer(list *Var) *Var { return &Var{Name: "buf", Shape: list.Shape, Buffer: true} }

// A piece is an element or a list.
type piece struct {
	v      *Var
	isList bool
}

// A sequence has the pieces of a result, or those that several results start with.
type sequence struct {
	pieces []piece
	// any says that there is no result, or that nothing reads it.
	any bool
}

func (s sequence) common(other sequence) sequence {
	if s.any {
		return other
	} else if other.any {
		return s
	}
	n := 0
	for n < min(len(s.pieces), len(other.pieces)) && s.pieces[n].isList == other.pieces[n].isList && same(s.pieces[n].v, other.pieces[n].v) {
		n++
	}
	return sequence{pieces: s.pieces[:n:n]}
}

// A writer changes one result of a function.
type writer struct {
	*buffering
	result
	defs  map[*Var]*Term
	users map[*Var][]*Term
	// at numbers the terms so that each comes after those before it on a path, and depth has the number of each variable's binder.
	at    map[*Term]int
	depth map[*Var]int
	own   map[*Term]bool
	// ahead has the pieces that all results after a term start with.
	ahead map[*Term]sequence
	// starts has the pieces that are in the buffer when a label is reached. The last may be its parameter.
	starts          map[*Label]sequence
	fused, returned map[*Var]bool

	// What the plan shows.
	extends, copiesTooMuch bool
	callees                []result
	metered                map[*Var]bool
}

func (b *buffering) newWriter(r result) *writer {
	w := &writer{buffering: b, result: r, ahead: map[*Term]sequence{}, starts: map[*Label]sequence{}, fused: map[*Var]bool{}, metered: map[*Var]bool{}}
	w.index()
	w.plan(r.f.Body)
	w.judge()
	return w
}

func (w *writer) index() {
	w.defs, w.users, w.returned = definitions(w.f.Body), map[*Var][]*Term{}, map[*Var]bool{}
	w.at, w.depth, w.own = map[*Term]int{}, map[*Var]int{}, map[*Term]bool{}
	walkLocal(w.f.Body, func(t *Term) { w.own[t] = true })
	walk(w.f.Body, func(t *Term) {
		w.at[t] = len(w.at) + 1
		for _, v := range t.Args {
			w.users[v] = append(w.users[v], t)
		}
		t.binders(func(v *Var) { w.depth[v] = w.at[t] })
	})
}

// expand returns the pieces of a list.
func (w *writer) expand(v *Var, before []piece) []piece {
	for {
		switch def := w.defs[v]; {
		case v.isNil():
			return before
		case def == nil || !def.isExtension() || !w.isOnlyReturned(v):
			return append(before, piece{v, true})
		case def.Op == Append:
			before, v = w.expand(def.Args[0], before), def.Args[1]
		default:
			before, v = append(before, piece{def.Args[0], false}), def.Args[1]
		}
	}
}

// isOnlyReturned reports whether a list is needed for nothing but the result, and once in that.
// The first answer holds, although more of the labels may be planned later.
func (w *writer) isOnlyReturned(v *Var) bool {
	if _, known := w.returned[v]; !known {
		w.returned[v] = w.findOnlyReturned(v)
	}
	return w.returned[v]
}

func (w *writer) findOnlyReturned(v *Var) bool {
	for _, t := range w.users[v] {
		i := slices.Index(t.Args, v)
		switch {
		case slices.Contains(t.Args[i+1:], v):
			return false
		case t.Op == Return && i == w.i && w.own[t]:
		case t.Op == Jump && w.pieceParam(t.Label) == i:
		case t.isExtension() && v.Shape == t.Vars[0].Shape && (len(w.users[v]) == 1 || w.areApart(w.users[v])) && w.isOnlyReturned(t.Vars[0]):
		default:
			return false
		}
	}
	return true
}

// areApart reports whether no path has two of the terms.
func (w *writer) areApart(terms []*Term) bool {
	return !slices.ContainsFunc(terms, func(t *Term) bool {
		return t.Next != nil && contains(t.Next, func(u *Term) bool { return u.Op == Jump || slices.Contains(terms, u) })
	})
}

// pieceParam returns the parameter of a label that is passed in the buffer, or -1.
func (w *writer) pieceParam(l *Label) int {
	if pieces := w.starts[l].pieces; len(pieces) > 0 && pieces[len(pieces)-1].isList {
		return slices.Index(l.Params, pieces[len(pieces)-1].v)
	}
	return -1
}

// before returns the way to get variables before the term with some number.
func (w *writer) before(depth int) hoisting {
	return hoisting{w.defs, func(v *Var) bool { return w.depth[v] >= depth }}
}

// exit returns the pieces of the result where t leaves a block.
func (w *writer) exit(t *Term) sequence {
	switch {
	case t.Op == Jump:
		start := w.starts[t.Label]
		if i := w.pieceParam(t.Label); i >= 0 {
			if t.Args[i].Const == undefined {
				return sequence{any: true}
			}
			return sequence{pieces: w.expand(t.Args[i], slices.Clone(start.pieces[:len(start.pieces)-1]))}
		}
		return start
	case t.Op != Return || t.Args[w.i].Const == undefined:
		return sequence{any: true}
	}
	return sequence{pieces: w.expand(t.Args[w.i], nil)}
}

// plan fills in ahead, starts and fused, from the end of the function to its start.
func (w *writer) plan(t *Term) sequence {
	s := sequence{any: true}
	for _, l := range t.Labels {
		start := w.plan(l.Body)
		n := slices.IndexFunc(start.pieces, func(p piece) bool { return w.depth[p.v] >= w.at[t] })
		if n >= 0 && start.pieces[n].isList && slices.Contains(l.Params, start.pieces[n].v) && w.isOnlyReturned(start.pieces[n].v) {
			n++
		}
		if n >= 0 {
			start.pieces = start.pieces[:n:n]
		}
		w.starts[l] = start
	}
	for _, a := range t.Arms {
		s = s.common(w.plan(a.Body))
	}
	if t.Next != nil {
		s = w.plan(t.Next)
	} else if t.Arms == nil {
		s = w.exit(t)
	}
	for i, v := range t.Vars {
		n := slices.Index(s.pieces, piece{v, true})
		if t.Op == Call && n >= 0 && w.builders[result{t.Func, i}] && w.isOnlyReturned(v) &&
			!slices.ContainsFunc(s.pieces[:n], func(p piece) bool { return !w.before(w.depth[v]).canHoist(p.v) }) {
			w.fused[v], w.callees = true, append(w.callees, result{t.Func, i})
		}
	}
	w.ahead[t] = s
	return s
}

// judge looks at the last piece of each result, which cells would share and a buffer must copy.
func (w *writer) judge() {
	// recursive has what may hold a result of the function's own recursion.
	recursive := map[*Var]bool{}
	walk(w.f.Body, func(t *Term) {
		from := w.f.recurs(t) || slices.ContainsFunc(t.Args, func(v *Var) bool { return recursive[v] }) || t.hasCode() && contains(t.Func.Body, w.f.recurs)
		t.binders(func(v *Var) { recursive[v] = recursive[v] || from && !v.Shape.isScalar() })
		if t.Op == Jump {
			for i, v := range t.Args {
				recursive[t.Label.Params[i]] = recursive[t.Label.Params[i]] || recursive[v]
			}
		}
	})
	walkLocal(w.f.Body, func(t *Term) {
		if t.Op != Return && (t.Op != Jump || w.pieceParam(t.Label) < 0) {
			return
		}
		pieces := w.exit(t).pieces
		if len(pieces) == 0 {
			return
		}
		last := pieces[len(pieces)-1]
		w.extends = w.extends || len(pieces) > 1 || !last.isList || w.defs[last.v] != nil && w.defs[last.v].Op == Prim
		switch v := last.v; {
		case !last.isList || v.Const != variable || w.fused[v] || w.isPieceParam(v):
		case recursive[v]:
			w.copiesTooMuch = true
		case w.f.Deep || !t.Repeated || isFresh(w.defs[v]):
		case w.speculates && w.f.effect&chooses == 0 && (!w.extensions.reaches(w.f.Results[w.i], v) || w.walksTo(v)):
			w.metered[v] = true
		default:
			w.copiesTooMuch = true
		}
	})
}

// walksTo reports whether v is what is left of a list that the function walks, as in replace and
// insertBy. It mostly has copied as much already, and to read a slice is faster.
func (w *writer) walksTo(v *Var) bool {
	d := newDescent([]*Func{w.f})
	return slices.ContainsFunc(w.f.Params, func(list *Var) bool {
		return d.isPart(v, list) && contains(w.f.Body, func(t *Term) bool {
			return w.f.recurs(t) && slices.ContainsFunc(t.Args, func(arg *Var) bool { return arg.Shape == v.Shape && d.isSmaller(arg, list) })
		})
	})
}

func (w *writer) isPieceParam(v *Var) bool {
	for l := range w.starts {
		if i := w.pieceParam(l); i >= 0 && l.Params[i] == v {
			return true
		}
	}
	return false
}

func (w *writer) write() {
	f := w.f
	// The pieces are found before any term is changed.
	exits := map[*Term]sequence{}
	walkLocal(f.Body, func(t *Term) {
		if t.Op == Return || t.Op == Jump {
			exits[t] = w.exit(t)
		}
	})
	buffer := newBuffer(f.Results[w.i])
	f.Params, f.Results[w.i] = append(f.Params, buffer), newBuffer(buffer)
	var visit func(place **Term, buffer *Var, done int)
	visit = func(place **Term, buffer *Var, done int) {
		t := *place
		push := func(pieces []piece, depth int) {
			for _, p := range pieces[min(done, len(pieces)):] {
				pushed := &Term{Span: t.Span, Op: Push, Vars: vars(buffer.fresh()), Args: vars(buffer, w.before(depth).hoist(&place, p.v)), Next: t}
				if p.isList {
					pushed.Op, pushed.Metered = PushAll, w.metered[p.v]
				}
				*place, place, buffer = pushed, &pushed.Next, pushed.Vars[0]
			}
		}
		const now = 1 << 30
		switch t.Op {
		case Return:
			push(exits[t].pieces, now)
			t.Args[w.i] = buffer
			return
		case Jump:
			push(exits[t].pieces, now)
			if i := w.pieceParam(t.Label); i >= 0 {
				t.Args[i] = undefinedOf(buffer.Shape)
			}
			t.Args = append(t.Args, buffer)
			return
		case Switch: // what all arms would push is pushed once
			pieces := w.ahead[t].pieces
			if n := slices.IndexFunc(pieces, func(p piece) bool { return w.depth[p.v] >= w.at[t] }); n >= 0 {
				pieces = pieces[:n]
			}
			push(pieces, now)
			done = max(done, len(pieces))
		case Call:
			for i, v := range t.Vars {
				if n := slices.Index(w.ahead[t].pieces, piece{v, true}); w.fused[v] {
					push(w.ahead[t].pieces[:n], w.depth[v])
					t.Vars[i] = buffer.fresh()
					w.passed[t.Vars[i]], buffer, done = buffer, t.Vars[i], n+1
					// Only pieces use it, and they are not needed any more.
					t.Next = copied(vars(v), vars(undefinedOf(v.Shape)), t.Next)
				}
			}
		}
		if t.Next != nil {
			visit(&t.Next, buffer, done)
		}
		for _, a := range t.Arms {
			visit(&a.Body, buffer, done)
		}
		for _, l := range t.Labels {
			own := buffer.fresh()
			visit(&l.Body, own, len(w.starts[l].pieces))
			l.Params = append(l.Params, own)
		}
	}
	visit(&f.Body, buffer, 0)
}
