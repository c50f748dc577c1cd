package tests

import (
	"cmp"
	"flag"
	"fmt"
	"slices"
	"strings"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/pe"
	"github.com/curryspec/curryspec/tests/judge"
	"github.com/curryspec/curryspec/tests/random"
)

// The judge's limits for an original program. A residual program may take more
// steps, because a pass may add bindings.
const (
	maxSteps      = 5000
	maxValues     = 12
	residualSlack = 10
)

// A trial is a program on top of [random.Support], with what the judge says of it.
type trial struct {
	unit *compile.Unit
	goal *compile.Goal
	main flat.QName
	want judge.Outcome
	// choice is any number, for a property that tries one of several ways.
	choice int
}

func loadRandom(text string) (*compile.Unit, error) {
	const path = "Random.curry"
	return pipeline.Load(path, compile.Config{Sources: map[string]string{path: text + "\n" + random.Support}})
}

func newTrial(text string) (*trial, error) {
	unit, err := loadRandom(text)
	if err != nil {
		return nil, err
	}
	t := &trial{unit: unit, main: flat.QName{Module: unit.Main().Name, Name: "main"}}
	if t.goal, err = unit.Goal(""); err != nil {
		return nil, err
	}
	t.want, err = verdict(unit, "main")
	return t, err
}

func verdict(unit *compile.Unit, function string) (judge.Outcome, error) {
	name := flat.QName{Module: unit.Main().Name, Name: function}
	linked, err := pipeline.Link(unit.Modules, pipeline.Options{Roots: []flat.QName{name}, Check: true})
	if err != nil {
		return judge.Outcome{}, err
	}
	return judge.Run(linked.Program, name, judge.Limits{Steps: maxSteps, Values: maxValues}), nil
}

// settled returns a limit of values under which a run that agrees with the
// judge must end. There is none if the judge gave up before the first value, or
// if threads interleaved in a search that it did not finish.
func settled(want judge.Outcome) (values int, ok bool) {
	switch {
	case want.Ending == judge.Exhausted:
		return maxValues, true
	case want.Interleaved:
		return 0, false
	case want.Ending == judge.Raised:
		return maxValues, true
	default:
		return len(want.Values), len(want.Values) > 0
	}
}

// judgePasses runs the passes, and has the judge compare the result with the original.
func (t *trial) judgePasses(o pipeline.Options) error {
	o.Roots, o.Check = []flat.QName{t.main}, true
	residual, err := pipeline.Link(t.goal.Modules, o)
	if err != nil {
		return err
	}
	return t.judge(residual.Program, o.Reorder)
}

// judgeTight specializes with budgets so small that the fallbacks are taken, which
// random programs are too small for otherwise.
func (t *trial) judgeTight() error {
	o := pipeline.Options{Roots: []flat.QName{t.main}, FunPats: true}
	linked, err := pipeline.Link(t.goal.Modules, o)
	for tight := 1; tight <= pe.TightLevels && err == nil; tight++ {
		options := o.Specializer()
		options.Tight = tight
		err = pipeline.Guard("marks", func() error {
			residual := pe.Marks(linked.Program, options).Program
			return cmp.Or(flat.Check(residual), t.judge(residual, false))
		})
		if err != nil {
			err = fmt.Errorf("tight budgets %d: %w", tight, err)
		}
	}
	return err
}

func (t *trial) judge(residual *flat.Program, reorder bool) error {
	values, ok := settled(t.want)
	if !ok {
		return nil
	}
	got := judge.Run(residual, t.main, judge.Limits{Steps: residualSlack * maxSteps, Values: values})
	if err := sameOutcome(t.want, got, reorder); err != nil {
		return fmt.Errorf("%w\nresidual program:\n%s", err, listing(residual))
	}
	return nil
}

// judgeRewritten writes the specialized module in a format for other systems,
// loads that, and has the judge compare it with the original.
func (t *trial) judgeRewritten(format pipeline.Format) error {
	// Auto works on the whole module, most of which is the same in every program.
	o := pipeline.Options{Mode: pipeline.Marked, Check: true}
	if *long && t.choice%2 == 0 || t.choice%16 == 0 {
		o.Mode = pipeline.Auto
	}
	text, err := pipeline.Emit(t.unit, "", format, o)
	if err != nil {
		return err
	}
	if warnings := text.Warnings.Error(); *strict && strings.Contains(warnings, "stays as it was") {
		return fmt.Errorf("--pe %s: %s", o.Mode, warnings)
	}
	path := "Random." + pipeline.FormatNames[format]
	unit, err := pipeline.Load(path, compile.Config{Sources: map[string]string{path: string(text.Bytes)}})
	if err != nil {
		return err
	}
	linked, err := pipeline.Link(unit.Modules, pipeline.Options{Roots: []flat.QName{t.main}, Check: true})
	values, ok := settled(t.want)
	if err != nil || !ok {
		return err
	}
	got := judge.Run(linked.Program, t.main, judge.Limits{Steps: residualSlack * maxSteps, Values: values})
	if err := sameOutcome(t.want, got, false); err != nil {
		return fmt.Errorf("--pe %s: %w\nresidual program:\n%s", o.Mode, err, listing(linked.Program))
	}
	return nil
}

var strict = flag.Bool("strict", false, "take it for a failure if residual code cannot be written in its module")

func listing(p *flat.Program) string {
	var b strings.Builder
	for _, f := range p.Funcs {
		if f.Body != nil {
			b.WriteString(flat.FormatFunc(f) + "\n")
		}
	}
	return b.String()
}

// sameOutcome is the specializer's contract: the same values in the same order,
// the same ending, and no more work in any branch.
func sameOutcome(want, got judge.Outcome, reorder bool) error {
	differ := func(what string) error { return fmt.Errorf("%s\nwant %+v\ngot  %+v", what, want, got) }
	if reorder || want.Interleaved {
		// In another order, an error may come before the failure that hid it.
		if want.Ending != judge.Exhausted || want.Interleaved && got.Ending != judge.Exhausted {
			return nil
		}
		want, got = inOrder(want), inOrder(got)
	}
	if !slices.Equal(want.Values, got.Values) {
		return differ("other values")
	}
	if want.Ending == judge.Exhausted || want.Ending == judge.Raised {
		if want.Ending != got.Ending || want.Message != got.Message || want.Suspended != got.Suspended && !want.Interleaved {
			return differ("another ending")
		}
	}
	for i := range want.Work {
		if got.Work[i] > want.Work[i] {
			return differ("shared work is repeated")
		}
	}
	return nil
}

// inOrder sorts the values, and equal values by their work.
func inOrder(o judge.Outcome) judge.Outcome {
	order := make([]int, len(o.Values))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		return cmp.Or(cmp.Compare(o.Values[i], o.Values[j]), cmp.Compare(o.Work[i], o.Work[j]))
	})
	sorted := o
	sorted.Values, sorted.Work = nil, nil
	for _, i := range order {
		sorted.Values, sorted.Work = append(sorted.Values, o.Values[i]), append(sorted.Work, o.Work[i])
	}
	return sorted
}

// runMachine runs the passes and then the interpreter.
func (t *trial) runMachine(mode pipeline.Mode, settings pipeline.Settings) error {
	residual, err := pipeline.Link(t.goal.Modules, pipeline.Options{Mode: mode, Roots: []flat.QName{t.goal.Entry}, Check: true})
	if err != nil {
		return err
	}
	var ok bool
	if settings.Values, ok = settled(t.want); !ok || settings.Search != pipeline.DepthFirst && t.want.Ending != judge.Exhausted {
		return nil
	}
	got, err := interpret(&pipeline.Goal{Result: residual, Entry: t.goal.Entry}, settings, nil, "")
	if err != nil {
		return err
	}
	return sameRun(t.want, got, settings.Search != pipeline.DepthFirst)
}

// sameRun compares a run that was limited as [settled] says with the judge's outcome.
func sameRun(want judge.Outcome, got result, reorder bool) error {
	differ := func(what string) error { return fmt.Errorf("%s\nwant %+v\ngot  %+v", what, want, got) }
	if want.Interleaved && got.status == 1 {
		return nil // another order of the threads may reach an error before a failure
	}
	wantValues, gotValues := slices.Clone(want.Values), strings.FieldsFunc(got.stdout, func(r rune) bool { return r == '\n' })
	if reorder || want.Interleaved {
		slices.Sort(wantValues)
		slices.Sort(gotValues)
	}
	if !slices.Equal(wantValues, gotValues) {
		return differ("other values")
	}
	status := 0
	switch {
	case want.Ending == judge.Raised:
		status = 1
		if !strings.Contains(strings.ToLower(quotedSource.ReplaceAllString(got.stderr, "")), want.Message) {
			return differ("another error")
		}
	case want.Interleaved, want.Ending != judge.Exhausted && want.Suspended:
		return nil
	case want.Suspended:
		status = 1
	case len(want.Values) == 0:
		status = 3
	}
	if got.status != status {
		return differ(fmt.Sprint("the status should be ", status))
	}
	return nil
}
