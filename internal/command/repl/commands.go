package repl

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

type command struct {
	name, argument, help string
	run                  func(s *Session, ctx context.Context, argument string) error
}

// commands is a function because :help refers to it. A prefix selects the first that has it.
func commands() []command {
	return []command{
		{":load", "FILE|MODULE", "load a module, and forget the declarations made here", (*Session).load},
		{":reload", "", "load the module again", (*Session).reload},
		{":add", "MODULE...", "import modules, until the next :load", (*Session).add},
		{":edit", "[MODULE]", "open a module in $VISUAL or $EDITOR", (*Session).edit},
		{":eval", "EXPR", "the same as EXPR", (*Session).evaluate},
		{":type", "EXPR", "show the type of an expression", (*Session).showType},
		{":info", "NAME", "describe a function, a type or a class", (*Session).info},
		{":browse", "[MODULE]", "list the functions of a module, with their types", (*Session).browse},
		{":set", "[NAME VALUE]", "change a setting, or list them all; +NAME and -NAME turn one on and off", (*Session).set},
		{":spec", "EXPR", "show the residual program of an expression", (*Session).specialize},
		{":source", "NAME|MODULE", "show the text of a definition or a module", (*Session).showSource},
		{":cd", "DIR", "change the working directory", (*Session).changeDirectory},
		{":!", "COMMAND", "run a command in the shell", (*Session).shell},
		{":help", "", "show this text", (*Session).help},
		{":quit", "", "leave; so does Ctrl-D", func(*Session, context.Context, string) error { return errQuit }},
	}
}

func (s *Session) command(ctx context.Context, entry string) error {
	word, argument := firstWord(entry)
	if line, ok := strings.CutPrefix(entry, ":!"); ok {
		word, argument = ":!", strings.TrimSpace(line)
	}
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

func (s *Session) set(ctx context.Context, argument string) error {
	if argument == "" {
		row := func(name, value, help string) { fmt.Fprintf(s.Stdout, "%-11s %-7s %s\n", name, value, help) }
		s.Flags.VisitAll(func(f *pflag.Flag) { row(f.Name, f.Value.String(), f.Usage) })
		row("args", strings.Join(s.args, " "), "the program's arguments")
		row("path", strings.Join(s.Config.ImportDirs, string(filepath.ListSeparator)), "more folders of modules, as in CURRYPATH")
		return nil
	}
	name, value := firstWord(argument)
	switch {
	case name == "args":
		s.args = strings.Fields(value)
		return nil
	case name == "path":
		return s.setPath(value)
	case switchWord.MatchString(name) && (value == "" || switchWord.MatchString(value)):
		if err := s.setFlag(name[1:], strconv.FormatBool(name[0] == '+')); err != nil || value == "" {
			return err
		}
		return s.set(ctx, value)
	default:
		return s.setFlag(strings.TrimLeft(name, "-"), value)
	}
}

// switchWord matches PAKCS's way to turn a setting on or off, as in +time.
var switchWord = regexp.MustCompile(`^[+-]\pL`)

func (s *Session) setFlag(name, value string) error {
	flag := s.Flags.Lookup(name)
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
