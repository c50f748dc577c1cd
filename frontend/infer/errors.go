package infer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
	"github.com/curryspec/curryspec/source/spell"
)

// A reason says why a type is expected. It is put into words only for a message.
type reason struct {
	role role
	// at is the other place: the signature, or the expression that set the type.
	at     source.Span
	value  *types.Value
	callee *tree.Ref
	index  int
}

// A role is the part that an expression or a pattern plays.
type role uint8

const (
	anything role = iota
	argument
	parameter
	result
	laterRule
	laterBranch
	listElement
	laterElement
	lambdaBody
	condition
	annotation
	statement
	generator
	matched
	boundToPattern
	repeated
	updated
)

// words returns what has the expected type, and a note on the other place.
func (why reason) words() (subject string, at source.Span, note string) {
	const declared = "the expected type comes from here"
	switch why.role {
	case argument:
		return why.argumentWords()
	case parameter:
		return fmt.Sprintf("the %s parameter of %s", spell.Ordinal(why.index+1), spelled(why.value)), why.at, declared
	case result:
		if why.value.Arity == 0 && why.value.Role != types.Method {
			return spelled(why.value), why.at, declared
		}
		return "the result of " + spelled(why.value), why.at, declared
	case laterRule:
		return "the result of " + spelled(why.value), why.at, "that is the type of this rule's result"
	case laterBranch:
		return "each branch", why.at, "that is the type of this branch"
	case listElement:
		return "each element of this list", why.at, declared
	case laterElement:
		return "each element of this list", why.at, "that is the type of the first"
	case lambdaBody:
		return "the result of this lambda", why.at, declared
	case condition:
		return "a condition", why.at, ""
	case annotation:
		return "the annotated expression", why.at, declared
	case statement:
		return "this statement", why.at, declared
	case generator:
		return "the right side of a generator", why.at, ""
	case matched:
		return "the pattern", why.at, "it is matched against this"
	case boundToPattern:
		return "the value of the pattern", why.at, "the pattern is here"
	case repeated:
		return "each occurrence of " + spelled(why.value), why.at, "that is the type of the first"
	case updated:
		return "a record with these fields", why.at, ""
	default:
		return "the expression here", why.at, declared
	}
}

func (why reason) argumentWords() (subject string, at source.Span, note string) {
	subject = "the " + spell.Ordinal(why.index+1)
	if why.callee == nil {
		return subject + " argument of this function", at, ""
	}
	f := why.callee.Value
	switch {
	case why.callee.Sugar != "":
		return "this part of the " + why.callee.Sugar, at, ""
	case f.Name.IsTuple():
		return subject + " component of this tuple", at, ""
	case why.index < len(f.Labels):
		subject = "the field " + f.Labels[why.index].Name.Name
	case syntax.IsOperator(f.Name.Name) && why.index < 2:
		subject = "the " + []string{"left", "right"}[why.index] + " operand of " + spelled(f)
	default:
		subject += " argument of " + spelled(f)
	}
	if at = cmp.Or(f.Signature, f.Span); !at.InUserCode() {
		at = source.Span{}
	}
	return subject, at, spelled(f) + " has type " + f.Scheme.String()
}

func spelled(v *types.Value) string { return syntax.Spelled(v.Name.Name) }

// errorf reports an error, unless the same definition has had the same one.
func (c *checker) errorf(at source.Span, format string, args ...any) *source.Diagnostic {
	message := fmt.Sprintf(format, args...)
	if c.reported[message] {
		return &source.Diagnostic{}
	}
	c.reported[message] = true
	return c.diags.Errorf(at, "%s", message)
}

func (c *checker) tooLarge(at source.Span) {
	c.errorf(at, "the type here is larger than the limit of %d parts", types.MaxSize)
}

// placed is an expression, a pattern or a variable.
type placed interface{ Pos() source.Span }

// expect sees that found, the type of node, is the type that is wanted.
func (c *checker) expect(node placed, want, found types.Type, why reason) {
	clash := unify(want, found)
	if clash == nil {
		return
	}
	if clash.kind == oversize {
		c.tooLarge(node.Pos())
		return
	}
	var p types.Printer
	p.Reserve(want, found)
	this := "this"
	ref, _ := node.(*tree.Ref)
	if ref != nil && ref.Sugar == "" {
		this = spelled(ref.Value)
	}
	d := c.mismatch(node.Pos(), why, p.Type(want), this+" has type "+p.Type(found))
	if ref != nil && ref.Value.InUserCode() && ref.Value.Span != ref.Span {
		d.Notef(cmp.Or(ref.Value.Signature, ref.Value.Span), "%s gets its type here", this)
	}
	if clash.kind == cycle {
		d.Hintf("the type %s would have to be %s, which contains it, so it would be infinite", p.Type(clash.a), p.Type(clash.b))
	}
	for _, part := range []types.Type{clash.a, clash.b} {
		if v, ok := part.(*types.Var); ok && v.Rigid != nil && clash.kind != cycle {
			promise := fmt.Sprintf("%s promises that %s can be any type", v.Rigid.Owner, p.Type(v))
			if clash.kind == escape {
				promise += ", but here it is a type from outside that definition"
			}
			d.Notes = slices.DeleteFunc(d.Notes, func(n source.Note) bool { return n.Span == v.Rigid.Span })
			d.Notef(v.Rigid.Span, "%s", promise)
			hintAtUnknownType(d, v.Rigid)
		}
	}
	if _, isExpr := node.(tree.Expr); isExpr {
		c.hintAtConversion(d, want, found, why)
	}
}

// hintAtUnknownType points out a type variable that is spelt like a type.
func hintAtUnknownType(d *source.Diagnostic, p *types.Promise) (added bool) {
	if added = syntax.IsCapitalized(p.Variable); added {
		d.Hintf("no type %s is in scope, so that name is a type variable", p.Variable)
	}
	return added
}

// mismatch reports that something is not of the type that its role asks for.
func (c *checker) mismatch(at source.Span, why reason, want, found string) *source.Diagnostic {
	subject, other, note := why.words()
	d := c.errorf(at, "%s must have type %s, but %s", subject, want, found)
	if other.Known() && other != at && note != "" {
		d.Notef(other, "%s", note)
	} else if why.role == argument && note != "" {
		d.Hintf("%s", note)
	}
	return d
}

// hintAtConversion recognizes the commonest slips.
func (c *checker) hintAtConversion(d *source.Diagnostic, want, found types.Type, why reason) {
	wantParams, wantResult := types.Params(want)
	foundParams, foundResult := types.Params(found)
	wanted, got := types.Head(want), types.Head(found)
	isText := func(t types.Type) bool { return types.Equal(t, types.ListOf(c.charType)) }
	io := c.module.Prelude.Con("IO")
	switch missing := len(foundParams) - len(wantParams); {
	case missing > 0 && !isUnknown(wantResult) && (isUnknown(foundResult) || types.Head(wantResult) == types.Head(foundResult)):
		d.Hintf("it still lacks %s", spell.Count(missing, "argument"))
	case wanted == c.floatType && got == c.intType:
		d.Hintf("fromInt turns an Int into a Float")
	case wanted == c.intType && got == c.floatType:
		d.Hintf("round, truncate, floor and ceiling turn a Float into an Int")
	case isText(want) && got == c.charType, wanted == c.charType && isText(found):
		d.Hintf(`'c' is a character, and "c" is a string`)
	case isText(want) && (got == c.intType || got == c.floatType || got == c.boolType):
		d.Hintf("show turns a value into a string")
	case wanted == io && got != nil && got != io && (why.role == statement || why.role == result):
		d.Hintf("return makes an action of a plain value, and let gives one a name")
	case got == io && wanted != nil && wanted != io && why.role == argument:
		d.Hintf("to use the result of an action, bind it in a do block: x <- action")
	}
}

func (c *checker) notANumber(e *tree.Literal, want types.Type, why reason) {
	found := "this is a number"
	if types.Head(want) == c.intType {
		found = "this is a fraction"
	}
	c.mismatch(e.Span, why, new(types.Printer).Type(want), found)
}

func (c *checker) tooManyArguments(e *tree.Apply, t types.Type, takes int) {
	name := "this"
	ref, _ := e.Func.(*tree.Ref)
	if ref != nil {
		name = spelled(ref.Value)
	}
	d := c.errorf(e.Span, "%s has type %s and so takes %s, but it is given %d",
		name, new(types.Printer).Type(t), spell.Count(takes, "argument"), len(e.Args))
	if ref != nil && ref.Value.InUserCode() {
		d.Notef(cmp.Or(ref.Value.Signature, ref.Value.Span), "%s gets its type here", name)
	}
	if takes > 0 {
		d.Hintf("an argument that is itself a call needs parentheses")
	}
}

func (c *checker) tooManyParameters(b *tree.Binding, t types.Type, signature source.Span) {
	params, _ := types.Params(t)
	d := c.errorf(b.Rules[0].Span, "this rule of %s has %s, but its type %s has %d",
		spelled(b.Func), spell.Count(len(b.Rules[0].Patterns), "parameter"), new(types.Printer).Type(t), len(params))
	if signature.Known() {
		d.Notef(signature, "the type comes from here")
	}
}

// needer says what gave rise to a constraint.
func (w *wanted) needer() string {
	switch {
	case w.ref == nil:
		return w.by
	case w.ref.Sugar != "":
		return "this " + w.ref.Sugar
	default:
		return "this use of " + spelled(w.ref.Value)
	}
}

func (c *checker) noInstance(w *wanted) {
	var p types.Printer
	p.Reserve(w.pred.Args...)
	missing := p.Pred(w.pred)
	if c.reported[missing] {
		return
	}
	c.reported[missing] = true
	need := "needs"
	if w.root != nil {
		need = "needs for " + p.Pred(w.root.pred)
	}
	d := c.errorf(w.at, "there is no instance %s, which %s %s", missing, w.needer(), need)
	var rigid *types.Promise
	types.Leaves(func(leaf types.Type) {
		if v, ok := leaf.(*types.Var); ok {
			rigid = cmp.Or(rigid, v.Rigid)
		}
	}, w.pred.Args...)
	var con *types.Con
	if len(w.pred.Args) == 1 {
		con = types.Head(w.pred.Args[0])
	}
	class := w.pred.Class
	standard := func(names ...string) bool {
		return class.Name.Module == "Prelude" && slices.Contains(names, class.Name.Name)
	}
	switch {
	case con == nil && rigid != nil:
		if !hintAtUnknownType(d.Notef(rigid.Span, "%s does not promise it", rigid.Owner), rigid) {
			d.Hintf("add the constraint: %s =>", missing)
		}
	case standard("Data"):
		d.Hintf("free variables and unification need a type that holds no function and no action")
	case con == types.Arrow:
		d.Hintf("this type is a function; perhaps an argument is missing")
	case con == c.intType && standard("Fractional", "Floating", "RealFrac"):
		d.Hintf("divide whole numbers with div, or turn an Int into a Float with fromInt")
	case con != nil && con.InUserCode() && standard("Eq", "Ord", "Show", "Read", "Enum", "Bounded"):
		d.Notef(con.Span, "%s is declared here", con.Name.Name).Hintf("add to its declaration: deriving %s", class.Name.Name)
	}
}

// ambiguous reports an unknown that nothing determines, unless an earlier error may be the cause.
func (c *checker) ambiguous(v *types.Var, ws []*wanted) {
	if len(c.reported) > 0 {
		return
	}
	var p types.Printer
	var constraints []string
	for _, pred := range contextOf(ws, v) {
		constraints = append(constraints, p.Pred(pred))
	}
	c.errorf(ws[0].at, "the type %s in %s is ambiguous: nothing says which instance of %s is meant",
		p.Type(v), strings.TrimSuffix(ws[0].needer(), ","), strings.Join(constraints, " and ")).
		Hintf("say which type you mean with an annotation, as in (e :: Int)")
}
