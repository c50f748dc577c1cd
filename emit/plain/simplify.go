package plain

import "slices"

// simplify cleans up after the other passes, which leave copies, joins and tests of what is
// known. It removes those, computes nothing twice on a path, and drops what is not used. The
// optimizer of FlatCurry cannot do this, as it knows no join points and no several results.
func simplify(p *Program) {
	p.analyse()
	changed := false
	for _, f := range p.Funcs {
		if now := mix(f.fingerprint(), flags(p.settled)); now != f.simplified {
			f.simplified, changed = now, true
			p.simplifyFunc(f)
		}
	}
	if changed {
		p.order()
	}
}

func (p *Program) simplifyFunc(f *Func) {
	const maxRounds = 12
	for range maxRounds {
		s := &simplifier{
			Program: p, image: map[*Var]*Var{}, facts: map[*Var]fact{}, defs: map[*Var]*Term{},
			jumps: map[*Label]int{}, plans: map[*Label]plan{}, computed: map[valueKey][]*Term{},
			excluded: map[*Var][]*Var{}, hopeful: map[*Label]bool{}, makes: map[*Var]bool{}, looping: loopLabels(f.Body),
		}
		s.count(f.Body)
		f.Body = s.term(f.Body)
		if dropped := dropUnused(f); !dropped && !s.changed {
			return
		}
	}
}

type simplifier struct {
	*Program
	changed bool
	image   map[*Var]*Var
	defs    map[*Var]*Term
	// facts and computed hold for the path that is being walked. undo takes them back.
	facts    map[*Var]fact
	computed map[valueKey][]*Term
	excluded map[*Var][]*Var
	undo     []func()

	jumps   map[*Label]int
	plans   map[*Label]plan
	looping map[*Label]bool
	// hopeful has the labels that some jump gives a constructor or a constant, and makes the variables that hold one.
	hopeful map[*Label]bool
	makes   map[*Var]bool
}

// A fact says which constant, or which constructor with which fields, a variable holds.
type fact struct {
	value  *Var
	fields []*Var
}

// A valueKey is the same for statements that may compute the same.
type valueKey struct {
	op   Op
	last *Var
}

// A plan says what becomes of the jumps to a label.
type plan uint8

const (
	keep plan = iota
	move
	duplicate
)

func (s *simplifier) count(t *Term) {
	walk(t, func(t *Term) {
		switch t.Op {
		case Make:
			s.makes[t.Vars[0]] = true
		case Jump:
			s.jumps[t.Label]++
			s.hopeful[t.Label] = s.hopeful[t.Label] || slices.ContainsFunc(t.Args, func(v *Var) bool { return v.Const != variable || s.makes[v] })
		}
	})
}

func (s *simplifier) scoped(t *Term, learn func()) *Term {
	mark := len(s.undo)
	if learn != nil {
		learn()
	}
	t = s.term(t)
	for _, undo := range slices.Backward(s.undo[mark:]) {
		undo()
	}
	s.undo = s.undo[:mark]
	return t
}

func (s *simplifier) learn(v *Var, f fact) {
	s.facts[v], s.undo = f, append(s.undo, func() { delete(s.facts, v) })
}

func keyOf(t *Term) valueKey {
	for _, v := range slices.Backward(t.Args) {
		if v.Const == variable {
			return valueKey{t.Op, v}
		}
	}
	return valueKey{op: t.Op}
}

func (s *simplifier) remember(t *Term) {
	key := keyOf(t)
	before := s.computed[key]
	s.computed[key], s.undo = append(slices.Clip(before), t), append(s.undo, func() { s.computed[key] = before })
}

// replace goes on with next, in which the variables stand for the values.
func (s *simplifier) replace(vs, values []*Var, next *Term) *Term {
	s.changed = true
	for i, v := range vs {
		if s.image[v] = values[i]; values[i].Const == variable && isNameless(values[i].Name) && !isNameless(v.Name) {
			values[i].Name = v.Name
		}
	}
	return s.term(next)
}

func (s *simplifier) term(t *Term) *Term {
	for i, v := range t.Args {
		if image := s.image[v]; image != nil {
			t.Args[i] = image
		}
	}
	switch t.Op {
	case Switch:
		return s.selection(t)
	case Join:
		return s.join(t)
	case Jump:
		return s.jump(t)
	case Choice:
		for left := t.Arms[0].Body; left.Op == Choice; left = t.Arms[0].Body { // only a left side needs a closure
			t.Arms[0].Body, left.Arms[0].Body, left.Arms[1].Body, t.Arms[1].Body = left.Arms[0].Body, left.Arms[1].Body, t.Arms[1].Body, left
		}
		for _, a := range t.Arms {
			a.Body = s.scoped(a.Body, nil)
		}
		if i := slices.IndexFunc(t.Arms, func(a *Arm) bool { return a.Body.Op == Fail }); i >= 0 {
			return t.Arms[1-i].Body
		} else if t.Arms[0].Body.Op.aborts() {
			return t.Arms[0].Body
		}
	}
	if !t.Op.isStatement() {
		return t
	}
	if t.hasCode() {
		t.Func.Body = s.scoped(t.Func.Body, nil)
	}
	if values := s.known(t); values != nil {
		return s.replace(t.Vars, values, t.Next)
	}
	if t.Op == Make {
		s.learn(t.Vars[0], fact{tagged(t.Vars[0].Shape, t.Tag), t.Args})
	}
	if t.isRepeatable() {
		s.remember(t)
	}
	for _, v := range t.Vars {
		s.defs[v] = t
	}
	t.Next = s.term(t.Next)
	switch next := t.Next; {
	case t.Op == Call && next.Op == Return:
		returnAll(t)
	case t.Op == PushAll && next.Op == PushAll && next.Args[0] == t.Vars[0] && t.Args[1].Const == text && next.Args[1].Const == text:
		next.Args = vars(t.Args[0], s.text(t.Args[1].Text+next.Args[1].Text))
		return next
	}
	return t
}

// returnAll makes a tail call of a call whose results are returned, but for some that nothing reads.
func returnAll(t *Term) {
	results := t.Next.Args
	passed := func(result, v *Var) bool {
		return result == v || result.Const == undefined && result.Shape == v.Shape && !v.Lazy && !v.Buffer
	}
	if slices.EqualFunc(results, t.Vars, passed) && slices.ContainsFunc(results, func(v *Var) bool { return v.Const == variable }) {
		copy(results, t.Vars)
	}
}
