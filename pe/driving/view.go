package driving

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
func (d *Driver) makeView(producer *node) {
	m, ok := d.asMapping(producer)
	if !ok {
		return
	}
	var holes []*node
	hasKeys, works := false, false
	abstraction.Visit(func(n *node) bool {
		isHole := n.Unique() || n.Var != nil && !slices.Contains(m.params, n)
		if isHole {
			holes, works = append(holes, n), works || !d.selects(n)
		}
		hasKeys = hasKeys || n.Keys() != nil
		return !isHole
	}, m.row)
	list, size := producer.Args[0], max(2, len(holes))
	if !hasKeys || works && d.Program.Cons(flat.Tuple(size)).Type == nil {
		return
	}
	if works {
		work := m
		work.row = d.Construct(flat.Tuple(size), producer.At, append(holes, d.Truth)[:size]...)
		list = d.mapOver(list, work, false)
		m.element, m.strict = abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), false
		m.test = &flat.Case{Span: producer.At, Flex: true, Branches: []flat.Branch{{Pattern: d.Learn(m.element, work.row.Symbol, nil)}}}
		for i, hole := range holes {
			*hole = *m.element.Args[i]
		}
	}
	d.bind(producer, d.mapOver(list, m, true))
}

// selects reports whether a node is a variable, or a field of one.
func (d *Driver) selects(n *node) bool {
	if o := d.Op(n); o.Rule == RuleCase && len(o.Arms) == 1 {
		_, isField := o.Arms[0].body.(*flat.Var)
		return isField && d.selects(n.Arg(0))
	}
	return n.Var != nil
}

// asMapping finds out whether a thunk maps a list, by running it on an empty one and on a cell.
func (d *Driver) asMapping(producer *node) (m mapping, ok bool) {
	o := d.Op(producer)
	cons := slices.IndexFunc(o.Heads, func(head *symbol) bool { return head.Sequence })
	if cons < 0 || len(o.Heads) != 2 || o.Text != 0 || producer.Busy || d.viewDepth >= maxViewDepth {
		return m, false
	}
	d.viewDepth++
	defer func() { d.viewDepth-- }()
	run := func(n *node) Stop { return (&runner{Driver: d, pace: speculating, fuel: idleFuel}).run(n) }
	isValue := func(n *node, strict bool) bool {
		st := run(n)
		if st.Kind == StopTest && st.Subject == m.element && len(st.Heads) == 1 && d.isComplete(st.Heads) {
			m.test = &flat.Case{Span: n.At, Flex: st.Flex, Branches: []flat.Branch{{Pattern: d.Learn(m.element, st.Heads[0], nil)}}}
			m.strict, st = strict, run(n)
		}
		return st.Kind == StopValue
	}
	m.element, m.flex = abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), o.code.(*flat.Case).Flex
	rest, captured := abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{}), producer.Args[1:]
	end, cell := d.instantiate(o.Arms[1-cons], captured, nil), d.instantiate(o.Arms[cons], captured, []*node{m.element, rest})
	if d.Op(end.Resolve()).Name != flat.Nil || !isValue(cell, true) || !cell.Resolve().Sequence {
		return m, false
	}
	row, tail := cell.Resolve().Args[0], cell.Resolve().Args[1]
	if run(tail); !isValue(row, false) || tail.Resolve().Symbol != o.Symbol || tail.Resolve().Arg(0) != rest ||
		!sameNodes(tail.Resolve().Args[1:], captured) {
		return m, false
	}
	d.Speculate(row, nil)
	shared := abstraction.Uses(captured...)
	m.row = abstraction.Copy(row, func(n, copied *node) {
		if shared[n] > 0 && n.Kind != abstraction.Lit {
			*copied = *abstraction.NewUnknown(flat.NewLocal(""), abstraction.Facts{})
			m.params, m.args = append(m.params, copied), append(m.args, n)
		}
	})
	// The analysis of effects does not know the new functions, so their own code must have none.
	code := abstraction.Copy(m.row, func(_, copied *node) { copied.Facts = &abstraction.Facts{Deterministic: true} })
	return m, abstraction.Uses(row)[rest] == 0 && d.Deterministic(code)
}

// mapOver returns the call of a new function that does a mapping.
func (d *Driver) mapOver(list *node, m mapping, isView bool) *node {
	key := fmt.Sprint(isView, m.strict, m.flex, m.test != nil && m.test.Flex, len(m.params)) + d.keyOf(m)
	if d.mappings[key] == nil {
		at, name := m.row.At, flat.QName{Module: ViewModule, Name: "rows" + strconv.Itoa(len(d.mappings))}
		xs, rest, params := flat.NewLocal("xs"), flat.NewLocal(""), Variables(m.row, m.params)
		tested := func(body flat.Expr, here bool) flat.Expr {
			if m.test == nil || !here {
				return body
			}
			branch := flat.Branch{Pattern: m.test.Branches[0].Pattern, Body: body}
			return &flat.Case{Span: at, Flex: m.test.Flex, Subject: flat.Ref(at, m.element.Var), Branches: []flat.Branch{branch}}
		}
		row := d.Quoted(m.row, func(*node) {})
		cell := flat.ConsOf(at, flat.Cons, tested(row, !m.strict), flat.CallOf(at, name, append([]flat.Expr{flat.Ref(at, rest)}, params...)...))
		locals := []*flat.Local{xs}
		for _, param := range m.params {
			locals = append(locals, param.Var)
		}
		f := flat.ClosedFunc(name, locals, &flat.Case{Span: at, Flex: m.flex, Subject: flat.Ref(at, xs), Branches: []flat.Branch{
			{Pattern: flat.Pattern{Cons: flat.Nil}, Body: flat.ConsOf(at, flat.Nil)},
			{Pattern: flat.Pattern{Cons: flat.Cons, Locals: []*flat.Local{m.element.Var, rest}}, Body: tested(cell, m.strict)},
		}})
		o := d.newOp(abstraction.Thunk, RuleCall)
		o.Name, o.Owner, o.Arms, o.View = name, f, []*arm{{params: f.Params, body: f.Body, owner: f}}, isView
		o.effect, o.effectKnown, o.entered, o.reach = d.Effects.Expr(f.Body), true, true, 1
		d.mappings[key], d.callees[o.callee] = o, o
	}
	return &node{Symbol: d.mappings[key].Symbol, Args: append([]*node{list}, m.args...), At: m.row.At}
}

// keyOf identifies the graph of a mapping, with the variables in their places.
func (d *Driver) keyOf(m mapping) string {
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
		args[i] = r.instantiate(r.Op(view).Arms[0], view.Args, nil)
		r.write(frame, node{Symbol: frame.Symbol, Args: args, At: frame.At})
	}
	return i >= 0
}

// UseViews lets speculation make views from now on, and reports whether that is new.
func (d *Driver) UseViews() bool {
	if d.mappings != nil || !d.Speculates() {
		return false
	}
	d.mappings = map[string]*op{}
	return true
}

// HasLostKeys reports whether an earlier pass has, so that this one has views or tables.
func (d *Driver) HasLostKeys() bool { return d.mappings != nil || d.Tabling == Tabled }

// View returns the function of a name in the module of the views.
func (d *Driver) View(name flat.QName) *flat.Func { return d.callees[callee{Name: name}].Owner }
