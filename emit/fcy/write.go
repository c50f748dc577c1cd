package fcy

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
)

// A writer writes terms as Haskell's show does, which is what the real front end uses.
type writer struct {
	text    []byte
	version fcy.Version
	modules map[string]bool // those whose names have been written

	// These belong to the rule that is being written.
	types   map[*flat.Local]flat.Type
	numbers map[*flat.Local]int
}

// A rule is a function with the types of its let-bound and free variables.
type rule struct {
	*flat.Func
	types map[*flat.Local]flat.Type
}

func (w *writer) put(texts ...string) {
	for _, text := range texts {
		w.text = append(w.text, text...)
	}
}

func (w *writer) number(n int) { w.text = strconv.AppendInt(w.text, int64(n), 10) }

func list[T any](w *writer, elements []T, write func(T)) {
	w.put("[")
	for i, element := range elements {
		if i > 0 {
			w.put(",")
		}
		write(element)
	}
	w.put("]")
}

// argument writes a term that has arguments of its own, after a blank.
func argument[T any](w *writer, term T, write func(T)) {
	w.put(" (")
	write(term)
	w.put(")")
}

func (w *writer) string(s string) { w.put(flat.Quote([]rune(s))) }

func (w *writer) name(q flat.QName) {
	if w.modules[q.Module] = true; w.version == fcy.Oldest {
		q = fcy.ShortName(q)
	}
	w.put("(")
	w.string(q.Module)
	w.put(",")
	w.string(q.Name)
	w.put(")")
}

func visibility(public bool) string {
	if public {
		return " Public"
	}
	return " Private"
}

func (w *writer) header(module string, imports []string) {
	w.put("Prog ")
	w.string(module)
	w.put(" ")
	list(w, imports, w.string)
}

func (w *writer) declarations(types []*flat.TypeDecl, rules []rule, ops []flat.Op) {
	w.put(" ")
	list(w, types, w.typeDecl)
	w.put(" ")
	list(w, rules, w.function)
	w.put(" ")
	list(w, ops, func(op flat.Op) {
		w.put("Op ")
		w.name(op.Name)
		w.put([]string{flat.NonAssoc: " InfixOp ", flat.LeftAssoc: " InfixlOp ", flat.RightAssoc: " InfixrOp "}[op.Assoc])
		w.number(op.Precedence)
	})
}

func (w *writer) typeDecl(t *flat.TypeDecl) {
	head := func(form string) {
		w.put(form)
		w.name(t.Name)
		w.put(visibility(t.Public), " ")
		list(w, t.Params, w.typeParam)
	}
	switch {
	case t.Synonym != nil:
		head("TypeSyn ")
		argument(w, t.Synonym, w.typ)
	case t.Newtype:
		head("TypeNew ")
		argument(w, t.Constructors[0], func(c *flat.Constructor) {
			w.put("NewCons ")
			w.name(c.Name)
			w.put(visibility(c.Public))
			argument(w, c.Fields[0], w.typ)
		})
	default:
		head("Type ")
		w.put(" ")
		list(w, t.Constructors, func(c *flat.Constructor) {
			w.put("Cons ")
			w.name(c.Name)
			w.put(" ", strconv.Itoa(len(c.Fields)), visibility(c.Public), " ")
			list(w, c.Fields, w.typ)
		})
	}
}

func (w *writer) typeParam(param flat.TypeParam) {
	w.put("(", strconv.Itoa(int(param.Var)), ",")
	w.kind(param.Kind)
	w.put(")")
}

func (w *writer) kind(k *flat.Kind) {
	if k == nil {
		w.put("KStar")
		return
	}
	w.put("KArrow")
	for _, part := range []*flat.Kind{k.From, k.To} {
		if part == nil {
			w.put(" KStar")
		} else {
			argument(w, part, w.kind)
		}
	}
}

func (w *writer) typ(t flat.Type) {
	switch t := t.(type) {
	case flat.TVar:
		w.put("TVar ")
		w.number(int(t))
	case *flat.FuncType:
		w.put("FuncType")
		argument(w, t.From, w.typ)
		argument(w, t.To, w.typ)
	case *flat.TCons:
		w.put("TCons ")
		w.name(t.Name)
		w.put(" ")
		list(w, t.Args, w.typ)
	case *flat.Forall:
		w.put("ForallType ")
		list(w, t.Vars, w.typeParam)
		argument(w, t.Body, w.typ)
	default:
		panic(fmt.Sprintf("fcy: unexpected type %T", t))
	}
}

func (w *writer) function(f rule) {
	w.put("Func ")
	w.name(f.Name)
	w.put(" ", strconv.Itoa(len(f.Params)), visibility(f.Public))
	argument(w, f.Type, w.typ)
	if f.Body == nil {
		w.put(" (External ")
		w.string(f.External)
	} else {
		w.types, w.numbers = f.types, numbered(f.Func)
		w.put(" (Rule ")
		list(w, f.Params, w.local)
		argument(w, f.Body, w.expr)
	}
	w.put(")")
}

// numbered counts the variables of a rule from 1, unless they still have
// distinct numbers from the file that they were read from.
func numbered(f *flat.Func) map[*flat.Local]int {
	numbers, taken := map[*flat.Local]int{}, map[int]bool{}
	note := func(x *flat.Local) { numbers[x], taken[x.Index] = len(numbers)+1, true }
	for _, x := range f.Params {
		note(x)
	}
	flat.Walk(f.Body, func(e flat.Expr) { flat.Binders(e, note) })
	if len(taken) == len(numbers) && !taken[0] {
		for x := range numbers {
			numbers[x] = x.Index
		}
	}
	return numbers
}

func (w *writer) local(x *flat.Local) { w.number(w.numbers[x]) }

func (w *writer) typedLocal(x *flat.Local) {
	w.local(x)
	if w.version == fcy.Newest {
		w.put(",")
		w.typ(w.types[x])
	}
}

func (w *writer) expr(e flat.Expr) {
	switch e := e.(type) {
	case *flat.Var:
		w.put("Var ")
		w.local(e.Local)
	case *flat.Lit:
		w.put("Lit")
		argument(w, e.Value, w.literal)
	case *flat.Call:
		w.call(e)
	case *flat.Let:
		w.put("Let ")
		list(w, e.Bindings, func(b flat.Binding) {
			w.put("(")
			w.typedLocal(b.Local)
			w.put(",")
			w.expr(b.Value)
			w.put(")")
		})
		argument(w, e.Body, w.expr)
	case *flat.Free:
		w.put("Free ")
		list(w, e.Locals, w.freeVariable)
		argument(w, e.Body, w.expr)
	case *flat.Or:
		w.put("Or")
		argument(w, e.Left, w.expr)
		argument(w, e.Right, w.expr)
	case *flat.Case:
		w.branches(e)
	case *flat.Typed:
		w.put("Typed")
		argument(w, e.Body, w.expr)
		argument(w, e.Type, w.typ)
	default:
		panic(fmt.Sprintf("fcy: unexpected %T", e))
	}
}

func (w *writer) freeVariable(x *flat.Local) {
	if w.version < fcy.Newest {
		w.local(x)
		return
	}
	w.put("(")
	w.typedLocal(x)
	w.put(")")
}

func (w *writer) call(c *flat.Call) {
	form := "Func"
	if c.Cons {
		form = "Cons"
	}
	if c.Missing == 0 {
		w.put("Comb ", form, "Call ")
	} else {
		w.put("Comb (", form, "PartCall ", strconv.Itoa(c.Missing), ") ")
	}
	w.name(c.Name)
	w.put(" ")
	list(w, c.Args, w.expr)
}

func (w *writer) branches(c *flat.Case) {
	if c.Flex {
		w.put("Case Flex")
	} else {
		w.put("Case Rigid")
	}
	argument(w, c.Subject, w.expr)
	w.put(" ")
	list(w, c.Branches, func(b flat.Branch) {
		w.put("Branch")
		argument(w, b.Pattern, w.pattern)
		argument(w, b.Body, w.expr)
	})
}

func (w *writer) pattern(p flat.Pattern) {
	if p.IsLit() {
		w.put("LPattern")
		argument(w, p.Lit, w.literal)
		return
	}
	w.put("Pattern ")
	w.name(p.Cons)
	w.put(" ")
	list(w, p.Locals, w.local)
}

func (w *writer) literal(l flat.Literal) {
	text := l.String()
	if l.Kind == flat.FloatLit && math.IsInf(l.Float(), 0) {
		text = strings.Replace(text, "Infinity", "1.0e999", 1)
	}
	if text[0] == '-' {
		text = "(" + text + ")"
	}
	w.put([]string{flat.IntLit: "Intc ", flat.FloatLit: "Floatc ", flat.CharLit: "Charc "}[l.Kind], text)
}
