package trace

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/curryspec/curryspec/rt"
	"github.com/curryspec/curryspec/source/spell"
)

// A mode says which step is the next to stop at, besides the breakpoints.
type mode uint8

const (
	stepping  mode = iota
	over           // one that is no deeper
	finishing      // the return of the innermost call
	running        // none
	listing        // each, without asking: there are no commands
	detached       // none, not even a breakpoint: the commands have ended
	quitting
)

// A session is what the commands have set.
type session struct {
	mode mode
	// since is the step at which the mode was set, with its depth.
	since       position
	breakpoints []*breakpoint
	// last is what an empty line repeats.
	last  string
	asked bool
}

type breakpoint struct {
	where string
	sites map[*site]bool // nil once it is deleted
}

func (t *Tracer) stopsAt(e *event) bool {
	if t.mode >= detached {
		return false
	}
	for i, b := range t.breakpoints {
		if b.sites[e.site] && t.mode != stepping {
			e.machine.Flush()
			t.printf("-- breakpoint %d, %s\n", i+1, b.where)
			return true
		}
	}
	// Once the search has gone back to before the command, what that waits for never comes.
	abandoned := e.from >= 0 && e.from < t.since.step
	switch t.mode {
	case over:
		return abandoned || e.depth <= t.since.depth
	case finishing:
		return abandoned || e.depth < t.since.depth && e.kind == returned
	default:
		return t.mode != running
	}
}

// A command with a run function goes on asking; the others set a mode.
type command struct {
	name, operand, help string
	mode                mode
	run                 func(t *Tracer, e *event, operand string) error
}

func commands() []command {
	return []command{
		{name: "step", help: "go to the next step", mode: stepping},
		{name: "next", help: "go to the next step that is not within this expression", mode: over},
		{name: "finish", help: "go on until the innermost call returns", mode: finishing},
		{name: "continue", help: "go on until a breakpoint", mode: running},
		{name: "break", operand: "[FILE:]LINE|NAME", help: "stop at a line or a function; alone, list the breakpoints", run: (*Tracer).setBreakpoint},
		{name: "delete", operand: "[N]", help: "delete breakpoint N, or all", run: (*Tracer).deleteBreakpoint},
		{name: "print", operand: "[NAME]", help: "show a variable, or all, without evaluating it", run: (*Tracer).print},
		{name: "help", help: "list the commands", run: func(t *Tracer, _ *event, _ string) error {
			t.printf("%s", Help())
			return nil
		}},
		{name: "quit", help: "end the run", mode: quitting},
	}
}

// Help returns a line for each command.
func Help() string {
	var b strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&b, "  %-24s%s\n", c.name+" "+c.operand, c.help)
	}
	return b.String() + "The first letter will do. An empty line goes on as before.\n"
}

// ask obeys commands until one of them lets the run go on.
func (t *Tracer) ask(e *event) {
	for t.mode != listing && t.err == nil {
		if t.Prompt {
			t.printf("(trace) ")
		}
		line, err := t.Commands.ReadString('\n')
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			t.err = err
		case line != "":
			t.asked = true
			resumes, err := t.obey(e, line)
			if err != nil {
				t.printf("%v\n", err)
			} else if resumes {
				return
			}
		case t.Prompt:
			t.printf("\n")
			t.mode = quitting
			return
		case t.asked:
			t.mode = detached
			return
		default:
			t.mode = listing
		}
	}
}

func (t *Tracer) obey(e *event, line string) (resumes bool, err error) {
	words := strings.Fields(line)
	if len(words) == 0 {
		words = []string{t.last}
	}
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return strings.HasPrefix(c.name, words[0]) })
	if i < 0 {
		return false, fmt.Errorf("unknown command %q; help lists them", words[0])
	}
	c, operand := all[i], strings.Join(words[1:], " ")
	switch {
	case operand != "" && c.operand == "":
		return false, fmt.Errorf("%s takes no argument", c.name)
	case c.run != nil:
		return false, c.run(t, e, operand)
	}
	t.mode, t.since, t.last = c.mode, position{t.steps, e.depth}, c.name
	if e.kind == call { // its body is where next goes, and it is the call to finish
		t.since.depth++
	}
	return true, nil
}

func (t *Tracer) setBreakpoint(_ *event, where string) error {
	if where == "" {
		return t.listBreakpoints()
	}
	sites, err := t.sitesAt(where)
	if err != nil {
		return err
	}
	if _, err := strconv.Atoi(where); err == nil {
		where = "line " + where
	}
	t.breakpoints = append(t.breakpoints, &breakpoint{"at " + where, sites})
	t.printf("breakpoint %d, at %s\n", len(t.breakpoints), where)
	return nil
}

func (t *Tracer) listBreakpoints() error {
	err := errors.New("there are no breakpoints")
	for i, b := range t.breakpoints {
		if b.sites != nil {
			t.printf("breakpoint %d, %s\n", i+1, b.where)
			err = nil
		}
	}
	return err
}

// sitesAt returns the calls of a function, or the outermost steps on a line.
func (t *Tracer) sitesAt(where string) (map[*site]bool, error) {
	colon := strings.LastIndexByte(where, ':')
	number, err := strconv.Atoi(where[colon+1:])
	if err != nil {
		return t.callsOf(strings.TrimSuffix(strings.TrimPrefix(where, "("), ")"))
	}
	file := t.Main
	if colon > 0 {
		file = where[:colon]
	}
	steps, calls := map[*site]bool{}, map[*site]bool{}
	for i := range t.sites {
		s := &t.sites[i]
		if !s.Known() || line(s.Span) != number || !sameFile(s.File.Name, file) {
			continue
		}
		if s.kind == evaluate && s.leads {
			steps[s] = true
		} else if s.kind == call {
			calls[s] = true
		}
	}
	if len(steps) == 0 {
		steps = calls
	}
	if len(steps) == 0 {
		return nil, fmt.Errorf("no expression that the goal can reach starts on line %d of %s", number, file)
	}
	return steps, nil
}

func sameFile(path, given string) bool {
	return filepath.Clean(path) == filepath.Clean(given) || filepath.Base(path) == given
}

func (t *Tracer) callsOf(name string) (map[*site]bool, error) {
	sites := map[*site]bool{}
	var known []string
	for i := range t.sites {
		if s := &t.sites[i]; s.kind == call {
			written := s.function.Written()
			if known = append(known, written); strings.HasSuffix("."+s.function.Module+"."+written, "."+name) {
				sites[s] = true
			}
		}
	}
	if len(sites) == 0 {
		return nil, notFound("the goal reaches no function %s outside the library", name, known)
	}
	return sites, nil
}

func notFound(format, name string, known []string) error {
	if near, ok := spell.Nearest(name, known); ok {
		return fmt.Errorf(format+"; did you mean %s?", name, near)
	}
	return fmt.Errorf(format, name)
}

func (t *Tracer) deleteBreakpoint(_ *event, operand string) error {
	if operand == "" {
		t.breakpoints = nil
		return nil
	}
	n, err := strconv.Atoi(operand)
	if err != nil || n < 1 || n > len(t.breakpoints) || t.breakpoints[n-1].sites == nil {
		return fmt.Errorf("there is no breakpoint %s", operand)
	}
	t.breakpoints[n-1].sites = nil
	return nil
}

// printedLength bounds the text of a variable, whose value may be cyclic.
const printedLength = 2000

func (t *Tracer) print(e *event, name string) error {
	var names []string
	var values []rt.Word
	for i, value := range e.values()[e.operands:] {
		if hidden := slices.Contains(e.names[i+1:], e.names[i]); !hidden && (name == "" || e.names[i] == name) {
			names, values = append(names, e.names[i]), append(values, value)
		}
	}
	switch {
	case names == nil && name == "":
		return errors.New("no variable is in scope")
	case names == nil:
		return notFound("no variable %s is in scope", name, e.names)
	}
	for i, text := range e.machine.Show(printedLength, values...) {
		if values[i].Is(rt.Variable) {
			text += " (free)"
		} else if values[i].Lazy() {
			text += " (not evaluated)"
		}
		t.printf("%s = %s\n", names[i], text)
	}
	return nil
}
