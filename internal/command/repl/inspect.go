package repl

// This file has the commands that show what is in scope.

import (
	"context"
	"fmt"
	"strings"

	"github.com/curryspec/curryspec/frontend/syntax"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/source"
)

func (s *Session) showType(ctx context.Context, expr string) error {
	unit := s.unit
	typ, err := attempt(ctx, func() (string, error) { return unit.TypeOf(expr) })
	if err == nil {
		fmt.Fprintf(s.Stdout, "%s :: %s\n", expr, typ)
	}
	return err
}

// browse shows all of the loaded module, and the exports of any other.
func (s *Session) browse(ctx context.Context, module string) error {
	unit, all := s.unit, module == "" && s.file != ""
	bindings, err := attempt(ctx, func() (_ []compile.Binding, err error) {
		if module != "" {
			if unit, err = unit.Import(module); err != nil {
				return nil, err
			}
		}
		return unit.Browse(module), nil
	})
	for _, b := range bindings {
		if b.Public || all {
			fmt.Fprintf(s.Stdout, "%s :: %s\n", syntax.Spelled(b.Name.Name), b.Type)
		}
	}
	return err
}

func (s *Session) specialize(ctx context.Context, expr string) error {
	unit, options := s.unit, *s.Options
	if options.Mode != pipeline.Auto {
		options.Mode = pipeline.Marked
	}
	text, err := attempt(ctx, func() (pipeline.Text, error) { return pipeline.Emit(unit, expr, pipeline.Flat, options) })
	if err != nil {
		return err
	}
	s.warn(&text.Warnings)
	_, err = s.Stdout.Write(text.Bytes)
	return err
}

func (s *Session) info(_ context.Context, name string) error {
	meanings := s.unit.Describe(name)
	if meanings == nil {
		return fmt.Errorf("%s is not in scope", name)
	}
	for _, d := range meanings {
		for line := range strings.Lines(d.Doc) {
			fmt.Fprintln(s.Stdout, "---", strings.TrimSpace(line))
		}
		place := d.Module()
		if d.Definition.InUserCode() {
			place = d.Definition.Place()
		}
		fmt.Fprintf(s.Stdout, "%s  -- %s\n", d.Declaration, place)
		for _, line := range s.unit.Details(d) {
			fmt.Fprintln(s.Stdout, line)
		}
	}
	return nil
}

// showSource takes a name for that of a module only if it stands for nothing else.
func (s *Session) showSource(ctx context.Context, name string) error {
	meanings := s.unit.Describe(name)
	if meanings == nil {
		file, err := s.fileOf(ctx, name)
		if err != nil {
			return fmt.Errorf("%s is neither in scope nor a module that can be loaded", name)
		}
		_, err = fmt.Fprintln(s.Stdout, strings.TrimRight(file.Text, "\n"))
		return err
	}
	shown := map[string]bool{} // a type and its constructor have one declaration
	for _, d := range meanings {
		text := s.unit.Source(d)
		if text == "" {
			return fmt.Errorf("%s has no source", name)
		}
		if !shown[text] {
			shown[text] = true
			fmt.Fprintln(s.Stdout, text)
		}
	}
	return nil
}

// fileOf returns the text of a module, which need not be imported; "" is the loaded one.
func (s *Session) fileOf(ctx context.Context, module string) (*source.File, error) {
	unit := s.unit
	return attempt(ctx, func() (file *source.File, err error) {
		if file = unit.File(module); file == nil {
			file, err = unit.Find(module)
		}
		return file, err
	})
}
