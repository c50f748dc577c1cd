// Package repl is the interactive loop: it reads expressions, declarations and
// commands, from a terminal or a pipe.
//
// It is a part of curryspec's implementation, not an API for other programs.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync/atomic"
	"time"
	"unicode"

	"github.com/spf13/pflag"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

// A Session is a loaded module, with what the user has declared and set since.
type Session struct {
	Config compile.Config
	// Flags are what :set may change. They are bound to Options and Settings.
	Flags    *pflag.FlagSet
	Options  *pipeline.Options
	Settings *pipeline.Settings
	// Report shows an error or, given a *source.Diagnostics, warnings.
	Report         func(error)
	Stdout, Stderr io.Writer

	input    Input
	lifetime context.Context
	// What :reload loads is a file, or else a module by its name, or else the Prelude alone.
	file, module string
	added        []string
	unit         *compile.Unit
	args         []string
	showCosts    bool
	showTime     bool
	interrupt    atomic.Pointer[context.CancelFunc]
}

var (
	errQuit        = errors.New("quit")
	errInterrupted = errors.New("interrupted")
)

// Run loads a file, and then obeys the input until that ends. A mistake in the
// file or in an entry is reported, and the loop goes on.
func (s *Session) Run(ctx context.Context, input Input, file string) (err error) {
	s.input, s.lifetime = input, ctx
	if err := s.reload(ctx, ""); err != nil {
		return err
	}
	s.Flags.BoolVar(&s.showCosts, "stats", false, "show the cost counters after each evaluation")
	s.Flags.BoolVar(&s.showTime, "time", false, "show the time of each evaluation")
	if file != "" {
		err = s.load(ctx, file)
	}
	for ctx.Err() == nil && !errors.Is(err, errQuit) {
		if err != nil {
			s.Report(err)
		}
		var entry string
		if entry, err = s.read(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		err = s.obey(ctx, entry)
	}
	return nil
}

// Interrupt stops the entry that is being worked on. Any goroutine may call it.
func (s *Session) Interrupt() {
	if cancel := s.interrupt.Load(); cancel != nil {
		(*cancel)()
	}
}

// read returns one line, or those between ":{" and ":}". Ctrl-C drops the entry.
func (s *Session) read() (string, error) {
	module := s.unit.Main().Name
	line, err := s.input.Line(module + "> ")
	if strings.TrimSpace(line) == ":{" {
		var block strings.Builder
		for {
			line, err = s.input.Line(module + "| ")
			if err != nil || strings.TrimSpace(line) == ":}" {
				break
			}
			block.WriteString(line + "\n")
		}
		if line = block.String(); errors.Is(err, io.EOF) {
			return "", errors.New("the input ends after :{ without :}")
		}
	}
	if errors.Is(err, errInterrupted) {
		return "", nil
	}
	return line, err
}

func (s *Session) obey(ctx context.Context, entry string) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.interrupt.Store(&cancel)
	text := strings.TrimSpace(entry)
	word, _ := firstWord(text)
	switch {
	case text == "" || word == "--" && !strings.Contains(text, "\n"):
		return nil
	case text[0] == ':':
		return s.command(ctx, text)
	case word == "let":
		return s.let(ctx, entry)
	case declarationWords[word] || isRule(entry):
		return s.declare(ctx, entry)
	default:
		return s.evaluate(ctx, entry)
	}
}

var declarationWords = map[string]bool{
	"import": true, "data": true, "newtype": true, "type": true, "class": true, "instance": true,
	"infix": true, "infixl": true, "infixr": true,
}

func firstWord(text string) (word, rest string) {
	if i := strings.IndexFunc(text, unicode.IsSpace); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

var (
	// notCode is comments, strings and characters.
	notCode = regexp.MustCompile(`--\s.*|"(\\.|[^"\\])*"|\B'(\\.|[^'\\])'`)
	// A lone "=" is a rule's, unless one of these words or a bracket comes first.
	ruleSign = regexp.MustCompile(`(^|[\s\w)\]}'])=([\s\w(\[']|$)|\b(let|where|case|fcase|do)\b|\{`)
)

// isRule reports whether an entry starts with a function's rule, perhaps after its signature.
func isRule(entry string) bool {
	return strings.Contains(ruleSign.FindString(notCode.ReplaceAllString(entry, " ")), "=")
}

// let tells "let x = 1" from "let x = 1 in x" by trying. Blanks in place of the
// keyword keep the layout, and the columns of messages.
func (s *Session) let(ctx context.Context, entry string) error {
	err := s.declare(ctx, strings.Replace(entry, "let", "   ", 1))
	if !errors.As(err, new(*source.Diagnostics)) {
		return err
	}
	open := 0
	for _, word := range strings.FieldsFunc(notCode.ReplaceAllString(entry, " "), func(r rune) bool { return !isNameRune(r) }) {
		open += map[string]int{"let": 1, "in": -1}[word]
	}
	// If both readings are rejected, a let without its in was meant to declare.
	if asExpression := s.evaluate(ctx, entry); open <= 0 || !errors.As(asExpression, new(*source.Diagnostics)) {
		return asExpression
	}
	return err
}

func (s *Session) declare(ctx context.Context, text string) error {
	unit := s.unit
	next, err := attempt(ctx, func() (*compile.Unit, error) { return unit.Declare(text) })
	if err == nil {
		s.unit = next
		s.warn(&next.Warnings)
	}
	return err
}

func (s *Session) evaluate(ctx context.Context, expr string) error {
	unit, options, settings := s.unit, *s.Options, *s.Settings
	goal, err := attempt(ctx, func() (*pipeline.Goal, error) { return pipeline.Prepare(unit, expr, options) })
	if err != nil {
		return err
	}
	s.warn(&goal.Warnings)
	stdin, release := s.input.ForProgram()
	defer release()
	defer context.AfterFunc(ctx, release)()
	start := time.Now()
	outcome, err := goal.Interpret(ctx, settings,
		pipeline.Process{Name: unit.Main().Name, Args: s.args, Stdin: stdin, Stdout: s.Stdout, Stderr: s.Stderr})
	if ctx.Err() != nil {
		return errInterrupted
	} else if err != nil {
		return err
	}
	if s.showTime {
		fmt.Fprintf(s.Stderr, "%.3f s\n", time.Since(start).Seconds())
	}
	if c := outcome.Costs; s.showCosts {
		fmt.Fprintf(s.Stderr, "%d unfoldings, %d selects, %d cells, %d applies, %d choices, %d prims\n",
			c.Unfoldings, c.Selects, c.Cells, c.Applies, c.Choices, c.Prims)
	}
	return nil
}

func (s *Session) warn(warnings *source.Diagnostics) {
	if len(warnings.List) > 0 {
		s.Report(warnings)
	}
}

// attempt runs passes, and leaves them behind on Ctrl-C. They do not look at
// the context, but they always end, and they change nothing.
func attempt[T any](ctx context.Context, work func() (T, error)) (T, error) {
	var result, zero T
	done := make(chan error, 1)
	go func() {
		done <- pipeline.Guard("the REPL", func() (err error) {
			result, err = work()
			return err
		})
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return zero, errInterrupted
	}
}
