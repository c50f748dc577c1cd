package resolve

import "github.com/curryspec/curryspec/flat"

// A kind is *, an arrow, or not yet known. The kinds of all types and classes of
// a module are inferred together, and what stays unknown is *.
type kind struct {
	star     bool
	from, to *kind
	link     *kind
}

func star() *kind { return &kind{star: true} }

func (k *kind) follow() *kind {
	for k.link != nil {
		k = k.link
	}
	return k
}

func (k *kind) unknown() bool { return !k.star && k.from == nil }

func kindFromFlat(k *flat.Kind) *kind {
	if k == nil {
		return star()
	}
	return &kind{from: kindFromFlat(k.From), to: kindFromFlat(k.To)}
}

func (k *kind) flat() *flat.Kind {
	if k = k.follow(); k.from == nil {
		return nil
	}
	return &flat.Kind{From: k.from.flat(), To: k.to.flat()}
}

// maxKindSize bounds the nodes of a kind, which unification could otherwise double at each step.
const maxKindSize = 1000

// admits reports whether k is small and does not hold the unknown kind v.
func (k *kind) admits(v *kind, budget *int) bool {
	k = k.follow()
	*budget--
	return *budget >= 0 && k != v && (k.from == nil || k.from.admits(v, budget) && k.to.admits(v, budget))
}

func unifyKinds(a, b *kind) bool {
	switch a, b = a.follow(), b.follow(); {
	case a == b, a.star && b.star:
		return true
	case a.unknown():
		budget := maxKindSize
		if !b.admits(a, &budget) {
			return false
		}
		a.link = b
		return true
	case b.unknown():
		return unifyKinds(b, a)
	default:
		return a.from != nil && b.from != nil && unifyKinds(a.from, b.from) && unifyKinds(a.to, b.to)
	}
}

// arity counts the arguments that a type of kind k is known to take.
func (k *kind) arity() (n int) {
	for k = k.follow(); k.from != nil; k = k.to.follow() {
		n++
	}
	return n
}

func (k *kind) String() string {
	switch k = k.follow(); {
	case k.from == nil:
		return "*"
	case k.from.follow().from != nil:
		return "(" + k.from.String() + ") -> " + k.to.String()
	default:
		return "* -> " + k.to.String()
	}
}
