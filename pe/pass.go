package pe

import (
	"slices"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
)

// work does one job. A panic is handed to the goroutine that waits for it.
func (w *Session) work(j *Job) {
	defer func() {
		if r := recover(); r != nil {
			j.crash = flat.AsPanic(r)
			j.crash.Func = j.host.Name
		}
	}()
	if w.Tight > 0 {
		j.limits = tightLimits[w.Tight-1]
	}
	s := &specializer{language: newLanguage(w, j), limits: j.limits, base: j.limits}
	s.closed = closedCalls{results: map[string]*node{}, pending: map[string]bool{}, fuel: j.limits.closed}
	s.policy = newPolicy()
	s.specialize(j)
	j.yield = s.yield(j)
	if w.Explain {
		j.report = s.report(j)
	}
}

// specialize drives the goal, and again while the policy changes. A pass has
// code for each variant that came before a join; the next knows the join from the start.
func (s *specializer) specialize(j *Job) {
	goal := &arm{params: flat.FreeLocals(j.goal), body: j.goal, owner: j.host}
	s.begin(j, goal)
	s.scaleBudgets()
	var body flat.Expr
	for i, passes := 0, maxPasses; i == 0 || s.unsettled && i < passes && s.exhausted != outOfSteps; i++ {
		previous := s.pass
		s.pass = newPass()
		next := s.drive(s.begin(j, goal), path{}, delayed)
		if i > 0 && s.exhausted != "" && previous.exhausted == "" {
			s.pass = previous
			break
		}
		if body = next; s.mappings == nil && s.speculates() && s.losesKeys() {
			s.policy = newPolicy()
			s.mappings, s.unsettled = map[string]*op{}, true
			passes = i + 1 + maxPasses
			continue
		}
		if i > 0 && s.steps > cheapPasses && 4*s.size > 3*previous.size {
			break
		}
	}
	// What was finished when a budget ran out stays, unless the rest has doubled the code, or that is out of all proportion
	// to the known data: then an algorithm has been unrolled. So has a loop, for ever, if there is no whistle.
	j.exhausted = s.exhausted
	fits := s.size <= 2*s.limits.size && (s.size <= sizePerDatum*s.known || s.Tight > 0)
	if s.exhausted == "" || j.marked && s.Abstract == abstraction.Embed && s.Unfold != UnfoldAll && fits {
		j.result = s.assemble(body)
	}
	j.suspects, j.hints = s.suspects, s.hints
}

func (s *specializer) yield(j *Job) Yield {
	y := Yield{Steps: s.steps + j.limits.closed - s.closed.fuel, Done: j.result != nil, Replaced: Weight(j.goal) + s.closed.made}
	if y.Done {
		y.Size = j.result.size()
	}
	for _, f := range s.entered {
		y.Replaced, y.Recursive = y.Replaced+Weight(f.Body), y.Recursive || s.graph.Recursive(f.Name)
	}
	// To call a loop that has been unfolded only peels it. Appends are called once they have been regrouped.
	peels := func(f *flat.Func) bool {
		return s.graph.Recursive(f.Name) && textRules[f.Name] != appends && j.result.calls(f.Name)
	}
	y.Recursive = y.Recursive && y.Done && !slices.ContainsFunc(s.entered, peels)
	for _, c := range s.configs {
		if c.reachable {
			y.Loops, y.Gainful = y.Loops+c.loops, y.Gainful+c.gainful
		}
	}
	return y
}
