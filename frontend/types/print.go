package types

import (
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/flat"
)

// maxPrinted is the length at which a printed type is cut short.
const maxPrinted = 2000

// A Printer writes types in Curry's notation. Within one printer, different
// variables and different constructors have different names. The zero value is ready.
type Printer struct {
	names map[Type]string
	taken map[string]bool
	next  int
}

// Reserve gives the rigid variables of the types their own names, before others take them.
func (p *Printer) Reserve(types ...Type) {
	Leaves(func(leaf Type) {
		if v, ok := leaf.(*Var); ok && v.Rigid != nil {
			p.name(v, v.Rigid.Variable)
		}
	}, types...)
}

func (p *Printer) name(t Type, wish string) string {
	if p.names == nil {
		p.names, p.taken = map[Type]string{}, map[string]bool{}
	}
	name, ok := p.names[t]
	if ok {
		return name
	}
	if c, ok := t.(*Con); ok && p.taken[wish] {
		wish = c.Name.String()
	}
	for name = wish; name == "" || name == "_" || p.taken[name]; p.next++ {
		if name = string(rune('a' + p.next%26)); wish != "" && wish != "_" {
			name = wish + strconv.Itoa(p.next+1)
		} else if p.next >= 26 {
			name += strconv.Itoa(p.next / 26)
		}
	}
	p.names[t], p.taken[name] = name, true
	return name
}

// The places where a type stands, by how tightly it must bind there.
const (
	anywhere = iota
	leftOfArrow
	argument
)

// Type returns the notation of t.
func (p *Printer) Type(t Type) string {
	var b strings.Builder
	p.write(&b, t, anywhere)
	return b.String()
}

// Pred returns the notation of a constraint.
func (p *Printer) Pred(pred Pred) string {
	var b strings.Builder
	b.WriteString(pred.Class.Name.Name)
	for _, arg := range pred.Args {
		b.WriteByte(' ')
		p.write(&b, arg, argument)
	}
	return b.String()
}

func (p *Printer) write(b *strings.Builder, t Type, place int) {
	if b.Len() > maxPrinted {
		if !strings.HasSuffix(b.String(), "…") {
			b.WriteString("…")
		}
		return
	}
	head, args := Split(t)
	con, _ := head.(*Con)
	sequence := func(open, separator, close string, place int, parts ...Type) {
		b.WriteString(open)
		for i, part := range parts {
			if i > 0 && b.Len() <= maxPrinted {
				b.WriteString(separator)
			}
			p.write(b, part, place)
		}
		b.WriteString(close)
	}
	saturated := con != nil && len(args) == len(con.Params)
	switch {
	case saturated && con == List && Head(args[0]) != nil && Head(args[0]).Name == flat.Prelude("Char"):
		b.WriteString("String")
	case saturated && con == List:
		sequence("[", "", "]", anywhere, args...)
	case saturated && con.Name.IsTuple():
		sequence("(", ", ", ")", anywhere, args...)
	case saturated && con == Arrow && place == anywhere:
		sequence("", "", " -> ", leftOfArrow, args[0])
		p.write(b, args[1], anywhere)
	case saturated && con == Arrow, len(args) > 0 && place == argument:
		sequence("(", "", ")", anywhere, t)
	case len(args) > 0:
		sequence("", " ", "", argument, append([]Type{head}, args...)...)
	case con != nil:
		b.WriteString(p.name(con, con.Name.Name))
	default:
		p.Reserve(head)
		b.WriteString(p.name(head, ""))
	}
}

// Scheme returns the notation of s.
func (p *Printer) Scheme(s *Scheme) string {
	for i, name := range s.Vars {
		if name != "" && name != "_" {
			p.name(Gen(i), name)
		}
	}
	body := p.Type(s.Type)
	context := make([]string, len(s.Context))
	for i, pred := range s.Context {
		context[i] = p.Pred(pred)
	}
	switch len(context) {
	case 0:
		return body
	case 1:
		return context[0] + " => " + body
	default:
		return "(" + strings.Join(context, ", ") + ") => " + body
	}
}

func (s *Scheme) String() string { return new(Printer).Scheme(s) }
