package repl

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

type command struct {
	name, argument, help string
	run                  func(s *Session, ctx context.Context, argument string) error
}

// commands is a function because :help refers to it. A prefix selects the first that has it.
func commands() []command {
	return []command{
		{":load", "FILE", "load a module, and forget the declarations made here", (*Session).load},
		{":reload", "", "load the module again", func(s *Session, ctx context.Context, _ string) error { return s.load(ctx, s.file) }},
		{":type", "EXPR", "show the type of an expression", (*Session).showType},
		{":browse", "[MODULE]", "list the functions of a module, with their types", (*Session).browse},
		{":set", "[NAME VALUE]", "change a setting, or list them all", (*Session).set},
		{":spec", "EXPR", "show the residual program of an expression", (*Session).specialize},
		{":help", "", "show this text", (*Session).help},
		{":quit", "", "leave; so does Ctrl-D", func(*Session, context.Context, string) error { return errQuit }},
	}
}

func (s *Session) command(ctx context.Context, word, argument string) error {
	if word == ":?" {
		word = ":help"
	}
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return word != ":" && strings.HasPrefix(c.name, word) })
	if i < 0 {
		return fmt.Errorf("there is no command %s; :help lists them", word)
	}
	c := all[i]
	if optional := strings.HasPrefix(c.argument, "["); !optional && (argument == "") != (c.argument == "") {
		return fmt.Errorf("usage: %s", strings.TrimSpace(c.name+" "+c.argument))
	}
	return c.run(s, ctx, argument)
}

func (s *Session) help(context.Context, string) error {
	row := func(entry, help string) { fmt.Fprintf(s.Stdout, "%-24s %s\n", entry, help) }
	row("EXPR [where x, y free]", "print the values of an expression, or run an action")
	row("let DECLARATION", "define a function; also data, class, instance and import, without let")
	row(":{ … :}", "enter several lines as one, each marker on a line of its own")
	for _, c := range commands() {
		row(c.name+" "+c.argument, c.help)
	}
	fmt.Fprintln(s.Stdout, "A command may be shortened, as in :t. Ctrl-C stops an evaluation.")
	return nil
}

// load keeps the old module if the new one is rejected, but :reload then tries the new file.
func (s *Session) load(ctx context.Context, file string) error {
	if unquoted, err := strconv.Unquote(file); err == nil {
		file = unquoted
	}
	for _, extension := range []string{".curry", ".lcurry"} {
		if _, err := os.Stat(file + extension); err == nil && file != "" && filepath.Ext(file) == "" {
			file += extension
		}
	}
	s.file = file
	unit, err := attempt(ctx, func() (*compile.Unit, error) { return s.Load(file) })
	if err == nil {
		s.unit = unit
	}
	return err
}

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
			fmt.Fprintf(s.Stdout, "%s :: %s\n", prefixForm(b.Name.Name), b.Type)
		}
	}
	return err
}

func prefixForm(name string) string {
	if strings.IndexFunc(name, isNameRune) != 0 {
		return "(" + name + ")"
	}
	return name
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

func (s *Session) set(_ context.Context, argument string) error {
	if argument == "" {
		row := func(name, value, help string) { fmt.Fprintf(s.Stdout, "%-11s %-7s %s\n", name, value, help) }
		s.Flags.VisitAll(func(f *pflag.Flag) { row(f.Name, f.Value.String(), f.Usage) })
		row("args", strings.Join(s.args, " "), "the program's arguments")
		return nil
	}
	name, value := firstWord(argument)
	if name == "args" {
		s.args = strings.Fields(value)
		return nil
	}
	flag := s.Flags.Lookup(strings.TrimLeft(name, "-"))
	if flag == nil {
		return fmt.Errorf("there is no setting %s; :set lists them", name)
	}
	if flag.Value.Type() == "bool" {
		on, ok := map[string]bool{"": true, "on": true, "true": true, "off": false, "false": false}[value]
		if !ok {
			return errors.New(name + " is either on or off")
		}
		value = strconv.FormatBool(on)
	}
	if err := flag.Value.Set(value); err != nil {
		return fmt.Errorf("cannot set %s to %q: %w", name, value, err)
	}
	return nil
}
