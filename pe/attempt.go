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
	if w.Tight > 0 {
		j.limits = tightLimits[w.Tight-1]
	}
	s := &specializer{language: newLanguage(w, j), limits: j.limits, data: map[flat.QName]*node{}, regions: map[string]int{}}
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
	s.begin(j, goal)
	if !s.automatic { // the residual program is as large as the known one
		scale := 1 + min(s.closed.made/dataPerScale, maxScale-1)
		s.limits.steps, s.limits.size = scale*s.limits.steps, scale*s.limits.size
	}
	total := s.limits.steps
	for level := exact; level <= last && j.result == nil; level++ {
		if s.limits.steps = total; level < last {
			s.limits.steps = s.steps + (total-s.steps)/2
		}
		result := s.converge(goal, j, level)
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

// converge tries again while joins change: once they are known, no place gets code twice.
func (s *specializer) converge(goal *arm, j *job, level ambition) (result *residual) {
	joins, best := joinTable{}, attempt{}
	for range maxPasses {
		if next := s.try(goal, j, level, joins); next != nil {
			result, best = next, s.attempt
		}
		if !s.unsettled || s.exhausted == outOfSteps || s.exhausted == outOfVariants {
			break
		}
	}
	if result != nil {
		s.attempt = best
	}
	return result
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
