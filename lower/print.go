package lower

import (
	"fmt"
	"strings"

	"github.com/curryspec/curryspec/rt"
)

// String returns the functions as text, for --dump lower. "[x y]" after an
// instruction lists what its frame saves if it unwinds.
func (c *Code) String() string {
	p := printer{code: c, builtin: map[rt.ID]string{}, suspended: map[rt.ID]*Func{}}
	p.builtin[rt.Perform], p.builtin[rt.Reference.ID()] = "perform", "IORef"
	for name, tag := range rt.BuiltinTags() {
		p.builtin[tag.ID()] = name
	}
	for _, f := range c.Funcs {
		for _, id := range f.Suspensions {
			p.suspended[id] = f
		}
	}
	for _, p.fn = range c.Funcs {
		p.function()
	}
	return p.out.String()
}

type printer struct {
	code      *Code
	builtin   map[rt.ID]string
	suspended map[rt.ID]*Func
	fn        *Func
	out       strings.Builder
}

var opNames = map[Op]string{
	Add: "add", Sub: "sub", Mul: "mul", Quot: "quot", Rem: "rem", Div: "div", Mod: "mod", Ord: "ord", Chr: "chr",
	AddFloat: "fadd", SubFloat: "fsub", MulFloat: "fmul", DivFloat: "fdiv", NegateFloat: "fneg", IntToFloat: "float",
	EqInt: "eq", LessInt: "lt", LessEqInt: "le", EqChar: "ceq", LessChar: "clt", LessEqChar: "cle",
	EqFloat: "feq", LessFloat: "flt", LessEqFloat: "fle", IsLazy: "lazy", IsSmall: "small", IsSmallInteger: "small",
	And: "and", Or: "or", Xor: "xor", ShiftLeft: "shl", ShiftRight: "shr",
	Sqrt: "sqrt", Commit: "commit", ReadRef: "read", WriteRef: "write",
}

func (p *printer) line(format string, args ...any) {
	fmt.Fprintf(&p.out, "  "+format+"\n", args...)
}

func (p *printer) function() {
	fmt.Fprintf(&p.out, "%s(%s)", funcName(p.fn), p.vars(p.fn.Params, ", "))
	if p.fn.Interpreted {
		p.out.WriteString(" interpreted")
	}
	p.out.WriteByte('\n')
	for i, b := range p.fn.Blocks {
		if i > 0 {
			fmt.Fprintf(&p.out, " b%d:\n", b.Index)
		}
		for _, in := range b.Instrs {
			p.instr(in)
		}
		p.end(b.End)
	}
	p.out.WriteByte('\n')
}

func funcName(f *Func) string {
	if f.Role == Rule {
		return f.Name.Name
	}
	return fmt.Sprintf("%s#%d", f.Name.Name, f.Index)
}

func (p *printer) instr(in Instr) {
	switch in := in.(type) {
	case *Move:
		p.line("%s = %s", p.variable(in.To), p.atom(in.From))
	case *Peek:
		p.line("%s = peek %s", p.variable(in.To), p.variable(in.From))
	case *Alloc:
		for _, o := range in.Objects {
			if in.Ahead != nil {
				p.line("%s = ahead %s(%s)", p.variable(o.To), funcName(in.Ahead), p.atoms(o.Words[1:]))
			} else {
				p.line("%s = %s", p.variable(o.To), p.object(o))
			}
		}
	case *Eval:
		p.line("eval %s%s", p.variable(in.Var), p.frame(in.Frame))
	case *Call:
		p.line("%s = %s%s", p.variable(in.To), p.target(in.Target), p.frame(in.Frame))
	case *Compute:
		p.line("%s = %s%s", p.variable(in.To), p.term(in.Term), p.frame(in.Frame))
	default:
		panic(fmt.Sprintf("lower: unexpected %T", in))
	}
}

func (p *printer) end(end End) {
	switch end := end.(type) {
	case *Return:
		if end.Evaluated {
			p.line("return %s", p.atom(end.Value))
		} else {
			p.line("return eval %s", p.atom(end.Value))
		}
	case *TailCall:
		p.line("return %s", p.target(end.Target))
	case *Goto:
		p.line("goto b%d", end.To.Index)
	case *Switch:
		p.line("switch %s", p.variable(end.Subject))
		for _, c := range end.Cases {
			pattern := p.atom(constant(c.Word))
			if end.By == ByTag {
				pattern = strings.TrimSpace(p.shape(c.Word.ID()) + " " + p.vars(c.Fields, " "))
			}
			p.line("  %s -> b%d", pattern, c.To.Index)
		}
		if end.Default != nil {
			p.line("  _ -> b%d", end.Default.Index)
		}
	case *Test:
		p.line("if %s then b%d else b%d", p.term(end.Term), end.Then.Index, end.Else.Index)
	case *Try:
		p.line("try %s = %s(%s) then b%d else b%d",
			p.variable(end.To), opNames[end.Op], p.atoms([]Atom{end.A, end.B}), end.Then.Index, end.Else.Index)
	case *Choose:
		p.line("choose b%d or b%d%s", end.Left.Index, end.Right.Index, p.frame(end.Frame))
	case *Fail:
		p.line("fail")
	default:
		panic(fmt.Sprintf("lower: unexpected %T", end))
	}
}

func (p *printer) object(o Object) string {
	if o.Tag == rt.Variable {
		return "free"
	}
	if f := p.suspended[o.Tag.ID()]; f != nil { // its first word is its state
		return fmt.Sprintf("suspend %s(%s)", funcName(f), p.atoms(o.Words[1:]))
	}
	return fmt.Sprintf("new %s(%s)", p.shape(o.Tag.ID()), p.atoms(o.Words))
}

func (p *printer) target(t Target) string {
	name := "apply"
	if t.Func != nil {
		name = funcName(t.Func)
	} else if t.Primitive != 0 {
		name = p.shape(t.Primitive)
	}
	return fmt.Sprintf("%s(%s)", name, p.atoms(t.Args))
}

func (p *printer) term(t *Term) string {
	if t.Op == Leaf {
		return p.atom(t.Atom)
	}
	return fmt.Sprintf("%s(%s)", opNames[t.Op], joined(t.Args, p.term, ", "))
}

func (p *printer) frame(f *Frame) string {
	if f == nil {
		return ""
	}
	return " [" + p.vars(f.Live, " ") + "]"
}

func (p *printer) shape(id rt.ID) string {
	name := p.builtin[id]
	if id >= rt.FirstID {
		name = p.code.Shapes[id-rt.FirstID].Name
	}
	if name = strings.TrimPrefix(name, "Prelude."); name == ":" {
		return "(:)"
	}
	return name
}

func (p *printer) atom(a Atom) string {
	switch w := a.Word; {
	case !a.IsConst():
		return p.variable(a.Var)
	case w.IsSmall():
		return fmt.Sprint(w.Int())
	case w == rt.Char(w.Rune()):
		return fmt.Sprintf("%q", w.Rune())
	case w == rt.AtomTag(w.ID()):
		return p.shape(w.ID())
	default:
		return strings.TrimSpace("static " + p.shape(w.ID()))
	}
}

func (p *printer) variable(v Var) string {
	if v == NoVar {
		return "_"
	}
	if name := strings.Trim(p.fn.Vars[v], "_#"); name != "" {
		return fmt.Sprintf("%s.%d", name, v)
	}
	return fmt.Sprint("v", int(v))
}

func (p *printer) atoms(atoms []Atom) string { return joined(atoms, p.atom, ", ") }

func (p *printer) vars(vars []Var, separator string) string {
	return joined(vars, p.variable, separator)
}

func joined[T any](items []T, text func(T) string, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, separator)
}
