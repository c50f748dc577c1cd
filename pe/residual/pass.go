package residual

import (
	"math"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/policy"
)

// An Outcome is what has become of a goal.
type Outcome struct {
	// Code is nil if the goal stays as it was.
	Code *Code
	// Tree is that of the pass which made the code, and Log has the known data in it.
	Tree      *policy.Tree
	Log       *leftover.Log
	Exhausted Budget
	// Floored names the budget for want of which the code is that of the floor, if it is.
	Floored Budget
}

// Specialize returns the code for a goal. If a mark uses a budget up all the same, it gets the floor:
// polyvariant specialization, with short stacks and no variants for facts. That is seldom as fast, but small.
func Specialize(d *driving.Driver, goal *driving.Goal, rules policy.Rules) Outcome {
	d.Begin(goal)
	d.ScaleBudgets()
	again := func(share int) Outcome {
		d.Renew(share)
		return settle(d, goal, rules)
	}
	o := settle(d, goal, rules)
	if d.Tabling == driving.Wanted {
		d.Tabling = driving.Tabled
		if o = again(1); o.Exhausted == "" {
			return o
		}
		d.Tabling = driving.Refused
		o = again(1)
	}
	if o.Exhausted != "" && isUsual(d, goal, rules) {
		d.Tabling, rules.Room = max(d.Tabling, driving.Refused), policy.Floor
		if floor := again(floorShare); floor.Exhausted == "" {
			floor.Floored = o.Exhausted
			return floor
		}
	}
	return o
}

// isUsual reports whether a goal is a mark, and its strategy one that ends by itself.
func isUsual(d *driving.Driver, goal *driving.Goal, rules policy.Rules) bool {
	return goal.Marked && rules.Abstract == abstraction.Embed && d.Unfold != driving.UnfoldAll
}

// settle drives a goal, and again while the policy changes. A pass has code
// for each variant that came before a join; the next knows the join from the start.
func settle(d *driving.Driver, goal *driving.Goal, rules policy.Rules) Outcome {
	var s *specializer
	var body flat.Expr
	p, again := policy.New(rules), true
	for i, passes := 0, maxPasses; again && i < passes; i++ {
		previous, broken, allowed := s, len(d.Broken), math.MaxInt/2
		if i > 0 && previous.exhausted == "" && previous.Policy == p {
			allowed = 2 * previous.cost
		}
		var next flat.Expr
		for drafts := 0; drafts == 0 || s.Draft && !s.isVoid() && s.exhausted != outOfSteps; drafts++ {
			s = &specializer{log: leftover.NewLog(d), lastStep: d.Steps + allowed}
			s.Tree = policy.NewTree(d, p, s.attempt)
			s.MayDraft = drafts < maxDrafts
			start := d.Steps
			next = s.drive(d.Begin(goal), policy.Path{}, driving.Delayed)
			s.cost = d.Steps - start
		}
		if d.Tabling.Restarts() || d.Tabling == driving.Tabled && s.exhausted == "" && !s.Draft && s.assemble(next).Calls(driving.Misread) {
			s.exhausted = wrongTabling
		}
		if i > 0 && (s.exhausted != "" || d.Steps > s.lastStep) && previous.exhausted == "" && !d.Tabling.Restarts() {
			s = previous
			break
		}
		body, again = next, s.exhausted != outOfSteps && !d.Tabling.Restarts()
		if again && s.log.LosesKeys() && d.UseViews() {
			p, passes = policy.New(rules), i+1+maxPasses
			continue
		}
		pays := i == 0 || d.Steps <= cheapPasses || 4*s.Size <= 3*previous.Size
		again = again && pays && (s.Unsettled || len(d.Broken) > broken)
	}
	// What was finished when a budget ran out stays, unless the rest has doubled the code, or that is out of all proportion
	// to the known data: then an algorithm has been unrolled. So has a loop, for ever, if there is no whistle.
	o := Outcome{Tree: s.Tree, Log: s.log, Exhausted: s.exhausted}
	fits := s.Size <= 2*d.Limits.Size && (s.Size <= sizePerDatum*d.Known || d.Limits.Fixed)
	if s.exhausted == "" || isUsual(d, goal, rules) && fits && !s.Draft {
		o.Code = s.assemble(body)
	}
	return o
}

// attempt is a [policy.Trial].
func (s *specializer) attempt(root *node, at policy.Path, keep func(flat.Expr) bool) {
	size, undo := s.Size, s.log.Mark()
	s.trials++
	defer func() { s.trials-- }()
	if !keep(s.drive(root, at, driving.Held)) {
		s.Size = size
		undo()
	}
}

const (
	// A result that has used a budget up may have sizePerDatum nodes for each of them.
	sizePerDatum = 50
	// The floor gets this share of the steps.
	floorShare = 4
	// A pass may be preceded by maxDrafts drafts.
	maxDrafts = 3
	// After cheapPasses steps, a pass follows only one that has saved a quarter of the code.
	maxPasses, cheapPasses = 4, 500_000
)

// A Budget names the limit that a pass has run into.
type Budget string

const (
	outOfSteps Budget = "steps"
	outOfSize  Budget = "code size"
	// wrongTabling ends a pass that is made again with tables, or without.
	wrongTabling Budget = "tables"
)

// spend accounts for residual code, and reports whether driving goes on.
func (s *specializer) spend(size int) bool {
	switch s.Size += size; {
	case s.exhausted != "":
	case s.Steps > s.Limits.Steps:
		s.exhausted = outOfSteps
	case s.Size > s.Limits.Size:
		s.exhausted = outOfSize
	}
	return !s.isVoid() && s.exhausted == ""
}

// isVoid reports whether the code that is being made will be thrown away.
func (s *specializer) isVoid() bool {
	return s.Unwinds() || s.Tabling.Restarts() || s.Steps > s.lastStep
}
