package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/emit/goapi"
	"github.com/curryspec/curryspec/emit/gotypes"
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
	externals := userExternals(whole, roots)
	own := pkg.own(whole, roots, externals)
	in.Prefix, in.Types = own.Prefix, gotypes.NewTable(whole)
	in.Types.Use(own)

	var diags source.Diagnostics
	var forms []*gotypes.Form
	for _, root := range roots {
		fn := root.signature(whole, in.Types, &diags)
		for _, p := range fn.Params {
			forms = append(forms, p.Form)
		}
		in.Functions, forms = append(in.Functions, fn), append(forms, fn.ResultForm)
	}
	if diags.HasErrors() {
		return in, diags.Err()
	}
	misfits := bind(externals, whole, own, in.Types)
	joints, refusal := in.Types.Link(unit.Modules, forms)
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
	boxed := map[flat.QName]bool{}
	for _, t := range in.Types.Public {
		if t.Decl != nil && t.Decl.Newtype {
			boxed[t.Decl.Name] = true
		}
	}
	residual, err := pipeline.Run(link.Boxed(append(joints.Modules(), marks), passes.Roots, boxed), passes)
	if err != nil {
		return in, err
	}
	in.Program = residual.Program
	reportUnbound(externals, misfits, in.Program.Reachable(passes.Roots...), &diags)
	for i, root := range roots {
		root.checkInput(unit.Modules, in.Program, in.Functions[i].Root, &diags)
	}
	warnings.Merge(&residual.Warnings)
	warnings.Merge(diags.Only(source.Warning))
	return in, diags.Err()
}

// isUserExternal reports whether f is an external function that the machine does not implement.
func isUserExternal(f *flat.Func) bool { return f.Body == nil && !prim.Implementing(f).Listed() }

func userExternals(p *flat.Program, roots []*root) []*flat.Func {
	var names []flat.QName
	for _, r := range roots {
		names = append(names, r.fn.Name)
	}
	return slices.DeleteFunc(p.Reachable(names...).Funcs, func(f *flat.Func) bool { return !isUserExternal(f) })
}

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
