package plain

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	g "github.com/curryspec/curryspec/emit/gosyntax"
)

var opNames = map[Op]string{
	Copy: "copy", Call: "call", Prim: "prim", Ordinal: "ordinal", Foreign: "foreign", Make: "make", Update: "update", Delay: "delay", Hole: "hole",
	Fill: "fill", Force: "force", Normalize: "normalize", Lambda: "lambda", Apply: "apply",
	Append: "append", Reverse: "reverse", Length: "length", Prefix: "prefix", Widen: "widen", Drop: "drop", Equal: "equal",
	Starts: "starts", Skip: "skip", Scan: "scan", Open: "open", Push: "push",
	PushAll: "pushAll", Contents: "contents", Reversed: "reversed", Lookup: "lookup", Table: "table", Element: "element", Replace: "replace", Spend: "spend", Poll: "poll",
	Return: "return", Jump: "jump", Switch: "switch", Join: "join", Choice: "choice", Fail: "fail",
	Raise: "raise", Overflow: "overflow", Retry: "retry",
}

func (op Op) String() string { return opNames[op] }

// String writes the program for --dump. A lazy variable has a ~ where it is bound.
func (p *Program) String() string {
	d := &dumper{names: map[any]string{}, funcs: g.NewScope()}
	for i := len(p.Funcs) - 1; i >= 0; i-- {
		f := p.Funcs[i]
		d.scope = g.NewScope()
		d.line(0, "func %s%s", d.function(f), d.signature(f))
		d.term(1, f.Body)
		d.WriteByte('\n')
	}
	return d.String()
}

type dumper struct {
	strings.Builder
	names        map[any]string
	funcs, scope g.Scope
}

func (d *dumper) line(indent int, format string, args ...any) {
	fmt.Fprintf(d, "%s%s\n", strings.Repeat("  ", indent), strings.TrimSpace(fmt.Sprintf(format, args...)))
}

func (d *dumper) name(scope g.Scope, thing any, name, otherwise string) string {
	if d.names[thing] == "" {
		d.names[thing] = scope.Fresh(g.Camel(name, otherwise))
	}
	return d.names[thing]
}

func (d *dumper) function(f *Func) string { return d.name(d.funcs, f, f.Name, "f") }

func (d *dumper) atom(v *Var) string {
	switch v.Const {
	case literal:
		return v.Lit.String()
	case bare:
		return v.Shape.constructor(v.Tag).Name.Name
	case text:
		return strconv.Quote(v.Text)
	case interval:
		return fmt.Sprint(v.Range.Low(), "..", v.Range.High())
	case undefined:
		return "_"
	default:
		return d.name(d.scope, v, v.Name, "x")
	}
}

func (d *dumper) binder(v *Var) string {
	if v.Lazy {
		return "~" + d.atom(v)
	}
	return d.atom(v)
}

func typeOf(v *Var) string {
	if v.Buffer {
		return "buffer " + v.Shape.String()
	}
	return v.Shape.String()
}

func (d *dumper) params(vs []*Var) string {
	return "(" + commas(vs, func(v *Var) string { return d.binder(v) + " " + typeOf(v) }) + ")"
}

func (d *dumper) signature(f *Func) string {
	return d.params(f.Params) + " " + commas(f.Results, typeOf)
}

func commas[T any](xs []T, show func(T) string) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = show(x)
	}
	return strings.Join(texts, ", ")
}

func (d *dumper) term(indent int, t *Term) {
	for ; t != nil; t = t.Next {
		bound, head, args := "", t.Op.String(), commas(t.Args, d.atom)
		if len(t.Vars) > 0 {
			bound = commas(t.Vars, d.binder) + " = "
		}
		switch t.Op {
		case Call:
			head = d.function(t.Func)
		case Prim:
			head += " " + t.Prim.Name.Name
		case Make:
			head += " " + t.Vars[0].Shape.constructor(t.Tag).Name.Name
		case Jump:
			head += " " + d.name(d.scope, t.Label, t.Label.Name, "join")
		case Lambda:
			args = d.signature(t.Func)
		}
		if t.Speculative {
			head += "?"
		}
		d.line(indent, "%s%s %s", bound, head, args)
		if t.hasCode() {
			d.term(indent+2, t.Func.Body)
		}
		for _, a := range t.Arms {
			d.line(indent, "| %s ->", cmp.Or(strings.TrimSpace(commas(a.Cases, d.atom)+" "+commas(a.Vars, d.binder)), "_"))
			d.term(indent+1, a.Body)
		}
		if t.Op == Join {
			d.term(indent+1, t.Next)
			for _, l := range t.Labels {
				d.line(indent, "%s%s:", d.name(d.scope, l, l.Name, "join"), d.params(l.Params))
				d.term(indent+1, l.Body)
			}
			return
		}
	}
}
