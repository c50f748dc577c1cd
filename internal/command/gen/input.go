package gen

import (
	"context"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/eval"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// checkInput reports a mistake in the static input of an export, where the
// program detects it: in a fixed argument, such as "parse src", or on every path
// of the residual program. The rest of a fixed argument that is not read from a
// text may never be needed, so an error there is only a warning. So is a failure,
// which in Curry may be meant.
func (r *root) checkInput(modules []*flat.Module, residual *flat.Program, entry flat.QName, diags *source.Diagnostics) {
	residual = residual.Reachable(entry)
	hopeless := analysis.NeverReturn(analysis.NewGraph(residual))[entry]
	probes := &flat.Module{Name: "Curryspec.Probes"}
	whole := flat.Join(modules...)
	var doubts source.Diagnostics
	for _, arg := range r.fixedArguments(whole) {
		probe := &flat.Func{Span: arg.Pos(), Name: flat.QName{Module: probes.Name, Name: "probe"}, Body: arg.Expr}
		probes.Funcs = []*flat.Func{probe}
		p := link.Program(append(slices.Clip(modules), probes), []flat.QName{probe.Name})
		if arg.inner && !readsText(p) {
			continue
		}
		ending := badEnding(p, probe.Name)
		if ending == nil {
			continue
		}
		fault, verb := "has an error", "is raised"
		if ending.Ending == rt.NoValue {
			fault, verb = "has no value", "fails"
		}
		certain := ending.Ending == rt.Raised && !arg.inner && (hopeless || readsText(p))
		report := doubts.Warnf
		if certain {
			report = diags.Errorf
		}
		d := report(arg.Pos(), "the fixed input of %s %s: %s", r.Name, fault, ending.Message)
		if s := ending.Site; s != nil && !strings.HasPrefix(s.File, "<") {
			d.Hintf("it %s at %s:%d:%d", verb, s.File, s.Line, s.Column)
		}
		if certain {
			return
		}
		if ending.Ending == rt.Raised && !arg.inner {
			break
		}
	}
	useless := hopeless && readsText(whole.Reachable(r.fn.Name))
	switch messages := fixedMessages(residual); {
	case useless && len(messages) > 0:
		diags.Errorf(r.fn.Body.Pos(), "with this input, %s has no value for any argument: %s", r.Name, strings.Join(messages, "; "))
	case len(doubts.List) > 0:
		diags.List = append(diags.List, doubts.List[0])
	case useless:
		diags.Warnf(r.fn.Body.Pos(), "with this input, %s has no value for any argument", r.Name)
	}
}

func readsText(p *flat.Program) bool {
	return slices.ContainsFunc(p.Funcs, func(f *flat.Func) bool { return f.Name.Module == compile.TextModule })
}

// A fixedArgument is a call whose value does not depend on what Go passes.
type fixedArgument struct {
	flat.Expr
	// inner says that it is bound by a let, or stands in one of the user's functions.
	inner bool
}

// fixedArguments returns the largest fixed calls that the expression binds or passes
// to a function, and then those in the user's functions that it passes one to.
func (r *root) fixedArguments(p *flat.Program) (fixed []fixedArgument) {
	values, entered := map[*flat.Local]flat.Expr{}, map[*flat.Func]bool{}
	// closed returns e with the values of its variables, or nil if one has none.
	closed := func(e flat.Expr) flat.Expr {
		let := &flat.Let{Span: e.Pos(), Body: e}
		for _, x := range flat.FreeLocals(e) {
			if values[x] == nil {
				return nil
			}
			let.Bindings = append(let.Bindings, flat.Binding{Local: x, Value: values[x]})
		}
		if let.Bindings == nil {
			return e
		}
		return flat.Rename(let, map[*flat.Local]*flat.Local{})
	}
	work := slices.Clone(r.module.Funcs)
	var visit func(e flat.Expr, isArgument, inner bool)
	visit = func(e flat.Expr, isArgument, inner bool) {
		switch e := e.(type) {
		case *flat.Case: // a branch may be an error on purpose
			visit(e.Subject, true, inner)
		case *flat.Let:
			for _, b := range e.Bindings {
				if !inner {
					visit(b.Value, false, false)
				}
				visit(b.Value, true, true)
				values[b.Local] = closed(b.Value)
			}
			visit(e.Body, false, inner)
		case *flat.Call:
			if whole := closed(e); whole != nil && isArgument && e.Missing == 0 && !returnsFunction(p, e) {
				fixed = append(fixed, fixedArgument{whole, inner || whole != e})
				if inner || whole == e {
					return
				}
			}
			if callee := p.Func(e.Name); !e.Cons && callee.InUserCode() && !entered[callee] && !slices.Contains(r.module.Funcs, callee) {
				for i, arg := range e.Args {
					values[callee.Params[i]] = closed(arg)
				}
				entered[callee], work = true, append(work, callee)
			}
			flat.Children(e, func(arg flat.Expr) { visit(arg, true, inner) })
		default:
			flat.Children(e, func(child flat.Expr) { visit(child, false, inner) })
		}
	}
	for i := 0; i < len(work) && i < len(r.module.Funcs)+maxEntered; i++ {
		if work[i].Body != nil {
			visit(work[i].Body, false, i >= len(r.module.Funcs))
		}
	}
	return fixed
}

// maxEntered bounds the functions that are searched for fixed arguments, as each one found is evaluated.
const maxEntered = 4

// returnsFunction reports whether the signature of a call's function has more arrows than it has arguments.
func returnsFunction(p *flat.Program, call *flat.Call) bool {
	if call.Cons {
		return false
	}
	t := p.Func(call.Name).Type
	if all, ok := t.(*flat.Forall); ok {
		t = all.Body
	}
	for range len(call.Args) + 1 {
		arrow, ok := t.(*flat.FuncType)
		if !ok {
			return false
		}
		t = arrow.To
	}
	return true
}

// The fuel and the memory for evaluating one fixed argument, which may be infinite.
const (
	probePolls  = 100
	probeMemory = 256 << 20
)

// fuel is a context that ends after the machine has asked it some number of
// times, which does not depend on a clock.
type fuel struct {
	context.Context
	polls int
}

func (f *fuel) Err() error {
	if f.polls--; f.polls < 0 {
		return context.Canceled
	}
	return nil
}

// badEnding returns the error that the first normal form of a constant raises, or
// the failure that leaves it none, or nil. One that may act on the world, or call
// the Go package, is not evaluated.
func badEnding(p *flat.Program, constant flat.QName) *rt.Error {
	if p.Func(flat.QName{Module: "System.IO.Unsafe", Name: "unsafePerformIO"}) != nil || slices.ContainsFunc(p.Funcs, isUserExternal) {
		return nil
	}
	code := lower.Program(p, lower.Options{Roots: []flat.QName{constant}})
	m := eval.Load(code, nil).NewMachine(&fuel{context.Background(), probePolls}, rt.Options{MaxMemory: probeMemory})
	m.Start(m.Suspend(code.Entries[constant]), rt.DepthFirst)
	if _, err := m.Next(); err != nil && (err.Ending == rt.Raised || err.Ending == rt.NoValue) {
		return err
	}
	return nil
}

// fixedMessages returns the texts in the errors of a program that has nothing else.
func fixedMessages(p *flat.Program) (messages []string) {
	raising := false
	var visit func(flat.Expr)
	visit = func(e flat.Expr) {
		if text, ok := flat.AsText(e); !ok {
			call, isCall := e.(*flat.Call)
			raising = raising || isCall && call.Name == prim.Error
			flat.Children(e, visit)
		} else if !slices.Contains(messages, string(text)) {
			messages = append(messages, string(text))
		}
	}
	for _, f := range p.Funcs {
		if f.Body != nil {
			visit(f.Body)
		}
	}
	if !raising {
		return nil
	}
	return messages[:min(len(messages), 8)]
}
