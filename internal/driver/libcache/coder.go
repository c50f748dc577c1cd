package libcache

import (
	"encoding/binary"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/frontend/types"
	"github.com/curryspec/curryspec/source"
)

// A coder writes values or reads them back. One method does both for each type,
// through a pointer, so the two directions cannot disagree. Writing changes nothing.
type coder struct {
	reading  bool
	data     []byte
	offset   int
	module   string
	file     *source.File
	imported func(name string) *types.Module

	// Strings and shared nodes are numbered at their first occurrence.
	numbers map[any]int
	known   []any
}

// number writes n, or reads a number and returns it.
func (c *coder) number(n int) int {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, uint64(n))
		return n
	}
	value, size := binary.Uvarint(c.data[c.offset:])
	c.offset += size
	return int(value)
}

func set[T any](c *coder, p *T, value T) {
	if c.reading {
		*p = value
	}
}

func integer[T ~int | ~int32 | ~uint8](c *coder, p *T) { set(c, p, T(c.number(int(*p)))) }

// choice writes a condition, or reads one and returns it.
func (c *coder) choice(b bool) bool {
	if b {
		return c.number(1) == 1
	}
	return c.number(0) == 1
}

func (c *coder) bool(p *bool) { set(c, p, c.choice(*p)) }

// seen codes a reference to an earlier value, and reports whether there was one.
func seen[T comparable](c *coder, p *T) bool {
	n := 0
	if !c.reading {
		n = c.numbers[*p]
	}
	if n = c.number(n); n > 0 && c.reading {
		*p = c.known[n-1].(T)
	}
	return n > 0
}

func (c *coder) remember(value any) {
	if c.known = append(c.known, value); !c.reading {
		c.numbers[value] = len(c.known)
	}
}

func (c *coder) string(p *string) {
	if seen(c, p) {
		return
	}
	if n := c.number(len(*p)); c.reading {
		*p = string(c.data[c.offset : c.offset+n])
		c.offset += n
	} else {
		c.data = append(c.data, *p...)
	}
	c.remember(*p)
}

func (c *coder) name(p *flat.QName) {
	if !seen(c, p) {
		c.string(&p.Module)
		c.string(&p.Name)
		c.remember(*p)
	}
}

func (c *coder) span(p *source.Span) {
	if length := c.number(int(p.End-p.Start) + btoi(p.Known())); length > 0 {
		start := c.number(int(p.Start))
		set(c, p, c.file.Span(start, start+length-1))
	}
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

func list[T any](c *coder, p *[]T, element func(*coder, *T)) {
	if n := c.number(len(*p)); n > 0 && c.reading {
		*p = make([]T, n)
	}
	for i := range *p {
		element(c, &(*p)[i])
	}
}

// node returns what p points to, which is new when reading.
func node[T any](c *coder, p **T) *T {
	if c.reading {
		*p = new(T)
	}
	return *p
}

// shared codes a pointer that may be nil or occur again. It returns the node
// whose fields are to follow, or nil.
func shared[T any](c *coder, p **T) *T {
	if seen(c, p) || !c.choice(*p != nil) {
		return nil
	}
	c.remember(node(c, p))
	return *p
}

// variant returns the node of one type that the interface at p holds, which is new when reading.
func variant[T, I any](c *coder, p *I) *T {
	if c.reading {
		*p = any(new(T)).(I)
	}
	return any(*p).(*T)
}

func (c *coder) entry(e *Entry) {
	c.names(node(c, &e.Names))
	c.code(node(c, &e.Code))
}
