package rt

import (
	"encoding/base64"
	"encoding/binary"
)

// Emitted Go holds the tables of a program as one string, which costs Go's
// compiler nothing however large they are.

// A Binding gives a shape its code, by positions in two lists. They count from
// one, and zero is no code.
type Binding struct{ Code, Force, Code2 int }

// Encode returns the tables of p, without its code, as base64 text.
func Encode(p *Program, bindings []Binding) string {
	c := codec{known: map[string]int{}}
	c.program(p, &bindings)
	return base64.StdEncoding.EncodeToString(c.data)
}

// Decode returns the program that was encoded, with its code.
func Decode(text string, code []Code, code2 []Code2) *Program {
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		panic("rt: the tables of the program are damaged")
	}
	p, c := new(Program), codec{data: data}
	var bindings []Binding
	c.program(p, &bindings)
	for i, b := range bindings {
		if b.Code > 0 {
			p.Shapes[i].Code = code[b.Code-1]
		}
		if b.Force > 0 {
			p.Shapes[i].Force = code[b.Force-1]
		}
		if b.Code2 > 0 {
			p.Shapes[i].Code2 = code2[b.Code2-1]
		}
	}
	return p
}

// A codec writes or reads, so that the format is stated once.
type codec struct {
	data    []byte
	known   map[string]int // nil when reading
	strings []string
}

func (c *codec) program(p *Program, bindings *[]Binding) {
	number(c, &p.Constants, &p.Reserve)
	list(c, &p.Static, func(w *Word) { number(c, w) })
	list(c, bindings, func(b *Binding) { number(c, &b.Code, &b.Force, &b.Code2) })
	list(c, &p.Sites, func(s *Site) {
		c.text(&s.Func, &s.File, &s.Text)
		number(c, &s.Line, &s.Column, &s.Width, &s.TextColumn)
	})
	list(c, &p.Shapes, func(s *Shape) {
		c.text(&s.Name)
		c.flag(&s.Lasting)
		number(c, &s.Kind)
		number(c, &s.Site)
		number(c, &s.Selects)
		number(c, &s.Size, &s.Index, &s.Precedence)
		list(c, &s.Labels, func(label *string) { c.text(label) })
		list(c, &s.Guesses, func(w *Word) { number(c, w) })
	})
}

func number[N int | int32 | Kind | Word](c *codec, numbers ...*N) {
	for _, n := range numbers {
		if c.known != nil {
			c.data = binary.AppendUvarint(c.data, uint64(*n))
		} else {
			value, size := binary.Uvarint(c.data)
			*n, c.data = N(value), c.data[size:]
		}
	}
}

func list[T any](c *codec, elements *[]T, each func(*T)) {
	n := len(*elements)
	if number(c, &n); n > len(*elements) {
		*elements = make([]T, n)
	}
	for i := range *elements {
		each(&(*elements)[i])
	}
}

func (c *codec) flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	if number(c, &n); c.known == nil {
		*b = n != 0
	}
}

// text has each string once, after a zero. A later use is its position, from one.
func (c *codec) text(texts ...*string) {
	for _, s := range texts {
		position, length := c.known[*s], len(*s)
		if number(c, &position); position == 0 {
			number(c, &length)
		}
		switch {
		case position == 0 && c.known != nil:
			c.data, c.known[*s] = append(c.data, *s...), len(c.known)+1
		case position == 0:
			*s, c.data = string(c.data[:length]), c.data[length:]
			c.strings = append(c.strings, *s)
		case c.known == nil:
			*s = c.strings[position-1]
		}
	}
}
