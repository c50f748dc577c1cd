package plain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
	"github.com/curryspec/curryspec/flat/prim"
)

// Code is the Go for those functions of an executable that are plain.
type Code struct {
	Decls []dst.Decl
	// Attempts names the Go function for each.
	Attempts map[flat.QName]string
}

const (
	// maxHeads bounds the places where the machine enters one recursion.
	maxHeads = 4
	// maxReached bounds the functions that a loop reaches, as each loop has its own copy of them.
	maxReached = 200
	// maxLoopCode bounds the terms of all loops, as Go takes about a second for a thousand.
	maxLoopCode = 8000
)

// Loops returns the code for the recursions of a program that take and return scalars, and that
// allocate nothing but slices and text in a loop: for cells, the machine's heap is faster than Go's.
// An attempt takes the machine and the words of the arguments. It returns the word for the result,
// or zero if an argument has not been evaluated or if there is no result. After that it is not tried
// again, since each call that the machine then makes would end in the same way.
func Loops(p *flat.Program, d Debugging) *Code {
	code := &Code{Attempts: map[flat.QName]string{}}
	graph := analysis.NewGraph(p)
	possible := candidates(graph)
	var heads []flat.QName
	for _, component := range graph.Components {
		if possible[component[0].Name] && graph.Recursive(component[0].Name) {
			heads = append(heads, entrances(graph, component)...)
		}
	}
	if heads == nil {
		return code
	}
	f, source := newFile("", []string{"m", "rt"}), newTypedProgram(p.Reachable(heads...), nil)
	budget := maxLoopCode
	for _, head := range heads {
		if budget < 0 || !hasScalarType(source.Func(head)) || len(p.Reachable(head).Funcs) > maxReached {
			continue
		}
		_ = f.attempt(func() { // what is refused stays on the machine
			program := compile(source, head, options{speculates: true, guards: true}, d)
			program.represent(boundary{})
			program.terms(func(*Func, *Term) { budget-- })
			program.terms(func(_ *Func, t *Term) {
				if t.Op == Choice || t.Repeated && (t.hasCode() || t.isExtension() || t.Op == Make && t.Vars[0].Shape.isRecursive()) {
					refuse(t.Span, "it allocates")
				}
			})
			code.Attempts[head] = f.hook(program, head)
		})
	}
	code.Decls = f.declarations()
	return code
}

// candidates returns the functions that reach no choice, free variable, action or function value.
func candidates(graph *analysis.Graph) map[flat.QName]bool {
	possible := map[flat.QName]bool{}
	for _, component := range graph.Components {
		ok := true
		for _, f := range component {
			if f.Body == nil {
				class := prim.Implementing(f).Class
				ok = class != prim.Opaque && class != prim.Action && f.Name != flat.Apply
				continue
			}
			flat.Walk(f.Body, func(e flat.Expr) {
				switch e := e.(type) {
				case *flat.Or, *flat.Free:
					ok = false
				case *flat.Call:
					ok = ok && (e.Cons || possible[e.Name] || graph.Component(e.Name) == graph.Component(f.Name))
				}
			})
		}
		for _, f := range component {
			possible[f.Name] = ok
		}
	}
	return possible
}

// entrances returns members of a recursion that each cycle passes, up to maxHeads.
func entrances(graph *analysis.Graph, component []*flat.Func) (heads []flat.QName) {
	group := graph.Component(component[0].Name)
	outside := func(f *flat.Func) bool { return graph.Component(f.Name) != group }
	first := slices.IndexFunc(component, func(f *flat.Func) bool { return slices.ContainsFunc(graph.Callers(f.Name), outside) })
	heads = cycleHeads(component[max(0, first)].Name, func(name flat.QName) (next []flat.QName) {
		for _, callee := range graph.Callees(name) {
			if !outside(callee) {
				next = append(next, callee.Name)
			}
		}
		return next
	})
	return heads[:min(len(heads), maxHeads)]
}

func hasScalarType(f *flat.Func) bool {
	isScalar := func(t flat.Type) bool {
		c, ok := t.(*flat.TCons)
		if !ok {
			return false
		}
		k, builtin := builtinKinds[c.Name]
		return builtin && k <= boolKind
	}
	t := f.Type
	if all, ok := t.(*flat.Forall); ok {
		t = all.Body
	}
	for range f.Params {
		arrow, ok := t.(*flat.FuncType)
		if !ok || !isScalar(arrow.From) {
			return false
		}
		t = arrow.To
	}
	return len(f.Params) > 0 && isScalar(t)
}

// confine keeps a slice from holding all of a list that the machine would consume as it is made.
func (p *printer) confine() block {
	if !p.metered {
		return nil
	}
	return block{{text: receiver + ".Confined = true"}}
}

// hook writes a program, and returns the name of the function by which the machine calls it.
func (f *file) hook(program *Program, head flat.QName) string {
	stem := g.Capitalize(g.Camel(head.Name, "loop"))
	p := f.newPrinter(program, "plain"+stem)
	methods, s := p.functions(), p.signatures[program.Entry]
	name, gaveUp := f.fresh("call"+stem), f.fresh("gaveUp"+stem)
	params, body := []string{"m *" + fromRT("Machine")}, block{guarding(gaveUp, returning("0"))}
	var args []string
	if s.depth {
		args = append(args, "0")
	}
	for i, v := range program.Entry.Params {
		x := fmt.Sprint("x", i+1)
		missing, value := x+".Lazy()", [...]string{intKind: "int(%s.Int())", floatKind: "m.Float(%s)", charKind: "%s.Rune()", boolKind: "%s == " + fromRT("True")}[v.Shape.kind]
		if v.Shape == p.Int {
			missing = "!" + x + ".FitsInt()"
		}
		params, args = append(params, x+" "+fromRT("Word")), append(args, fmt.Sprintf(value, x))
		body = append(body, guarding(fmt.Sprintf("%s = m.Peek(%[1]s); %s", x, missing), returning("0")))
	}
	call := &stmt{text: "value = " + p.method(p.names[program.Entry], args...)}
	if s.fails {
		call.text = "value, err" + strings.TrimPrefix(call.text, "value")
	}
	run := slices.Concat(block{{text: "defer " + fromRT("Finish") + "(&err)"}}, p.start("m.Surroundings()", nil), p.confine(), block{call}, returning())
	result := [...]string{intKind: "m.NewInt(int64(value))", floatKind: "m.NewFloat(value)", charKind: fromRT("Char") + "(value)", boolKind: fromRT("Bool") + "(value)"}
	body = slices.Concat(body, block{
		{text: "value, err := func() (value " + s.results[0] + ", err error) {", body: run, closing: "}()"},
		guarding("err != nil", append(block{{text: gaveUp + " = true"}}, returning("0")...)),
	}, returning(result[program.Entry.Results[0].Shape.kind]))
	p.finish(fmt.Sprintf("var %s bool\n\n%s\nfunc %s(%s) %s {\n%s}",
		gaveUp, g.Comment(name+" tries "+head.String()+" in plain Go."), name, strings.Join(params, ", "), fromRT("Word"), body), methods)
	return name
}
