// Package trace is a stepping debugger, after Bertot's "Occurrences in Debugger
// Specifications": a step is an occurrence in the source, and a breakpoint is a
// set of them. A linked program goes in, and one comes out that calls a probe
// around each step (instrument.go). It runs on the ordinary machine, so search,
// residuation and IO are as in any run.
//
// The tracer keeps the step's number and depth in a register that backtracking
// restores. A number that is not the latest thereby tells that the search has gone back.
//
// It is a part of curryspec's implementation, not an API for other programs.
package trace

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source"
)

// Options connect a tracer with its user.
type Options struct {
	Commands *bufio.Reader
	Out      io.Writer
	// Prompt says that a person types the commands.
	Prompt, Colour bool
	// Main is the file that a line's number alone refers to.
	Main string
}

// A Tracer follows one run.
type Tracer struct {
	Options
	// Program is what to run, with [Tracer.Probe] as the machine's probe.
	Program *flat.Program

	sites []site
	// steps counts the steps of all branches.
	steps int64
	// machine, choices and bindings are as they were at the last step that was shown.
	machine  *rt.Machine
	choices  int64
	nesting  int
	bindings map[int]string
	// variables counts the free variables declared so far.
	variables int

	session
	midLine bool
	err     error
}

// New returns a tracer for the run of a program from its entry.
func New(p *flat.Program, entry flat.QName, o Options) *Tracer {
	t := &Tracer{Options: o}
	t.Program, t.sites = instrument(p, entry)
	return t
}

// Err returns the first error in reading a command or writing a step.
func (t *Tracer) Err() error { return t.err }

// A position is where a branch of the search is. It fits a small integer.
type position struct{ step, depth int64 }

const depthBits = 26

func positionOf(m *rt.Machine) position {
	return position{m.BranchState() >> depthBits, m.BranchState() & (1<<depthBits - 1)}
}

func (p position) store(m *rt.Machine) {
	m.SetBranchState(p.step<<depthBits | min(p.depth, 1<<depthBits-1))
}

// An event is a visit to a site. Its words are valid until the probe returns.
type event struct {
	*site
	machine *rt.Machine
	list    rt.Word
	depth   int64
	// from is the step that the search has gone back to, or -1.
	from int64
}

func (e *event) values() []rt.Word { return slices.Collect(e.machine.Elements(e.list)) }

// Probe is [rt.Options.Probe].
func (t *Tracer) Probe(m *rt.Machine, n int, list rt.Word) rt.Word {
	at := positionOf(m)
	e := event{site: &t.sites[n], machine: m, list: m.Deref(list), depth: at.depth, from: -1}
	switch e.kind {
	case examined:
		return rt.Bool(m.Arg(e.list, 0).Lazy())
	case declared:
		m.Remember(m.Arg(e.list, 0), t.variables*len(t.sites)+n)
		t.variables++
		return rt.Unit
	case call, evaluate:
		at.depth++
	case returned, evaluated, passed:
		at.depth = m.Arg(e.list, 0).Int()
		e.depth = at.depth
	}
	if e.kind != passed {
		if at.step != t.steps && m.Nesting() >= t.nesting {
			e.from = at.step
		}
		t.steps++
		at.step = t.steps
	}
	at.store(m)
	if e.kind != passed {
		if t.stopsAt(&e) {
			t.show(&e)
			t.ask(&e)
		}
		t.machine, t.choices, t.nesting = m, m.Counts.Choices, m.Nesting()
	}
	if t.mode == quitting || t.err != nil {
		return m.Exit()
	}
	return rt.Small(e.depth)
}

// shownLength bounds the text of a value within a step.
const shownLength = 72

// show writes what has happened to the search, and then the step in its source.
func (t *Tracer) show(e *event) {
	m := e.machine
	m.Flush()
	switch {
	case m.Nesting() > t.nesting:
		t.printf("-- into an encapsulated search\n")
	case m.Nesting() < t.nesting:
		t.printf("-- out of an encapsulated search\n")
	}
	switch {
	case e.from >= 0:
		t.printf("-- backtrack to the choice after step %d\n", e.from)
	case m == t.machine && m.Counts.Choices > t.choices && m.Nesting() == t.nesting:
		t.printf("-- choice\n")
	}
	t.showBindings(m)
	var step source.Diagnostics
	step.Errorf(e.Span, "step %d: %s", t.steps, t.describe(e))
	text := step.Render(t.Colour)
	t.printf("%s", strings.ReplaceAll(text, "\x1b[31m", "\x1b[32m")) // a step is no fault
}

// showBindings writes the free variables that look different than at the last step shown.
func (t *Tracer) showBindings(m *rt.Machine) {
	var numbers []int
	var values []rt.Word
	for number, value := range m.Remembered {
		if number >= 0 && !value.Is(rt.Variable) {
			numbers, values = append(numbers, number), append(values, value)
		}
	}
	bindings := map[int]string{}
	for i, number := range numbers {
		if bindings[number] = m.Show(shownLength, values[i])[0]; bindings[number] != t.bindings[number] {
			t.printf("-- bind %s = %s\n", t.declaredName(number), bindings[number])
		}
	}
	t.bindings = bindings
}

func (t *Tracer) describe(e *event) string {
	operands, name := e.values()[:e.operands], e.function.Written()
	if flat.IsOperator(name) {
		name = "(" + name + ")"
	}
	texts := e.machine.Show(shownLength, operands...)
	switch e.kind {
	case call:
		for _, text := range texts {
			name += " " + argument(text)
		}
		return "call " + name
	case returned:
		return name + " returns " + texts[1]
	case evaluated:
		return e.Excerpt(shownLength) + " is " + texts[1]
	case narrowed:
		return "narrow " + t.nameOf(e, operands[0])
	case waiting:
		return "wait until " + t.nameOf(e, operands[0]) + " is bound"
	case unmatched:
		return "fail: no pattern matches " + texts[0]
	default:
		return "evaluate " + e.Excerpt(shownLength)
	}
}

// argument puts a value's text in parentheses, unless it is one token or has brackets already.
func argument(text string) string {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'' && (i == 0 || strings.IndexByte("([ ,:", text[i-1]) >= 0):
			quote = c
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth--
		case depth == 0 && (c == ' ' || c == ':' || c == '-' && i == 0):
			return "(" + text + ")"
		}
	}
	return text
}

// nameOf returns the name that a free variable has in scope, or else where it was declared.
func (t *Tracer) nameOf(e *event, x rt.Word) string {
	if i := slices.Index(e.values()[e.operands:], x); i >= 0 {
		return e.names[i]
	}
	for number, value := range e.machine.Remembered {
		if number >= 0 && value == x {
			return t.declaredName(number)
		}
	}
	return "a free variable"
}

// declaredName returns the name of a remembered variable, whose number tells its site.
func (t *Tracer) declaredName(number int) string { return t.sites[number%len(t.sites)].names[0] }

// Write passes on the program's own output. A step starts a new line after it.
func (t *Tracer) Write(p []byte) (int, error) {
	if len(p) > 0 {
		t.midLine = p[len(p)-1] != '\n'
	}
	return t.Out.Write(p)
}

func (t *Tracer) printf(format string, args ...any) {
	if t.midLine {
		format, t.midLine = "\n"+format, false
	}
	if t.err == nil {
		_, t.err = fmt.Fprintf(t.Out, format, args...)
	}
}
