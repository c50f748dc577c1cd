package plain

// What a branch of a search has made is of no use once that has failed. So its cells and nodes
// come from an rt.Pool, and the right side of a choice uses the places of the left again.

// findPools marks the classes of which no value outlasts its branch. Only a suspension and a constant
// keep a value over a failure, and Go gets a copy. The classes must be final.
func (p *Program) findPools() {
	if p.Entry.effect&chooses == 0 {
		return
	}
	lasting, hidden := map[*class]bool{}, false
	for _, f := range p.Funcs {
		f.bodies(func(code *Func) {
			walkLocal(code.Body, func(t *Term) {
				if t.Op == Call && t.Func.Cached || t.Op == Delay || t.Op == Fill {
					for _, v := range t.Func.Results {
						v.flow().within(func(c *class) {
							lasting[c], hidden = true, hidden || c.shape.kind == funcKind || c.hasLazyField()
						})
					}
				}
			})
		})
	}
	p.terms(func(_ *Func, t *Term) {
		if t.Op == Make && t.Repeated && !hidden {
			c := t.Vars[0].flow()
			c.pooled = !lasting[c] && (c.isLinked() && !c.stack || c.isNode()) && !c.holds((*class).hasLazyField)
		}
	})
}

func (t *Term) isPooled() bool { return t.Op == Make && t.Repeated && t.Vars[0].flow().pooled }

// poolTop is the field of the receiver that counts the places in use.
const poolTop = "top"

// allocated returns the pointer that a Make gives, which is written as "(&T{…})".
func (w *funcWriter) allocated(t *Term, r *rep, pointer string) string {
	if !t.isPooled() || w.inStatic {
		return pointer
	}
	syntax := fromRT("Pool") + "[" + r.syntax[1:] + "]"
	if w.pools[syntax] == "" {
		w.pools[syntax] = w.methods.Fresh(hint(r.shape, "tuple") + "Pool")
		w.fields = append(w.fields, w.pools[syntax]+" "+syntax)
	}
	return w.method(w.pools[syntax]+".New", "&"+receiver+"."+poolTop, pointer[len("(&"):len(pointer)-len(")")])
}
