package rt

import (
	"errors"
	"fmt"
	"strings"
)

// An Ending is a way in which a run ends other than by success.
type Ending uint8

// The endings. Only Raised and NoValue can be caught.
const (
	Raised    Ending = iota // a run-time error
	NoValue                 // every branch has failed
	Suspended               // a branch waits for a variable that nothing binds
	Exited                  // the program has asked to end with Status
	Aborted                 // out of memory, interrupted, or unable to write; see Cause
)

// An Error says why a run has ended, and where.
type Error struct {
	Ending  Ending
	Message string
	// Site is the nearest place in the user's source, if one is known.
	Site   *Site
	Status int
	Cause  error

	constructor ID   // of the IOError that a handler gets
	thrown      bool // by ioError, so it is shown as an IOError is
}

// ErrMemory is the cause of a run that has reached its limit of memory.
var ErrMemory = errors.New("out of memory")

func (e *Error) Unwrap() error { return e.Cause }

// Text returns the message with its kind, but without its place.
func (e *Error) Text() string {
	switch {
	case e.Ending == NoValue:
		return "no value: " + e.Message
	case e.Ending == Suspended:
		return "suspended: " + e.Message
	case e.Ending != Raised:
		return e.Message
	case e.thrown:
		return [...]string{"i/o", "user", "fail", "nondet"}[e.constructor-idIOError] + " error: " + e.Message
	default:
		return "error: " + e.Message
	}
}

func (e *Error) Error() string {
	if e.Site == nil {
		return e.Text()
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Site.File, e.Site.Line, e.Site.Column, e.Text())
}

// Report returns the message as the compiler's are written, with the source line.
func (e *Error) Report() string {
	s := e.Site
	if s == nil {
		return e.Error() + "\n"
	}
	line := []rune(s.Text)
	at := min(s.Column-s.TextColumn, len(line))
	margin := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(line[:at]))
	gutter := fmt.Sprint(s.Line)
	return fmt.Sprintf("%s\n%s | %s\n%*s | %s%s\n", e.Error(), gutter, s.Text,
		len(gutter), "", margin, strings.Repeat("^", max(1, min(s.Width, len(line)-at))))
}

// ExitStatus returns the status of a process whose run has ended so.
func (e *Error) ExitStatus() int {
	switch e.Ending {
	case Exited:
		return e.Status
	case NoValue:
		return 3
	default:
		return 1
	}
}

func aborted(cause error) *Error {
	return &Error{Ending: Aborted, Message: cause.Error(), Cause: cause}
}

func (m *Machine) outOfMemory() *Error {
	return aborted(fmt.Errorf("%w: the program needs more than %d MB; --max-memory sets the limit",
		ErrMemory, m.world.MaxMemory>>20))
}

// throw unwinds with an error.
func (m *Machine) throw(e *Error) Word {
	m.err = e
	return m.unwind(sigRaise, 0)
}

func (m *Machine) raise(message string) Word { return m.raiseAs(idIOError, message) }

func (m *Machine) raiseAs(constructor ID, message string) Word {
	return m.throw(&Error{Message: message, constructor: constructor})
}

// userSite returns the first place in the user's source that a continuation
// returns to. An update frame stands for the place of its suspension.
func (m *Machine) userSite(k Word) *Site {
	for ; k != Nil; k = m.Field(k, 0) {
		id := k.ID()
		if k.Is(updateTag) {
			id = m.Field(k, 1).ID()
		}
		if site := &m.prog.Sites[m.prog.shapes[id].Site]; site.File != "" {
			return site
		}
	}
	return nil
}

// lastFailure describes the failure that has left no choice point.
func (m *Machine) lastFailure() *Error {
	e := &Error{Ending: NoValue, constructor: idFailError}
	switch m.failure {
	case failUnify:
		e.Message = "the two sides of =:= differ"
	case failMatch:
		e.Message = "a functional pattern does not match"
	case failConjunction:
		e.Message = "a side of & is False"
	case failBlackHole:
		e.Message = "an expression needs its own value"
	case failSuspended, 0:
		e.Message = "every branch of the search has failed"
	default:
		site := &m.prog.Sites[m.failure]
		if e.Message = "a call of " + site.Func + " has failed"; site.File != "" {
			e.Site = site
			return e
		}
	}
	e.Site = m.userSite(m.k)
	return e
}

// suspension describes the wait of the thread that has run last.
func (m *Machine) suspension() *Error {
	shape := &m.prog.shapes[m.k.ID()]
	operation := shape.Name
	if shape.Kind != DemandFrame {
		operation = "an expression"
	}
	if operation == "" {
		operation = "a case expression in " + m.prog.Sites[shape.Site].Func
	}
	message := operation + " waits for a free variable that nothing binds"
	if operation == "==" {
		message += "; =:= would bind it"
	}
	return &Error{Ending: Suspended, Site: m.userSite(m.k), Message: message}
}
