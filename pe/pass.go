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
	s := &specializer{language: newLanguage(w, j), limits: j.limits, data: map[flat.QName]*node{}}
	s.closed = closedCalls{results: map[string]*node{}, pending: map[string]bool{}, fuel: j.limits.closed}
	s.policy = policy{
		joined: map[uint64]*abstraction.Term{}, generalized: map[string]*generalized{},
		called: map[uint64]bool{}, unbounded: map[*symbol]bool{},
		hasty: map[*symbol]bool{}, isolated: map[*symbol]bool{},
	}
	s.specialize(j)
	j.steps = s.steps + j.limits.closed - s.closed.fuel
	if w.Explain {
		j.report = s.report(j)
	}
}

// specialize drives the goal, and again while the policy changes. A pass has
// code for each variant that came before a join; the next knows the join from the start.
func (s *specializer) specialize(j *job) {
	goal := &arm{params: flat.FreeLocals(j.goal), body: j.goal, owner: j.host}
	s.begin(j, goal)
	if !s.automatic { // the residual program is as large as the known one
		scale := 1 + s.atoms.Len()/dataPerScale
		s.limits.steps, s.limits.size = scale*s.limits.steps, scale*s.limits.size
	}
	var body flat.Expr
	for i := 0; i == 0 || s.unsettled && i < maxPasses && s.exhausted != outOfSteps; i++ {
		previous := s.pass
		s.pass = newPass()
		next := s.drive(s.begin(j, goal), path{}, delayed)
		if i > 0 && s.exhausted != "" && previous.exhausted == "" {
			s.pass = previous
			break
		}
		body = next
	}
	// Without a whistle, a budget runs out in a loop that is being unrolled for ever.
	if j.exhausted = s.exhausted; s.exhausted == "" || j.marked && s.Abstract == abstraction.Embed && s.Unfold != UnfoldAll {
		j.result = s.assemble(body)
	}
	if j.result != nil && j.accepts != nil && !j.accepts(s) {
		j.result = nil
	}
	j.suspects, j.hints = s.written, s.hints
}
