package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/abstraction"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/flat/residual"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/curryfiles"
	"github.com/curryspec/curryspec/internal/host/outfile"
	"github.com/curryspec/curryspec/pe/driving"
	"github.com/curryspec/curryspec/source"
)

type pevalFlags struct {
	passes passFlags
	load   loadFlags
	suffix string
	// These are indices into the lists of names below.
	semantics, verbosity, colour int
	debug, assert, version       bool
}

var (
	semanticsNames = []string{"natural", "rlnt", "letrw"}
	colourNames    = []string{"auto", "always", "never"}
	verbosityNames = []string{"0", "1", "2", "3", "4"}
)

// abstractFlag takes curry-peval's names for the abstraction operators besides ours.
type abstractFlag struct{ choice[abstraction.Operator] }

func (f abstractFlag) Type() string { return "wqo|wfo|none" }

func (f abstractFlag) Set(name string) error {
	if ours, ok := map[string]string{"wqo": "embed", "wfo": "size"}[name]; ok {
		name = ours
	}
	if f.choice.Set(name) != nil {
		return fmt.Errorf("want one of %s", strings.ReplaceAll(f.Type(), "|", ", "))
	}
	return nil
}

func pevalCommand() *cobra.Command {
	f := pevalFlags{verbosity: 1}
	cmd := &cobra.Command{
		Use:   "peval [flags] MODULE...",
		Short: "Stand in for curry-peval: write Module_pe.fcy",
		Long: `Stand in for curry-peval: write Module_pe.fcy.

It reads the newest .fcy file that a Curry system has left for the module under
.curry, and writes beside that, in the same version of the format. Without such
a file it reads the source, and writes beside that. As with curry-peval, wrong
usage has the exit status 1.`,
		Example: `  curryspec peval Power
  curryspec peval -A wqo -P each --suffix _fast Data.Parser`,
		RunE: func(cmd *cobra.Command, modules []string) error {
			switch {
			case cmd.Flags().Changed("usage"):
				return cmd.Help()
			case f.version:
				fmt.Println("curryspec version", versionText())
				return nil
			case len(modules) == 0 || slices.Contains(modules, ""):
				return failed(usageError(cmd, "peval needs a MODULE"))
			case f.suffix == "" || strings.ContainsAny(f.suffix, `/\`):
				return failed(usageError(cmd, "--suffix %q: want a part of a file's name", f.suffix))
			case f.semantics != 0:
				fmt.Fprintf(os.Stderr, "curryspec: using the semantics natural: %s is an earlier one, which loses sharing or recursive let\n",
					semanticsNames[f.semantics])
			}
			for _, module := range modules {
				if err := f.module(module); err != nil {
					return err
				}
			}
			return nil
		},
	}
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error { return failed(usageError(cmd, "%v", err)) })
	flags := cmd.Flags()
	flags.VarP(choice[int]{&f.semantics, semanticsNames}, "semantics", "S", "accepted; natural is always used")
	flags.VarP(abstractFlag{choice[abstraction.Operator]{&f.passes.Abstract, abstraction.OperatorNames}}, "abstract", "A", "the abstraction operator")
	flags.VarP(choice[driving.Unfold]{&f.passes.Unfold, driving.UnfoldNames}, "proceed", "P", "the unfolding rule")
	flags.StringVar(&f.suffix, "suffix", "_pe", "what the output's name has after the module's")
	flags.BoolVar(&f.passes.NoFunPats, "no-funpats", false, "do not treat functional patterns as marked")
	flags.Bool("closed", false, "accepted; residual functions are always kept")
	flags.VarP(choice[int]{&f.verbosity, verbosityNames}, "verbosity", "v", "0 is silent, 1 names each file written, and more is --debug")
	flags.Var(choice[int]{&f.colour, colourNames}, "color", "whether warnings are in colour; also --colour")
	flags.Var(choice[int]{&f.colour, colourNames}, "colour", "")
	flags.BoolVarP(&f.debug, "debug", "d", false, "print the result")
	flags.BoolVar(&f.assert, "assert", false, "check the program after each pass")
	flags.BoolVarP(&f.version, "version", "V", false, "print the version")
	flags.BoolP("usage", "?", false, "")
	flags.Lookup("colour").Hidden, flags.Lookup("usage").Hidden = true, true
	f.passes.Mode = pipeline.Auto
	addChoice(cmd, "pe", &f.passes.Mode, pipeline.ModeNames, "what to optimize and specialize")
	flags.BoolVar(&f.passes.Reorder, "reorder", false, "allow the values to come in another order")
	f.load.add(cmd)
	return cmd
}

func (f *pevalFlags) module(name string) error {
	input, err := f.locate(name)
	if err != nil {
		return err
	}
	output := strings.TrimSuffix(input.Path, filepath.Ext(input.Path)) + f.suffix + ".fcy"
	load := f.load
	load.importDirs = append([]string{input.Root}, load.importDirs...)
	unit, err := load.load(input.Path, output)
	if err != nil {
		return err
	}
	var module pipeline.Module
	err = withProgress(func(p *progress) error {
		o := f.passes.options(p)
		o.FunPats, o.Check = !o.NoFunPats, o.Check || f.assert
		module, err = pipeline.Specialize(unit, o)
		return err
	})
	if err != nil {
		return err
	}
	fmt.Fprint(os.Stderr, module.Warnings.Render([]bool{inColour(os.Stderr), true, false}[f.colour]))
	text, err := module.FCY(unit.Dialect().Version(input.Version()))
	if err != nil {
		return err
	}
	if err := outfile.Write(output, text); err != nil {
		return failed(err)
	}
	if f.debug || f.verbosity > 1 {
		if err := module.PrintChanges(os.Stdout); err != nil {
			return failed(err)
		}
	}
	if f.verbosity > 0 {
		fmt.Println("wrote", output)
	}
	return nil
}

// locate finds the .fcy file or else the source of a module, given by its name or its path.
func (f *pevalFlags) locate(name string) (curryfiles.File, error) {
	suffixes := []string{".curry", ".lcurry", ".fcy"}
	var stems []string
	switch suffix := filepath.Ext(name); {
	case suffix == ".fcy":
		return curryfiles.File{Path: name, Root: filepath.Dir(name)}, nil
	case slices.Contains(suffixes, suffix):
		stems = []string{strings.TrimSuffix(name, suffix)}
	default:
		dir, module := filepath.Split(name)
		path := filepath.Join(dir, strings.ReplaceAll(module, ".", "/"))
		stems = []string{path}
		for _, root := range slices.Concat(f.load.importDirs, filepath.SplitList(os.Getenv("CURRYPATH"))) {
			stems = append(stems, filepath.Join(root, path))
		}
	}
	for _, stem := range stems {
		compiled, found := curryfiles.Newest(stem)
		for _, suffix := range suffixes {
			info, err := os.Stat(stem + suffix)
			if err == nil && !found {
				return curryfiles.File{Path: stem + suffix, Root: filepath.Dir(stem)}, nil
			} else if err == nil && suffix != ".fcy" && info.ModTime().After(compiled.Modified) {
				fmt.Fprintf(os.Stderr, "curryspec: warning: reading %s, though %s is newer; load it in your Curry system first\n", compiled.Path, stem+suffix)
			}
		}
		if found {
			return compiled, nil
		}
	}
	return curryfiles.File{}, failed(fmt.Errorf("cannot find module %s: there is no %s.curry, and no file for it under .curry", name, stems[0]))
}

// hookName is the name under which the binary is PAKCS's preprocessor hook, which cannot have flags.
const hookName = "curryspec-fcypp"

// hookMark begins the hook's output, which it meets again at the next load.
const hookMark = "{- specialized by curryspec -}\n"

func hookCommand() *cobra.Command {
	return &cobra.Command{
		Use:   hookName + " SOURCE",
		Short: "Specialize a module's .fcy file in place",
		Long: `Specialize a module's .fcy file in place.

SOURCE is the path of the module's source without its suffix. PAKCS calls this
at each load if the environment has FCYPP=` + hookName + `.`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
		Args:          oneFile,
		RunE:          func(_ *cobra.Command, args []string) error { return specializeInPlace(args[0]) },
	}
}

func specializeInPlace(stem string) error {
	input, found := curryfiles.Newest(stem)
	if !found {
		return failed(fmt.Errorf("there is no .fcy file for %s under .curry", stem))
	}
	old, err := os.ReadFile(input.Path)
	if err != nil || bytes.HasPrefix(old, []byte(hookMark)) {
		return failed(err)
	}
	unit, err := pipeline.Load(input.Path, compile.Config{ImportDirs: []string{input.Root}})
	if rejected := (*source.Diagnostics)(nil); errors.As(err, &rejected) {
		// PAKCS does not say where it found the imports, and gives up the load if this fails.
		if _, damage := fcy.Read(source.NewFile(input.Path, string(old))); damage == nil {
			fmt.Fprintf(os.Stderr, "curryspec: warning: %s is not specialized: %s; CURRYPATH must lead to its imports\n", input.Path, rejected.List[0].Message)
			return nil
		}
	}
	if err != nil {
		return err
	}
	// The front end makes a module anew when an import's interface changes, but
	// not when its rules do. So copies of those would go stale unnoticed.
	module, err := pipeline.Specialize(unit, pipeline.Options{Mode: pipeline.Auto, Check: debugging(), Residual: residual.Options{SealImports: true}})
	if err != nil {
		return err
	}
	printDiagnostics(&module.Warnings)
	text, err := module.FCY(unit.Dialect().Version(input.Version()))
	if err != nil {
		return err
	}
	return failed(outfile.Write(input.Path, append([]byte(hookMark), text...)))
}
