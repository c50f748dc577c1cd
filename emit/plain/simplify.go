package plain

import (
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/prim"
)

// simplify cleans up after the other passes, which leave copies, joins and tests of what is
// known. It removes those, computes nothing twice on a path, and drops what is not used. The
// optimizer of FlatCurry cannot do this, as it knows no join points and no several results.
func simplify(p *Program) {
	p.analyse()
	for _, f := range p.Funcs {
		p.simplifyFunc(f)
	}
	p.order()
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

// isRepeatable reports whether a second such statement on a path can use the results of the first.
func (t *Term) isRepeatable() bool {
	switch t.Op {
	case Call:
		return t.Func.effect&chooses == 0 && len(t.Vars) > 0 && !slices.ContainsFunc(t.Vars, func(v *Var) bool { return !v.Shape.isScalar() })
	case Prim:
		return t.Vars[0].Shape.isScalar()
	case Force, Ordinal, Length, Equal, Starts, Skip, Drop:
		return true
	}
	return false
}

// known returns the results of a statement if they are there already. It may change t into a simpler one.
func (s *simplifier) known(t *Term) []*Var {
	if t.Speculative && t.effect()&fails == 0 {
		t.Speculative = false
	}
	if t.Op == Make && t.Vars[0].Shape.isText() && t.Args[0].isChar() {
		if again := s.matched(t.Args[0], t.Args[1]); again != nil {
			return vars(again)
		}
		t.Op, t.Args[0] = Append, s.text(string(t.Args[0].Lit.Char()))
	}
	var value *Var
	switch t.Op {
	case Copy:
		return append([]*Var{}, t.Args...)
	case Force:
		if !t.Args[0].Lazy {
			value = t.Args[0]
		}
	case Delay:
		if body := t.Func.Body; body.Op == Return {
			value = body.Args[0]
		} else if body.Op == Force && body.isTailCall() && (s.settled || !t.Field) {
			value = body.Args[0]
		}
	case Prim:
		value = s.folded(t)
	case Make:
		if t.isCons() {
			value = s.extended(t, t.Args[0], t.Args[1])
		}
	case Append:
		value = s.appended(t)
	case Ordinal:
		if v := t.Args[0]; v.Const != variable {
			value = s.number(v.Tag)
		}
	case Length:
		if list := t.Args[0]; list.Const != variable {
			value = s.number(utf8.RuneCountInString(list.Text))
		}
	case Reverse:
		if def := s.defs[t.Args[0]]; def != nil && def.Op == Reverse {
			value = def.Args[0]
		} else if t.Args[0].isNil() {
			value = t.Args[0]
		}
	case PushAll:
		if t.Args[1].isNil() {
			value = t.Args[0]
		}
	case Prefix:
		if t.Args[1].isNil() {
			value = t.Args[0]
		} else if same(t.Args[0], t.Args[1]) {
			value = tagged(t.Args[0].Shape, nilTag)
		}
	}
	if value != nil {
		return vars(value)
	}
	if t.isRepeatable() {
		for _, earlier := range s.computed[keyOf(t)] {
			if earlier.Op == t.Op && earlier.Func == t.Func && earlier.Prim == t.Prim && sameVars(earlier.Args, t.Args) {
				return earlier.Vars
			}
		}
	}
	return nil
}

func (s *simplifier) folded(t *Term) *Var {
	var operands []flat.Literal
	for _, v := range t.Args {
		if v.Const == literal {
			operands = append(operands, v.Lit)
		}
	}
	if len(operands) == len(t.Args) && t.Prim.Class == prim.Scalar {
		switch result, ok := t.Prim.Fold(operands...); {
		case ok && result.Lit.Kind == flat.NoLit:
			return s.boolean(result.Bool)
		case ok && fits(result.Lit):
			return s.literal(result.Lit)
		}
	}
	if t.Prim.Result != prim.Int || len(t.Args) != 2 {
		return nil
	}
	if first, x := s.offset(t); x != nil {
		if second, y := s.offset(s.defs[x]); y != nil {
			t.Prim, t.Args, t.Exact, t.Natural, t.Shrinks = prim.Of(prim.PlusInt), vars(y, s.number(first+second)), false, false, false
			if first+second < 0 {
				t.Prim, t.Args[1] = prim.Of(prim.MinusInt), s.number(-first-second)
			}
		}
	}
	zero := s.number(0)
	switch negated := s.defs[t.Args[1]]; {
	case (t.Prim.Op == prim.Add || t.Prim.Op == prim.Sub) && same(t.Args[1], zero):
		return t.Args[0]
	case t.Prim.Op == prim.Add && same(t.Args[0], zero):
		return t.Args[1]
	case t.Prim.Op == prim.Add && negated != nil && negated.Op == Prim && negated.Prim.Op == prim.Sub && same(negated.Args[0], zero):
		t.Prim, t.Args[1], t.Exact, t.Natural = negated.Prim, negated.Args[1], false, false
	}
	return nil
}

// offset returns the small constant that a statement adds to a variable, and that variable or nil.
func (s *simplifier) offset(t *Term) (int, *Var) {
	if t == nil || t.Op != Prim || t.Prim.Name != prim.PlusInt && t.Prim.Name != prim.MinusInt {
		return 0, nil
	}
	n, ok := t.Args[1].integer()
	if !ok || n < -fewSteps || n > fewSteps {
		return 0, nil
	} else if t.Prim.Name == prim.MinusInt {
		n = -n
	}
	return int(n), t.Args[0]
}

// matched returns the list that was taken apart into this head and tail on the path here, or nil.
func (s *simplifier) matched(head, tail *Var) *Var {
	for _, match := range s.computed[valueKey{Switch, tail}] {
		if first := match.Args[0]; first == head || s.facts[first].value != nil && same(s.facts[first].value, head) {
			return match.Vars[0]
		}
	}
	return nil
}

// extended simplifies t, which is "head : tail". If the tail is a prefix of the list after
// that head, the whole is a prefix too.
func (s *simplifier) extended(t *Term, head, tail *Var) *Var {
	if def := s.defs[tail]; def != nil && def.Op == Prefix {
		if whole := s.matched(head, def.Args[0]); whole != nil {
			t.Op, t.Args, t.Tag, s.changed = Prefix, vars(whole, def.Args[1]), 0, true
		}
		return nil
	}
	return s.matched(head, tail)
}

func (s *simplifier) appended(t *Term) *Var {
	front, rest := t.Args[0], t.Args[1]
	switch def := s.defs[rest]; {
	case rest.isNil():
		return front
	case front.isNil() && !rest.Lazy:
		return rest
	case front.Const != text:
	case rest.Const == text:
		return s.text(front.Text + rest.Text)
	case utf8.RuneCountInString(front.Text) == 1 && s.extended(t, s.literal(flat.Char([]rune(front.Text)[0])), rest) != nil:
		return s.matched(s.literal(flat.Char([]rune(front.Text)[0])), rest)
	case t.Op == Append && def != nil && def.Op == Append && def.Args[0].Const == text:
		t.Args = vars(s.text(front.Text+def.Args[0].Text), def.Args[1])
	}
	return nil
}

// decided returns the arm that a switch takes and the values of its variables, if that is known.
func (s *simplifier) decided(t *Term) (*Arm, []*Var) {
	subject := t.Args[0]
	f := s.facts[subject]
	if f.value != nil && (f.value.Const == text || f.value.isNil()) {
		subject = f.value
	}
	switch {
	case subject.Const == undefined:
		a := t.Arms[0]
		for _, v := range a.Vars {
			f.fields = append(f.fields, undefinedOf(v.Shape))
		}
		return a, f.fields
	case t.switchesOnText():
		if subject.Const == variable {
			return nil, nil
		}
		return t.arm(subject), nil
	case subject.Const == text:
		first, size := utf8.DecodeRuneInString(subject.Text)
		f = fact{tagged(subject.Shape, consTag), vars(s.literal(flat.Char(first)), s.text(subject.Text[size:]))}
	case subject.Const != variable:
		f.value = subject
	case f.value == nil:
		return nil, nil
	}
	if a := t.arm(f.value); a.Vars == nil || len(f.fields) > 0 && same(a.Cases[0], f.value) {
		return a, f.fields
	}
	return nil, nil
}

// switchesOnText reports whether the cases of a switch are whole texts.
func (t *Term) switchesOnText() bool {
	return slices.ContainsFunc(t.Arms, func(a *Arm) bool {
		return slices.ContainsFunc(a.Cases, func(c *Var) bool { return c.Const == text })
	})
}

func (s *simplifier) selection(t *Term) *Term {
	if a, fields := s.decided(t); a != nil {
		return s.replace(a.Vars, fields, a.Body)
	}
	subject := t.Args[0]
	if t.switchesOnText() {
		s.dropExcluded(t)
	}
	for _, a := range t.Arms {
		a.Body = s.scoped(a.Body, func() {
			if len(a.Cases) == 0 && t.switchesOnText() {
				before := s.excluded[subject]
				s.excluded[subject], s.undo = slices.Concat(before, t.cases()), append(s.undo, func() { s.excluded[subject] = before })
			}
			if len(a.Cases) == 1 && a.Cases[0].Const != interval && s.facts[subject].value == nil {
				s.learn(subject, fact{a.Cases[0], a.Vars})
			}
			if subject.Shape.kind == listKind && len(a.Vars) > 0 {
				s.remember(&Term{Op: Switch, Vars: vars(subject), Args: a.Vars})
			}
		})
	}
	if last := t.Arms[len(t.Arms)-1].Body; t.switchesOnText() && last.Op == Switch && last.Args[0] == subject && last.switchesOnText() {
		fresh := !slices.ContainsFunc(last.cases(), func(c *Var) bool { return c.isNil() && slices.ContainsFunc(t.cases(), (*Var).isNil) })
		if fresh {
			t.Arms = append(t.Arms[:len(t.Arms)-1], last.Arms...)
		}
	}
	s.mergeArms(t)
	if len(t.Arms) == 1 && len(t.Arms[0].Vars) == 0 {
		s.changed = true
		return t.Arms[0].Body
	}
	return s.passedOn(t)
}

func (t *Term) cases() (all []*Var) {
	for _, a := range t.Arms {
		all = append(all, a.Cases...)
	}
	return all
}

// dropExcluded removes the cases of a switch on a text that an earlier one has ruled out.
func (s *simplifier) dropExcluded(t *Term) {
	isExcluded := func(c *Var) bool {
		return c.Const == text && slices.ContainsFunc(s.excluded[t.Args[0]], func(other *Var) bool { return same(c, other) })
	}
	var arms []*Arm
	for _, a := range t.Arms {
		if left := slices.DeleteFunc(slices.Clone(a.Cases), isExcluded); len(left) > 0 || len(a.Cases) == 0 {
			a.Cases, arms = left, append(arms, a)
		}
	}
	t.Arms = arms
}

// passedOn removes a switch whose arms all leave alike, but for the subject itself and values
// that nothing reads: "if b then True else False" is b.
func (s *simplifier) passedOn(t *Term) *Term {
	exit := t.Arms[0].Body
	if exit.Op != Return && exit.Op != Jump || slices.ContainsFunc(t.Arms, func(a *Arm) bool {
		return len(a.Vars) > 0 || a.Body.Op != exit.Op || a.Body.Label != exit.Label
	}) {
		return t
	}
	if len(exit.Args) == 1 && s.numbers(t) {
		exit.Args, s.changed = vars(newVar("", s.Int)), true
		return let(t.Span, exit.Args[0], Ordinal, t.Args, exit)
	}
	args := make([]*Var, len(exit.Args))
	for i := range args {
		candidates := vars(t.Args[0])
		for _, a := range t.Arms {
			candidates = append(candidates, a.Body.Args[i])
		}
		slices.Reverse(candidates)
		j := slices.IndexFunc(candidates, func(v *Var) bool {
			return !slices.ContainsFunc(t.Arms, func(a *Arm) bool {
				arg := a.Body.Args[i]
				isSubject := v == t.Args[0] && !v.Shape.hasParts() && v.Shape.kind != floatKind && sameVars(a.Cases, vars(arg))
				return !same(arg, v) && !isSubject && (arg.Const != undefined || arg.Shape != v.Shape)
			})
		})
		if j < 0 {
			return t
		}
		args[i] = candidates[j]
	}
	exit.Args, s.changed = args, true
	return exit
}

// numbers reports whether a switch on an enumeration only passes on the position of the constructor.
func (s *simplifier) numbers(t *Term) bool {
	shape := t.Args[0].Shape
	for tag := range shape.variants() {
		c := tagged(shape, tag)
		a := t.arm(c)
		if isTaken := !t.Partial || len(a.Cases) == 0 || slices.ContainsFunc(a.Cases, func(k *Var) bool { return same(k, c) }); isTaken && !same(a.Body.Args[0], s.number(tag)) {
			return false
		}
	}
	return shape.kind == enumKind && len(t.Arms) > 1
}

// isExit reports whether t ends a block without any work.
func isExit(t *Term) bool { return t.Op == Return || t.Op == Jump || t.Op.aborts() }

// mergeArms joins the arms that leave in the same way.
func (s *simplifier) mergeArms(t *Term) {
	alike := func(a, b *Arm) bool {
		return len(a.Vars)+len(b.Vars) == 0 && isExit(a.Body) && a.Body.Op == b.Body.Op && a.Body.Label == b.Body.Label && sameVars(a.Body.Args, b.Body.Args)
	}
	var arms []*Arm
	last := t.Arms[len(t.Arms)-1]
	for _, a := range t.Arms {
		if a != last && len(last.Cases) == 0 && alike(a, last) {
			s.changed = true
		} else if i := slices.IndexFunc(arms, func(b *Arm) bool { return alike(a, b) }); i >= 0 {
			arms[i].Cases, s.changed = append(arms[i].Cases, a.Cases...), true
		} else {
			arms = append(arms, a)
		}
	}
	t.Arms = arms
}

// isTrivial reports whether copying t costs nothing: it leaves at once, after at most one test.
func isTrivial(t *Term) bool {
	return isExit(t) || t.Op == Switch && !slices.ContainsFunc(t.Arms, func(a *Arm) bool { return a.Body.Op != Jump })
}

func (s *simplifier) join(t *Term) *Term {
	l := t.Labels[0]
	if len(t.Labels) == 1 && s.jumps[l] == 0 {
		s.changed = true
		return s.term(t.Next)
	}
	if len(t.Labels) > 1 || s.looping[l] {
		return s.keptJoin(t)
	}
	testsParam := l.Body.Op == Switch && slices.Contains(l.Params, l.Body.Args[0]) && s.hopeful[l]
	switch trivial := isExit(l.Body) || testsParam && isTrivial(l.Body); {
	case s.jumps[l] == 1:
		s.plans[l] = move
	case trivial && contains(l.Body, func(t *Term) bool { return t.Op == Jump && s.plans[t.Label] == move }):
		return s.keptJoin(t) // the body that moves in here must not be copied
	case trivial:
		s.plans[l] = duplicate
		walk(l.Body, func(t *Term) { s.jumps[t.Label] += 2 })
	case testsParam:
		return s.term(s.openArms(t))
	default:
		return s.keptJoin(t)
	}
	s.changed = true
	return s.term(t.Next)
}

func (s *simplifier) keptJoin(t *Term) *Term {
	t.Next = s.scoped(t.Next, nil)
	for _, l := range t.Labels {
		l.Body = s.scoped(l.Body, nil)
	}
	return t
}

// openArms makes a label of each arm of the switch that a label starts with. What is
// left is trivial, so a jump that knows the constructor goes straight to its arm.
func (s *simplifier) openArms(t *Term) *Term {
	l, outer := t.Labels[0], t
	for _, a := range l.Body.Arms {
		var passed []*Var
		for _, v := range slices.Concat(l.Params, a.Vars) {
			if mentions(a.Body, v) {
				passed = append(passed, v)
			}
		}
		own := &Label{Params: freshVars(passed)}
		renamed := map[*Var]*Var{}
		for i, v := range passed {
			renamed[v] = own.Params[i]
		}
		substitute(a.Body, renamed)
		own.Body, a.Body = a.Body, jump(own, passed...)
		s.jumps[own], outer = 2, join(outer, own)
	}
	return outer
}

func substitute(t *Term, image map[*Var]*Var) {
	walk(t, func(t *Term) {
		for i, v := range t.Args {
			if other := image[v]; other != nil {
				t.Args[i] = other
			}
		}
	})
}

func (s *simplifier) jump(t *Term) *Term {
	switch l := t.Label; s.plans[l] {
	case move:
		return s.replace(l.Params, t.Args, l.Body)
	case duplicate:
		return s.term(newCloner(l.Params, t.Args).term(l.Body))
	}
	return t
}
