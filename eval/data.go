package eval

import (
	"encoding/base64"

	"github.com/curryspec/curryspec/rt"
)

// Data is the interpreted part of an executable. Only one goroutine may run it.
type Data struct {
	funcs  []function
	frames []*frame // by ID, once their function is decoded
}

// Compiled calls a function that is Go code.
type Compiled func(m *rt.Machine, lim int, args []rt.Word) rt.Word

// A record holds what is needed of a function before it is called.
type record struct {
	index    int
	compiled bool
	frames   []rt.ID
	body     []byte
}

// Decode gives p the code that [Encode] wrote, and returns p.
func (d *Data) Decode(p *rt.Program, text string, compiled []Compiled) *rt.Program {
	bytes, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		panic("eval: the code of the program is damaged")
	}
	c, count, resume := &rt.Codec{Data: bytes}, 0, d.resume
	rt.Numbers(c, &count)
	d.funcs, d.frames = make([]function, count), make([]*frame, int(rt.FirstID)+len(p.Shapes))
	for len(c.Data) > 0 {
		var r record
		fn := r.code(c, d.funcs)
		if r.compiled {
			fn.compiled, compiled = compiled[0], compiled[1:]
			continue
		}
		body := r.body
		fn.decode = func() { (&bodyCodec{Codec: &rt.Codec{Data: body}, data: d, fn: fn}).body() }
		fn.bind(p.Shapes)
		for _, id := range r.frames {
			p.Shapes[id-rt.FirstID].Code = resume
		}
	}
	return p
}

// Call calls an interpreted function, by its index.
func (d *Data) Call(m *rt.Machine, lim, index int, args ...rt.Word) rt.Word {
	fn, base := &d.funcs[index], m.LocalsTop
	regs := fn.registersAt(m, base)
	for i, r := range fn.params {
		regs[r] = args[i]
	}
	return run(m, lim, fn, regs, base, nil)
}

func (d *Data) resume(m *rt.Machine, lim int, self, result rt.Word) rt.Word {
	return d.frames[self.ID()].resume(m, lim, self, result)
}

// code writes or reads a record and the head of its function, and returns that.
func (r *record) code(c *rt.Codec, funcs []function) *function {
	rt.Numbers(c, &r.index)
	fn, length := &funcs[r.index], len(r.body)
	c.Flag(&r.compiled)
	rt.Numbers(c, &fn.registers, &fn.reserve, &length)
	rt.Numbers(c, &fn.partial)
	numbers(c, &fn.params)
	numbers(c, &fn.suspensions)
	numbers(c, &r.frames)
	if c.Writing {
		c.Data = append(c.Data, r.body...)
	} else {
		r.body, c.Data = c.Data[:length], c.Data[length:]
	}
	return fn
}

func numbers[N int32 | rt.ID](c *rt.Codec, list *[]N) {
	rt.List(c, list, func(n *N) { rt.Numbers(c, n) })
}

// A bodyCodec writes or reads the instructions of a function. It leaves out what only counts or hooks need.
type bodyCodec struct {
	*rt.Codec
	data *Data
	fn   *function
	// instrs has those that have been met, and positions their places in it, when writing.
	instrs    []*instr
	positions map[*instr]int
	indices   map[*function]int
}

func (c *bodyCodec) body() {
	c.frame(&c.fn.entry)
	c.instr(&c.fn.start)
}

// present codes whether a pointer is set. When reading, it then makes what that points to.
func present[T any](c *bodyCodec, p **T) bool {
	set := *p != nil
	if c.Flag(&set); set && !c.Writing {
		*p = new(T)
	}
	return set
}

// instr has an instruction once, after a zero. A later use is its position, from one.
func (c *bodyCodec) instr(p **instr) {
	position := c.positions[*p]
	if rt.Numbers(c.Codec, &position); position > 0 {
		*p = c.instrs[position-1]
		return
	}
	if !present(c, p) {
		return
	}
	in := *p
	if c.instrs = append(c.instrs, in); c.Writing {
		c.positions[in] = len(c.instrs)
	}
	rt.Numbers(c.Codec, &in.op)
	rt.Numbers(c.Codec, &in.scalar)
	rt.Numbers(c.Codec, &in.to)
	rt.Numbers(c.Codec, &in.id)
	rt.Numbers(c.Codec, &in.word)
	c.Flag(&in.demands)
	c.operand(&in.a)
	c.operand(&in.b)
	rt.List(c.Codec, &in.args, c.operand)
	rt.List(c.Codec, &in.objects, c.operand)
	rt.List(c.Codec, &in.branches, c.branch)
	if in.op == opCall || in.op == opTailCall || in.op == opCompiled {
		index := c.indices[in.fn]
		rt.Numbers(c.Codec, &index)
		in.fn = &c.data.funcs[index]
	}
	if present(c, &in.term) {
		c.term(in.term)
	}
	c.frame(&in.frame)
	c.instr(&in.next)
	c.instr(&in.other)
}

func (c *bodyCodec) operand(o *operand) {
	rt.Numbers(c.Codec, &o.register)
	rt.Numbers(c.Codec, &o.word)
}

func (c *bodyCodec) branch(b *branch) {
	rt.Numbers(c.Codec, &b.word)
	rt.List(c.Codec, &b.loads, func(l *load) { rt.Numbers(c.Codec, &l.to, &l.field) })
	c.instr(&b.next)
}

func (c *bodyCodec) term(t *term) {
	rt.Numbers(c.Codec, &t.op)
	c.operand(&t.leaf)
	rt.List(c.Codec, &t.args, c.term)
}

func (c *bodyCodec) frame(p **frame) {
	if !present(c, p) {
		return
	}
	f := *p
	rt.Numbers(c.Codec, &f.tag)
	rt.Numbers(c.Codec, &f.result)
	numbers(c.Codec, &f.live)
	if c.instr(&f.next); !c.Writing {
		f.fn, c.data.frames[f.tag.ID()] = c.fn, f
	}
}
