package patmatch

import (
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
)

// lintBudget bounds the work that goes into one warning.
const lintBudget = 200_000

func (c *compiler) lintRules(f *core.Func, params []*flat.Local) {
	name := strings.Trim(f.Text(), "()") // a lifted function has another name by now
	if c.lint.Incomplete {
		if missing := uncovered(params, f.Rules, true); missing != nil {
			// Dictionaries and captured variables come first, and the source does not have them.
			missing = missing[len(missing)-f.Written:]
			c.diags.Warnf(f.Span, "no rule matches %s, so that call fails", strings.Join(append([]string{syntax.Spelled(name)}, missing...), " "))
		}
	}
	if c.lint.Overlapping {
		rules := f.Rules
		if f.HasDefault {
			rules = rules[:len(rules)-1]
		}
		c.lintOverlap(syntax.Spelled(name), rules)
	}
}

func (c *compiler) lintCase(e *core.Case, subject *flat.Local) {
	if e.Type == nil || c.copying || !c.lint.Incomplete && !c.lint.Overlapping {
		return
	}
	if missing := uncovered([]*flat.Local{subject}, e.Alts, false); missing != nil && c.lint.Incomplete {
		c.diags.Warnf(e.Subject.Pos(), "no alternative matches %s, so this fails for such a value", missing[0])
	}
	if e.Flex || !c.lint.Overlapping {
		return
	}
	budget := lintBudget
	p := planner{budget: &budget, leaves: map[*core.Rule]int{}}
	p.decide(matrix{[]*flat.Local{subject}, rowsOf(e.Alts)})
	for i := range e.Alts {
		if p.leaves[&e.Alts[i]] == 0 && budget >= 0 {
			c.diags.Warnf(e.Alts[i].Span, "this alternative is never taken, because earlier ones match all that it does")
		}
	}
}

// lintOverlap warns of the first two rules that match one call, unless guards may keep them apart.
func (c *compiler) lintOverlap(name string, rules []core.Rule) {
	budget := lintBudget
	for j, later := range rules {
		for _, earlier := range rules[:j] {
			if budget--; budget < 0 {
				return
			}
			if (!earlier.Guarded || !later.Guarded) && slices.EqualFunc(earlier.Patterns, later.Patterns, overlap) {
				c.diags.Warnf(later.Span, "this rule of %s overlaps an earlier one, and both apply", name).
					Notef(earlier.Span, "here is the earlier rule").
					Hintf("to take the first match only, use case; to show that a choice is meant, use ?")
				return
			}
		}
	}
}

func overlap(p, q *core.Pattern) bool {
	return !p.Tests() || !q.Tests() || p.Cons == q.Cons && p.Lit == q.Lit && slices.EqualFunc(p.Args, q.Args, overlap)
}

// uncovered returns patterns for the columns that no rule matches, or nil.
func uncovered(columns []*flat.Local, rules []core.Rule, asArguments bool) (missing []string) {
	budget := lintBudget
	p := planner{budget: &budget, leaves: map[*core.Rule]int{}, trustGuards: true}
	d, w := p.decide(matrix{columns, rowsOf(rules)}), witness{}
	if budget < 0 || !w.find(d) {
		return nil
	}
	for _, column := range columns {
		missing = append(missing, w.text(column, asArguments))
	}
	return missing
}

// A witness has the value of each variable on a path that ends in failure.
type witness map[*flat.Local]*branch

func (w witness) find(d *decision) bool {
	if d == nil || d.rule != nil {
		return d == nil
	}
	if !complete(d.branches) {
		if w[d.subject] = absent(d.branches); w.find(d.otherwise) {
			return true
		}
	}
	for i, b := range d.branches {
		if w[d.subject] = b; w.find(d.outcomes[i]) {
			return true
		}
	}
	delete(w, d.subject)
	return false
}

// absent returns a constructor or a literal that none of the branches has.
func absent(branches []*branch) *branch {
	constructors, literals := map[*types.Value]bool{}, map[flat.Literal]bool{}
	for _, b := range branches {
		constructors[b.head.Cons], literals[b.head.Lit] = true, true
	}
	for i, first := 0, branches[0].head; ; i++ {
		if first.Cons != nil {
			if c := first.Cons.Data.Constructors[i]; !constructors[c] {
				return &branch{head: &core.Pattern{Cons: c}, pattern: flat.Pattern{Locals: make([]*flat.Local, c.Arity)}}
			}
			continue
		}
		examples := [...]flat.Literal{flat.IntLit: flat.Int(int64(i)), flat.FloatLit: flat.Float(float64(i)), flat.CharLit: flat.Char('a' + rune(i))}
		if example := examples[first.Lit.Kind]; !literals[example] {
			return &branch{head: &core.Pattern{Lit: example}}
		}
	}
}

func (w witness) text(x *flat.Local, argument bool) string {
	b := w[x]
	if b == nil {
		return "_"
	}
	c, fields := b.head.Cons, b.pattern.Locals
	var text string
	switch {
	case c == nil:
		text = b.head.Lit.String()
		argument = argument && text[0] == '-'
	case c.Arity == 0:
		return c.Name.Name
	case c.Name.IsTuple():
		return "(" + w.texts(fields, ", ", false) + ")"
	case c == types.Cons():
		text = w.text(fields[0], true) + " : " + w.text(fields[1], false)
	default:
		text = syntax.Spelled(c.Name.Name) + " " + w.texts(fields, " ", true)
	}
	if argument {
		return "(" + text + ")"
	}
	return text
}

func (w witness) texts(xs []*flat.Local, separator string, arguments bool) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = w.text(x, arguments)
	}
	return strings.Join(texts, separator)
}
