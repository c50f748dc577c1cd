package eval

import "github.com/curryspec/curryspec/rt"

// The ways in which the machine enters interpreted code.

// bind makes the function the code of its suspensions and partial calls.
func (fn *function) bind(shapes []rt.Shape) {
	for _, id := range fn.suspensions {
		s := &shapes[id-rt.FirstID]
		s.Code, s.Force = fn.call(), fn.force()
	}
	if fn.partial != 0 {
		last := int(fn.partial-rt.FirstID) + len(fn.params) - 1
		if shapes[last].Code = fn.apply(); len(fn.params) > 1 {
			shapes[last-1].Code2 = fn.apply2()
		}
	}
}

// registersAt returns the registers of a call. When the machine's space for
// them is replaced, the calls beneath go on with the old one.
func (fn *function) registersAt(m *rt.Machine, base int) []rt.Word {
	top := base + fn.registers
	if top > len(m.Locals) {
		m.Locals = make([]rt.Word, 2*top)
	}
	m.LocalsTop = top
	regs := m.Locals[base:top]
	regs[0] = 0
	return regs
}

// call returns the code of a constant's cell.
func (fn *function) call() rt.Code {
	return func(m *rt.Machine, lim int, _, _ rt.Word) rt.Word {
		base := m.LocalsTop
		return run(m, lim, fn, fn.registersAt(m, base), base, nil)
	}
}

func (fn *function) force() rt.Code {
	return func(m *rt.Machine, lim int, self, _ rt.Word) rt.Word {
		if m.Blocked(self) {
			return m.ForceRest(lim, self)
		}
		m.Enter(self)
		base := m.LocalsTop
		regs := fn.registersAt(m, base)
		for i, r := range fn.params {
			regs[r] = m.Field(self, 1+i)
		}
		if result := run(m, lim, fn, regs, base, nil); result != 0 {
			return m.Update(self, result)
		}
		return m.SaveUpdate(self, 0)
	}
}

// apply and apply2 are for functions of the program, whose parameters are their first registers.
func (fn *function) apply() rt.Code {
	held := len(fn.params) - 1
	return func(m *rt.Machine, lim int, self, arg rt.Word) rt.Word {
		base := m.LocalsTop
		regs := fn.registersAt(m, base)
		for i := range held {
			regs[1+i] = m.Field(self, i)
		}
		regs[1+held] = arg
		return run(m, lim, fn, regs, base, nil)
	}
}

func (fn *function) apply2() rt.Code2 {
	held := len(fn.params) - 2
	return func(m *rt.Machine, lim int, self, first, second rt.Word) rt.Word {
		base := m.LocalsTop
		regs := fn.registersAt(m, base)
		for i := range held {
			regs[1+i] = m.Field(self, i)
		}
		regs[1+held], regs[2+held] = first, second
		return run(m, lim, fn, regs, base, nil)
	}
}

func (f *frame) resume(m *rt.Machine, _ int, self, result rt.Word) rt.Word {
	base := m.LocalsTop
	regs := f.fn.registersAt(m, base)
	for i, r := range f.live {
		regs[r] = m.Field(self, 1+i)
	}
	if f.result != 0 {
		regs[f.result] = result
	}
	return run(m, m.Window, f.fn, regs, base, f.next)
}

func (f *frame) save(m *rt.Machine, r rt.Word, regs []rt.Word) rt.Word {
	var few [8]rt.Word
	fields := few[:0]
	for _, live := range f.live {
		fields = append(fields, regs[live])
	}
	return m.Save(r, f.tag, fields...)
}
