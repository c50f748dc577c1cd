package simplify

import (
	"slices"
	"strconv"

	"github.com/curryspec/curryspec/flat"
)

const (
	// visibleData is how many nodes of a large constant the passes get to see.
	// That is more than is ever inlined, so the rest is not copied either.
	visibleData = 2 * inlineMost
	// visibleText is how many characters of a string they see, which is enough
	// to decide a case on it. Half the nodes of an application are in its messages.
	visibleText = 3
)

// dataModule holds the stand-ins. No source can name it.
const dataModule = "#data"

// hiddenData keeps the bulk of constants, such as a text of a megabyte, out of the
// passes, which would gain nothing from walking it again and again. A call of a
// constant function stands in for each part that is put away.
type hiddenData struct {
	parts    map[flat.QName]flat.Expr
	standIns []*flat.Func
	// texts has the stand-in of each text, so that equal code still looks equal.
	texts map[string]flat.QName
	// originals maps each function that was changed here to what it was.
	originals map[*flat.Func]*flat.Func
}

func (d *hiddenData) hide(p *flat.Program) *flat.Program {
	d.parts, d.texts, d.originals = map[flat.QName]flat.Expr{}, map[string]flat.QName{}, map[*flat.Func]*flat.Func{}
	funcs := slices.Clone(p.Funcs)
	for i, f := range funcs {
		if f.Body == nil {
			continue
		}
		body, large := d.hideTexts(f.Body), map[flat.Expr]bool{}
		if findLarge(body, large) > 2*visibleData {
			large[body] = true
		}
		if len(large) > 0 {
			body = d.hideIn(body, large)
		}
		if body != f.Body {
			funcs[i] = f.WithBody(body)
			d.originals[funcs[i]] = f
		}
	}
	if len(d.parts) == 0 {
		return p
	}
	return p.WithFuncs(append(funcs, d.standIns...))
}

// hideTexts returns e itself if it has no long string.
func (d *hiddenData) hideTexts(e flat.Expr) flat.Expr {
	found := false
	var hide func(flat.Expr) flat.Expr
	hide = func(e flat.Expr) flat.Expr {
		chars, rest := flat.LeadingChars(e)
		if len(chars) == 0 {
			return flat.MapChildren(e, hide)
		}
		if end, ok := rest.(*flat.Call); !ok || end.Name != flat.Nil || len(chars) <= 2*visibleText {
			return withTail(e, len(chars), hide)
		}
		found = true
		return withTail(e, visibleText, func(tail flat.Expr) flat.Expr {
			key := flat.Quote(chars[visibleText:])
			if _, ok := d.texts[key]; !ok {
				d.texts[key] = d.standIn(tail).Name
			}
			return flat.CallOf(tail.Pos(), d.texts[key])
		})
	}
	if hidden := hide(e); found {
		return hidden
	}
	return e
}

// withTail returns list with its tail after n cells replaced by that tail's image.
func withTail(list flat.Expr, n int, image func(flat.Expr) flat.Expr) flat.Expr {
	if n == 0 {
		return image(list)
	}
	cell := list.(*flat.Call)
	return cell.WithArgs([]flat.Expr{cell.Args[0], withTail(cell.Args[1], n-1, image)})
}

func isStandIn(e flat.Expr) bool {
	c, ok := e.(*flat.Call)
	return ok && c.Name.Module == dataModule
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
	if constant || isStandIn(e) {
		return size + 1
	}
	for _, child := range found {
		large[child] = true
	}
	return 0
}

func (d *hiddenData) hideIn(e flat.Expr, large map[flat.Expr]bool) flat.Expr {
	if !large[e] {
		return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return d.hideIn(child, large) })
	}
	visible := visibleData
	var cut func(flat.Expr) flat.Expr
	cut = func(e flat.Expr) flat.Expr {
		visible--
		if visible > 0 || isAtom(e) || isStandIn(e) {
			return flat.MapChildren(e, cut)
		}
		return d.standIn(d.restoreIn(e))
	}
	return cut(e)
}

func (d *hiddenData) standIn(e flat.Expr) *flat.Call {
	name := flat.QName{Module: dataModule, Name: strconv.Itoa(len(d.parts))}
	d.parts[name] = e
	d.standIns = append(d.standIns, &flat.Func{Span: e.Pos(), Name: name, Body: flat.ConsOf(e.Pos(), flat.Unit)})
	return flat.CallOf(e.Pos(), name)
}

func (d *hiddenData) restore(p *flat.Program) *flat.Program {
	if len(d.parts) == 0 {
		return p
	}
	var funcs []*flat.Func
	for _, f := range p.Funcs {
		switch {
		case f.Name.Module == dataModule:
		case d.originals[f] != nil:
			funcs = append(funcs, d.originals[f])
		case f.Body == nil || !calls(f.Body, func(name flat.QName) bool { return name.Module == dataModule }):
			funcs = append(funcs, f)
		default:
			funcs = append(funcs, f.WithBody(d.restoreIn(f.Body)))
		}
	}
	return p.WithFuncs(funcs)
}

func (d *hiddenData) restoreIn(e flat.Expr) flat.Expr {
	return rewrite(e, func(e flat.Expr) flat.Expr {
		if isStandIn(e) {
			return d.parts[e.(*flat.Call).Name]
		}
		return e
	})
}
