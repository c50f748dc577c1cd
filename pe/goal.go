package pe

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/pe/driving"
)

// This file finds what is known about an expression from the function around it,
// as in "PEVAL (run program x) where program = …".

// A Scope has the let-bound variables of a function.
type Scope struct {
	program *flat.Program
	Host    *flat.Func
	values  map[*flat.Local]flat.Expr
	uses    map[*flat.Local]int
	// closed remembers whether a variable depends on nothing but others that are closed.
	closed map[*flat.Local]bool
}

// NewScope returns the scope of a function's body.
func NewScope(p *flat.Program, host *flat.Func) *Scope {
	s := &Scope{program: p, Host: host, values: map[*flat.Local]flat.Expr{}, uses: map[*flat.Local]int{}, closed: map[*flat.Local]bool{}}
	countUses(host.Body, s.uses)
	flat.Walk(host.Body, func(e flat.Expr) {
		if let, ok := e.(*flat.Let); ok {
			for _, b := range let.Bindings {
				s.values[b.Local] = b.Value
			}
		}
	})
	return s
}

func countUses(e flat.Expr, uses map[*flat.Local]int) {
	flat.Walk(e, func(e flat.Expr) {
		if v, ok := e.(*flat.Var); ok {
			uses[v.Local]++
		}
	})
}

// Value returns what a let binds x to, or nil.
func (s *Scope) Value(x *flat.Local) flat.Expr { return s.values[x] }

// IsClosed reports whether a variable stands for an expression in which nothing is unknown.
func (s *Scope) IsClosed(x *flat.Local) bool {
	if _, known := s.closed[x]; !known && s.values[x] != nil {
		s.closed[x] = false // so is a cycle
		s.closed[x] = !slices.ContainsFunc(flat.FreeLocals(s.values[x]), func(y *flat.Local) bool { return !s.IsClosed(y) })
	}
	return s.closed[x]
}

// with returns e inside the bindings that it needs and that take accepts. It passes
// take the number of uses that a variable has there.
func (s *Scope) with(e flat.Expr, take func(x *flat.Local, uses int) bool) flat.Expr {
	var bindings []flat.Binding
	uses, taken := map[*flat.Local]int{}, map[*flat.Local]bool{}
	countUses(e, uses)
	for wanted := flat.FreeLocals(e); len(wanted) > 0; wanted = wanted[1:] {
		if x := wanted[0]; s.values[x] != nil && !taken[x] && take(x, uses[x]) {
			taken[x], bindings = true, append(bindings, flat.Binding{Local: x, Value: s.values[x]})
			countUses(s.values[x], uses)
			wanted = append(wanted, flat.FreeLocals(s.values[x])...)
		}
	}
	return flat.Declare(nil, bindings, e)
}

// Try returns a job for a subexpression that nobody has marked. It has small budgets, gets no
// warning, and leaves the calls alone of which nothing is known, unless they fuse.
func (s *Scope) Try(e flat.Expr, steps int, mayUnfold func(*flat.Func) bool) *Job {
	j := s.job(e, tryBudgets)
	j.budgets.limits.Steps, j.mayUnfold = steps, mayUnfold
	return j
}

// job returns the job for a subexpression. Its goal takes in the bindings that
// nothing else uses.
func (s *Scope) job(e flat.Expr, b budgets) *Job {
	j := &Job{expr: e, budgets: b, Goal: driving.Goal{Host: s.Host, Known: map[*flat.Local]flat.Expr{}}}
	if c, ok := e.(*flat.Call); ok && c.IsMark() {
		j.Marked = true
	}
	j.Body = s.with(e, func(x *flat.Local, uses int) bool {
		return uses == s.uses[x] && !contains(s.values[x], e) && (j.Marked || !s.selectsFromShared(s.values[x]))
	})
	for _, x := range flat.FreeLocals(j.Body) {
		if s.IsClosed(x) {
			j.Known[x] = s.with(flat.Ref(e.Pos(), x), func(*flat.Local, int) bool { return true })
		}
	}
	return j
}

// selectsFromShared reports whether e is a selector that must stay where the collector sees it.
func (s *Scope) selectsFromShared(e flat.Expr) bool {
	if !analysis.IsSelector(s.program, e) {
		return false
	}
	whole := flat.FreeLocals(e)[0]
	return s.uses[whole] > 1 && !s.IsClosed(whole)
}

func contains(e, part flat.Expr) (found bool) {
	flat.Walk(e, func(e flat.Expr) { found = found || e == part })
	return found
}
