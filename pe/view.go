package pe

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// This file keeps the keys in the rows of a shared list known, as in the scope of a template:
//
//	map (\l -> [("title", title l), ("price", money l)]) items
//
// A shared thunk is unknown to the loops that use it. So it is split in two. One list has the work
// of each row, (title l, money l), and is shared. The other, a view, puts the keys around that. It
// does no work, so each use gets a copy of its own, with which it fuses.

// A mapping is what a function like map does with each element of a list.
type mapping struct {
	// element is an unknown, or what the case test has learnt of it.
	element *node
	// test stands around the cell if strict, and else around the row.
	test         *flat.Case
	strict, flex bool
	// row is made from the element and from params, which stand for args.
	row          *node
	params, args []*node
}

// makeView replaces a thunk by a view if it makes rows with keys.
func (s *specializer) makeView(producer *node) {
	m, ok := s.asMapping(producer)
	if !ok {
		return
	}
	var holes []*node
	hasKeys, works := false, false
	abstraction.Visit(func(n *node) bool {
		isHole := n.Unique() || n.Var != nil && !slices.Contains(m.params, n)
		if isHole {
			holes, works = append(holes, n), works || !s.selects(n)
		}
		hasKeys = hasKeys || keysOf(n) != nil
		return !isHole
	}, m.row)
	list, size := producer.Args[0], max(2, len(holes))
	if !hasKeys || works && s.program.Cons(flat.Tuple(size)).Type == nil {
		return
	}
	if works {
		work := m
		work.row = s.construct(flat.Tuple(size), producer.At, append(holes, s.truth)[:size]...)
		list = s.mapOver(list, work, false)
		m.element, m.strict = abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), false
		m.test = &flat.Case{Span: producer.At, Flex: true, Branches: []flat.Branch{{Pattern: s.learn(m.element, work.row.Symbol, nil)}}}
		for i, hole := range holes {
			*hole = *m.element.Args[i]
		}
	}
	s.bind(producer, s.mapOver(list, m, true))
}

// selects reports whether a node is a variable, or a field of one.
func (s *specializer) selects(n *node) bool {
	if o := s.op(n); o.rule == ruleCase && len(o.arms) == 1 {
		_, isField := o.arms[0].body.(*flat.Var)
		return isField && s.selects(n.Arg(0))
	}
	return n.Var != nil
}

// asMapping finds out whether a thunk maps a list, by running it on an empty one and on a cell.
func (s *specializer) asMapping(producer *node) (m mapping, ok bool) {
	o := s.op(producer)
	cons := slices.IndexFunc(o.heads, func(head *symbol) bool { return head.Sequence })
	if cons < 0 || len(o.heads) != 2 || o.text != 0 || producer.Busy || s.viewDepth >= maxViewDepth {
		return m, false
	}
	s.viewDepth++
	defer func() { s.viewDepth-- }()
	run := func(n *node) stop { return (&runner{specializer: s, pace: speculating, fuel: idleFuel}).run(n) }
	isValue := func(n *node, strict bool) bool {
		st := run(n)
		if st.kind == stopTest && st.subject == m.element && len(st.heads) == 1 && s.isComplete(st.heads) {
			m.test = &flat.Case{Span: n.At, Flex: st.flex, Branches: []flat.Branch{{Pattern: s.learn(m.element, st.heads[0], nil)}}}
			m.strict, st = strict, run(n)
		}
		return st.kind == stopValue
	}
	m.element, m.flex = abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), o.code.(*flat.Case).Flex
	rest, captured := abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), producer.Args[1:]
	end, cell := s.instantiate(o.arms[1-cons], captured, nil), s.instantiate(o.arms[cons], captured, []*node{m.element, rest})
	if s.op(end.Resolve()).name != flat.Nil || !isValue(cell, true) || !cell.Resolve().Sequence {
		return m, false
	}
	row, tail := cell.Resolve().Args[0], cell.Resolve().Args[1]
	if run(tail); !isValue(row, false) || tail.Resolve().Symbol != o.symbol || tail.Resolve().Arg(0) != rest ||
		!slices.EqualFunc(tail.Resolve().Args[1:], captured, func(a, b *node) bool { return a.Resolve() == b.Resolve() }) {
		return m, false
	}
	s.speculate(row, nil)
	shared := abstraction.Uses(captured...)
	m.row = abstraction.Copy(row, func(n, copied *node) {
		if shared[n] > 0 && n.Kind != abstraction.Lit {
			*copied = *abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{})
			m.params, m.args = append(m.params, copied), append(m.args, n)
		}
	})
	// The analysis of effects does not know the new functions, so their own code must have none.
	code := abstraction.Copy(m.row, func(_, copied *node) { copied.Facts = &abstraction.Facts{Deterministic: true} })
	return m, abstraction.Uses(row)[rest] == 0 && s.deterministic(code)
}

// mapOver returns the call of a new function that does a mapping.
func (s *specializer) mapOver(list *node, m mapping, isView bool) *node {
	key := fmt.Sprint(isView, m.strict, m.flex, m.test != nil && m.test.Flex, len(m.params)) + s.keyOf(m)
	if s.mappings[key] == nil {
		at, name := m.row.At, flat.QName{Module: viewModule, Name: "rows" + strconv.Itoa(len(s.mappings))}
		xs, rest, params := flat.NewLocal("xs"), flat.NewLocal(""), variables(m.row, m.params)
		tested := func(body flat.Expr, here bool) flat.Expr {
			if m.test == nil || !here {
				return body
			}
			branch := flat.Branch{Pattern: m.test.Branches[0].Pattern, Body: body}
			return &flat.Case{Span: at, Flex: m.test.Flex, Subject: flat.Ref(at, m.element.Var), Branches: []flat.Branch{branch}}
		}
		row := s.because(NoCause, func() flat.Expr { return s.quote(m.row) })
		cell := flat.ConsOf(at, flat.Cons, tested(row, !m.strict), flat.CallOf(at, name, append([]flat.Expr{flat.Ref(at, rest)}, params...)...))
		locals := []*flat.Local{xs}
		for _, param := range m.params {
			locals = append(locals, param.Var)
		}
		f := closedFunc(name, locals, &flat.Case{Span: at, Flex: m.flex, Subject: flat.Ref(at, xs), Branches: []flat.Branch{
			{Pattern: flat.Pattern{Cons: flat.Nil}, Body: flat.ConsOf(at, flat.Nil)},
			{Pattern: flat.Pattern{Cons: flat.Cons, Locals: []*flat.Local{m.element.Var, rest}}, Body: tested(cell, m.strict)},
		}})
		o := s.newOp(abstraction.Thunk, ruleCall)
		o.name, o.owner, o.arms, o.View = name, f, []*arm{{params: f.Params, body: f.Body, owner: f}}, isView
		o.effect, o.effectKnown, o.entered, o.reach = s.effects.Expr(f.Body), true, true, 1
		s.mappings[key], s.callees[o.callee] = o, o
	}
	return &node{Symbol: s.mappings[key].symbol, Args: append([]*node{list}, m.args...), At: m.row.At}
}

// keyOf identifies the graph of a mapping, with the variables in their places.
func (s *specializer) keyOf(m mapping) string {
	roles := map[*flat.Local]int{m.element.Var: -1}
	for i, n := range slices.Concat(m.params, m.element.Args) {
		roles[n.Var] = i
	}
	term := abstraction.NewTerm(m.row, nil)
	key := fmt.Sprint(m.element.ID, len(term.Key)) + term.Key
	for _, n := range term.Params {
		key += " " + strconv.Itoa(roles[n.Var])
	}
	return key
}

// ownView gives the frame that demands a view a copy of its own, and reports whether there is one.
func (r *runner) ownView(view *node) bool {
	if len(r.stack) == 0 {
		return false
	}
	frame := r.stack[len(r.stack)-1]
	i := slices.IndexFunc(frame.Args, func(arg *node) bool { return arg.Resolve() == view })
	if i >= 0 {
		args := slices.Clone(frame.Args)
		args[i] = r.instantiate(r.op(view).arms[0], view.Args, nil)
		r.write(frame, node{Symbol: frame.Symbol, Args: args, At: frame.At})
	}
	return i >= 0
}
