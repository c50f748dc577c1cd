package plain

import (
	"hash/maphash"

	"github.com/curryspec/curryspec/flat/prim"
)

// Most steps change nothing in most functions. A fingerprint shows that, so that the analysis
// and the simplifier need not run again, and no step has to report what it has done.

// fingerprint returns a number that changes with the code of f, and with its effects.
func (f *Func) fingerprint() (sum uint64) {
	type references struct {
		term  *Term
		code  *Func
		label *Label
		prim  *prim.Info
	}
	add := func(lists ...[]*Var) {
		for _, vs := range lists {
			sum = mix(sum, uint64(len(vs)))
			for _, v := range vs {
				sum = mix(mix(sum, maphash.Comparable(seed, v)), flags(v.Lazy, v.Buffer))
			}
		}
	}
	add(f.Params, f.Results)
	walk(f.Body, func(t *Term) {
		sum = mix(sum, maphash.Comparable(seed, references{t, t.Func, t.Label, t.Prim}))
		sum = mix(sum, uint64(t.Tag)<<32|uint64(t.Op)<<24|uint64(t.effect())<<16|
			flags(t.Field, t.Speculative, t.Metered, t.Partial, t.Linked, t.Exact, t.Natural, t.Shrinks))
		add(t.Vars, t.Args)
		for _, a := range t.Arms {
			add(a.Cases, a.Vars)
		}
		for _, l := range t.Labels {
			add(l.Params)
		}
	})
	return sum
}

func (p *Program) fingerprint() (sum uint64) {
	for _, f := range p.Funcs {
		sum = mix(sum, f.fingerprint())
	}
	return sum
}

func flags(all ...bool) (bits uint64) {
	for _, set := range all {
		if bits <<= 1; set {
			bits++
		}
	}
	return bits
}
