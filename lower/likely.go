package lower

import (
	"slices"

	"github.com/curryspec/curryspec/rt"
)

// markLikely finds the variables that hold values wherever they come from, so
// that code can take a cell there for a rare case. It is a guess, on which no
// result depends: it ignores free variables and the overflow of early arithmetic.
//
// Parameters start as likely, and a function is looked at again whenever a
// caller turns out to pass something else.
func (l *lowerer) markLikely() {
	g := guesser{
		params: make([][]bool, len(l.code.Funcs)), queued: make([]bool, len(l.code.Funcs)),
		owners: map[rt.ID]*Func{},
	}
	for _, f := range slices.Backward(l.code.Funcs) {
		g.params[f.Index] = make([]bool, len(f.Params))
		for i := range f.Params {
			// What a partial call is applied to later is not known.
			g.params[f.Index][i] = f.Partial == 0 || i < l.leastHeld[f]
			if f.Partial != 0 {
				g.owners[f.Partial+rt.ID(i)] = f
			}
		}
		for _, id := range f.Suspensions {
			g.owners[id] = f
		}
		g.enqueue(f)
	}
	for len(g.todo) > 0 {
		f := g.todo[len(g.todo)-1]
		g.todo, g.queued[f.Index] = g.todo[:len(g.todo)-1], false
		g.function(f)
	}
}

type guesser struct {
	params [][]bool
	owners map[rt.ID]*Func // of the shapes whose fields are arguments
	todo   []*Func
	queued []bool
}

func (g *guesser) enqueue(f *Func) {
	if !g.queued[f.Index] {
		g.todo, g.queued[f.Index] = append(g.todo, f), true
	}
}

// likelySet says of each variable whether it is likely to hold a value.
type likelySet []bool

func (s likelySet) has(a Atom) bool { return a.IsConst() && !a.Word.Lazy() || !a.IsConst() && s[a.Var] }

func (g *guesser) pass(s likelySet, f *Func, args []Atom) {
	for i, a := range args {
		if f != nil && g.params[f.Index][i] && !s.has(a) {
			g.params[f.Index][i] = false
			g.enqueue(f)
		}
	}
}

func (g *guesser) function(f *Func) {
	atEntry := make([]likelySet, len(f.Blocks))
	atEntry[0] = make(likelySet, len(f.Vars))
	for i, v := range f.Params {
		atEntry[0][v] = g.params[f.Index][i]
	}
	for i, b := range f.Blocks {
		s, next := atEntry[i], b.Successors()
		if s == nil {
			continue
		}
		for _, in := range b.Instrs {
			g.instr(s, in)
		}
		switch end := b.End.(type) {
		case *Return:
			end.Likely = s.has(end.Value)
		case *TailCall:
			g.pass(s, end.Func, end.Args)
		case *Try:
			s[end.To], next = true, next[:1]
		case *Test:
			if op := end.Term.Op; op >= IsLazy {
				next = s.probe(end.Term.Args[0].Atom, op == IsLazy, next)
			}
		}
		for _, to := range next {
			if atEntry[to.Index] == nil {
				atEntry[to.Index] = slices.Clone(s)
			}
			for v, likely := range s {
				atEntry[to.Index][v] = atEntry[to.Index][v] && likely
			}
		}
	}
}

// probe returns the likely ways after a test of whether a word is a value. Only the way
// on which it is one uses the word.
func (s likelySet) probe(a Atom, valueLast bool, next []*Block) []*Block {
	switch {
	case !s.has(a):
		if !a.IsConst() {
			s[a.Var] = true
		}
		return next
	case valueLast:
		return next[1:]
	default:
		return next[:1]
	}
}

func (g *guesser) instr(s likelySet, in Instr) {
	switch in := in.(type) {
	case *Move:
		s[in.To] = s.has(in.From)
	case *Peek:
		s[in.To], in.Likely = s[in.From], s[in.From]
	case *Alloc:
		for _, o := range in.Objects {
			s[o.To] = !o.Tag.Lazy()
		}
		for _, o := range in.Objects {
			if o.Tag.Lazy() {
				o.Words = o.Words[1:]
			}
			g.pass(s, g.owners[o.Tag.ID()], o.Words)
		}
	case *Eval:
		s[in.Var], in.Likely = true, s[in.Var]
	case *Call:
		g.pass(s, in.Func, in.Args)
		s[in.To] = !in.runsAction()
	case *Compute:
		s[in.To] = in.Term.Op != ReadRef
	}
}
