package infer

import "github.com/curryspec/curryspec/frontend/types"

// A clash says why two types cannot be made equal.
type clash struct {
	kind clashKind
	// a and b are the parts that differ. For a cycle or an escape, a is the unknown.
	a, b types.Type
}

type clashKind uint8

const (
	differ clashKind = iota
	cycle
	// escape: b is a variable of a signature, and a is known outside that definition.
	escape
	oversize
)

// unify makes two types equal by binding unknowns.
func unify(a, b types.Type) *clash {
	budget := types.MaxSize
	return unifyWithin(a, b, &budget)
}

func unifyWithin(a, b types.Type, budget *int) *clash {
	a, b = types.Follow(a), types.Follow(b)
	if a == b {
		return nil
	}
	if *budget--; *budget < 0 {
		return &clash{kind: oversize}
	}
	if isUnknown(a) {
		return bind(a.(*types.Var), b)
	}
	if isUnknown(b) {
		return bind(b.(*types.Var), a)
	}
	x, isApp := a.(*types.App)
	y, bothApps := b.(*types.App)
	if !isApp || !bothApps {
		return &clash{differ, a, b}
	}
	if clash := unifyWithin(x.Func, y.Func, budget); clash != nil {
		return clash
	}
	return unifyWithin(x.Arg, y.Arg, budget)
}

func isUnknown(t types.Type) bool {
	v, ok := types.Follow(t).(*types.Var)
	return ok && v.Rigid == nil
}

func bind(v *types.Var, t types.Type) (fault *clash) {
	small := types.Leaves(func(leaf types.Type) {
		switch w, ok := leaf.(*types.Var); {
		case !ok:
		case w == v:
			fault = &clash{cycle, v, t}
		case w.Level <= v.Level:
		case w.Rigid != nil:
			fault = &clash{escape, v, w}
		default:
			w.Level = v.Level
		}
	}, t)
	if !small {
		return &clash{kind: oversize}
	}
	if fault == nil {
		v.Link = t
	}
	return fault
}
