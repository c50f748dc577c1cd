package lower

// unboxedFloats finds the variables for [Func.Unboxed]. Only a Compute assigns them.
func unboxedFloats(f *Func) map[Var]bool {
	words := map[Var]int{}
	use := func(atoms ...Atom) {
		for _, a := range atoms {
			words[a.Var]++
		}
	}
	useTerm := func(t *Term) {
		if !t.Op.TakesFloats() {
			for _, arg := range t.Args {
				use(arg.Atom)
			}
		}
	}
	var floats []Var
	for _, b := range f.Blocks {
		for _, in := range b.Instrs {
			switch in := in.(type) {
			case *Move:
				use(in.From)
			case *Alloc:
				for _, o := range in.Objects {
					use(o.Words...)
				}
			case *Call:
				use(in.Args...)
			case *Compute:
				if useTerm(in.Term); in.Term.Op.GivesFloat() {
					floats = append(floats, in.To)
				}
			}
		}
		switch end := b.End.(type) {
		case *Return:
			use(end.Value)
		case *TailCall:
			use(end.Args...)
		case *Switch:
			words[end.Subject] += len(end.Cases)
		}
	}
	var unboxed map[Var]bool
	for _, v := range floats {
		if words[v] <= 1 {
			if unboxed == nil {
				unboxed = map[Var]bool{}
			}
			unboxed[v] = true
		}
	}
	return unboxed
}
