package compile

import (
	"fmt"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/infer"
	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/frontend/tree"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/patmatch"
	"github.com/curryspec/curryspec/source"
)

const (
	// goalSupport is the library's module that turns values into lines.
	goalSupport = "Curryspec.Goal"
	// TextModule is the module that defines the texts of the configuration.
	TextModule = "Curryspec.Texts"
)

// A Goal is an expression compiled to a function without parameters.
type Goal struct {
	// Modules are those of the unit, then those that the goal adds.
	Modules []*flat.Module
	Entry   flat.QName
	// IO tells an action from an expression whose values are lines to print.
	IO bool
}

// Goal compiles an expression in the scope of the main module; "" means main.
// It may end with "where x, y free".
func (u *Unit) Goal(expr string) (*Goal, error) {
	file := source.NewFile("<goal>", expr)
	if expr == "" {
		if !u.scope.Has("main") {
			return nil, u.noMain()
		}
		// A fault in this text would be one of main, and so has no place of its own.
		file = source.NewFile("<goal>", "main")
		file.Library = true
	}
	rhs, err := parseGoal(file)
	if err != nil {
		return nil, err
	}
	// A first compilation finds the types, which decide how the results are written.
	v, probe, err := u.define("main", rhs, tree.DefaultAll)
	if err != nil {
		return nil, err
	}
	prelude, binding := library("Prelude").names, probe.Functions.Bindings[0]
	if types.Head(binding.Type) == prelude.Con("IO") {
		return &Goal{v.Modules, binding.Func.Name, true}, nil
	}
	if v, err = u.Import(goalSupport); err != nil {
		return nil, err
	}
	showable := func(t types.Type) bool {
		return infer.Holds(probe.Env, types.Pred{Class: prelude.Class("Show"), Args: []types.Type{t}})
	}
	if v, _, err = v.define("main", answer(rhs, binding, showable), tree.DefaultAll); err != nil {
		return nil, err
	}
	return &Goal{v.Modules, flat.QName{Module: v.Modules[len(v.Modules)-1].Name, Name: "main"}, false}, nil
}

func (u *Unit) noMain() error {
	var diags source.Diagnostics
	var at source.Span
	if u.main.syntax != nil {
		at = u.main.syntax.File.Span(0, 0)
	}
	diags.Errorf(at, "module %s has no function main", u.main.name).Hintf("define main, or give an expression with -e")
	return &diags
}

// answer wraps a goal in the call that writes a line for each of its values.
func answer(rhs *syntax.Rhs, typed *tree.Binding, showable func(types.Type) bool) *syntax.Rhs {
	at := typed.Span
	call := func(qualifier, name string, args ...syntax.Expr) syntax.Expr {
		return &syntax.Apply{Span: at, Func: &syntax.Name{Span: at, Qualifier: qualifier, Text: name}, Args: args}
	}
	part := func(e syntax.Expr, t types.Type) syntax.Expr {
		if showable(t) {
			return call(goalSupport, "shown", e)
		}
		return call(goalSupport, "unshown", e)
	}
	bindings := &syntax.List{Span: at}
	if where := typed.Rules[0].Where; where != nil {
		for _, x := range where.Free {
			name, value := &syntax.Text{Span: at, Value: []rune(x.Name.Name)}, call("", x.Name.Name)
			bindings.Elements = append(bindings.Elements, call("", flat.Tuple(2).Name, name, part(value, x.Scheme.Type)))
		}
	}
	line := call(goalSupport, "answer", bindings, part(rhs.Arms[0].Body, typed.Type))
	return &syntax.Rhs{Arms: []syntax.Arm{{Body: line}}, Where: rhs.Where}
}

func parseGoal(file *source.File) (*syntax.Rhs, error) {
	var diags source.Diagnostics
	rhs := syntax.ParseGoal(file, &diags)
	return rhs, diags.Err()
}

// nextName returns a name for a module that is added to u.
func (u *Unit) nextName() string {
	name := "Curryspec.Input"
	for i := 2; u.modules[name] != nil; i++ {
		name = fmt.Sprint("Curryspec.Input", i)
	}
	return name
}

// define returns u with a module that holds "name = rhs", and the tree of that module.
func (u *Unit) define(name string, rhs *syntax.Rhs, defaulting tree.Defaulting) (*Unit, *tree.Module, error) {
	m, options := &module{name: u.nextName(), synthetic: true}, resolve.Options{Outer: u.scope}
	m.prepare(&options)
	resolved := resolve.Expression(name, rhs, options, &m.diags)
	resolved.Functions.Bindings[0].Defaulting = defaulting
	m.translate(resolved, patmatch.Lint{})
	u = u.extended(nil)
	if err := u.add(m); err != nil {
		return nil, nil, err
	}
	return u, resolved, nil
}

// Define returns a unit with one more module, which holds the function
// "name = expr", and that function's name. Class constraints are defaulted
// where they can be.
func (u *Unit) Define(name, expr string) (*Unit, flat.QName, error) {
	rhs, err := parseGoal(source.NewFile("<"+name+">", expr))
	if err != nil {
		return nil, flat.QName{}, err
	}
	u, m, err := u.define(name, rhs, tree.DefaultNumbers)
	if err != nil {
		return nil, flat.QName{}, err
	}
	return u, m.Value(name).Name, nil
}

// TypeOf returns the type of an expression in Curry's notation.
func (u *Unit) TypeOf(expr string) (string, error) {
	rhs, err := parseGoal(source.NewFile("<goal>", expr))
	if err != nil {
		return "", err
	}
	_, m, err := u.define("it", rhs, tree.DefaultAmbiguous)
	if err != nil {
		return "", err
	}
	return m.Value("it").Scheme.String(), nil
}

// Declare returns a unit with one more module, which holds the declarations
// in text. Later goals see them, and they hide earlier names.
func (u *Unit) Declare(text string) (*Unit, error) {
	var diags source.Diagnostics
	u = u.extended(&diags)
	loaded := &load.Module{Name: u.nextName(), Syntax: syntax.Parse(source.NewFile("<input>", text), u.loader.Defines, &diags)}
	if u.loader.Imports(loaded); diags.HasErrors() {
		return nil, diags.Err()
	}
	u.Warnings.Merge(&diags)
	m := u.build(loaded, resolve.Options{Outer: u.scope})
	m.synthetic = true
	if err := u.add(m); err != nil {
		return nil, err
	}
	u.scope = m.scope
	return u, nil
}

// textModule returns the module that defines each text as a string, or nil if there are none.
func textModule(texts map[string]string) *module {
	if len(texts) == 0 {
		return nil
	}
	parsed := &syntax.Module{File: source.NewFile("<text>", "")}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		value := &syntax.Text{Value: characters(texts[name])}
		if len(value.Value) > syntax.MaxText {
			m := &module{name: TextModule}
			m.diags.Errorf(source.Span{}, "the text %s is longer than the limit of %d characters", name, syntax.MaxText)
			return m
		}
		parsed.Decls = append(parsed.Decls, &syntax.Equation{
			Left: &syntax.Name{Text: name}, Right: &syntax.Rhs{Arms: []syntax.Arm{{Body: value}}},
		})
	}
	m := compile(TextModule, parsed, nil, resolve.Options{})
	m.synthetic = true
	return m
}

// characters decodes UTF-8. A stray byte becomes a surrogate, as it does in the machine.
func characters(text string) (decoded []rune) {
	for i, r := range text {
		if _, size := utf8.DecodeRuneInString(text[i:]); r == utf8.RuneError && size == 1 {
			r = 0xDC00 + rune(text[i])
		}
		decoded = append(decoded, r)
	}
	return decoded
}
