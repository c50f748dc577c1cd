package simplify

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/flat"
)

// visibleData is how many nodes of a large constant the passes get to see.
// That is more than is ever inlined, so the rest is not copied either.
const visibleData = 2 * inlineMost

// dataModule holds the stand-ins. No source can name it.
const dataModule = "#data"

// A vault keeps the bulk of large constants, such as a text of a megabyte, out
// of the passes, which would gain nothing from walking it again and again. A
// call of a constant function stands in for each part that is put away.
type vault struct {
	parts    map[flat.QName]flat.Expr
	standIns []*flat.Func
	// originals maps each function that was changed here to what it was.
	originals map[*flat.Func]*flat.Func
}

func (v *vault) hide(p *flat.Program) *flat.Program {
	v.parts, v.originals = map[flat.QName]flat.Expr{}, map[*flat.Func]*flat.Func{}
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		large := map[flat.Expr]bool{}
		if f.Body != nil && findLarge(f.Body, large) > 2*visibleData {
			large[f.Body] = true
		}
		if len(large) > 0 {
			funcs[i] = f.WithBody(v.hideIn(f.Body, large))
			v.originals[funcs[i]] = f
		}
	}
	if len(v.parts) == 0 {
		return p
	}
	return p.WithFuncs(append(funcs, v.standIns...))
}

// findLarge returns the size of e if it is constant, and 0 otherwise. It notes
// the large constants that are children of other expressions.
func findLarge(e flat.Expr, large map[flat.Expr]bool) (size int) {
	_, constant := headOfValue(e)
	var found []flat.Expr
	flat.Children(e, func(child flat.Expr) {
		n := findLarge(child, large)
		size, constant = size+n, constant && n > 0
		if n > 2*visibleData {
			found = append(found, child)
		}
	})
	if constant {
		return size + 1
	}
	for _, child := range found {
		large[child] = true
	}
	return 0
}

func (v *vault) hideIn(e flat.Expr, large map[flat.Expr]bool) flat.Expr {
	if !large[e] {
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return v.hideIn(child, large) })
	}
	visible := visibleData
	var cut func(flat.Expr) flat.Expr
	cut = func(e flat.Expr) flat.Expr {
		if visible--; visible > 0 || isAtom(e) {
			return flat.MapChildren(e, cut)
		}
		name := flat.QName{Module: dataModule, Name: strconv.Itoa(len(v.parts))}
		v.parts[name] = e
		v.standIns = append(v.standIns, &flat.Func{Span: e.Pos(), Name: name, Body: flat.ConsOf(e.Pos(), flat.Unit)})
		return flat.CallOf(e.Pos(), name)
	}
	return cut(e)
}

func (v *vault) restore(p *flat.Program) *flat.Program {
	if len(v.parts) == 0 {
		return p
	}
	var funcs []*flat.Func
	for _, f := range p.Funcs {
		switch {
		case f.Name.Module == dataModule:
		case v.originals[f] != nil:
			funcs = append(funcs, v.originals[f])
		case f.Body == nil:
			funcs = append(funcs, f)
		default:
			funcs = append(funcs, v.restoreIn(f))
		}
	}
	return p.WithFuncs(funcs)
}

func (v *vault) restoreIn(f *flat.Func) *flat.Func {
	found := false
	body := rewrite(f.Body, func(e flat.Expr) flat.Expr {
		if c, ok := e.(*flat.Call); ok && c.Name.Module == dataModule {
			found = true
			return v.parts[c.Name]
		}
		return e
	})
	if !found {
		return f
	}
	return f.WithBody(body)
}
