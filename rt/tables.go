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
	c := Codec{Writing: true, known: map[string]int{}}
	c.program(p, &bindings)
	return base64.StdEncoding.EncodeToString(c.Data)
}

// Decode returns the program that was encoded, with its code.
func Decode(text string, code []Code, code2 []Code2) *Program {
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		panic("rt: the tables of the program are damaged")
	}
	p, c := new(Program), Codec{Data: data}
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

// A Codec writes or reads, so that a format is stated once.
type Codec struct {
	Writing bool
	// Data is what has been written, or what is left to read.
	Data    []byte
	known   map[string]int
	strings []string
}

func (c *Codec) program(p *Program, bindings *[]Binding) {
	Numbers(c, &p.Constants, &p.Reserve)
	List(c, &p.Static, func(w *Word) { Numbers(c, w) })
	List(c, bindings, func(b *Binding) { Numbers(c, &b.Code, &b.Force, &b.Code2) })
	List(c, &p.Sites, func(s *Site) {
		c.text(&s.Func, &s.File, &s.Text)
		Numbers(c, &s.Line, &s.Column, &s.Width, &s.TextColumn)
	})
	List(c, &p.Shapes, func(s *Shape) {
		c.text(&s.Name)
		c.Flag(&s.Lasting)
		Numbers(c, &s.Kind)
		Numbers(c, &s.Site)
		Numbers(c, &s.Selects)
		Numbers(c, &s.Size, &s.Index, &s.Precedence)
		List(c, &s.Labels, func(label *string) { c.text(label) })
		List(c, &s.Guesses, func(w *Word) { Numbers(c, w) })
	})
}

// Numbers writes or reads numbers.
func Numbers[N ~int | ~int32 | ~uint8 | ~uint32 | ~uint64](c *Codec, numbers ...*N) {
	for _, n := range numbers {
		if c.Writing {
			c.Data = binary.AppendUvarint(c.Data, uint64(*n))
		} else {
			value, size := binary.Uvarint(c.Data)
			*n, c.Data = N(value), c.Data[size:]
		}
	}
}

// List writes or reads a length, and then each element.
func List[T any](c *Codec, elements *[]T, each func(*T)) {
	n := len(*elements)
	if Numbers(c, &n); n > len(*elements) {
		*elements = make([]T, n)
	}
	for i := range *elements {
		each(&(*elements)[i])
	}
}

// Flag writes or reads a bool.
func (c *Codec) Flag(b *bool) {
	n := 0
	if *b {
		n = 1
	}
	if Numbers(c, &n); !c.Writing {
		*b = n != 0
	}
}

// text has each string once, after a zero. A later use is its position, from one.
func (c *Codec) text(texts ...*string) {
	for _, s := range texts {
		position, length := c.known[*s], len(*s)
		if Numbers(c, &position); position == 0 {
			Numbers(c, &length)
		}
		switch {
		case position == 0 && c.Writing:
			c.Data, c.known[*s] = append(c.Data, *s...), len(c.known)+1
		case position == 0:
			*s, c.Data = string(c.Data[:length]), c.Data[length:]
			c.strings = append(c.strings, *s)
		case !c.Writing:
			*s = c.strings[position-1]
		}
	}
}
