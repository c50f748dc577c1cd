package patmatch

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
)

// A matrix has a column for each value that is still to be matched, and a row for each rule.
type matrix struct {
	columns []*flat.Local
	rows    []row
}

type row struct {
	patterns []*core.Pattern
	rule     *core.Rule
}

// A binding says which value a variable of a pattern stands for.
type binding struct {
	variable *types.Value
	local    *flat.Local
}

var wildcard = &core.Pattern{}

func rowsOf(rules []core.Rule) []row {
	rows := make([]row, len(rules))
	for i := range rules {
		rows[i] = row{rules[i].Patterns, &rules[i]}
	}
	return rows
}

// localFor returns a variable for a position, with the first name that a row has for it.
func localFor(rows []row, at func(row) *core.Pattern) *flat.Local {
	for _, r := range rows {
		if vars := at(r).Vars; len(vars) > 0 {
			return flat.NewLocal(vars[0].Name.Name)
		}
	}
	return flat.NewLocal("")
}

// settle returns the bindings of the patterns' outermost variables, and the
// matrix without the columns that no row tests.
func (m matrix) settle() ([]binding, matrix) {
	var bindings []binding
	var kept []int
	for j, column := range m.columns {
		tested := false
		for _, r := range m.rows {
			tested = tested || r.patterns[j].Tests()
			for _, x := range r.patterns[j].Vars {
				bindings = append(bindings, binding{x, column})
			}
		}
		if tested {
			kept = append(kept, j)
		}
	}
	if len(kept) == len(m.columns) {
		return bindings, m
	}
	smaller := matrix{pick(m.columns, kept), make([]row, len(m.rows))}
	for i, r := range m.rows {
		smaller.rows[i] = row{pick(r.patterns, kept), r.rule}
	}
	return bindings, smaller
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = all[index]
	}
	return picked
}

// inductive returns the leftmost column that every row tests, or -1.
func (m matrix) inductive() int {
	for j := range m.columns {
		if !slices.ContainsFunc(m.rows, func(r row) bool { return !r.patterns[j].Tests() }) {
			return j
		}
	}
	return -1
}

// A branch is what remains to be matched once a column is known to have one head.
type branch struct {
	head    *core.Pattern
	pattern flat.Pattern
	matrix
}

// split returns a branch for each constructor or literal of column j, in the order
// of the rules, and the matrix for all other values. A row with a variable there
// goes everywhere. Size is the number of rows in all; past limit, split gives up.
func (m matrix) split(j, limit int) (branches []*branch, others matrix, size int) {
	type head struct {
		cons *types.Value
		lit  flat.Literal
	}
	byHead := map[head]*branch{}
	for _, r := range m.rows {
		if size > limit {
			return nil, matrix{}, size
		}
		p := r.patterns[j]
		if !p.Tests() {
			others.rows, size = append(others.rows, r), size+len(branches)+1
			for _, b := range branches {
				b.rows = append(b.rows, r)
			}
			continue
		}
		b := byHead[head{p.Cons, p.Lit}]
		if b == nil {
			b = &branch{head: p, matrix: matrix{rows: slices.Clone(others.rows)}}
			byHead[head{p.Cons, p.Lit}], branches, size = b, append(branches, b), size+len(others.rows)
		}
		b.rows, size = append(b.rows, r), size+1
	}
	for _, b := range branches {
		b.pattern.Lit = b.head.Lit
		if b.head.Cons != nil {
			b.pattern.Cons = b.head.Cons.Name
		}
		for i := range b.head.Args {
			b.pattern.Locals = append(b.pattern.Locals, localFor(b.rows, func(r row) *core.Pattern { return field(r.patterns[j], i) }))
		}
		b.matrix = matrix{m.columns, b.rows}.expand(j, b.pattern.Locals)
	}
	return branches, matrix{m.columns, others.rows}.expand(j, nil), size
}

func field(p *core.Pattern, i int) *core.Pattern {
	if !p.Tests() {
		return wildcard
	}
	return p.Args[i]
}

// expand replaces column j by those of its fields. It reuses the slice of rows.
func (m matrix) expand(j int, fields []*flat.Local) matrix {
	for i, r := range m.rows {
		patterns := append(make([]*core.Pattern, 0, len(r.patterns)-1+len(fields)), r.patterns[:j]...)
		for k := range fields {
			patterns = append(patterns, field(r.patterns[j], k))
		}
		m.rows[i].patterns = append(patterns, r.patterns[j+1:]...)
	}
	return matrix{slices.Concat(m.columns[:j], fields, m.columns[j+1:]), m.rows}
}

// complete reports whether the branches cover all constructors of their type.
func complete(branches []*branch) bool {
	c := branches[0].head.Cons
	return c != nil && len(branches) == len(c.Data.Constructors)
}

func (c *compiler) bind(bindings []binding) {
	for _, b := range bindings {
		c.locals[b.variable] = b.local
	}
}
