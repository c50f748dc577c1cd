package main

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/pe/driving"
)

// A choice is a flag whose value is an index into a list of names.
type choice[T ~uint8 | ~int] struct {
	value *T
	names []string
}

func (c choice[T]) String() string { return c.names[*c.value] }
func (c choice[T]) Type() string   { return strings.Join(c.names, "|") }

func (c choice[T]) Set(name string) error {
	i := slices.Index(c.names, name)
	if i < 0 {
		return fmt.Errorf("want one of %s", strings.Join(c.names, ", "))
	}
	*c.value = T(i)
	return nil
}

func addChoice[T ~uint8 | ~int](cmd *cobra.Command, name string, value *T, names []string, usage string) {
	cmd.Flags().Var(choice[T]{value, names}, name, usage)
	completeWith(cmd, name, names)
}

func completeWith(cmd *cobra.Command, flag string, words []string) {
	if err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)); err != nil {
		panic(err)
	}
}

func completeSources(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"curry", "lcurry", "fcy"}, cobra.ShellCompDirectiveFilterFileExt
}

func usageError(cmd *cobra.Command, format string, args ...any) error {
	return fmt.Errorf("%s (see '%s --help')", fmt.Sprintf(format, args...), cmd.CommandPath())
}

func someFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || slices.Contains(args, "") {
		return usageError(cmd, "%s needs a FILE", cmd.Name())
	}
	return nil
}

func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return usageError(cmd, "%s takes one FILE, but %q follows it", cmd.Name(), args[1])
	}
	return someFiles(cmd, args)
}

// fileAndArguments accepts FILE [-- ARGS].
func fileAndArguments(cmd *cobra.Command, args []string) error {
	if dash := cmd.ArgsLenAtDash(); dash >= 0 {
		args = args[:dash]
	}
	if len(args) > 1 {
		return usageError(cmd, "%s takes one FILE; put -- before the program's arguments", cmd.Name())
	}
	return someFiles(cmd, args)
}

// loadFlags say how a FILE is read.
type loadFlags struct {
	importDirs, defines, texts []string
	lint                       bool

	parsed    *compile.Config // kept, because a --text may be a pipe
	textFiles []string
}

func (f *loadFlags) add(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringArrayVarP(&f.importDirs, "import", "i", nil, "look for modules in `DIR` too")
	cmd.Flags().StringArrayVarP(&f.defines, "define", "D", nil, "define `NAME[=N]` for conditional compilation")
	cmd.Flags().StringArrayVar(&f.texts, "text", nil, "with `name=PATH`, define name :: String as that file's text, for any EXPR")
}

var (
	macroName    = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)
	variableName = regexp.MustCompile(`^[\pL_][\pL\pN_']*$`)
)

func (f *loadFlags) config() (compile.Config, error) {
	if f.parsed != nil {
		return *f.parsed, nil
	}
	config := compile.Config{ImportDirs: f.importDirs, Defines: map[string]int{}, Texts: map[string]string{}, Lint: f.lint}
	for _, dir := range f.importDirs {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return config, fmt.Errorf("-i %s: there is no such folder", dir)
		}
	}
	for _, define := range f.defines {
		name, number, given := strings.Cut(define, "=")
		if !given {
			number = "1"
		}
		n, err := strconv.Atoi(number)
		if err != nil || !macroName.MatchString(name) {
			return config, fmt.Errorf("-D %s: want NAME or NAME=N, with a whole number N", define)
		}
		config.Defines[name] = n
	}
	for _, text := range f.texts {
		name, path, _ := strings.Cut(text, "=")
		if path == "" || !variableName.MatchString(name) {
			return config, fmt.Errorf("--text %s: want name=PATH, with a Curry identifier as the name", text)
		}
		if _, again := config.Texts[name]; again {
			return config, fmt.Errorf("--text %s: %s is defined twice", text, name)
		}
		data, err := os.ReadFile(path)
		if err != nil {
			return config, fmt.Errorf("--text %s: %w", name, err)
		}
		config.Texts[name] = string(data)
		f.textFiles = append(f.textFiles, path)
	}
	f.parsed = &config
	return config, nil
}

// load compiles a FILE, and refuses the outputs that would overwrite what was read.
func (f *loadFlags) load(file string, outputs ...string) (*compile.Unit, error) {
	config, err := f.config()
	if err != nil {
		return nil, err
	}
	unit, err := pipeline.Load(file, config)
	if err != nil {
		return nil, err
	}
	if !f.lint { // check shows them itself
		printDiagnostics(&unit.Warnings)
	}
	for _, output := range outputs {
		if err := outfile.Distinct(output, slices.Concat([]string{file}, unit.Files, f.textFiles)...); err != nil {
			return nil, err
		}
	}
	return unit, nil
}

// passFlags select the passes and their strategies.
type passFlags struct {
	pipeline.Options
	dump []string
}

func (f *passFlags) add(cmd *cobra.Command, mode pipeline.Mode) {
	f.Mode = mode
	addChoice(cmd, "pe", &f.Mode, pipeline.ModeNames, "what to optimize and specialize")
	addChoice(cmd, "unfold", &f.Unfold, driving.UnfoldNames, "the unfolding rule")
	addChoice(cmd, "abstract", &f.Abstract, abstraction.OperatorNames, "the abstraction operator")
	cmd.Flags().BoolVar(&f.FunPats, "funpats", false, "treat every function with a functional pattern as marked")
	cmd.Flags().BoolVar(&f.Reorder, "reorder", false, "allow the values to come in another order")
	names := slices.Concat(pipeline.PassNames(), pipeline.CodeStages(), []string{"all"})
	cmd.Flags().Var(&dumpFlag{&f.dump, names}, "dump", "write the program to standard error after each `PASS`: "+strings.Join(names, ", "))
	completeWith(cmd, "dump", names)
}

// dumpFlag is a list of the names of passes.
type dumpFlag struct {
	passes *[]string
	names  []string
}

func (d *dumpFlag) String() string { return strings.Join(*d.passes, ",") }
func (d *dumpFlag) Type() string   { return "PASS" }

func (d *dumpFlag) Set(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		if err := (choice[int]{new(int), d.names}).Set(name); err != nil {
			return err
		}
		*d.passes = append(*d.passes, name)
	}
	return nil
}

// options returns the flags' options, reporting to p.
func (f *passFlags) options(p *progress) pipeline.Options {
	o := f.Options
	o.Check = debugging()
	o.Progress = p.pass
	if len(f.dump) > 0 {
		wanted := func(pass string) bool { return slices.Contains(f.dump, pass) || slices.Contains(f.dump, "all") }
		o.Dump = func(pass string, program *flat.Program) {
			if wanted(pass) {
				dump(pass, program)
			}
		}
		o.DumpCode = func(stage string, code fmt.Stringer) {
			if wanted(stage) {
				fmt.Fprintf(os.Stderr, "%s-- after %s\n\n%s", clearLine(), stage, code)
			}
		}
	}
	return o
}

func dump(pass string, p *flat.Program) {
	fmt.Fprintf(os.Stderr, "%s-- after %s\n\n", clearLine(), pass)
	for _, f := range p.Funcs {
		if f.Body != nil {
			fmt.Fprintf(os.Stderr, "%s\n\n", flat.FormatFunc(f))
		}
	}
}

// prepare compiles a goal, runs the passes on it, and shows their warnings.
func (f *passFlags) prepare(unit *compile.Unit, expr string) (goal *pipeline.Goal, err error) {
	err = withProgress(func(p *progress) error {
		goal, err = pipeline.Prepare(unit, expr, f.options(p))
		return err
	})
	if err == nil {
		printDiagnostics(&goal.Warnings)
	}
	return goal, err
}
