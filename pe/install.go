package pe

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/simplify"
)

// Install puts the residual code in place, and compresses it (thesis §8.2), unless it is that of tries.
func (w *Session) Install(jobs []*Job) Result {
	var result Result
	names := namer{program: w.program, taken: map[flat.QName]bool{}, next: map[flat.QName]int{}}
	replacements, added := map[*flat.Func]map[flat.Expr]*Job{}, map[*flat.Func][]*flat.Func{}
	for _, j := range jobs {
		if j.report != nil {
			result.Reports = append(result.Reports, j.report)
		}
		switch {
		case j.crash != nil:
			panic(j.crash)
		case j.result != nil:
			if replacements[j.host] == nil {
				replacements[j.host] = map[flat.Expr]*Job{}
			}
			replacements[j.host][j.expr] = j
		}
	}
	changed := map[flat.QName]bool{}
	var funcs []*flat.Func
	for _, f := range w.program.Funcs {
		if replacements[f] == nil {
			funcs = append(funcs, f)
			continue
		}
		funcs = append(funcs, f.WithBody(replace(f.Body, func(e flat.Expr) flat.Expr {
			j := replacements[f][e]
			if j == nil {
				return nil
			}
			body, more := names.name(j.result, f)
			for _, g := range more {
				g.Residual = j.marked && j.yield.Size > maxFusedResidual
			}
			j.funcs = more
			added[f] = append(added[f], more...)
			j.report.rename(j.result.funcs, more)
			return flat.Rename(body, nil)
		})))
		changed[f.Name] = true
		for _, g := range added[f] {
			funcs, changed[g.Name] = append(funcs, g), true
		}
	}
	result.Program = w.program.WithFuncs(funcs)
	if len(changed) > 0 && jobs[0].mayUnfold == nil {
		result.Program = simplify.Program(result.Program, simplify.Options{
			Roots: w.Roots, Open: w.Open, Reorder: w.Reorder, MayInline: w.MayUnfold, Lazy: w.Lazy,
			Only: func(name flat.QName) bool { return changed[name] },
		})
	}
	for _, j := range jobs {
		if j.marked {
			j.warn(result.Program, &result.Warnings)
		}
	}
	return result
}

// replace returns e with each outermost subexpression that has an image replaced by it.
func replace(e flat.Expr, image func(flat.Expr) flat.Expr) flat.Expr {
	if other := image(e); other != nil {
		return other
	}
	return flat.MapChildren(e, func(child flat.Expr) flat.Expr { return replace(child, image) })
}
