package compile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A Description tells a user what a name stands for.
type Description struct {
	Definition source.Span
	// Declaration is a signature, or the head of a type or class. It is "" where
	// an error has kept a type from being inferred.
	Declaration string
	Doc         string

	entity types.Entity
}

func describe(entity types.Entity) Description {
	id := entity.Identity()
	d := Description{Definition: id.Span, Doc: syntax.DocOfLine(id.Span), entity: entity}
	head := func(keyword string, c *types.Con) string {
		return strings.TrimSpace(strings.Join(append([]string{keyword, id.Name.Name}, c.Params...), " "))
	}
	switch e := entity.(type) {
	case *types.Value:
		if e.Scheme != nil {
			d.Declaration = syntax.Spelled(id.Name.Name) + " :: " + e.Scheme.String()
		}
		if e.Signature.Known() {
			d.Doc = syntax.DocOfLine(e.Signature)
		} else if e.IsLocal() || e.Role != types.Function {
			d.Doc = syntax.Doc(id.Span)
		}
	case *types.Class:
		d.Declaration = head("class", e.Dict)
	case *types.Con:
		switch {
		case e.Synonym != nil:
			d.Declaration = head("type", e)
			if meaning := (&types.Scheme{Vars: e.Params, Type: e.Synonym}).String(); meaning != id.Name.Name {
				d.Declaration += " = " + meaning
			}
		case e.Newtype:
			d.Declaration = head("newtype", e)
		default:
			d.Declaration = head("data", e)
		}
	}
	return d
}

// Describe returns the types, classes and values that a name may stand for in a goal.
func (u *Unit) Describe(name string) (all []Description) {
	if parsed := syntax.ParseName(name); parsed != nil {
		for _, e := range u.scope.Meanings(parsed) {
			all = append(all, describe(e))
		}
	}
	return all
}

// Module returns the name of the module that defines it.
func (d Description) Module() string { return d.entity.Identity().Name.Module }

// Details returns a line for an operator's fixity, and for each member and instance of a type or class.
func (u *Unit) Details(d Description) (lines []string) {
	if v, ok := d.entity.(*types.Value); ok && v.Fixity != types.DefaultFixity {
		keyword := map[flat.Assoc]string{flat.NonAssoc: "infix", flat.LeftAssoc: "infixl", flat.RightAssoc: "infixr"}[v.Fixity.Assoc]
		name := v.Name.Name
		if !syntax.IsOperator(name) {
			name = "`" + name + "`"
		}
		return []string{fmt.Sprintf("%s %d %s", keyword, v.Fixity.Precedence, name)}
	}
	for _, member := range d.entity.Members() {
		if member.InUserCode() || !member.Known() || u.modules[d.Module()].names.Exports(member) {
			lines = append(lines, "  "+describe(member).Declaration)
		}
	}
	for _, code := range u.Modules {
		for _, in := range u.modules[code.Name].names.Instances {
			isAbout := func(t types.Type) bool { return types.Entity(types.Head(t)) == d.entity }
			if types.Entity(in.Head.Class) == d.entity || slices.ContainsFunc(in.Head.Args, isAbout) {
				head := &types.Con{Ident: in.Head.Class.Ident, Params: in.Head.Class.Dict.Params}
				lines = append(lines, "instance "+(&types.Scheme{Vars: in.Vars, Context: in.Context, Type: types.Apply(head, in.Head.Args...)}).String())
			}
		}
	}
	return lines
}

// Source returns the text of the declarations that define it, or "" if there is none.
func (u *Unit) Source(d Description) string {
	file := d.Definition.File
	if file == nil {
		return ""
	}
	decls := syntax.Parse(file, u.loader.Defines, &source.Diagnostics{}).Decls
	v, _ := d.entity.(*types.Value)
	var parts []string
	for _, decl := range decls {
		at := decl.Pos()
		if class, ok := decl.(*syntax.Class); ok && class.Decls != nil {
			at = at.To(class.Decls[len(class.Decls)-1].Pos())
		}
		holds := func(part source.Span) bool { return part.Known() && at.Start <= part.Start && part.Start < at.End }
		rule, isRule := decl.(*syntax.Equation)
		if holds(d.Definition) || v != nil && (holds(v.Signature) || isRule && defines(rule.Left, v.Name.Name)) {
			parts = append(parts, at.Text())
		}
	}
	return strings.Join(parts, "\n")
}

// defines reports whether a top-level left-hand side is that of a function or its default rule.
func defines(left syntax.Expr, name string) bool {
	switch left := left.(type) {
	case *syntax.Name:
		return left.Text == name || left.Text == name+"'default"
	case *syntax.Apply:
		return defines(left.Func, name)
	case *syntax.Paren:
		return defines(left.Expr, name)
	case *syntax.Chain:
		return slices.ContainsFunc(left.Operators, func(op *syntax.Name) bool { return op.Text == name })
	}
	return false
}

// File returns the text of a module of the unit; "" means the main module. It is nil if there is none.
func (u *Unit) File(module string) *source.File {
	m := u.modules[cmp.Or(module, u.main.name)]
	if m == nil {
		return nil
	}
	return cmp.Or(m.file(), load.LibraryFile(m.name))
}
