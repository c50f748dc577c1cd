package residual

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/typing"
)

// A Result is a residual module. Each function has a type, and no rule has a
// strict binding; a rigid case may have a default branch.
type Result struct {
	Module *flat.Module
	// Program is the module together with its imports.
	Program *flat.Program
	// Changed has the module's functions that have a new rule, and the new functions.
	Changed map[flat.QName]bool
	// Refused says why functions were left as they were. Each fault names one of the module's own.
	Refused []*flat.Fault
}

// Module returns the module that the passes have made of b.Linked. With nil for
// that program it returns the module as it is, but for names that it may not use.
func (b *Boundary) Module(specialized *flat.Program) Result {
	var result Result
	rules := map[flat.QName]*flat.Func{}
	if specialized != nil {
		result.Refused = b.adopt(specialized, rules)
	}
	m := *b.own
	names := newNamer(b.own)
	result.Changed = map[flat.QName]bool{}
	done := map[flat.QName]*flat.Func{}
	var added []*flat.Func
	var work []flat.QName
	for _, f := range b.own.Funcs {
		if f.Public || f.Name.Name == "main" || specialized == nil {
			work = append(work, f.Name)
		}
	}
	var rename func(flat.Expr) flat.Expr
	rename = func(e flat.Expr) flat.Expr {
		e = flat.MapChildren(e, rename)
		c, ok := e.(*flat.Call)
		if !ok || c.Cons || !b.Inside(c.Name) && !b.isHidden(c.Name) {
			return e
		}
		work = append(work, c.Name)
		c = c.WithArgs(c.Args)
		c.Name = names.of(c.Name)
		return c
	}
	for i := 0; i < len(work); i++ {
		name := work[i]
		if done[name] != nil {
			continue
		}
		f, changed := rules[name]
		if !changed {
			f = b.world.Func(name)
		}
		if f.Body != nil {
			f = f.WithBody(rename(b.spell(f.Body)))
		}
		if done[name] = f; !names.own[name] {
			copied := *f
			copied.Name, copied.Public = names.of(name), false
			added = append(added, &copied)
		}
		result.Changed[names.of(name)] = changed || !names.own[name]
	}
	m.Funcs = nil
	for _, f := range b.own.Funcs {
		if done[f.Name] != nil {
			m.Funcs = append(m.Funcs, done[f.Name])
		}
	}
	m.Funcs = append(m.Funcs, added...)
	imported := slices.DeleteFunc(slices.Clone(b.world.Funcs), func(f *flat.Func) bool { return names.own[f.Name] })
	result.Module, result.Program = &m, b.world.WithFuncs(append(imported, m.Funcs...))
	return result
}

// adopt puts the new and the changed functions into rules, typed and in plain
// FlatCurry. It leaves out each of the module's own that needs a faulty one.
func (b *Boundary) adopt(specialized *flat.Program, rules map[flat.QName]*flat.Func) (refused []*flat.Fault) {
	var fresh []*flat.Func
	funcs := slices.Clone(b.world.Funcs)
	for _, f := range specialized.Reachable(b.Roots...).Funcs {
		if !b.Inside(f.Name) || f.Body == nil {
			continue
		}
		f = f.WithBody(b.standard(f.Body))
		if old := b.Linked.Func(f.Name); b.world.Func(f.Name) != nil {
			if slices.Equal(shapes(f), shapes(old.WithBody(b.standard(old.Body)))) {
				continue
			}
			f.Type, f.Public = old.Type, old.Public
		}
		for _, g := range b.outline(f) {
			if fresh = append(fresh, g); b.world.Func(g.Name) == nil {
				funcs = append(funcs, g)
			}
		}
	}
	typed, faults := typing.Infer(b.world.WithFuncs(funcs), typing.Options{})
	callers := map[flat.QName][]flat.QName{} // of each new function
	for _, f := range fresh {
		if f.Type == nil {
			f = typed.Func(f.Name)
		} else if fault := typing.Check(typed, f, typing.Options{}); fault != nil {
			faults = append(faults, fault)
		}
		rules[f.Name] = f
		flat.Walk(f.Body, func(e flat.Expr) {
			c, isCall := e.(*flat.Call)
			if name, bad := b.unspeakable(e); bad || isCall && !c.Cons && b.isHidden(name) && !b.MayUnfold(name) {
				faults = append(faults, &flat.Fault{Func: f.Name, Message: fmt.Sprintf("%s is not exported", name)})
			} else if isCall && !c.Cons && b.world.Func(c.Name) == nil {
				callers[c.Name] = append(callers[c.Name], f.Name)
			}
		})
	}
	cause := Blame(faults, callers)
	for _, f := range b.own.Funcs {
		if fault := cause[f.Name]; fault != nil {
			delete(rules, f.Name)
			refused = append(refused, &flat.Fault{Func: f.Name, Span: f.Span, Message: fault.Message})
		}
	}
	return refused
}

// A namer gives each function that joins the module a name of its own there.
type namer struct {
	module string
	own    map[flat.QName]bool
	names  map[flat.QName]flat.QName
	taken  map[string]bool
	next   map[string]int
}

func newNamer(m *flat.Module) *namer {
	n := &namer{m.Name, map[flat.QName]bool{}, map[flat.QName]flat.QName{}, map[string]bool{}, map[string]int{}}
	for _, f := range m.Funcs {
		n.own[f.Name], n.names[f.Name], n.taken[f.Name.Name] = true, f.Name, true
	}
	for _, t := range m.Types {
		for _, c := range t.Constructors {
			n.taken[c.Name.Name] = true
		}
	}
	return n
}

func (n *namer) of(name flat.QName) flat.QName {
	if _, ok := n.names[name]; !ok {
		text := name.Name
		for n.taken[text] {
			n.next[name.Name]++
			text = name.Name + "_" + strconv.Itoa(n.next[name.Name])
		}
		n.names[name], n.taken[text] = flat.QName{Module: n.module, Name: text}, true
	}
	return n.names[name]
}
