package pe

import (
	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// work does one job. A panic is handed to the goroutine that waits for it.
func (w *world) work(j *job) {
	defer func() {
		if r := recover(); r != nil {
			j.crash = flat.AsPanic(r)
			j.crash.Func = j.host.Name
		}
	}()
	s := &specializer{language: newLanguage(w, j.host), limits: j.limits, data: map[flat.QName]*node{}, regions: map[string]int{}}
	s.closed = closedCalls{results: map[string]*node{}, pending: map[string]bool{}, fuel: j.limits.closed}
	s.specialize(j)
	j.steps = s.steps + j.limits.closed - s.closed.fuel
	if w.Explain {
		j.report = s.report(j)
	}
}

// specialize tries each ambition until one fits the budgets.
func (s *specializer) specialize(j *job) {
	goal := &arm{params: flat.FreeLocals(j.goal), body: j.goal, owner: j.host}
	last := coarse
	if s.Abstract != abstraction.Embed || s.Unfold == UnfoldAll {
		last = exact
	}
	for level := exact; level <= last && j.result == nil; level++ {
		s.limits.steps = s.steps + (j.limits.steps-s.steps)/2
		if level == last {
			s.limits.steps = j.limits.steps
		}
		joins := joinTable{}
		result := s.try(goal, j, level, joins)
		if result != nil && s.unsettled { // with the joins known, no place gets code twice
			s.limits.steps = j.limits.steps
			first := s.attempt
			if second := s.try(goal, j, level, joins); second != nil {
				result = second
			} else {
				s.attempt = first
			}
		}
		switch {
		case result == nil:
			if j.exhausted = append(j.exhausted, s.exhausted); s.automatic && s.exhausted == outOfSteps {
				return
			}
		case !s.automatic || s.pays(j, result):
			j.result = result
		case !s.saves():
			return
		}
	}
}

// try drives the goal, and returns nil if a budget runs out.
func (s *specializer) try(goal *arm, j *job, level ambition, joins joinTable) *residual {
	s.attempt = attempt{
		ambition: level, memo: map[memoKey]*config{}, variants: map[place]int{}, joins: joins,
		calls: map[*symbol][]innerFrames{}, plainCode: map[flat.Expr]bool{},
	}
	body := s.drive(s.begin(j, goal), path{}, delayed)
	if s.exhausted != "" {
		return nil
	}
	return s.assemble(body)
}
