package fronttest

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/core"
	"github.com/curryspec/curryspec/frontend/types"
)

// Core returns the rules of the functions whose names begin with a prefix, one on a line. Every
// application is in prefix notation, and a variable without a name is v1, v2, ….
func Core(m *core.Module, prefix string) string {
	var lines []string
	for _, f := range m.Funcs {
		if strings.HasPrefix(f.Name.Name, prefix) {
			lines = append(lines, printer{}.rules(f.Name.Name+" ", f.Rules, "=")...)
		}
	}
	return strings.Join(lines, "\n")
}

// A printer has the names that it has made up.
type printer map[*types.Value]string

func (p printer) name(x *types.Value) string {
	if x.Name.Name == "" && p[x] == "" {
		p[x] = fmt.Sprint("v", len(p)+1)
	}
	return cmp.Or(x.Name.Name, p[x])
}

func (p printer) rules(head string, rules []core.Rule, separator string) (lines []string) {
	for _, rule := range rules {
		line := head
		for _, pattern := range rule.Patterns {
			line += p.pattern(pattern) + " "
		}
		lines = append(lines, line+separator+" "+p.expr(rule.Body))
	}
	return lines
}

func (p printer) pattern(pattern *core.Pattern) string {
	var parts []string
	for _, x := range pattern.Vars {
		parts = append(parts, p.name(x))
	}
	if pattern.Cons != nil {
		text := pattern.Cons.Name.Name
		for _, arg := range pattern.Args {
			text += " " + p.pattern(arg)
		}
		if len(pattern.Args) > 0 {
			text = "(" + text + ")"
		}
		parts = append(parts, text)
	} else if pattern.Tests() {
		parts = append(parts, pattern.Lit.String())
	}
	return cmp.Or(strings.Join(parts, "@"), "_")
}

func (p printer) expr(e core.Expr) string {
	switch e := e.(type) {
	case *core.Var:
		return p.name(e.Value)
	case *core.Global:
		return e.Name.Name
	case *core.Lit:
		return e.Value.String()
	case *core.Text:
		return flat.Quote(e.Value)
	case *core.Otherwise:
		return "<otherwise>"
	case *core.Result:
		return "<result " + p.expr(e.Body) + ">"
	case *core.Apply:
		text := "(" + p.expr(e.Func)
		for _, arg := range e.Args {
			text += " " + p.expr(arg)
		}
		return text + ")"
	case *core.Case:
		keyword := "case "
		if e.Flex {
			keyword = "fcase "
		}
		return keyword + p.expr(e.Subject) + " of {" + strings.Join(p.rules("", e.Alts, "->"), "; ") + "}"
	case *core.Let:
		var parts []string
		for _, x := range e.Free {
			parts = append(parts, p.name(x)+" free")
		}
		for _, b := range e.Bindings {
			parts = append(parts, p.name(b.Var)+" = "+p.expr(b.Value))
		}
		for _, f := range e.Funcs {
			parts = append(parts, p.rules(p.name(f.Local)+" ", f.Rules, "=")...)
		}
		return "let {" + strings.Join(parts, "; ") + "} in " + p.expr(e.Body)
	default:
		panic(fmt.Sprintf("fronttest: unexpected %T", e))
	}
}
