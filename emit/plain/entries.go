package plain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/dst"

	g "github.com/curryspec/curryspec/emit/gosyntax"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/flat"
)

// An Entry is a function that Go calls.
type Entry struct {
	Root flat.QName
	// Name is that of the Go function.
	Name   string
	Params []*gotypes.Form
	Result *gotypes.Form
	// Seq asks for all values, Context for a parameter that stops the call, and Append
	// for one to which the result is appended.
	Seq, Context, Append bool
}

// Options say how the entries of a file are written.
type Options struct {
	// Prefix starts each name that the code declares.
	Prefix string
	// Standalone says that there is no machine, and that the arguments have not been checked.
	Standalone bool
	Debugging
}

// An Attempt is a Go function for an entry. It takes the context, the buffer and the arguments, as far
// as the entry has them, and returns the result and an error. For a sequence it passes each value
// to its last argument, as rt.Sequence wants it. rt.GaveUp says whether it has given up.
type Attempt struct {
	Name string
	// ByPointer says which arguments it takes the address of, as to copy a struct takes as long as a short function.
	ByPointer []bool
}

// A Plan says how an entry runs.
type Plan struct {
	// Attempts are tried in turn. For a standalone file, the last one's outcome holds.
	Attempts []Attempt
	// Refusal says why there are none.
	Refusal *Refusal
	// Notes tell what may be slow.
	Notes []Note
}

// Entries returns the declarations for the entries of a generated file, and a plan for each.
func Entries(p *flat.Program, types *gotypes.Table, entries []Entry, o Options) ([]dst.Decl, []Plan) {
	f := newFile(o.Prefix, types.Names())
	f.standalone, f.several = o.Standalone, len(entries) > 1
	source := newTypedProgram(p, types)
	plans := make([]Plan, len(entries))
	for i, e := range entries {
		plan := &plans[i]
		plan.Refusal = f.attempt(func() {
			defer placeRefusal(p.Func(e.Root).Span)
			for _, speculates := range []bool{true, false} {
				program := compile(source, e.Root, options{appends: e.Append, speculates: speculates, polls: e.Context, guards: !o.Standalone}, o.Debugging)
				attempt, retries := f.entry(program, e)
				if plan.Attempts = append(plan.Attempts, attempt); speculates {
					plan.Notes = program.notes()
				}
				if !retries || !o.Standalone {
					break
				}
			}
		})
		if plan.Refusal != nil {
			plan.Attempts = nil
		}
	}
	return f.declarations(), plans
}

// entry writes a program, and reports whether it may give up on speculation.
func (f *file) entry(program *Program, e Entry) (a Attempt, retries bool) {
	program.represent(boundary{e.Params, e.Result})
	stem, doc := g.Uncapitalize(e.Name), "%s is %s in plain Go."
	if a.Name = f.prefix + "try" + g.Capitalize(e.Name); !program.speculates {
		a.Name, stem = f.prefix+"again"+g.Capitalize(e.Name), stem+"Lazily"
		doc = "%s is %s without any work that lazy evaluation might not do.\nIt runs where such work has failed or has taken too long, or a recursion is very deep."
	}
	a.Name = f.scope.Fresh(a.Name)
	p := f.newPrinter(program, stem)
	methods := p.functions()

	var params, args, elements []string
	var checks block
	if e.Context {
		params = append(params, "ctx context.Context")
	}
	if e.Append {
		params = append(params, "dst []byte")
	}
	names := g.NewScope(slices.Concat([]string{"value", "result"}, ownNames)...)
	for i, form := range e.Params {
		v := program.Entry.Params[i]
		name, from := names.Fresh(hint(v.Shape, "tuple")), p.ofForm(form, v.Shape)
		for f.isReserved(name) {
			name = names.Fresh("x")
		}
		byPointer := from.size > maxByValue
		if a.ByPointer = append(a.ByPointer, byPointer); byPointer {
			params, name = append(params, name+" *"+from.syntax), "(*"+name+")"
		} else {
			params = append(params, name+" "+from.syntax)
		}
		m := mode{checks: f.standalone, views: v.Shape.isText() && !v.flow().head().escapes}
		checks = append(checks, p.checkEnum(name, from, m)...)
		args, elements = append(args, strings.Replace(p.move(name, place{rep: from}, p.ofVar(v), m), "(&"+name+")", strings.Trim(name, "(*)"), 1)), append(elements, lengths(strings.Trim(name, "(*)"), form, 2)...)
	}
	results := "(result " + g.Text(e.Result.Syntax()) + ", err error)"
	if e.Append {
		args, results = append(args, "dst"), "(result []byte, err error)"
	} else if e.Seq {
		params, results = append(params, "found func("+g.Text(e.Result.Syntax())+") error"), "(err error)"
	}
	run := p.run(e, args)
	context := ""
	var body block
	if e.Append {
		body = append(body, &stmt{text: "result = dst"})
	}
	if p.aborts {
		body = append(body, &stmt{text: "defer " + fromRT("Finish") + "(&err)"})
	}
	if e.Context {
		context, body = "ctx", append(body, guarding("err = ctx.Err(); err != nil", returning()))
	}
	body = slices.Concat(body, checks, p.start(context, elements), run)
	comment := ""
	for line := range strings.SplitSeq(fmt.Sprintf(doc, a.Name, e.Name), "\n") {
		comment += g.Comment(line) + "\n"
	}
	p.finish(fmt.Sprintf("%sfunc %s(%s) %s {\n%s}", comment, a.Name, strings.Join(params, ", "), results, body), methods)
	return a, p.retries
}

// lengths returns those of the lists in an argument, down to some depth of records.
func lengths(x string, form *gotypes.Form, depth int) (all []string) {
	switch kind := form.Type.Kind; {
	case kind == gotypes.String || kind == gotypes.List:
		return []string{"len(" + x + ")"}
	case depth > 0 && len(form.Variants) == 1 && !form.IsInterface() && !form.IsConstant() && form.Variants[0].Invalid(g.Name(x)) == nil:
		for i, field := range form.Variants[0].Fields {
			all = append(all, lengths(g.Text(form.Variants[0].Field(g.Name(x), i)), field, depth-1)...)
		}
	}
	return all
}

// run returns the statements that call the program and hand its values to Go.
func (p *printer) run(e Entry, args []string) block {
	s, v := p.signatures[p.Entry], p.Entry.Results[0]
	if s.depth {
		args = append([]string{"0"}, args...)
	}
	value := "value"
	switch {
	case e.Append && !v.Buffer:
		value, args = "append(dst, "+p.convert(value, p.ofVar(v).rep, p.usual(p.Text), mode{copies: true})+"...)", args[:len(args)-1]
	case !e.Append:
		copies := v.flow().holds(func(c *class) bool {
			foreign := c.imported || c.shared || c.shape.kind == listKind && c.cut
			return !c.shape.isText() && slices.ContainsFunc(c.forms, func(form *gotypes.Form) bool {
				return foreign && isOwned(form) || c.imported && p.standalone && !c.isEnum() && form.Fallible()
			})
		})
		value = p.convert(value, p.ofVar(v).rep, p.ofForm(e.Result, v.Shape), mode{copies: copies || v.Shape.isText(), checks: p.standalone && copies})
	}
	deliver := block{{text: "result = " + value}, {kind: leave, text: "return nil"}}
	if e.Seq {
		if deliver = returning("found(" + value + ")"); e.Context {
			deliver = append(block{guarding("err := ctx.Err(); err != nil", returning("err"))}, deliver...)
		}
	}
	name := p.names[p.Entry]
	if s.chooses {
		call := p.method(name, append(args, fmt.Sprintf("func(_ int, value %s) error {\n%s}", s.results[0], deliver))...)
		if e.Seq {
			return returning(call)
		}
		return append(block{{text: "err = " + called(fromRT("Public"), call)}}, returning()...)
	}
	code := block{{text: "value := " + p.method(name, args...)}}
	if s.fails {
		failure := returning("result", called(fromRT("Public"), "err"))
		if e.Seq {
			failure = returning("err")
		}
		code = block{{text: "value, err := " + p.method(name, args...)}, guarding("err != nil", failure)}
	}
	if e.Seq {
		return append(code, deliver...)
	}
	return append(code, returning(value, "nil")...)
}
