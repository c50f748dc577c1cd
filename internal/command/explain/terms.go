package explain

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/pe"
)

// underWay ends the name of a function that has been entered; see [pe.Step].
const underWay = "…"

// written returns a function's name as the source has it.
func written(name flat.QName) string {
	if text := name.Written(); !flat.IsOperator(text) {
		return text
	}
	return "(" + name.Written() + ")"
}

var lineBreak = regexp.MustCompile(`\n *`)

// term shows a configuration on one line, without dictionaries and made-up names.
func (e *Explanation) term(term flat.Expr) string { return oneLine(e.asWritten(term)) }

func oneLine(term flat.Expr) string { return lineBreak.ReplaceAllString(flat.Format(term), " ") }

// labelled shows terms that are to be compared.
func (e *Explanation) labelled(labels []string, terms ...flat.Expr) []labelled {
	plain := make([]flat.Expr, len(terms))
	for i, term := range terms {
		plain[i] = e.asWritten(term)
	}
	shown, briefs := make([]labelled, len(terms)), contrast(plain)
	for i, term := range plain {
		shown[i] = labelled{labels[i], oneLine(term), oneLine(briefs[i])}
	}
	if !slices.ContainsFunc(shown, func(t labelled) bool { return utf8.RuneCountInString(t.text) > shortTerm }) {
		for i := range shown {
			shown[i].brief = shown[i].text
		}
	}
	return shown
}

// smallTerm is the size up to which a term is never left out.
const smallTerm = 6

// contrast leaves out the large parts that the terms have in common. Where
// their shapes differ, or there is only one, it leaves out large known data.
func contrast(terms []flat.Expr) []flat.Expr {
	briefs := make([]flat.Expr, len(terms))
	first, _ := terms[0].(*flat.Call)
	unlike := func(term flat.Expr) bool {
		c, ok := term.(*flat.Call)
		return !ok || c.Name != first.Name || len(c.Args) != len(first.Args)
	}
	if len(terms) == 1 || first == nil || slices.ContainsFunc(terms, unlike) {
		for i, term := range terms {
			briefs[i] = withoutData(term)
		}
		return briefs
	}
	for i, term := range terms {
		briefs[i] = term.(*flat.Call).WithArgs(make([]flat.Expr, len(first.Args)))
	}
	for k := range first.Args {
		args := make([]flat.Expr, len(terms))
		for i, term := range terms {
			args[i] = term.(*flat.Call).Args[k]
		}
		if slices.ContainsFunc(args, func(arg flat.Expr) bool { return !alike(arg, args[0]) }) {
			args = contrast(args)
		} else if _, isText := flat.AsText(args[0]); !isText && flat.Size(args[0]) > smallTerm {
			args = slices.Repeat([]flat.Expr{omitted()}, len(args))
		}
		for i, brief := range briefs {
			brief.(*flat.Call).Args[k] = args[i]
		}
	}
	return briefs
}

func omitted() flat.Expr { return &flat.Call{Name: flat.Prelude("…")} }

// alike reports whether two terms differ in their variables at most.
func alike(a, b flat.Expr) bool {
	switch a := a.(type) {
	case *flat.Call:
		b, ok := b.(*flat.Call)
		return ok && a.Name == b.Name && slices.EqualFunc(a.Args, b.Args, alike)
	case *flat.Lit:
		b, ok := b.(*flat.Lit)
		return ok && a.Value == b.Value
	default:
		_, ok := b.(*flat.Var)
		return ok
	}
}

// withoutData keeps only the constructor of large known data.
func withoutData(term flat.Expr) flat.Expr {
	c, ok := term.(*flat.Call)
	if _, isText := flat.AsText(term); !ok || isText {
		return term
	}
	switch {
	case !c.Cons || c.Name.IsTuple() || flat.Size(c) <= 2*smallTerm || len(flat.FreeLocals(c)) > 0:
		return flat.MapChildren(c, withoutData)
	case c.Name == flat.Cons:
		return c.WithArgs([]flat.Expr{withoutData(c.Args[0]), omitted()})
	default:
		return c.WithArgs([]flat.Expr{omitted()})
	}
}

func (e *Explanation) asWritten(term flat.Expr) flat.Expr {
	c, ok := term.(*flat.Call)
	if !ok {
		return term
	}
	plain, name := *c, c.Name
	base, entered := strings.CutSuffix(name.Name, underWay)
	name.Name, plain.Args = base, nil
	f := e.listing.Linked.Func(name)
	for i, arg := range c.Args {
		given, _ := arg.(*flat.Call)
		if (given == nil || !given.Name.IsDictionary()) && (f == nil || entered || c.Cons || !f.TakesDictionary(i)) {
			plain.Args = append(plain.Args, e.asWritten(arg))
		}
	}
	// With one module for all, no name is qualified, and the printer knows the methods' fixities.
	if plain.Name = flat.Prelude(name.Written()); entered {
		plain.Name.Name = written(name) + underWay
	}
	return &plain
}

// A tree is the shape of a process tree.
type tree struct {
	// preorder lists the steps, and position inverts it. The rest is by step.
	preorder, position, size, depth []int
}

func newTree(steps []pe.Step) tree {
	n := len(steps)
	t := tree{make([]int, n), make([]int, n), make([]int, n), make([]int, n)}
	for i := n - 1; i >= 0; i-- {
		if t.size[i]++; steps[i].Parent >= 0 {
			t.size[steps[i].Parent] += t.size[i]
		}
	}
	free := map[int]int{} // for each parent, the position of its next child
	for i, step := range steps {
		if t.position[i] = free[step.Parent]; step.Parent >= 0 {
			t.depth[i] = t.depth[step.Parent] + 1
		}
		t.preorder[t.position[i]] = i
		free[step.Parent] += t.size[i]
		free[i] = t.position[i] + 1
	}
	return t
}

// above reports whether step a is step b or an ancestor of it.
func (t tree) above(a, b int) bool {
	return t.position[a] <= t.position[b] && t.position[b] < t.position[a]+t.size[a]
}
