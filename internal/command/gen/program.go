package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gotypes"
	"github.com/curryspec/curryspec/emit/plain"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/link"
	"github.com/curryspec/curryspec/flat/prim"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

func defineAll(unit *compile.Unit, exports []Export) (_ *compile.Unit, roots []*root, err error) {
	roots = make([]*root, len(exports))
	for i, e := range exports {
		if unit, roots[i], err = define(unit, e); err != nil {
			return nil, nil, err
		}
	}
	return unit, roots, nil
}

// specialize returns the residual program of the roots, with their signatures.
func specialize(unit *compile.Unit, roots []*root, pkg *goPackage, passes pipeline.Options, warnings *source.Diagnostics) (in goapi.Input, err error) {
	whole := flat.Join(unit.Modules...)
	var entries []flat.QName
	for _, r := range roots {
		entries = append(entries, r.fn.Name)
	}
	externals := slices.DeleteFunc(whole.Reachable(entries...).Funcs, func(f *flat.Func) bool { return !isUserExternal(f) })
	own := pkg.own(whole, roots, externals)
	in.Prefix, in.Types = own.Prefix, gotypes.NewTable(whole)
	in.Types.Use(own)

	var diags source.Diagnostics
	var params, results []*gotypes.Form
	for _, root := range roots {
		fn := root.signature(whole, in.Types, &diags)
		for _, p := range fn.Params {
			params = append(params, p.Form)
		}
		in.Functions, results = append(in.Functions, fn), append(results, fn.ResultForm)
	}
	if diags.HasErrors() {
		return in, diags.Err()
	}
	misfits := bind(externals, whole, own, in.Types)
	joints, refusal := in.Types.Link(unit.Modules, entries, params, results)
	if refusal != nil {
		refuse(&diags, roots[0].fn.Body.Pos(), "a map has no Go form", refusal)
		return in, diags.Err()
	}
	if checkClashes(roots, in.Types, &diags); diags.HasErrors() {
		return in, diags.Err()
	}

	marks := &flat.Module{Name: "Curryspec.Gen"}
	passes.Open, passes.Roots = false, nil
	for i, root := range roots {
		fn := &in.Functions[i]
		for j, p := range fn.Params {
			fn.Params[j].Type = p.Form.Type
		}
		fn.Result = fn.ResultForm.Type
		marked := root.marked(marks.Name, *fn, joints)
		marks.Funcs, passes.Roots, fn.Root = append(marks.Funcs, marked), append(passes.Roots, marked.Name), marked.Name
	}
	residual, err := pipeline.Run(link.Boxed(append(joints.Modules(), marks), passes.Roots, boxed(whole, in.Types)), passes)
	if err != nil {
		return in, err
	}
	in.Program = residual.Program
	reportUnbound(externals, misfits, in.Program.Reachable(passes.Roots...), &diags)
	for i, root := range roots {
		root.checkInput(unit.Modules, in.Program, in.Functions[i].Root, &diags)
		in.Functions[i].Interpreted = root.interpreted(&residual.Warnings)
	}
	warnings.Merge(&residual.Warnings)
	pipeline.WarnOfOptionalExternals(in.Program, warnings)
	warnings.Merge(diags.Only(source.Warning))
	return in, diags.Err()
}

// interpreted returns the specializer's warnings about a root, each at the place in the program that it names.
func (r *root) interpreted(warnings *source.Diagnostics) (notes []plain.Note) {
	for _, d := range warnings.List {
		if d.Span.File != r.fn.Body.Pos().File {
			continue
		}
		n := plain.Note{Span: d.Span, Text: d.Message}
		if len(d.Notes) > 0 {
			n.Span = d.Notes[0].Span
		}
		notes = append(notes, n)
	}
	return notes
}

// boxed returns the newtypes that are not erased: Go tells a public one from its
// field, and without a recursive one a value would have an infinite type.
func boxed(p *flat.Program, types *gotypes.Table) map[flat.QName]bool {
	names := map[flat.QName]bool{}
	for _, t := range types.Public {
		if t.Decl != nil && t.Decl.Newtype {
			names[t.Decl.Name] = true
		}
	}
	for _, decl := range p.Types {
		isNewtype := func(inner *flat.TypeDecl) bool { return inner.Newtype }
		if decl.Newtype && slices.Contains(mentioned(p, decl.Constructors[0].Fields, isNewtype), decl) {
			names[decl.Name] = true
		}
	}
	return names
}

// mentioned returns the declarations that some types name, and those in the fields of the ones to enter.
func mentioned(p *flat.Program, types []flat.Type, enter func(*flat.TypeDecl) bool) (decls []*flat.TypeDecl) {
	for work := slices.Clone(types); len(work) > 0; work = work[1:] {
		switch t := work[0].(type) {
		case *flat.Forall:
			work = append(work, t.Body)
		case *flat.FuncType:
			work = append(work, t.From, t.To)
		case *flat.TCons:
			work = append(work, t.Args...)
			if decl := p.Type(t.Name); decl != nil && !slices.Contains(decls, decl) {
				decls = append(decls, decl)
				for _, c := range decl.Constructors {
					if enter(decl) {
						work = append(work, c.Fields...)
					}
				}
			}
		}
	}
	return decls
}

// isUserExternal reports whether f is an external function that the machine does not implement.
func isUserExternal(f *flat.Func) bool { return f.Body == nil && !prim.Implementing(f).Listed() }

// bind joins external functions to the package's, and returns why others of their
// names do not fit. Each is tried on a table of its own first, so that one which
// does not fit makes no type public.
func bind(externals []*flat.Func, p *flat.Program, own gotypes.Package, types *gotypes.Table) map[*flat.Func]*gotypes.Refusal {
	misfits := map[*flat.Func]*gotypes.Refusal{}
	for _, f := range externals {
		trial := gotypes.NewTable(p)
		trial.Use(own)
		found, refusal := trial.Bind(f)
		if found && refusal == nil {
			_, refusal = types.Bind(f)
		}
		misfits[f] = refusal
	}
	return misfits
}

// reportUnbound reports the external functions that the residual program still calls.
func reportUnbound(externals []*flat.Func, misfits map[*flat.Func]*gotypes.Refusal, residual *flat.Program, diags *source.Diagnostics) {
	for _, f := range externals {
		switch left := residual.Func(f.Name); {
		case left == nil || left.Body != nil:
		case misfits[f] != nil:
			refuse(diags, f.Span, fmt.Sprintf("the external function %s has the type %s", f.Name.Name, flat.FormatType(f.Type)), misfits[f])
		default:
			diags.Warnf(f.Span, "the Go package has no function %s, so a call of this external function is an error",
				strings.Join(gotypes.FunctionNames(f), " or "))
		}
	}
}

// checkClashes reports Go names that the file would declare twice.
func checkClashes(roots []*root, types *gotypes.Table, diags *source.Diagnostics) {
	taken := map[string]gotypes.DeclaredName{}
	declare := func(n gotypes.DeclaredName) {
		other, clash := taken[n.Name]
		if !clash {
			taken[n.Name] = n
			return
		}
		at := n.Span
		if !at.InUserCode() {
			at = other.Span
		}
		d := diags.Errorf(at, "%s and %s would both be %s in Go", other.What, n.What, n.Name).Hintf("rename one of them")
		if other.InUserCode() && other.Span != at {
			d.Notef(other.Span, "%s is declared here", other.What)
		}
	}
	for _, name := range goapi.ErrorNames {
		declare(gotypes.DeclaredName{Name: name, What: "an error that gen declares"})
	}
	for _, r := range roots {
		declare(gotypes.DeclaredName{Span: r.fn.Body.Pos(), Name: r.Name, What: "the function " + r.flag()})
	}
	for _, d := range types.Declarations() {
		for _, name := range d.Names {
			declare(name)
		}
	}
}
