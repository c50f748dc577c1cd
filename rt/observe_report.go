package rt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A reporter walks the log's tree. On the way down to an observation, it holds
// what that branch has seen.
type reporter struct {
	log    []observation
	shapes []Shape
	// root has the label above each observation.
	root []int32

	active []bool
	fields map[[2]int32]int32 // by parent and port
	calls  map[int32][]int32  // by function
	// changed has the labels that may look different than in the last branch.
	changed map[int32]bool

	records []record
	seen    map[record]bool
}

// A record is what one branch has seen through one observer.
type record struct {
	label int32
	text  string
}

// observationReport returns each label with its records. Labels come in the order
// in which they first had a value, which is the order in which data flows.
func observationReport(log []observation, shapes []Shape) string {
	r := reporter{
		log: log, shapes: shapes, root: make([]int32, len(log)), active: make([]bool, len(log)),
		fields: map[[2]int32]int32{}, calls: map[int32][]int32{}, changed: map[int32]bool{}, seen: map[record]bool{},
	}
	var valued, all []string
	for i, o := range log {
		if r.root[i] = r.root[o.parent]; o.parent == 0 && i > 0 {
			r.root[i], all = int32(i), append(all, o.text)
		} else if o.parent != 0 && log[o.parent].kind == observedLabel {
			valued = append(valued, log[o.parent].text)
		}
	}
	r.walk()
	slices.SortStableFunc(r.records, func(a, b record) int { return cmp.Compare(a.label, b.label) })
	texts := map[string][]string{}
	for _, record := range r.records {
		label := log[record.label].text
		texts[label] = append(texts[label], record.text)
	}
	var b strings.Builder
	for _, label := range append(valued, all...) {
		if records := texts[label]; records != nil {
			fmt.Fprintf(&b, "-- %s\n%s\n", label, strings.Join(records, "\n"))
			delete(texts, label)
		}
	}
	if len(log) >= maxObservations {
		fmt.Fprintf(&b, "(only the first %d observations were recorded)\n", maxObservations)
	}
	return b.String()
}

// walk visits the branches in the order in which they began.
func (r *reporter) walk() {
	first, sibling := make([]int32, len(r.log)), make([]int32, len(r.log))
	for i := int32(len(r.log) - 1); i > 0; i-- {
		previous := r.log[i].previous
		sibling[i], first[previous] = first[previous], i
	}
	var entered, heights []int32
	for at := first[0]; at != 0; {
		heights = append(heights, int32(len(entered)))
		// The parents are active, unless a value has left an encapsulated search.
		for o := at; o != 0 && !r.active[o]; o = r.log[o].parent {
			r.toggle(o)
			entered = append(entered, o)
		}
		if first[at] == 0 || r.log[at].final {
			r.record()
		}
		next := first[at]
		for ; next == 0 && at != 0; at = r.log[at].previous {
			for height := int(heights[len(heights)-1]); len(entered) > height; entered = entered[:len(entered)-1] {
				r.toggle(entered[len(entered)-1])
			}
			heights, next = heights[:len(heights)-1], sibling[at]
		}
		at = next
	}
}

// toggle adds an observation to what the branch has seen, or takes the latest back.
func (r *reporter) toggle(at int32) {
	o := r.log[at]
	r.active[at], r.changed[r.root[at]] = !r.active[at], true
	switch calls := r.calls[o.parent]; {
	case o.kind == observedCall && r.active[at]:
		r.calls[o.parent] = append(calls, at)
	case o.kind == observedCall:
		r.calls[o.parent] = calls[:len(calls)-1]
	case r.active[at]:
		r.fields[[2]int32{o.parent, o.port}] = at
	default:
		delete(r.fields, [2]int32{o.parent, o.port})
	}
}

func (r *reporter) record() {
	changed := r.changed
	r.changed = map[int32]bool{}
	for label := range changed { // in any order, as the records are sorted by it
		if !r.active[label] {
			continue
		}
		var b strings.Builder
		r.write(&b, r.field(label, 0), 0, 0)
		if record := (record{label, b.String()}); !r.seen[record] {
			r.seen[record], r.records = true, append(r.records, record)
		}
	}
}

func (r *reporter) field(parent int32, port int) int32 {
	return r.fields[[2]int32{parent, int32(port)}]
}

// maxObservedDepth bounds the recursion on data. The tail of a list does not count.
const maxObservedDepth = 1000

// write writes what was seen of a value, in a context of some precedence.
func (r *reporter) write(b *strings.Builder, at int32, precedence, depth int) {
	o := r.log[at]
	switch {
	case at == 0:
		b.WriteString("_")
	case depth > maxObservedDepth:
		b.WriteString("…")
	case o.kind == observedFunction:
		hang(b, r.function(at, depth+1))
	case o.kind == observedConstructor:
		r.constructor(b, at, precedence, depth+1)
	case o.text[0] == '-' && precedence > negatePrecedence:
		b.WriteString("(" + o.text + ")")
	default:
		b.WriteString(o.text)
	}
}

func (r *reporter) constructor(b *strings.Builder, at int32, precedence, depth int) {
	shape := &r.shapes[r.log[at].shape]
	name := Unqualified(shape.Name)
	open, separator, own, inner := prefix(name)+" ", " ", argumentPrecedence-1, argumentPrecedence
	switch {
	case name == ":":
		own = consPrecedence
	case strings.HasPrefix(name, "(,"):
		open, separator, own, inner = "", ", ", -1, 0
	case shape.Precedence > 0 && prefix(name) != name:
		open, separator, own, inner = "", " "+name+" ", shape.Precedence-1, shape.Precedence
	}
	if own < precedence {
		b.WriteString("(")
		defer b.WriteString(")")
	}
	if name == ":" {
		for ; r.log[at].shape == idCons; at = r.field(at, 1) {
			r.write(b, r.field(at, 0), consPrecedence+1, depth)
			b.WriteString(" : ")
		}
		r.write(b, at, 0, depth)
		return
	}
	for i := range shape.Size {
		b.WriteString(open)
		r.write(b, r.field(at, i), inner, depth)
		open = separator
	}
}

// function writes the calls as a table. They are sorted, and each is there once,
// so the text does not depend on the order of evaluation.
func (r *reporter) function(at int32, depth int) string {
	rows := r.rows(at, `\`, depth)
	slices.SortFunc(rows, compareNaturally)
	rows = slices.Compact(rows)
	if len(rows) == 0 {
		return "{ }"
	}
	var b strings.Builder
	for i, row := range rows {
		if i == 0 {
			b.WriteString("{ ")
		} else {
			b.WriteString("\n, ")
		}
		hang(&b, row)
	}
	if strings.Contains(b.String(), "\n") {
		return b.String() + "\n}"
	}
	return b.String() + " }"
}

// rows has a row for each call of a function, or of its result if that is a function too.
func (r *reporter) rows(function int32, start string, depth int) (rows []string) {
	for _, call := range r.calls[function] {
		var b strings.Builder
		b.WriteString(start + " ")
		r.write(&b, r.field(call, 0), argumentPrecedence, depth)
		result := r.field(call, 1)
		if len(r.calls[result]) > 0 && depth < maxObservedDepth {
			rows = append(rows, r.rows(result, b.String(), depth+1)...)
			continue
		}
		if strings.Contains(b.String(), "\n") {
			b.WriteString("\n-> ")
		} else {
			b.WriteString(" -> ")
		}
		r.write(&b, result, 0, depth)
		rows = append(rows, b.String())
	}
	return rows
}

// maxHang bounds the indentation, and the search for the start of a line.
const maxHang = 60

// hang writes lines so that they all start in the current column.
func hang(b *strings.Builder, lines string) {
	tail := b.String()[max(0, b.Len()-maxHang):]
	column := len(tail) - 1 - strings.LastIndexByte(tail, '\n')
	b.WriteString(strings.ReplaceAll(lines, "\n", "\n"+strings.Repeat(" ", column)))
}

// compareNaturally orders texts so that of two numerals the shorter comes first.
func compareNaturally(a, b string) int {
	i := 0
	for i < min(len(a), len(b)) && a[i] == b[i] {
		i++
	}
	digits := func(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
	return cmp.Or(cmp.Compare(digits(a[i:]), digits(b[i:])), strings.Compare(a, b))
}
