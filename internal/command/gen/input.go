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
// text may never be needed, so an error there is only a warning.
func (r *root) checkInput(modules []*flat.Module, residual *flat.Program, entry flat.QName, diags *source.Diagnostics) {
	residual = residual.Reachable(entry)
	hopeless := analysis.NeverReturn(analysis.NewGraph(residual))[entry]
	probes := &flat.Module{Name: "Curryspec.Probes"}
	whole := flat.Join(modules...)
	for _, e := range r.fixedArguments(whole) {
		probe := &flat.Func{Span: e.Pos(), Name: flat.QName{Module: probes.Name, Name: "probe"}, Body: e}
		probes.Funcs = []*flat.Func{probe}
		p := link.Program(append(slices.Clip(modules), probes), []flat.QName{probe.Name})
		raised := raises(p, probe.Name)
		if raised == nil {
			continue
		}
		report := diags.Warnf
		if hopeless || readsText(p) {
			report = diags.Errorf
		}
		d := report(e.Pos(), "the fixed input of %s has an error: %s", r.Name, raised.Message)
		if s := raised.Site; s != nil && !strings.HasPrefix(s.File, "<") {
			d.Hintf("it is raised at %s:%d:%d", s.File, s.Line, s.Column)
		}
		return
	}
	if messages := fixedMessages(residual); hopeless && len(messages) > 0 && readsText(whole.Reachable(r.fn.Name)) {
		diags.Errorf(r.fn.Body.Pos(), "with this input, %s has no value for any argument: %s", r.Name, strings.Join(messages, "; "))
	}
}

func readsText(p *flat.Program) bool {
	return slices.ContainsFunc(p.Funcs, func(f *flat.Func) bool { return f.Name.Module == compile.TextModule })
}

// fixedArguments returns the largest calls without variables that the
// expression passes to a function.
func (r *root) fixedArguments(p *flat.Program) (fixed []flat.Expr) {
	var visit func(e flat.Expr, isArgument bool)
	visit = func(e flat.Expr, isArgument bool) {
		call, isCall := e.(*flat.Call)
		if isCall && isArgument && call.Missing == 0 && len(flat.FreeLocals(e)) == 0 && !returnsFunction(p, call) {
			fixed = append(fixed, e)
			return
		}
		if c, ok := e.(*flat.Case); ok { // a branch may be an error on purpose
			visit(c.Subject, true)
			return
		}
		flat.Children(e, func(child flat.Expr) { visit(child, isCall) })
	}
	for _, f := range r.module.Funcs {
		if f.Body != nil {
			visit(f.Body, false)
		}
	}
	return fixed
}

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

// raises returns the error that the first normal form of a constant raises, or
// nil. One that may act on the world is not evaluated.
func raises(p *flat.Program, constant flat.QName) *rt.Error {
	if p.Func(flat.QName{Module: "System.IO.Unsafe", Name: "unsafePerformIO"}) != nil {
		return nil
	}
	code := lower.Program(p, lower.Options{Roots: []flat.QName{constant}})
	m := eval.Load(code, nil).NewMachine(&fuel{context.Background(), probePolls}, rt.Options{MaxMemory: probeMemory})
	m.Start(m.Suspend(code.Entries[constant]), rt.DepthFirst)
	if _, err := m.Next(); err != nil && err.Ending == rt.Raised {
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
