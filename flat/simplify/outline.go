package simplify

import (
	"fmt"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/analysis"
)

// The sizes of the expressions that one round of Outline compares, and the most
// rounds. Larger ones shrink as their parts are replaced.
const (
	minOutlined, maxOutlined = 10, 150
	outlineRounds            = 6
)

// Outline makes a function of each expression that occurs several times outside
// loops. It is the inverse of inlining, for code whose size matters more than
// its speed. The new functions have no type.
func Outline(p *flat.Program) *flat.Program {
	o := outliner{made: map[string]flat.QName{}}
	for range outlineRounds {
		graph := analysis.NewGraph(p)
		o.keys, o.counts, o.funcs = map[flat.Expr]string{}, map[string]int{}, nil
		for _, f := range p.Funcs {
			if f.Body != nil && !graph.Recursive(f.Name) {
				o.count(f.Body, true)
			}
		}
		o.changed = false
		p = p.MapBodies(func(f *flat.Func) flat.Expr { return flat.MapChildren(f.Body, o.replace) })
		if p = p.WithFuncs(append(p.Funcs, o.funcs...)); !o.changed {
			break
		}
	}
	return p
}

type outliner struct {
	writer  keyWriter
	keys    map[flat.Expr]string
	counts  map[string]int
	made    map[string]flat.QName
	funcs   []*flat.Func
	changed bool
}

// count counts the candidates in e, and returns its size.
func (o *outliner) count(e flat.Expr, isBody bool) (size int) {
	flat.Children(e, func(child flat.Expr) { size += o.count(child, false) })
	_, isCall := e.(*flat.Call) // which would only be replaced by another
	if size++; !isBody && !isCall && size >= minOutlined && size <= maxOutlined {
		clear(o.writer.locals)
		o.keys[e] = o.writer.of(e)
		o.counts[o.keys[e]]++
	}
	return size
}

func (o *outliner) replace(e flat.Expr) flat.Expr {
	key, ok := o.keys[e]
	if _, exists := o.made[key]; !ok || o.counts[key] < 2 && !exists {
		return flat.MapChildren(e, o.replace)
	}
	// Without a parameter it would be a constant, whose value is kept.
	free := flat.FreeLocals(e)
	if len(free) == 0 {
		return e
	}
	if _, exists := o.made[key]; !exists {
		f := &flat.Func{Span: e.Pos(), Name: flat.QName{Module: "outline#", Name: fmt.Sprint("common", len(o.made))}}
		renaming := map[*flat.Local]*flat.Local{}
		for _, x := range free {
			renaming[x] = x.Fresh()
			f.Params = append(f.Params, renaming[x])
		}
		f.Body = flat.Rename(e, renaming)
		o.made[key], o.funcs = f.Name, append(o.funcs, f)
	}
	o.changed = true
	return flat.CallOf(e.Pos(), o.made[key], flat.Refs(e.Pos(), free)...)
}
