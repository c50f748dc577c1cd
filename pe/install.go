package pe

import (
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/simplify"
	"github.com/curryspec/curryspec/pe/leftover"
	"github.com/curryspec/curryspec/pe/residual"
	"github.com/curryspec/curryspec/source"
)

// Install puts the residual code in place, and compresses it (thesis §8.2), unless it is that of tries.
func (w *Session) Install(jobs []*Job) Result {
	var result Result
	names := residual.NewNamer(w.setting.Program)
	replacements, added := map[*flat.Func]map[flat.Expr]*Job{}, map[*flat.Func][]*flat.Func{}
	for _, j := range jobs {
		if j.report != nil {
			result.Reports = append(result.Reports, j.report)
		}
		switch {
		case j.crash != nil:
			panic(j.crash)
		case j.result != nil:
			if replacements[j.Host] == nil {
				replacements[j.Host] = map[flat.Expr]*Job{}
			}
			replacements[j.Host][j.expr] = j
		}
	}
	changed := map[flat.QName]bool{}
	var funcs []*flat.Func
	for _, f := range w.setting.Program.Funcs {
		if replacements[f] == nil {
			funcs = append(funcs, f)
			continue
		}
		funcs = append(funcs, f.WithBody(flat.Replace(f.Body, func(e flat.Expr) flat.Expr {
			j := replacements[f][e]
			if j == nil {
				return nil
			}
			body, more := names.Name(j.result, f)
			for _, g := range more {
				g.Residual = j.Marked && j.yield.Size > maxFusedResidual
			}
			j.funcs = more
			added[f] = append(added[f], more...)
			j.report.rename(j.result.Funcs, more)
			return flat.Rename(body, nil)
		})))
		changed[f.Name] = true
		for _, g := range added[f] {
			funcs, changed[g.Name] = append(funcs, g), true
		}
	}
	result.Program = w.setting.Program.WithFuncs(funcs)
	if len(changed) > 0 && jobs[0].mayUnfold == nil {
		result.Program = simplify.Program(result.Program, simplify.Options{
			Roots: w.Roots, Open: w.Open, Reorder: w.Reorder, MayInline: w.MayUnfold, Lazy: w.Lazy,
			Only: func(name flat.QName) bool { return changed[name] },
		})
	}
	for _, j := range jobs {
		if j.Marked {
			j.warn(result.Program, &result.Warnings)
		}
	}
	return result
}

const (
	// A mark's code is fused with its callers only up to the size maxFusedResidual.
	maxFusedResidual = 100
)

// warn reports what a mark has not achieved in the final program p.
func (j *Job) warn(p *flat.Program, warnings *source.Diagnostics) {
	var left []leftover.Leftover
	if j.result != nil {
		roots := []flat.QName{j.Host.Name}
		for _, f := range j.funcs {
			roots = append(roots, f.Name)
		}
		left = j.log.Leftovers(p, roots)
	}
	left = append(left, j.log.BrokenHints()...)
	if j.report != nil {
		j.report.Leftovers = left
	}
	for _, l := range left {
		d := warnings.Warnf(j.expr.Pos(), "%s", l.Message).Hintf("%s", l.Hint)
		if l.At.InUserCode() {
			d.Notef(l.At, "here")
		}
	}
	if j.exhausted != "" && (j.result == nil || left == nil) {
		part := "this expression"
		if j.result != nil {
			part = "a part of " + part
		}
		warnings.Warnf(j.expr.Pos(), "%s is left as it was: the specializer's budget of %s ran out", part, j.exhausted).
			Hintf("%s", leftover.OverBudget.Hint())
	}
}
