package plain

import "slices"

// prune removes the arms for constructors that no value of a class has, and empties the fields that
// nothing reads. A Go map is an example: it is never a tree, and mostly nobody asks for one.
func prune(p *Program) {
	p.analyse()
	type variant struct {
		*class
		tag int
	}
	made, read, whole := map[variant]bool{}, map[*slot]bool{}, p.fromGo()
	readAll := func(v *Var) {
		v.flow().within(func(c *class) {
			for _, s := range c.fields() {
				read[s] = true
			}
		})
	}
	readAll(p.Entry.Results[0])
	p.terms(func(_ *Func, t *Term) {
		switch t.Op {
		case Make:
			made[variant{t.Vars[0].flow(), t.Tag}] = true
		case Foreign, Normalize:
			for _, v := range t.Args {
				readAll(v)
			}
		}
	})
	for _, f := range p.Funcs {
		walk(f.Body, func(t *Term) {
			if t.Op != Switch || t.Args[0].Shape.kind != dataKind || t.Args[0].Const != variable || whole[t.Args[0].flow()] {
				return
			}
			c := t.Args[0].flow()
			isDead := func(a *Arm) bool {
				return len(a.Cases) == 1 && len(c.shape.variants()[a.Cases[0].Tag]) > 0 && !made[variant{c, a.Cases[0].Tag}]
			}
			if i := slices.IndexFunc(t.Arms, isDead); i >= 0 && len(t.Arms) > 1 {
				if t.Arms = slices.DeleteFunc(slices.Clone(t.Arms), func(a *Arm) bool { return isDead(a) && a != t.Arms[0] }); i == 0 && len(t.Arms) > 1 {
					t.Arms = t.Arms[1:]
				}
				t.Partial = true
			}
		})
		uses := countUses(f.Body)
		walk(f.Body, func(t *Term) {
			t.loads(func(s *slot, v *Var) { read[s] = read[s] || uses[v] > 0 })
		})
	}
	p.terms(func(_ *Func, t *Term) {
		for i, v := range t.Args {
			if t.Op == Make && t.Vars[0].Shape.kind == dataKind && !read[t.Vars[0].flow().slot(t.Tag, i)] {
				t.Args[i] = undefinedOf(v.Shape)
			}
		}
	})
}
